"""Validated samples as bare arrays."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from plspb._core.logs import Logs
from plspb._data.outliers import Screening, screen
from plspb._data.zeros import Replacement, ZeroRule
from plspb._support.arrays import Floats, Ints, take_rows, within
from plspb._tasks.base import Linear, Task


@dataclass(frozen=True, eq=False)
class Samples:
    """``task`` knows what ``y`` holds.

    In a paired study, ``y``, the covariates and the logs are centred within the groups.
    """

    values: Floats
    covariates: Floats
    y: Floats
    task: Task
    groups: Ints | None = None
    # Each part's minimum, kept from validation so that a fit need not sweep the table again.
    smallest: Floats | None = field(default=None, kw_only=True)

    def __len__(self) -> int:
        return len(self.values)

    def __sizeof__(self) -> int:
        # Dask sends an argument to its workers once, not with each task, if it looks large.
        return self.values.nbytes

    def take(self, rows: Ints) -> Samples:
        groups = None if self.groups is None else self.groups[rows]
        values = take_rows(self.values, rows)
        return Samples(values, self.covariates[rows], self.y[rows], self.task, groups).centred()

    def centred(self) -> Samples:
        if not self.task.paired or self.groups is None:
            return self
        y = self.task.centred(self.y, self.groups)
        return replace(self, y=y, covariates=within(self.covariates, self.groups))

    def logs(self, replacement: Replacement, by_part: bool = False) -> Floats:
        """Of the parts that ``replacement`` keeps."""
        logs = replacement.logs(self.values, by_part, self.smallest)
        return within(logs, self.units) if self.task.paired else logs

    @property
    def strata(self) -> Ints | None:
        return self.task.strata(self.y)

    @property
    def units(self) -> Ints:
        """The independent unit of each sample, from 0: its group, or itself."""
        if self.groups is None:
            return np.arange(len(self))
        return np.unique(self.groups, return_inverse=True)[1]

    @property
    def target(self) -> Floats:
        return self.task.target(self.y, self.covariates)

    def fit(self, values: Floats, sizes: Ints) -> Linear:
        """The task's model on the covariates and the first k balances, for each size k."""
        return self.task.fit(self.covariates, values, self.y, sizes)


@dataclass(frozen=True, eq=False)
class Training:
    """Training samples, the replacement learned from them, and the logs of the kept parts."""

    samples: Samples  # less any that were set aside
    replacement: Replacement
    logs: Floats
    screening: Screening | None = None  # of all samples, in a robust fit

    @classmethod
    def prepare(cls, samples: Samples, zeros: ZeroRule, by_part: bool = False) -> Training:
        if not samples.task.robust:
            return cls.of_all(samples, zeros, by_part)
        screening = screen(samples, zeros)
        kept = samples.take(np.flatnonzero(~screening.set_aside))
        return replace(cls.of_all(kept, zeros, by_part), screening=screening)

    @classmethod
    def of_all(cls, samples: Samples, zeros: ZeroRule, by_part: bool = False) -> Training:
        """With no sample set aside."""
        if samples.smallest is None:
            samples = replace(samples, smallest=samples.values.min(axis=0))
        replacement = zeros.learn(samples.values, samples.smallest)
        return cls(samples, replacement, samples.logs(replacement, by_part))

    def adjusted(self) -> Logs:
        """The logs as a search sees them: as residuals on the covariates."""
        return Logs(self.logs, self.samples.covariates)
