"""Unchosen parts that carry the signal of a chosen one. A short list would hide them."""

import numpy as np

from plspb._core.contrasts import Contrasts
from plspb._data.samples import Training
from plspb._support.arrays import FLAT, Floats, Ints, centre, squared_norms

# A stand-in moves with the part, and in its place the balance keeps its tie to the response.
_LEAST_CORRELATION, _LEAST_KEPT, _MOST = 0.7, 0.9, 5


def find_stand_ins(training: Training, contrasts: Contrasts) -> dict[int, Ints]:
    """For each part of the balances, its stand-ins, best first. All count among the kept parts."""
    logs = training.adjusted()
    clr, target = logs.residual_clr().T, logs.residual(centre(training.samples.target))
    lengths, used = np.sqrt(squared_norms(clr)).clip(FLAT), contrasts.used()
    found: dict[int, Ints] = {}
    for weights in contrasts.coefficients(len(clr)):
        parts = np.flatnonzero(weights)
        values = weights[parts] @ clr[parts]
        correlations = clr[parts] @ clr.T / lengths[parts, None] / lengths
        correlations[:, used] = 0
        for part, row in zip(parts.tolist(), correlations, strict=True):
            alike = np.flatnonzero(row >= _LEAST_CORRELATION)
            ties = _ties(values + weights[part] * (clr[alike] - clr[part]), target)
            order = np.argsort(-ties, kind="stable")
            found[part] = alike[order][ties[order] >= _LEAST_KEPT * _ties(values[None], target)][
                :_MOST
            ]
    return found


def _ties(values: Floats, target: Floats) -> Floats:
    """In proportion to each row's correlation with the response."""
    squares = squared_norms(values @ target.T) / squared_norms(values).clip(FLAT**2)
    return np.asarray(np.sqrt(squares))
