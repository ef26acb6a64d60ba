"""Values that are logs already. Their ratios mean nothing, and logging them again hides that."""

from collections.abc import Iterator

import numpy as np

from plspb._checks.base import Check
from plspb._data.dataset import Dataset
from plspb._data.schema import Schema
from plspb._data.training import Training
from plspb._support.arrays import Floats
from plspb._support.frames import Cells
from plspb._support.text import figure
from plspb._support.wording import UNDO_LOG

KIND, PASSED = "logged", "The values do not look logged."
# Amounts span orders of magnitude. Their logs are small, and all of about one size.
_LARGEST, _LEAST_MEDIAN, _MOST_SPREAD = 40, 1.5, 0.3
_MOST_CELLS = 20_000


def look(data: Dataset, training: Training) -> Iterator[Check]:
    if not data.schema.scale.kinds and (sign := _sign_of_logs(data.samples.values)):
        yield Check(KIND, sign)


def in_new_samples(given: Cells, schema: Schema) -> list[str]:
    """A note if the values look logged, and are far smaller than those that trained the model."""
    share = np.dot(schema.scale.shares, schema.parts.isin(given.parts))
    smaller = np.median(given.values.sum(axis=1)) < schema.scale.lowest * share / 2
    if not (smaller or schema.scale.is_closed):
        return []
    sign = _sign_of_logs(given.values)
    return [sign] if sign else []


def _sign_of_logs(values: Floats) -> str:
    """What looks logged about the values, with the remedy; empty if nothing does."""
    some = values[:: max(1, values.size // _MOST_CELLS)]
    positive = some[some > 0]
    if not len(positive) or positive.max() > _LARGEST or not (positive % 1).any():
        return ""
    for base, name in ((np.e, "natural"), (2, "base 2"), (10, "base 10")):
        counts = base ** np.unique(positive)[:5] - 1
        if len(counts) == 5 and np.allclose(counts, np.arange(1, 6), atol=0.05):
            return (
                f"The values look like {name} logs of counts plus 1. Give the counts themselves, "
                "or undo the log with " + UNDO_LOG + "."
            )
    if np.median(positive) < _LEAST_MEDIAN or np.log(positive).std() > _MOST_SPREAD:
        return ""
    return (
        f"The values look logged: they all lie from about {figure(positive.min())} to "
        f"{figure(positive.max())}. A ratio of logs means nothing. If so, give the amounts "
        "themselves, or undo the log with " + UNDO_LOG + "."
    )
