"""A response with a long upper tail. A few samples then make up most of any squared error."""

from collections.abc import Iterator

import numpy as np

from plspb._checks.base import Check
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._support.arrays import Floats
from plspb._support.wording import option

KIND, PASSED = "skewed", "The response is not strongly skewed."
# Above this skewness a distribution is commonly called highly skewed (Bulmer, 1979).
_HIGH = 1.0
_STANDARD_ERRORS = 2.5


def look(data: Dataset, training: Training) -> Iterator[Check]:
    y = data.samples.given_y
    if data.samples.strata is not None or len(np.unique(y)) < 10:
        return
    # It must also show without the largest value, as a lone outlier has a check of its own.
    if _skewness(y) < _HIGH or _skewness(np.sort(y)[:-1]) < _STANDARD_ERRORS * np.sqrt(6 / len(y)):
        return
    remedy = "Fit its log instead." if y.min() > 0 else "Add a constant, and fit the log instead."
    if y.min() > 0 and _skewness(np.log(y)) > _skewness(y) / 2:
        remedy = "Its log is skewed too. Check those values, or give "
        remedy += option("robust", True) + "."
    yield Check(
        KIND,
        f"The response is strongly skewed (skewness {_skewness(y):.1f}), so a few large values "
        f"decide the errors. The 95% interval is unreliable, and a true signal can be missed. "
        + remedy,
    )


def _skewness(y: Floats) -> float:
    return float(np.mean(((y - y.mean()) / y.std()) ** 3))
