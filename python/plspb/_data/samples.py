"""Validated samples as bare arrays."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from plspb._core.logs import Logs
from plspb._data.zeros import Replacement, ZeroRule
from plspb._support.arrays import Floats, Ints, take_rows
from plspb._tasks.base import Linear, Task


@dataclass(frozen=True, eq=False)
class Samples:
    """``task`` knows what ``y`` holds."""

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
        return Samples(values, self.covariates[rows], self.y[rows], self.task, groups)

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

    samples: Samples
    replacement: Replacement
    logs: Floats

    @classmethod
    def prepare(cls, samples: Samples, zeros: ZeroRule, by_part: bool = False) -> Training:
        values = samples.values
        smallest = values.min(axis=0) if samples.smallest is None else samples.smallest
        replacement = zeros.learn(values, smallest)
        return cls(samples, replacement, replacement.logs(values, by_part, smallest))

    def adjusted(self) -> Logs:
        """The logs as a search sees them: as residuals on the covariates."""
        return Logs(self.logs, self.samples.covariates)
