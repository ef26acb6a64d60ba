"""Validated samples as bare arrays."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from plspb._data.zeros import Replacement, ZeroRule
from plspb._support.arrays import Floats, Ints, take_rows


@dataclass(frozen=True, eq=False)
class Samples:
    """``y`` holds numbers, or class codes from 0 where ``n_classes`` is positive."""

    values: Floats
    covariates: Floats
    y: Floats
    n_classes: int = 0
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
        return Samples(values, self.covariates[rows], self.y[rows], self.n_classes, groups)

    @property
    def codes(self) -> Ints:
        return self.y.astype(np.intp)

    @property
    def units(self) -> Ints:
        """The independent unit of each sample, from 0: its group, or itself."""
        if self.groups is None:
            return np.arange(len(self))
        return np.unique(self.groups, return_inverse=True)[1]

    @property
    def response(self) -> Floats:
        """One row for a number or two classes, else an indicator row for each class."""
        if self.n_classes <= 2:
            return self.y[None]
        return np.eye(self.n_classes)[:, self.codes]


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
