"""What cross-validation runs: anything that predicts at each size from a training fold."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from plspb._data.samples import Samples
from plspb._data.training import Preparation
from plspb._searches.base import Search
from plspb._support.arrays import Floats, Ints
from plspb._tasks.base import Task


class FoldValues(NamedTuple):
    """The covariates and the balances' values in a fold, from which any model can be fitted."""

    covariates: Floats
    values: Floats
    y: Floats
    test_covariates: Floats
    test_values: Floats

    def predict(self, task: Task, sizes: Ints, balances: slice = slice(None)) -> Floats:
        models = task.fit(self.covariates, self.values[:, balances], self.y, sizes)
        return task.link(models.scores(self.test_covariates, self.test_values[:, balances]))


class Forecast(NamedTuple):
    """A method's answer for one fold."""

    predictions: Floats  # sizes × test samples × outputs
    n_parts: Floats  # for each size, the parts that the model uses
    values: FoldValues | None = None  # kept of short balances, to measure each alone


# From the training samples, the test samples and the sizes.
Method = Callable[[Samples, Samples, Ints], Forecast]


@dataclass(frozen=True, eq=False)
class SearchMethod:
    """The preparation, a search, and the task's models on what it finds."""

    prepare: Preparation
    search: Search

    def __call__(self, train: Samples, test: Samples, sizes: Ints) -> Forecast:
        training = self.prepare(train)
        n_kept = training.logs.shape[1]
        coefficients: Floats = np.empty((0, n_kept))
        if n_kept > 1 and len(train) > 1:
            coefficients = self.search.coefficients(training, int(sizes.max()))
        train, known, new = training.samples, training.logs, test.logs(training.replacement)
        values = FoldValues(
            train.covariates, known @ coefficients.T, train.y, test.covariates, new @ coefficients.T
        )
        used = np.count_nonzero(np.logical_or.accumulate(coefficients != 0), axis=1)
        n_parts = np.concatenate(([0.0], used))[sizes.clip(max=len(used))]
        kept = values if self.search.is_short else None
        return Forecast(values.predict(train.task, sizes), n_parts, kept)
