"""Balances extracted one by one, each from the residuals on those before it."""

import numpy as np

from plspb._core.contrasts import Contrasts
from plspb._core.objectives import CRITERIA
from plspb._core.partition import first_split
from plspb._data.training import Training
from plspb._searches.base import Found
from plspb._searches.pls import PLSSearch
from plspb._support.arrays import Ints

# Under this share of the first, what is left to explain is close to rounding noise.
_EXHAUSTED = 1e-8


class DeflatedSearch(PLSSearch):
    title, forms_tree = "Deflated PLS-PB", False

    def find(self, training: Training, first: int | None) -> Found:
        logs, target = training.adjusted(), training.samples.target
        sides: list[tuple[Ints, Ints]] = []
        strengths: list[float] = []
        objective = CRITERIA[self.criterion](logs, target)
        floor = _EXHAUSTED * np.linalg.norm(objective.c)
        while True:
            balance, (strength,) = first_split(objective)
            values = logs.values @ balance.coefficients(logs.n_parts)[0]
            adds = strength > 0 and logs.deflate(values)
            if adds or not sides:
                sides.append(balance.sides(0))
                strengths.append(strength)
            if not adds or len(sides) in (first, logs.n_parts - 1):
                break
            objective = CRITERIA[self.criterion](logs, target)
            if np.linalg.norm(objective.c) <= floor:
                break
        return Found(Contrasts.from_sides(sides), np.array(strengths))

    def _variant(self) -> str:
        return (
            " As an extension of that method we used deflation: each balance was sought among all "
            "parts after adjusting for those before it, so balances may share parts and are not "
            "orthogonal."
        )
