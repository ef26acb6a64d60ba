"""The preparation of a training fold: outliers set aside, zeros replaced and logs taken."""

from dataclasses import dataclass

import numpy as np

from plspb._core.logs import Logs
from plspb._data.outliers import Screening, screen
from plspb._data.samples import Samples
from plspb._data.zeros import Replacement, ZeroRule
from plspb._support.arrays import Floats


@dataclass(frozen=True, eq=False)
class Training:
    """Training samples, the replacement learned from them, and the logs of the kept parts."""

    samples: Samples  # less any that were set aside
    replacement: Replacement
    logs: Floats
    screening: Screening | None = None  # of all samples, in a robust fit

    def adjusted(self) -> Logs:
        """The logs as a search sees them: as residuals on the covariates."""
        return Logs(self.logs, self.samples.covariates)


@dataclass(frozen=True, eq=False)
class Preparation:
    zeros: ZeroRule
    robust: bool = False

    def __call__(self, samples: Samples, by_part: bool = False) -> Training:
        screening = screen(samples, self.zeros) if self.robust else None
        if screening:
            samples = samples.take(np.flatnonzero(~screening.set_aside))
        replacement = samples.amounts.learn(self.zeros)
        return Training(samples, replacement, samples.logs(replacement, by_part), screening)
