"""Ways to find balances in a training fold, and to predict from them at each size."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from plspb._core.contrasts import Contrasts
from plspb._core.deflation import deflated_balances, pls_components
from plspb._core.logs import Logs
from plspb._core.objectives import CRITERIA, Variance
from plspb._core.partition import principal_balances
from plspb._data.samples import Samples, Training
from plspb._data.zeros import ZeroRule
from plspb._support.arrays import Floats, Ints
from plspb._tasks.linear import nested_fit


class Forecast(NamedTuple):
    """A method's answer for one fold."""

    predictions: Floats  # sizes × test samples × (1, or classes)
    n_parts: Floats  # for each size, the parts that the model uses


class Method(Protocol):
    """Anything that gives predictions for each size from a training fold."""

    def __call__(self, train: Samples, test: Samples, sizes: Ints) -> Forecast: ...


class Search:
    """Finds balances among the kept parts of a training fold."""

    def balances(self, training: Training, first: int | None) -> tuple[Contrasts, Floats]:
        raise NotImplementedError

    def coefficients(self, training: Training, first: int) -> Floats:
        """Up to ``first`` log-contrasts × kept parts."""
        return self.balances(training, first)[0].coefficients(training.logs.shape[1])


@dataclass(frozen=True)
class PLSSearch(Search):
    criterion: str = "cov"
    leftover: str = "recurse"
    deflate: bool = False

    def balances(self, training: Training, first: int | None) -> tuple[Contrasts, Floats]:
        logs, response = Logs(training.logs, training.samples.covariates), training.samples.response
        if self.deflate:
            return deflated_balances(logs, response, CRITERIA[self.criterion], first)
        return principal_balances(CRITERIA[self.criterion](logs, response), self.leftover, first)


@dataclass(frozen=True)
class PCASearch(Search):
    leftover: str = "attach"

    def balances(self, training: Training, first: int | None) -> tuple[Contrasts, Floats]:
        return principal_balances(Variance(Logs(training.logs)), self.leftover, first)


class OrdinaryPLS(Search):
    """PLS on the clr. Least squares on its weights' log-contrasts is PLS regression."""

    def coefficients(self, training: Training, first: int) -> Floats:
        logs = Logs(training.logs, training.samples.covariates)
        return pls_components(logs, training.samples.response, first)[0]


@dataclass(frozen=True, eq=False)
class GivenBalances(Search):
    """A user's balances, less any part that is empty in the training fold."""

    contrasts: Contrasts

    def coefficients(self, training: Training, first: int) -> Floats:
        kept = training.replacement.kept
        matrix = np.zeros((min(first, len(self.contrasts)), len(kept)))
        for i, row in enumerate(matrix):
            above, below = (np.isin(kept, side).nonzero()[0] for side in self.contrasts.sides(i))
            if len(above) and len(below):
                row[:] = Contrasts.from_sides([(above, below)]).coefficients(len(kept))
        return matrix


@dataclass(frozen=True, eq=False)
class LogContrastMethod:
    """A zero rule, a search, and the nested fits on what it finds."""

    zeros: ZeroRule
    search: Search

    def __call__(self, train: Samples, test: Samples, sizes: Ints) -> Forecast:
        training = Training.prepare(train, self.zeros)
        n_kept = training.logs.shape[1]
        coefficients: Floats = np.empty((0, n_kept))
        if n_kept > 1 and len(train) > 1:
            coefficients = self.search.coefficients(training, int(sizes.max()))
        fit = nested_fit(training.logs @ coefficients.T, train, sizes)
        values = training.replacement.logs(test.values) @ coefficients.T
        used = np.logical_or.accumulate(coefficients != 0).sum(axis=1)
        n_parts = np.concatenate(([0.0], used))[sizes.clip(max=len(used))]
        return Forecast(fit.predict(test.covariates, values), n_parts)
