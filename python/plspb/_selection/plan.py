"""The plan of the folds: checked, made, and told to the user."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from plspb._data.dataset import Dataset
from plspb._data.samples import Samples
from plspb._designs.folds import Fold, number_repeats, units_by_stratum
from plspb._support.arguments import check_whole, is_whole
from plspb._support.arrays import Ints
from plspb._support.messages import TooFewSamplesError, count, quote
from plspb._support.wording import option, phrase

_LEAST_SAMPLES = 4


@dataclass(frozen=True)
class FoldPlan:
    n_folds: int
    n_repeats: int
    n_groups: int | None
    text: str

    @classmethod
    def of(cls, samples: Samples, folds: list[Fold]) -> FoldPlan:
        n_repeats, design = folds[-1].repeat + 1, samples.design
        return cls(len(folds) // n_repeats, n_repeats, design.n_groups, design.describe(folds))

    def __str__(self) -> str:
        return self.text

    def notes(self, cv: Any, stratum: str) -> list[str]:
        if not (is_whole(cv, self.n_folds + 1) and self.text.startswith(f"{self.n_folds}-fold")):
            return []
        holder = f"the rarest {stratum} has" if stratum else "there are"
        units = count(self.n_folds, "group" if self.n_groups else "sample")
        return [f"Used {self.n_folds} folds in place of {cv}, as {holder} only {units}."]


def check_folds(data: Dataset, cv: Any, n_repeats: Any) -> None:
    """Refuse options or samples that cannot be cross-validated."""
    if isinstance(cv, str) or not (hasattr(cv, "split") or isinstance(cv, Iterable)):
        check_whole("cv", cv, 2)
    check_whole("n_repeats", n_repeats, 1)
    samples = data.samples
    if len(samples) < _LEAST_SAMPLES:
        raise TooFewSamplesError(
            f"Too few samples: cross-validation needs at least {_LEAST_SAMPLES}, and there are "
            f"{len(samples)}. "
            + phrase("PLSPB", r="pls_balances()")
            + " finds balances without it."
        )
    holding = units_by_stratum(samples.design.units, samples.strata)
    if holding.min() < 2:
        raise TooFewSamplesError(_in_one_unit(data, int(holding.argmin())))


def _in_one_unit(data: Dataset, stratum: int) -> str:
    samples, response, unit = data.samples, data.schema.task.response, data.schema.design.words.unit
    if samples.strata is None:
        return "All samples are in one group. Cross-validation needs at least 2 groups."
    problem = "so it cannot be both learned and tested."
    if response.classes is None:
        what = "Censoring" if stratum else "The event"
        return f"{what} occurs in one {unit} only, {problem} Add groups, or check their column."
    sample = quote(data.ids[int((samples.strata == stratum).argmax())])
    where, drop = f"one sample only, {sample}", sample
    if samples.design.n_groups:
        where, drop = f"one {unit} only, that of sample {sample}", "COLUMN=CLASS"
    return (
        f"Class {quote(response.classes[stratum])} occurs in {where}, {problem} Leave it out"
        + phrase("", cli=f" with --drop {drop}")
        + ", or merge it with another class."
    )


def make_folds(samples: Samples, cv: Any, n_repeats: int, random_state: Any) -> list[Fold]:
    """``cv`` is a number of folds, which the design draws, or a splitter, or a list of splits."""
    if isinstance(cv, int | np.integer):
        return samples.design.folds(samples.strata, int(cv), n_repeats, random_state)
    design = samples.design
    splits = _split(samples, cv) if hasattr(cv, "split") else cv
    return number_repeats((design.observations_in(a), design.observations_in(b)) for a, b in splits)


def _split(samples: Samples, splitter: Any) -> list[Any]:
    """A splitter sees the table's rows."""
    design, rows = samples.design, samples.design.observations
    y = samples.y if samples.strata is None else samples.strata
    groups = None if design.groups is None else design.groups[rows]
    try:
        return list(splitter.split(samples.values, y[rows], groups))
    except ValueError as error:  # it refuses too few samples, groups or members of a class
        raise TooFewSamplesError(*error.args) from error


def folds_to_choose(
    samples: Samples, cv: Any, n_repeats: int, random_state: Any
) -> list[Fold] | None:
    """The design's own folds for choosing a size or a penalty, if it has any."""
    if not is_whole(cv, 2):
        return None
    return samples.design.folds_to_choose(samples.task, samples.y, cv, n_repeats, random_state)


def plan_folds(samples: Samples, cv: Any, n_repeats: int, random_state: Any) -> list[Fold]:
    folds = make_folds(samples, cv, n_repeats, random_state)
    if not folds:
        kinds = phrase("a splitter or a list, not an iterator", r="or a list of folds")
        raise ValueError(option("cv") + " gave no folds. Pass a number, " + kinds + ".")
    if not is_whole(cv, 2):
        _check_apart(samples, folds)
    if samples.design.n_units < len(samples):
        folds = [_without_relatives(fold, samples.design.units) for fold in folds]
    if not all(len(fold.train) and len(fold.test) for fold in folds):
        raise TooFewSamplesError(
            "Too few samples or groups: a fold has none to learn from or to test."
        )
    return folds


def _check_apart(samples: Samples, folds: list[Fold]) -> None:
    groups = np.arange(len(samples)) if samples.design.groups is None else samples.design.groups
    if any(np.isin(groups[fold.test], groups[fold.train]).any() for fold in folds):
        raise ValueError(
            option("cv") + " puts a sample or a group in both training and test samples. "
            "Pass a number of folds, or "
            + phrase("a splitter that keeps", r="folds that keep")
            + " groups whole."
        )


def _without_relatives(fold: Fold, units: Ints) -> Fold:
    """Folds that the user supplied know nothing of the units that a check has joined."""
    return fold._replace(train=fold.train[~np.isin(units[fold.train], units[fold.test])])


def plan_study(
    data: Dataset, cv: Any, n_repeats: int, random_state: Any
) -> tuple[list[Fold], FoldPlan, list[str]]:
    """The checked folds of a study, their plan, and the notes on zeros and folds."""
    check_folds(data, cv, n_repeats)
    samples = data.samples
    folds = plan_folds(samples, cv, n_repeats, random_state)
    plan = FoldPlan.of(samples, folds)
    notes = data.zero_notes(samples.amounts.learn(data.zeros))
    return folds, plan, notes + plan.notes(cv, samples.task.response.stratum)
