"""Folds from units and strata. A unit is a sample, or a group whose samples stay together."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from sklearn.utils import check_random_state

from plspb._support.arrays import Bools, Ints


class Fold(NamedTuple):
    repeat: int
    train: Ints
    test: Ints


def units_by_stratum(units: Ints, strata: Ints | None) -> Ints:
    """For each stratum, the number of units that hold it."""
    holding: Ints = _stratum_table(units, strata).sum(axis=0)
    return holding


def most_folds(units: Ints, strata: Ints | None) -> int:
    """The number of folds at which each fold can still hold every stratum."""
    holding = units_by_stratum(units, strata)
    return int(holding[holding > 0].min())


def unit_strata(units: Ints, strata: Ints | None) -> Ints:
    """For each unit, the rarest stratum that it holds."""
    table = _stratum_table(units, strata)
    rarest: Ints = np.where(table, table.sum(axis=0), np.inf).argmin(axis=1)
    return rarest


def deal_units(
    units: Ints, stratum: Ints, n_folds: int, n_repeats: int, random_state: Any
) -> list[Fold]:
    """Deal shuffled units round the folds, a stratum at a time. ``stratum`` is each unit's.

    StratifiedGroupKFold places groups greedily, so that its repeats hardly differ
    and their spread would be too small.
    """
    random, folds = check_random_state(random_state), []
    for repeat in range(n_repeats):
        dealt = np.lexsort((random.permutation(len(stratum)), stratum))
        fold = (dealt.argsort() % n_folds)[units]
        for k in range(n_folds):
            folds.append(Fold(repeat, np.flatnonzero(fold != k), np.flatnonzero(fold == k)))
    return folds


def number_repeats(splits: Iterable[tuple[Any, Any]]) -> list[Fold]:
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


def describe_k_fold(n_folds: int, n_repeats: int, n_groups: int | None, unit: str = "group") -> str:
    repeats = f", repeated {n_repeats} times" if n_repeats > 1 else ""
    groups = f", each of {n_groups} {unit}s kept whole" if n_groups else ""
    return f"{n_folds}-fold cross-validation{repeats}{groups}"


def _stratum_table(units: Ints, strata: Ints | None) -> Bools:
    codes = np.zeros_like(units) if strata is None else strata
    table = np.zeros((units.max() + 1, codes.max() + 1), dtype=bool)
    table[units, codes] = True
    return table
