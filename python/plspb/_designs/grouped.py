"""Groups, such as subjects or cages, whose samples are not independent of each other."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from plspb._designs.base import Design, DesignWords, Facts
from plspb._designs.shuffle import Shuffle, plan_exchange
from plspb._support.arrays import Bools, Floats, Ints, means_by, within
from plspb._support.messages import count
from plspb._support.wording import option
from plspb._tasks.base import Task


@dataclass(frozen=True, eq=False)
class Grouped(Design):
    """The units are the groups."""

    @property
    def words(self) -> DesignWords:
        return DesignWords(unit="group")

    @property
    def groups(self) -> Ints:
        return self.units

    def notes(self, task: Task, y: Floats, covariates: pd.DataFrame, facts: Facts) -> list[str]:
        varies = varies_within(y, self.groups)
        if y.ndim > 1 or not varies.any():
            return []
        return [
            f"The response varies within {varies.sum():,} of {count(len(varies), 'group')}: to "
            "study the change within a group, give " + option("paired", True) + "."
        ]

    def shuffle(self, task: Task, y: Floats, covariates: Floats) -> Shuffle:
        units = self.units
        if varies_within(y, units).any():
            exchange = plan_exchange(task, y, covariates, units)
            return Shuffle(exchange, np.arange(len(y)), "within groups")
        first = np.unique(units, return_index=True)[1]
        blocks = np.zeros(self.n_units, dtype=np.intp)
        exchange = plan_exchange(task, y[first], means_by(covariates, units), blocks)
        return Shuffle(exchange, units, "among whole groups")


def varies_within(y: Floats, groups: Ints) -> Bools:
    """For each group, whether its samples differ in their response."""
    differs = within(y, groups).reshape(len(y), -1).any(axis=1)
    return np.bincount(groups, differs) > 0
