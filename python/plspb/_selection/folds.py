"""Repeated K-fold splits: stratified for classes, by group where there are groups."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from sklearn.model_selection import RepeatedKFold, RepeatedStratifiedKFold
from sklearn.utils import check_random_state

from plspb._data.samples import Samples
from plspb._support.arrays import Ints


class Fold(NamedTuple):
    repeat: int
    train: Ints
    test: Ints


def make_folds(samples: Samples, cv: Any, n_repeats: int, random_state: Any) -> list[Fold]:
    """``cv`` is a number of folds, lowered if need be, or a splitter, or a list of splits."""
    if not isinstance(cv, int | np.integer):
        y = samples.y if samples.strata is None else samples.strata
        return _number_repeats(
            cv.split(samples.values, y, samples.groups) if hasattr(cv, "split") else cv
        )
    units = samples.units
    n_folds = max(2, min(int(cv), most_folds(samples)))
    if n_folds == units.max() + 1:
        n_repeats = 1  # leaving out one at a time is the same every time, and has no spread
    if samples.groups is not None or most_folds(samples) < 2:
        return _group_folds(samples, n_folds, n_repeats, check_random_state(random_state))
    splitter = RepeatedKFold if samples.strata is None else RepeatedStratifiedKFold
    splits = splitter(n_splits=n_folds, n_repeats=n_repeats, random_state=random_state)
    return _number_repeats(splits.split(units, samples.strata))


def units_by_stratum(samples: Samples) -> Ints:
    """For each stratum, the number of groups, or else of samples, that hold it."""
    holding: Ints = _stratum_table(samples).sum(axis=0)
    return holding


def most_folds(samples: Samples) -> int:
    """The number of folds at which each fold can still hold every stratum."""
    holding = units_by_stratum(samples)
    return int(holding[holding > 0].min())


def unit_strata(samples: Samples) -> Ints:
    """For each unit, the rarest stratum that it holds."""
    table = _stratum_table(samples)
    rarest: Ints = np.where(table, table.sum(axis=0), np.inf).argmin(axis=1)
    return rarest


def _stratum_table(samples: Samples) -> Any:
    units, strata = samples.units, 0 if samples.strata is None else samples.strata
    table = np.zeros((units.max() + 1, np.max(strata) + 1), dtype=bool)
    table[units, strata] = True
    return table


def _group_folds(
    samples: Samples, n_folds: int, n_repeats: int, random: np.random.RandomState
) -> list[Fold]:
    """Deal shuffled groups round the folds, a stratum at a time.

    StratifiedGroupKFold places groups greedily, so that its repeats hardly differ
    and their spread would be too small.
    """
    stratum, units = unit_strata(samples), samples.units
    folds = []
    for repeat in range(n_repeats):
        dealt = np.lexsort((random.permutation(len(stratum)), stratum))
        fold = (dealt.argsort() % n_folds)[units]
        folds += [
            Fold(repeat, (fold != k).nonzero()[0], (fold == k).nonzero()[0]) for k in range(n_folds)
        ]
    return folds


def _number_repeats(splits: Iterable[tuple[Any, Any]]) -> list[Fold]:
    """A new repeat begins where a sample is tested again."""
    folds: list[Fold] = []
    repeat, tested = 0, set[int]()
    for train, test in splits:
        rows = np.asarray(test).tolist()
        if not tested.isdisjoint(rows):
            repeat, tested = repeat + 1, set()
        tested.update(rows)
        folds.append(Fold(repeat, np.asarray(train), np.asarray(test)))
    return folds
