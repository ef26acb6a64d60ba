"""Independent samples: the design that the others extend.

A design has four jobs: it draws the folds, names the units of a standard error, centres or
averages the samples, and permutes the response.

The table has *rows*. A model sees *observations*, which are the rows unless a design averages
them. Each observation belongs to a *unit*, and units are independent of each other.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd
from sklearn.model_selection import RepeatedKFold, RepeatedStratifiedKFold

from plspb._designs.folds import (
    Fold,
    deal_units,
    describe_k_fold,
    most_folds,
    number_repeats,
    unit_strata,
)
from plspb._designs.shuffle import Shuffle, plan_exchange
from plspb._support.arrays import Floats, Ints
from plspb._support.messages import count
from plspb._tasks.base import Task

Self = TypeVar("Self", bound="Design")
Window = tuple[float, float]


class DesignWords(NamedTuple):
    """What the summary, the report and the messages say of a design. Most are empty by default."""

    unit: str = "sample"
    observation: str = "sample"
    scope: str = ""  # follows "the composition predicts the response"
    within: str = ""  # follows "a balance goes with the response"
    baseline: str = ""  # the baseline's prediction of a number, if that is not its mean
    prediction: str = ""  # follows "the predicted value of the response"
    caption: str = ""  # of a picture of balances or predictions
    limit: str = ""  # what a model cannot do
    methods: str = ""
    references: tuple[str, ...] = ()


class Facts(NamedTuple):
    """What the user said of the table's rows. Each is checked when a design asks for it."""

    ids: pd.Index
    column: Callable[[str], pd.Series | None]  # by its option, such as "groups"; None if not given


class Contrast(NamedTuple):
    """What the test of a single part compares: observations, groups' means, or changes within."""

    reduce: Callable[[Floats], Floats]  # from a row for each observation
    blocks: Ints  # within which its rows may be permuted
    where: str
    n_means: int = 0


@dataclass(frozen=True, eq=False)
class Design:
    units: Ints  # for each observation, from 0 and without gaps
    groups: Ints | None = None  # for each observation, as the user gave them
    # Facts that only some designs have: the names of the `blocks`, and each row's time.
    block_names: pd.Index | None = field(default=None, kw_only=True)
    times: Floats | None = field(default=None, kw_only=True)
    window: Window | None = field(default=None, kw_only=True)

    @property
    def words(self) -> DesignWords:
        return DesignWords()

    # Reading

    def notes(self, task: Task, y: Floats, covariates: pd.DataFrame, facts: Facts) -> list[str]:
        """What to tell the user of these training rows. Refuses what the design cannot serve."""
        return []

    def read_new(self, facts: Facts) -> Design:
        """The design of samples that are to be predicted."""
        return Design(np.arange(len(facts.ids)))

    # Units

    @property
    def n_units(self) -> int:
        return int(self.units.max(initial=-1)) + 1

    @property
    def n_groups(self) -> int | None:
        return None if self.groups is None else len(np.unique(self.groups))

    def take(self: Self, observations: Ints) -> Self:
        groups = None if self.groups is None else self.groups[observations]
        return replace(self, units=renumber(self.units[observations]), groups=groups)

    def split(self, fold: Fold) -> tuple[Design, Design]:
        """The designs of the training and the test samples."""
        return self.take(fold.train), self.take(fold.test)

    def shortage(self, task: Task, y: Floats) -> str:
        """What to say if the units are too few to judge a model; empty if they are enough."""
        return ""

    def n_independent(self, y: Floats) -> Floats:
        """For each unit, how many independent observations it holds."""
        return np.ones(self.n_units)

    @property
    def blocks(self) -> Ints:
        """A label for each observation. Measures and permutations stay within one label."""
        return np.zeros(len(self.units), dtype=np.intp)

    def scored_blocks(self, task: Task, y: Floats) -> Ints:
        """The blocks over which measures are averaged."""
        return np.unique(self.blocks)

    # Centring and averaging

    @property
    def observations(self) -> Ints:
        """For each row, its observation."""
        return np.arange(len(self.units))

    def observations_in(self, rows: Ints) -> Ints:
        return rows

    def rows_of(self, observations: Ints) -> Ints:
        return observations

    def label(self, ids: pd.Index) -> pd.Index:
        """From the ids of the rows, those of the observations."""
        return ids

    def combine(self, table: Floats) -> Floats:
        """From a row of logs for each row of the table, one for each observation."""
        return table

    def mean_of_rows(self, values: Floats) -> Floats:
        """For each observation, without any centring."""
        return values

    def response(self, task: Task, y: Floats) -> Floats:
        """Likewise for the response."""
        return y

    @property
    def centred_together(self) -> Ints:
        """A label for each observation. Centring makes those that share one dependent."""
        return np.arange(len(self.units))

    @property
    def n_means(self) -> int:
        """The degrees of freedom that centring takes, besides the one of the intercept."""
        return 0

    # Folds and permutations

    def folds(self, strata: Ints | None, n: int, n_repeats: int, random_state: Any) -> list[Fold]:
        """Repeated K-fold, stratified. ``n`` is lowered until each fold can hold each stratum."""
        n = max(2, min(n, most_folds(self.units, strata)))
        # Leaving out one at a time is the same every time, and has no spread.
        return self._draw(strata, n, 1 if n == self.n_units else n_repeats, random_state)

    def _draw(self, strata: Ints | None, n: int, n_repeats: int, random_state: Any) -> list[Fold]:
        if most_folds(self.units, strata) < 2:
            return deal_units(self.units, self.unit_strata(strata), n, n_repeats, random_state)
        splitter = RepeatedKFold if strata is None else RepeatedStratifiedKFold
        splits = splitter(n_splits=n, n_repeats=n_repeats, random_state=random_state)
        return number_repeats(splits.split(self.units, strata))

    def folds_to_choose(
        self, task: Task, y: Floats, n: int, n_repeats: int, random_state: Any
    ) -> list[Fold] | None:
        """Those that choose the number of balances, where `folds` would not do for that."""
        return None

    def describe(self, folds: list[Fold]) -> str:
        n_repeats, n_tested = folds[-1].repeat + 1, sum(len(fold.test) for fold in folds)
        if n_tested != n_repeats * len(self.units):
            splits = count(len(folds), "split")
            return f"cross-validation on {splits} into training and test samples"
        return describe_k_fold(len(folds) // n_repeats, n_repeats, self.n_groups, self.words.unit)

    def unit_strata(self, strata: Ints | None) -> Ints:
        """For each unit, the stratum within which folds and subsamples draw it."""
        return unit_strata(self.units, strata)

    def shuffle(self, task: Task, y: Floats, covariates: Floats) -> Shuffle:
        exchange = plan_exchange(task, y, covariates, self.blocks)
        return Shuffle(exchange, np.arange(len(y)), "among samples")

    def contrast(self, target: Floats) -> Contrast:
        """``target`` has the response of each observation."""
        return Contrast(np.asarray, self.blocks, "among samples")


def renumber(labels: Ints) -> Ints:
    return np.unique(labels, return_inverse=True)[1]
