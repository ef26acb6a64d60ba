"""A user's own balances, less any part that is empty in the training fold."""

from dataclasses import dataclass

import numpy as np

from plspb._core.contrasts import Contrasts
from plspb._data.training import Training
from plspb._searches.base import Search
from plspb._support.arrays import Floats
from plspb._tasks.base import Task


@dataclass(frozen=True, eq=False)
class GivenBalances(Search):
    contrasts: Contrasts

    def most_balances(self, asked: int, task: Task) -> int:
        return min(asked, len(self.contrasts))

    def coefficients(self, training: Training, first: int) -> Floats:
        kept = training.replacement.kept
        matrix = np.zeros((min(first, len(self.contrasts)), len(kept)))
        for i, row in enumerate(matrix):
            above, below = (np.isin(kept, side).nonzero()[0] for side in self.contrasts.sides(i))
            if len(above) and len(below):
                row[:] = Contrasts.from_sides([(above, below)]).coefficients(len(kept))
        return matrix
