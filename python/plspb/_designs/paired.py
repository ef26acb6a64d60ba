"""Paired samples: the question is the change within groups (Westerhuis et al., 2010)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from plspb._designs.base import Contrast, Design, DesignWords, Facts
from plspb._designs.grouped import Grouped, varies_within
from plspb._designs.shuffle import Shuffle, plan_exchange
from plspb._support.arrays import Floats, Ints, within
from plspb._support.messages import count, listing, notify
from plspb._support.wording import option
from plspb._tasks.base import Exchange, Task

_NEEDS_GROUPS = (
    " centres each subject's samples on their own mean, so give the subject of each as "
    + option("groups", ...)
    + "."
)
_UNPAIRED = "Give " + option("groups", ...) + " alone."
_WORDS = DesignWords(
    unit="group",
    scope=" within groups",
    within=" within groups",
    baseline="no change within a group",
    prediction=", less the mean of the sample's group",
    caption="Each sample is centred on its group.",
    limit="A paired model compares the samples of a group, and cannot judge one alone.",
    methods=(
        "Samples were paired: each group's mean was subtracted from its samples' log parts, and "
        "from any covariate or numeric response (Westerhuis et al., 2010)."
    ),
    references=(
        "Westerhuis J.A., van Velzen E.J.J., Hoefsloot H.C.J., Smilde A.K. (2010). Multivariate "
        "paired data analysis: multilevel PLSDA versus OPLSDA. Metabolomics 6(1): 119-128.",
    ),
)


@dataclass(frozen=True, eq=False)
class Paired(Grouped):
    """Logs, covariates and a numeric response are centred on their group's mean."""

    groups: Ints

    @property
    def words(self) -> DesignWords:
        return _WORDS

    def notes(self, task: Task, y: Floats, covariates: pd.DataFrame, facts: Facts) -> list[str]:
        varies, alone = varies_within(y, self.groups), np.bincount(self.groups) == 1
        if varies.sum() < 2:
            raise ValueError(
                option("paired", True) + " needs groups within which the response varies, and "
                f"{'only one' if varies.any() else 'none'} does. " + _UNPAIRED
            )
        names = pd.Index(pd.unique(facts.column("groups")))
        notes = [
            f"With {what}, {count(int(some.sum()), 'group')} of {len(names):,} can show no change: "
            f"{listing(names[some])}. Such samples still count in the errors; you may leave them "
            "out."
            for what, some in (("one sample", alone), ("one response", ~(varies | alone)))
            if some.any()
        ]
        changes = self.combine(covariates.to_numpy())
        constant = covariates.columns[~changes.any(axis=0)]
        if len(constant):
            notes.append(f"Constant within groups, so removed by the pairing: {listing(constant)}.")
        return notes

    def read_new(self, facts: Facts) -> Design:
        if (groups := facts.column("groups")) is None:
            raise ValueError("A paired model" + _NEEDS_GROUPS)
        codes = pd.factorize(groups)[0]
        alone = np.bincount(codes)[codes] == 1
        remedy = "Give all samples of a subject together."
        if alone.all():
            raise ValueError(
                "Each new sample is alone in its group, and a paired model can only compare the "
                f"samples of one group. {remedy}"
            )
        if alone.any():
            said = f"Alone in their groups, so predicted from nothing: {listing(facts.ids[alone])}."
            notify([f"{said} {remedy}"])
        return Paired(codes, codes)

    def combine(self, table: Floats) -> Floats:
        return within(table, self.groups)

    def response(self, task: Task, y: Floats) -> Floats:
        return self.combine(y) if task.strata(y) is None else y

    @property
    def centred_together(self) -> Ints:
        return self.groups

    @property
    def n_means(self) -> int:
        return len(np.unique(self.groups)) - 1

    def contrast(self, target: Floats) -> Contrast:
        return self._changes()

    def shuffle(self, task: Task, y: Floats, covariates: Floats) -> Shuffle:
        exchange = plan_exchange(task, y, covariates, self.groups)
        movable = np.count_nonzero(within(y, exchange.blocks))
        if 2 * movable >= np.count_nonzero(within(y, self.groups)):
            return Shuffle(exchange, np.arange(len(y)), "within groups")
        # The two samples of a pair seldom have similar covariates, so these are ignored. A permuted
        # response then has a worse baseline and can gain more, which makes the test conservative.
        exchange = Exchange(np.zeros_like(y), y, self.groups)
        return Shuffle(exchange, np.arange(len(y)), "within groups, whatever the covariates")


def check_pairing(task: Task, has_groups: bool) -> None:
    if task.kind == "survival":
        raise ValueError(
            option("paired", True) + " cannot go with survival, as a time to an event is no "
            "change within a group. " + _UNPAIRED
        )
    if not has_groups:
        raise ValueError(option("paired", True) + _NEEDS_GROUPS)
