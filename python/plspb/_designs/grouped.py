"""Groups, such as subjects or cages, whose samples are not independent of each other."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from plspb._designs.base import Contrast, Design, DesignWords, Facts, renumber
from plspb._designs.folds import Fold, deal_units, units_by_stratum
from plspb._designs.shuffle import Shuffle, permutation_within, plan_exchange
from plspb._support.arrays import Bools, Floats, Ints, first_rows, means_by, within
from plspb._support.messages import count
from plspb._support.wording import option
from plspb._tasks.base import Task

# With fewer groups, over 1 in 32 orders of the response agree with a perfect prediction: where the
# response varies within groups, and where it belongs to the group (in all, and of each class).
_LEAST_VARYING, _LEAST_WHOLE, _LEAST_OF_A_CLASS = 6, 8, 4


@dataclass(frozen=True, eq=False)
class Grouped(Design):
    """The units are the groups, or sets of them that a check has joined."""

    legacy: bool = False  # the standard errors and permutations of release 0.2

    @property
    def words(self) -> DesignWords:
        return DesignWords(unit="group")

    def notes(self, task: Task, y: Floats, covariates: pd.DataFrame, facts: Facts) -> list[str]:
        varies = varies_within(y, self.units)
        if y.ndim > 1 or not varies.any():
            return []
        return [
            f"The response varies within {varies.sum():,} of {count(len(varies), 'group')}: to "
            "study the change within a group, give " + option("paired", True) + "."
        ]

    def shortage(self, task: Task, y: Floats) -> str:
        groups = count(self.n_units, self.words.unit)
        if _mostly_varies(y, self.units):
            if self.n_units >= _LEAST_VARYING:
                return ""
            return (
                f"{_too_few(groups)} It takes {_LEAST_VARYING}. If they are sites or studies of "
                "independent samples, give them as " + option("cohorts", ...) + "."
            )
        has_classes = task.response.classes is not None
        rarest = units_by_stratum(self.units, task.strata(y) if has_classes else None).min()
        if self.n_units >= _LEAST_WHOLE and rarest >= _LEAST_OF_A_CLASS:
            return ""
        needed = str(_LEAST_WHOLE)
        if has_classes:
            groups += f", {rarest} of them in the smallest class,"
            needed += f", and {_LEAST_OF_A_CLASS} a class"
        return f"{_too_few(groups)} It takes {needed}; more samples of each do not help."

    def n_independent(self, y: Floats) -> Floats:
        if self.legacy or not _mostly_varies(y, self.units):
            return super().n_independent(y)
        return np.asarray((np.bincount(self.units) - 1.0).clip(min=1))

    def _draw(self, strata: Ints | None, n: int, n_repeats: int, random_state: Any) -> list[Fold]:
        return deal_units(self.units, self.unit_strata(strata), n, n_repeats, random_state)

    def shuffle(self, task: Task, y: Floats, covariates: Floats) -> Shuffle:
        if not varies_within(y, self.units).any():
            return self._among_groups(task, y[self._first], covariates)
        inside = self._within_groups(task, y, covariates)
        if self.legacy:
            return inside
        # A response that hardly changes within groups would otherwise keep its tie to the parts.
        if task.strata(y) is None:
            means = means_by(y[:, None], self.units)[:, 0]
            where = "within groups, and the groups' means among the groups"
            between = self._among_groups(task, means, covariates)
            return _WithMeans(inside.exchange, inside.rows, where, between, means[self.units])
        where = "within groups, and among groups of one size"
        alike = self._swappable(task, y, covariates)
        return _WithSwaps(inside.exchange, inside.rows, where, self.units, alike)

    def _swappable(self, task: Task, y: Floats, covariates: Floats) -> Ints:
        """A label for each group, shared by those of one size, one block and like covariates."""
        strata = self._among_groups(task, y[self._first], covariates).exchange.blocks
        labels = renumber(np.bincount(self.units) * len(y) + renumber(strata))
        if not covariates.size:
            return labels
        # A swap would break the response's tie to covariates that vary within the group.
        varying = varies_within(covariates, self.units)
        return renumber(np.where(varying, len(labels) + np.arange(len(labels)), labels))

    def contrast(self, target: Floats) -> Contrast:
        """Between groups or within them, whichever has more power if the two are equally noisy."""
        means, sizes = means_by(target, self.units), np.bincount(self.units)
        between = ((means - means.mean(axis=0)) ** 2).sum(axis=1) / (1 + 1 / sizes)
        if (within(target, self.units) ** 2).sum() > between.sum():
            return self._changes()
        where = f"among the {self.words.unit}s' means"
        return Contrast(partial(means_by, labels=self.units), self.blocks[self._first], where)

    def _changes(self) -> Contrast:
        changes = partial(within, groups=self.units)
        return Contrast(changes, self.units, "within groups", self.n_units - 1)

    def _within_groups(self, task: Task, y: Floats, covariates: Floats) -> Shuffle:
        exchange = plan_exchange(task, y, covariates, self.units)
        return Shuffle(exchange, np.arange(len(y)), "within groups")

    def _among_groups(self, task: Task, y: Floats, covariates: Floats) -> Shuffle:
        """``y`` has a value for each group."""
        means = means_by(covariates, self.units)
        exchange = plan_exchange(task, y, means, self.blocks[self._first])
        return Shuffle(exchange, self.units, f"among whole {self.words.unit}s")

    @property
    def _first(self) -> Ints:
        return first_rows(self.units)


@dataclass(frozen=True, eq=False)
class _WithMeans(Shuffle):
    between: Shuffle
    means: Floats  # of each sample's group

    def draw(self, seed: int) -> Floats:
        return super().draw(seed) - self.means + self.between.draw(seed + 1)

    def reach(self) -> float:
        return max(super().reach(), self.between.reach())


@dataclass(frozen=True, eq=False)
class _WithSwaps(Shuffle):
    """Classes and survival have no means to permute, so groups swap all their responses."""

    groups: Ints  # for each sample
    alike: Ints  # a label for each group; those with the same one may swap

    def draw(self, seed: int) -> Floats:
        drawn, groups = super().draw(seed), self.groups
        source = permutation_within(self.alike, np.random.default_rng(seed + 1))
        swapped = np.empty(drawn.shape)
        swapped[source[groups].argsort(kind="stable")] = drawn[groups.argsort(kind="stable")]
        return swapped

    def reach(self) -> float:
        sets, y = self.alike[self.groups], self.exchange.movable
        swapped = varies_within(y, sets) & (np.bincount(self.alike) > 1)
        return max(super().reach(), float(swapped[sets].mean()))


def varies_within(y: Floats, groups: Ints) -> Bools:
    """For each group, whether its samples differ in their response."""
    differs = within(y, groups).reshape(len(y), -1).any(axis=1)
    return np.bincount(groups, differs) > 0


def _too_few(groups: str) -> str:
    return f"The design is the limit: {groups} are too few to tell a signal from chance."


def _mostly_varies(y: Floats, groups: Ints) -> bool:
    return bool(varies_within(y, groups).mean() > 0.5)
