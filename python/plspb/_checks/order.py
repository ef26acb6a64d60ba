"""A part that counts the rows. Sheets are often sorted by class, which it then predicts."""

from collections.abc import Iterator

import numpy as np

from plspb._checks.base import Check
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._support.arrays import Floats
from plspb._support.detectors import is_counter
from plspb._support.messages import listing
from plspb._support.wording import phrase

KIND, PASSED = "order", "No part merely counts the rows."
# With fewer samples, real counts would take these forms by chance.
_LEAST_IN_ORDER, _LEAST_SHUFFLED = 8, 14


def look(data: Dataset, training: Training) -> Iterator[Check]:
    values = data.samples.values
    if len(values) < _LEAST_IN_ORDER:
        return
    first = np.sort(values[:_LEAST_IN_ORDER], axis=0)
    whole_and_distinct = (first % 1 == 0) & (np.diff(first, axis=0, prepend=-1) > 0)
    suspects = np.flatnonzero(whole_and_distinct.all(axis=0))
    if counters := [data.schema.parts[j] for j in suspects if _counts_rows(values[:, j])]:
        yield Check(
            KIND,
            f"{listing(counters)} merely counts the rows, and is no part. Where samples are sorted "
            "by the response, it predicts that. "
            + phrase("Drop that column.", cli="Leave it out with --exclude."),
            undermines=True,
        )


def _counts_rows(column: Floats) -> bool:
    """Whole numbers that run on with a few gaps, or with none in any order."""
    shuffled_span = 1 if len(column) >= _LEAST_SHUFFLED else 0
    return is_counter(column, sorted_span=3, shuffled_span=shuffled_span)
