"""A response that is a number: least squares."""

from typing import Any, ClassVar

import numpy as np

from plspb._core.logs import Logs
from plspb._support.arrays import Floats, Ints, means_by
from plspb._support.columns import as_numbers, name_of
from plspb._support.deviations import robust_spread
from plspb._tasks.base import Align, Exchange, Linear, Task
from plspb._tasks.least_squares import least_squares
from plspb._tasks.metric import Metric
from plspb._tasks.response import Response

_CAP = 2.5  # robust deviations. Of normal errors, it takes 1% off the RMSEP.


def _squared_errors(predictions: Floats, y: Floats) -> tuple[Floats, Floats]:
    return (predictions[..., 0] - y) ** 2, np.ones(len(y))


def _capped_errors(predictions: Floats, y: Floats) -> tuple[Floats, Floats]:
    errors = np.abs(predictions[..., 0] - y)
    cap = _CAP * robust_spread(errors)[..., None]
    return np.minimum(errors, np.where(cap > 0, cap, np.inf)) ** 2, np.ones(len(y))


def _unexplained(predictions: Floats, y: Floats) -> tuple[Floats, Floats]:
    return (predictions[..., 0] - y) ** 2, (y - y.mean()) ** 2


RMSEP = Metric(
    "rmsep", "RMSEP", _squared_errors, root=True, in_full="root mean squared error of prediction"
)
R2 = Metric("r2", "R²", _unexplained, complement=True)
ROBUST_RMSEP = Metric(
    "robust-rmsep",
    "robust RMSEP",
    _capped_errors,
    root=True,
    in_full=f"robust RMSEP (each error capped at {_CAP:g} robust standard deviations)",
    plain=RMSEP,
)


class Regression(Task):
    kind = "regression"
    metrics: ClassVar[tuple[Metric, ...]] = (RMSEP,)
    measures: tuple[Metric, ...] = (RMSEP, R2)

    def read(self, y: Any, align: Align) -> tuple[Task, Floats]:
        column = align(y)
        numbers = as_numbers(
            column, "The response", "Correct it, or use classification for classes."
        )
        lowest, highest = float(numbers.min()), float(numbers.max())
        if highest - lowest <= 1e-14 * max(highest, -lowest):
            raise ValueError(
                f"The response is constant ({numbers[0]:g} in every sample), so there is nothing "
                "to explain. Check that it is the right column."
            )
        return Regression(Response(name_of(column))), numbers

    def with_robust_measures(self) -> Task:
        return RobustRegression(self.response)

    def fit(self, covariates: Floats, values: Floats, y: Floats, sizes: Ints) -> Linear:
        slopes = least_squares(covariates, values, y[:, None] - y.mean(), sizes)
        return Linear(y.mean() - np.hstack((covariates, values)).mean(axis=0) @ slopes, slopes)

    def shrinkage(self, baseline: Floats, model: Floats, y: Floats) -> float:
        """The slope of the response on the predictions, both beyond the baseline's."""
        step = (model - baseline)[:, 0]
        return float(np.clip(step @ (y - baseline[:, 0]) / (step @ step or 1), 0, 1))

    def exchange(self, y: Floats, covariates: Floats, blocks: Ints) -> Exchange:
        """Freedman and Lane (1983), within the blocks."""
        table = np.column_stack((y, covariates))
        within = table - means_by(table, blocks)[blocks]
        within[:, within.std(axis=0) <= 1e-12 * np.abs(table).max(axis=0)] = 0
        residuals = Logs(within, within[:, 1:]).residual(within[:, 0])
        return Exchange(y - residuals, residuals, blocks, "residuals")


class RobustRegression(Regression):
    """Outliers stay among the test samples, where their squared errors would decide everything."""

    metrics, measures = (RMSEP, ROBUST_RMSEP), (ROBUST_RMSEP, RMSEP, R2)

    def auto_metric(self, y: Floats) -> Metric:
        return ROBUST_RMSEP

    def shrinkage(self, baseline: Floats, model: Floats, y: Floats) -> float:
        shares = np.linspace(0, 1, 101)
        tried = baseline + shares[:, None, None] * (model - baseline)
        return float(shares[ROBUST_RMSEP.error(tried, y).argmin()])
