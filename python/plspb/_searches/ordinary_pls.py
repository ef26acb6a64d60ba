"""PLS on the clr. Least squares on its weights' log-contrasts is PLS regression."""

import numpy as np

from plspb._core.logs import Logs
from plspb._core.objectives import Covariance
from plspb._core.subsets import Subsets
from plspb._data.training import Training
from plspb._searches.base import Search
from plspb._support.arrays import Floats, last_row


class OrdinaryPLS(Search):
    title, finds_balances = "PLS", False

    def coefficients(self, training: Training, first: int) -> Floats:
        return pls_components(training.adjusted(), training.samples.target, first)[0]


def pls_components(logs: Logs, response: Floats, first: int) -> tuple[Floats, Floats]:
    """Weights and loadings of ordinary PLS on the clr, components × parts. Deflates ``logs``."""
    every = Subsets(np.arange(logs.n_parts), np.array([0]), np.array([logs.n_parts]))
    weights, loadings = [], []
    for _ in range(min(first, logs.n_parts - 1)):
        objective = Covariance(logs, response)
        w = objective.weight(every)
        if not w.any():
            break
        w /= np.linalg.norm(w) * np.copysign(1, w @ last_row(objective.c))
        values = logs.values @ w
        scores = logs.residual(values)
        if not logs.deflate(values):
            break
        weights.append(w)
        loadings.append(every.centre(scores @ logs.values / (scores @ scores)))
    return np.reshape(weights, (-1, logs.n_parts)), np.reshape(loadings, (-1, logs.n_parts))
