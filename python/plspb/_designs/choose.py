"""The design that a user's options ask for."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from plspb._designs.base import Design, Facts, renumber
from plspb._designs.cohorts import Cohorts, in_cohorts, with_cohorts
from plspb._designs.grouped import Grouped
from plspb._designs.paired import Paired, check_pairing
from plspb._designs.trajectories import Trajectories
from plspb._support.arguments import check_choice
from plspb._support.arrays import Ints
from plspb._support.graphs import linked_sets
from plspb._support.wording import option
from plspb._tasks.base import Task

# The options that name a column of the table, and what a message calls each.
COLUMNS = {"groups": "grouping", "cohorts": "cohort", "sampled_at": "time"}


@dataclass(frozen=True, eq=False)
class DesignRequest:
    """The estimator's options of these names."""

    groups: Any = None
    paired: bool = False
    cohorts: Any = None
    sampled_at: Any = None
    window: Any = None
    legacy: bool = False

    def read(self, facts: Facts, task: Task) -> Design:
        check_choice("paired", self.paired, (True, False))
        design, cohorts = self._within_a_cohort(facts, task), facts.column("cohorts")
        return design if cohorts is None else in_cohorts(design, cohorts, facts)

    def _within_a_cohort(self, facts: Facts, task: Task) -> Design:
        if self.sampled_at is not None:
            if self.paired:
                raise ValueError(
                    option("paired", True) + " cannot go with " + option("sampled_at") + ": one "
                    "compares the samples of a subject, and the other averages them. Leave out one."
                )
            return Trajectories.read(facts, self.window)
        if self.window is not None:
            raise ValueError(
                option("window") + " needs " + option("sampled_at", ...) + ", the time."
            )
        groups = facts.column("groups")
        if self.paired:
            check_pairing(task, groups is not None)
        if groups is None:
            return Design(np.arange(len(facts.ids)))
        codes = pd.factorize(groups)[0]
        return (Paired if self.paired else Grouped)(codes, codes, self.legacy)

    def restore(self, saved: dict[str, Any]) -> Design:
        """The design of a saved model, which has no samples."""
        none, no_names = np.arange(0), pd.Index([])
        design = Design(none)
        if self.sampled_at is not None:
            start, end = map(float, saved["window"])
            design = Trajectories(
                none,
                none,
                subjects=none,
                times=np.empty(0),
                names=no_names,
                window=(start, end),
                window_is_given=self.window is not None,
            )
        elif self.paired or saved.get("n_groups"):
            design = (Paired if self.paired else Grouped)(none, none)
        return design if self.cohorts is None else with_cohorts(design, none, no_names)


def joined(design: Design, sets: Ints) -> Design:
    """The design with the observations of each set in one unit."""
    n = design.n_units + int(sets.max()) + 1
    links = np.array((design.units, design.n_units + sets))
    units = renumber(linked_sets(links, n)[design.units])
    if isinstance(design, Grouped):
        return replace(design, units=units)
    if isinstance(design, Cohorts):
        return with_cohorts(Grouped(units), design.cohorts, design.block_names)
    return Grouped(units)
