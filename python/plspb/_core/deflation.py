"""Directions extracted one by one, each from the residuals on those before it."""

from __future__ import annotations

import numpy as np

from plspb._core.contrasts import Contrasts
from plspb._core.logs import Logs
from plspb._core.objectives import Covariance
from plspb._core.partition import first_split
from plspb._core.subcompositions import Subcompositions
from plspb._support.arrays import Floats, Ints, last_row

# Under this share of the first, what is left to explain is close to rounding noise.
_EXHAUSTED = 1e-8


def deflated_balances(
    logs: Logs, response: Floats, criterion: type[Covariance], first: int | None = None
) -> tuple[Contrasts, Floats]:
    """Up to ``first`` balances in order of extraction. Deflates ``logs``."""
    sides: list[tuple[Ints, Ints]] = []
    strengths: list[float] = []
    objective = criterion(logs, response)
    floor = _EXHAUSTED * np.linalg.norm(objective.c)
    while True:
        balance, (strength,) = first_split(objective)
        adds = strength > 0 and logs.deflate(logs.values @ balance.coefficients(logs.n_parts)[0])
        if adds or not sides:
            sides.append(balance.sides(0))
            strengths.append(strength)
        if not adds or len(sides) in (first, logs.n_parts - 1):
            break
        objective = criterion(logs, response)
        if np.linalg.norm(objective.c) <= floor:
            break
    return Contrasts.from_sides(sides), np.array(strengths)


def pls_components(logs: Logs, response: Floats, first: int) -> tuple[Floats, Floats]:
    """Weights and loadings of ordinary PLS on the clr, components × parts. Deflates ``logs``."""
    every = Subcompositions(np.arange(logs.n_parts), np.array([0]), np.array([logs.n_parts]))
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
