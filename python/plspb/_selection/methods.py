"""What cross-validation runs: anything that predicts at each size from a training fold."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from plspb._data.samples import Samples, Training
from plspb._data.zeros import ZeroRule
from plspb._searches.base import Search
from plspb._support.arrays import Floats, Ints


class Forecast(NamedTuple):
    """A method's answer for one fold."""

    predictions: Floats  # sizes × test samples × outputs
    n_parts: Floats  # for each size, the parts that the model uses


# From the training samples, the test samples and the sizes.
Method = Callable[[Samples, Samples, Ints], Forecast]


@dataclass(frozen=True, eq=False)
class SearchMethod:
    """A zero rule, a search, and the task's models on what it finds."""

    zeros: ZeroRule
    search: Search

    def __call__(self, train: Samples, test: Samples, sizes: Ints) -> Forecast:
        training = Training.prepare(train, self.zeros)
        n_kept = training.logs.shape[1]
        coefficients: Floats = np.empty((0, n_kept))
        if n_kept > 1 and len(train) > 1:
            coefficients = self.search.coefficients(training, int(sizes.max()))
        models = train.fit(training.logs @ coefficients.T, sizes)
        values = training.replacement.logs(test.values) @ coefficients.T
        used = np.logical_or.accumulate(coefficients != 0).sum(axis=1)
        n_parts = np.concatenate(([0.0], used))[sizes.clip(max=len(used))]
        return Forecast(train.task.link(models.scores(test.covariates, values)), n_parts)
