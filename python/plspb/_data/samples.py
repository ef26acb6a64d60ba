"""Validated samples as bare arrays."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from plspb._data.amounts import Amounts
from plspb._data.covariates import Covariates
from plspb._data.zeros import Replacement, ZeroRule
from plspb._designs.base import Design
from plspb._designs.folds import Fold
from plspb._designs.shuffle import Shuffle
from plspb._support.arrays import Floats, Ints
from plspb._tasks.base import Linear, Task


@dataclass(frozen=True, eq=False)
class Samples:
    """The fields have the table's rows, as given. ``task`` knows what ``given_y`` holds.

    `y`, `covariates` and `logs` have the observations: what the design makes of those rows.
    """

    amounts: Amounts
    given_covariates: Covariates
    given_y: Floats
    task: Task
    design: Design

    def __len__(self) -> int:
        return len(self.design.units)

    def __sizeof__(self) -> int:
        # Dask sends an argument to its workers once, not with each task, if it looks large.
        return self.amounts.table.nbytes

    @property
    def values(self) -> Floats:
        return self.amounts.values

    def for_refits(self, zeros: ZeroRule) -> Samples:
        """With the work done once that its folds and subsamples would each repeat."""
        return replace(self, amounts=self.amounts.for_refits(zeros))

    def take(self, observations: Ints) -> Samples:
        return self._subset(observations, self.design.take(observations))

    def split(self, fold: Fold) -> tuple[Samples, Samples]:
        """Training and test samples. What both are encoded by is learned from the first alone."""
        train, test = map(self._subset, (fold.train, fold.test), self.design.split(fold))
        known = train.given_covariates.relearned()
        new = replace(test.given_covariates, kinds=known.kinds)
        return replace(train, given_covariates=known), replace(test, given_covariates=new)

    def _subset(self, observations: Ints, design: Design) -> Samples:
        rows = self.design.rows_of(observations)
        amounts, covariates = self.amounts.take(rows), self.given_covariates.take(rows)
        return Samples(amounts, covariates, self.given_y[rows], self.task, design)

    def with_response(self, y: Floats) -> Samples:
        """``y`` has a value for each observation."""
        return replace(self, given_y=y[self.design.observations])

    def with_values(self, values: Floats) -> Samples:
        return replace(self, amounts=Amounts(values))

    @cached_property
    def y(self) -> Floats:
        return self.design.response(self.task, self.given_y)

    @cached_property
    def covariates(self) -> Floats:
        return self.design.combine(self.given_covariates.encode())

    def logs(self, replacement: Replacement, by_part: bool = False) -> Floats:
        """Of the parts that ``replacement`` keeps."""
        return self.design.combine(self.amounts.logs(replacement, by_part))

    def positive(self, replacement: Replacement) -> Floats:
        """The same as amounts, for a method that takes its own logs."""
        positive = replacement.apply(self.values)
        logs = np.log(positive)
        combined = self.design.combine(logs)
        return positive if combined is logs else np.exp(combined)

    @property
    def strata(self) -> Ints | None:
        return self.task.strata(self.y)

    @property
    def target(self) -> Floats:
        return self.task.target(self.y, self.covariates)

    def shuffle(self) -> Shuffle:
        return self.design.shuffle(self.task, self.y, self.covariates)

    def fit(self, values: Floats, sizes: Ints) -> Linear:
        """The task's model on the covariates and the first k balances, for each size k."""
        return self.task.fit(self.covariates, values, self.y, sizes)

    def baseline_for(self, test: Samples) -> Floats:
        """What the model without balances, fitted to these samples, predicts for ``test``."""
        baseline = self.fit(np.empty((len(self), 0)), np.arange(1))
        (scores,) = baseline.scores(test.covariates, np.empty((len(test), 0)))
        return self.task.link(scores)
