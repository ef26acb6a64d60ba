"""What either engine of selbal returns."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plspb._core.contrasts import Contrasts
from plspb._core.logs import Logs
from plspb._core.methods import Search
from plspb._core.objectives import Covariance
from plspb._data.samples import Training
from plspb._support.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Selection:
    """The parts in order of entry, their sides, and the accuracy after each step."""

    order: Ints
    above: Bools
    accuracy: Floats

    def balance(self, training: Training) -> tuple[Contrasts, Floats]:
        """The balance, and its |covariance| with the response as its strength."""
        contrasts = Contrasts.from_sides([(self.order[self.above], self.order[~self.above])])
        logs = Logs(training.logs, training.samples.covariates)
        return contrasts, Covariance(logs, training.samples.response).strength(contrasts)


@dataclass(frozen=True)
class SelbalSearch(Search):
    max_parts: int | None = None
    accuracy: str = "AUC"

    def select(self, training: Training) -> Selection:
        raise NotImplementedError

    def balances(self, training: Training, first: int | None) -> tuple[Contrasts, Floats]:
        return self.select(training).balance(training)

    def limit(self, training: Training) -> int:
        return int(min(self.max_parts or np.inf, training.logs.shape[1]))
