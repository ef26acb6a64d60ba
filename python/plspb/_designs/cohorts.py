"""Cohorts: studies, sites or centres, each with its own baseline in the parts and the response.

The cohort is also a categorical covariate: see `Covariate`. Within cohorts any other design holds.
"""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
import pandas as pd

from plspb._designs.base import Design, DesignWords, Facts, renumber
from plspb._designs.folds import Fold, deal_units, most_folds
from plspb._designs.grouped import Grouped, varies_within
from plspb._designs.paired import Paired
from plspb._designs.trajectories import Trajectories
from plspb._support.arrays import Floats, Ints, first_rows
from plspb._support.messages import count, listing, quote
from plspb._support.text import sentences
from plspb._support.wording import option
from plspb._tasks.base import Task

# The measure of a smaller cohort is mostly noise, and would count as much as any other in a mean.
_LEAST_SIZE = 10
_LEAST_TO_CHOOSE = 3  # cohorts, for the size to be chosen by leaving one out
_METHODS = (
    "The cohort was a categorical covariate. Each cohort was held out in turn, measures were taken "
    "within cohorts and averaged, and responses were permuted within cohorts."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Cohorts(Design):
    cohorts: Ints  # for each observation, its place among the names
    block_names: pd.Index

    @property
    def words(self) -> DesignWords:
        own = super().words
        limit = "Samples are compared only within their cohort, and measures are averaged."
        return own._replace(
            scope=f"{own.scope} in held-out cohorts",
            within=own.within or " within cohorts",
            baseline=own.baseline or "each cohort's own mean",
            limit=sentences(own.limit, limit),
            methods=sentences(own.methods, _METHODS),
        )

    def notes(self, task: Task, y: Floats, covariates: pd.DataFrame, facts: Facts) -> list[str]:
        notes, observed = super().notes(task, y, covariates, facts), self.response(task, y)
        testable, scored = self._testable(task, observed), self.scored_blocks(task, observed)
        if len(testable) < 2:
            raise ValueError(self._untestable(len(testable)))
        reasons = {
            "with one class or response": np.setdiff1d(self.cohorts, testable),
            f"with under {_LEAST_SIZE} {self.words.observation}s": np.setdiff1d(testable, scored),
        }
        return notes + [
            f"The measures leave out {count(len(left), 'cohort')} {reason}: "
            f"{listing(self.block_names[left])}. Such cohorts still train the model."
            for reason, left in reasons.items()
            if len(left)
        ]

    def _untestable(self, n_testable: int) -> str:
        if len(self.block_names) < 2:
            remedy = "Leave it out."
            return option("cohorts") + f" needs at least 2, but all samples are in one. {remedy}"
        return (
            option("cohorts") + " needs at least 2 within which the response varies, and "
            f"{'only one' if n_testable else 'none'} of {listing(self.block_names)} does. Where "
            "cohorts are the same as the classes, no analysis can tell the two apart."
        )

    def read_new(self, facts: Facts) -> Design:
        column = facts.column("cohorts")
        one_cohort = pd.Series("new", facts.ids)
        return in_cohorts(super().read_new(facts), one_cohort if column is None else column, facts)

    def take(self, observations: Ints) -> Cohorts:
        return replace(super().take(observations), cohorts=self.cohorts[observations])

    @property
    def blocks(self) -> Ints:
        return self.cohorts

    def scored_blocks(self, task: Task, y: Floats) -> Ints:
        testable = self._testable(task, y)
        large = testable[np.bincount(self.cohorts)[testable] >= _LEAST_SIZE]
        return large if len(large) else testable

    def _testable(self, task: Task, y: Floats) -> Ints:
        varies = varies_within(y, self.cohorts)
        if y.ndim > 1:  # times that are all censored cannot be ranked
            varies &= np.bincount(self.cohorts, y[:, 1]) > 0
        return np.flatnonzero(varies)

    def folds(self, strata: Ints | None, n: int, n_repeats: int, random_state: Any) -> list[Fold]:
        held_out = (self.cohorts == cohort for cohort in np.unique(self.cohorts))
        return [Fold(0, np.flatnonzero(~own), np.flatnonzero(own)) for own in held_out]

    def folds_to_choose(
        self, task: Task, y: Floats, n: int, n_repeats: int, random_state: Any
    ) -> list[Fold] | None:
        if len(self._testable(task, y)) >= _LEAST_TO_CHOOSE:
            return None
        strata = task.strata(y)
        n = max(2, min(n, most_folds(self.units, strata)))
        return deal_units(self.units, self.unit_strata(strata), n, n_repeats, random_state)

    def describe(self, folds: list[Fold]) -> str:
        if any(np.isin(self.cohorts[f.test], self.cohorts[f.train]).any() for f in folds):
            return f"{super().describe(folds)}, within cohorts"
        return f"cross-validation, with each of {len(np.unique(self.cohorts))} cohorts held out"

    def unit_strata(self, strata: Ints | None) -> Ints:
        own, first = super().unit_strata(strata), first_rows(self.units)
        return renumber(own * len(self.block_names) + self.cohorts[first])


@dataclass(frozen=True, eq=False, kw_only=True)
class GroupedCohorts(Cohorts, Grouped):
    pass


@dataclass(frozen=True, eq=False, kw_only=True)
class PairedCohorts(Cohorts, Paired):
    pass


@dataclass(frozen=True, eq=False, kw_only=True)
class TrajectoryCohorts(Cohorts, Trajectories):  # type: ignore[misc]
    pass


_WITHIN_COHORTS: dict[type, Any] = {
    Design: Cohorts,
    Grouped: GroupedCohorts,
    Paired: PairedCohorts,
    Trajectories: TrajectoryCohorts,
}


def in_cohorts(design: Design, column: pd.Series, facts: Facts) -> Design:
    """``column`` has the cohort of each row of the table."""
    codes, names = pd.factorize(column.astype(object))
    if design.groups is not None:
        _check_groups_are_nested(design.groups[design.observations], codes, facts.ids)
    cohorts = codes[first_rows(design.observations)]
    return with_cohorts(design, cohorts, pd.Index(names, name="cohort"))


def _check_groups_are_nested(groups: Ints, cohorts: Ints, ids: pd.Index) -> None:
    in_several = varies_within(cohorts.astype(float), groups)[groups]
    if in_several.any():
        raise ValueError(
            f"The group of sample {quote(ids[int(in_several.argmax())])} has samples in more than "
            "one cohort, so no cohort can be held out. If these are different subjects, give them "
            "different names. If not, name the cohorts in "
            + option("covariates", ...)
            + " instead."
        )


def with_cohorts(design: Design, cohorts: Ints, names: pd.Index) -> Design:
    own = {field.name: getattr(design, field.name) for field in fields(design) if field.init}
    own |= {"cohorts": cohorts, "block_names": names}
    combined: Design = _WITHIN_COHORTS[type(design)](**own)
    return combined
