"""Codes of categories, such as batches 1 to 4, that were taken for measurements."""

from collections.abc import Iterator

import numpy as np

from plspb._checks.base import Check
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._support.arrays import Floats
from plspb._support.detectors import category_codes
from plspb._support.messages import listing, quote
from plspb._support.wording import option, phrase

KIND, PASSED = "codes", "No response, covariate or part looks like the codes of categories."
_MOST_CLASSES, _MOST_BATCHES = 5, 12


def look(data: Dataset, training: Training) -> Iterator[Check]:
    samples, schema = data.samples, data.schema
    if samples.strata is None and (codes := _codes(samples.given_y, 2, _MOST_CLASSES)):
        remedy = phrase(
            "use PLSPBClassifier",
            r='make it a factor, or give task="classification"',
            cli="give --task classification",
        )
        yield Check(
            KIND,
            f"The response takes only the values {codes}, and was regressed as a number. If these "
            "stand for classes, " + remedy + ".",
        )
    columns = samples.given_covariates.values.T
    for covariate, column in zip(schema.covariates, columns, strict=False):
        if covariate.levels is None and (codes := _codes(column, 3, _MOST_BATCHES)):
            yield Check(
                KIND,
                f"The covariate {quote(covariate.column)} takes only the values {codes}, and got "
                "one slope. If these stand for batches or sites, that leaves their differences to "
                "the parts: give " + option("categorical", covariate.column) + ".",
            )
    if coded := _coded_parts(data):
        yield Check(
            KIND,
            f"Among measured amounts, {listing(coded)} takes only a few whole values, as a grade "
            "or a stage would. If it is no part, drop it or name it in "
            + option("covariates", ...)
            + ".",
        )


def _codes(column: Floats, least: int, most: int) -> str:
    """The values in words, if they are a few whole numbers that each recur."""
    codes = category_codes(column, least, min(most, len(column) / 3))
    # A longer list of codes has few gaps, unlike days or doses.
    has_few_gaps = len(codes) <= _MOST_CLASSES or codes[-1] - codes[0] < 2 * len(codes)
    return listing(codes, 6) if has_few_gaps else ""


def _coded_parts(data: Dataset) -> list[object]:
    values = data.samples.values
    whole = np.flatnonzero((values[:20] % 1 == 0).all(axis=0) & (values[:20] > 0).any(axis=0))
    if len(whole) > values.shape[1] / 4:
        return []
    # A rare part in a rounded table has few values too, but is mostly zero.
    common = [j for j in whole if np.count_nonzero(values[:, j]) >= len(values) / 3]
    return [data.schema.parts[j] for j in common if _codes(values[:, j], 2, _MOST_CLASSES)]
