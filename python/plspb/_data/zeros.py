"""Zeros, missing cells and the prevalence filter, by rules learned from training samples."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from plspb._data.imputation import impute, typical_logs
from plspb._support.arrays import Bools, Floats, Ints, by_column, tiles
from plspb._support.threads import map_tiles

RULES = ("replace", "minimum", "pseudocount", "bayes", "error")
MISSING_RULES = ("error", "not-detected", "impute")
# The share of the detection limit that distorts the covariances least
# (Martín-Fernández, Barceló-Vidal and Pawlowsky-Glahn, 2003).
SHARE = 0.65


@dataclass(frozen=True, eq=False)
class Replacement:
    """What a zero rule learned. An array has one value for each kept part, or is not used."""

    rule: str
    kept: Ints
    fill: Floats  # what replaces a zero; the pseudocount; for "bayes", the smallest proportion
    shares: Floats = field(default_factory=lambda: np.empty(0))  # of all counts, for "bayes"
    # Where ``fill`` is a proportion of the sample's total.
    relative: Bools = field(default_factory=lambda: np.empty(0, dtype=bool))
    typical: Floats = field(default_factory=lambda: np.empty(0))  # logs, to impute from

    @property
    def needs_totals(self) -> bool:
        return self.rule == "bayes" or bool(self.relative.any())

    def apply(self, values: Floats) -> Floats:
        """A new table of the kept parts, all positive."""
        if not self.typical.size:
            return self._positive(values, slice(None), self._totals(values))
        known = np.nan_to_num(values)
        positive = self._positive(known, slice(None), self._totals(known))
        return impute(positive, np.isnan(values[:, self.kept]), self.typical)

    def logs(self, values: Floats, by_part: bool = False, smallest: Floats | None = None) -> Floats:
        """``log(apply(values))``, with no table in between.

        ``by_part`` asks for each part to lie together in memory, where that comes cheaply.
        ``smallest`` is each part's minimum, where the caller has it already.
        """
        keeps_parts = len(self.kept) == values.shape[1]
        keeps_cells = keeps_parts and self.rule not in ("pseudocount", "bayes")
        untouched = keeps_cells and (values if smallest is None else smallest).min(initial=1) > 0
        if self.typical.size and not untouched:
            return np.log(self.apply(values))
        # The Bayesian rule needs whole samples.
        by_part = (by_part and untouched) or (by_column(values) and self.rule != "bayes")
        order: Literal["F", "C"] = "F" if by_part else "C"
        logs = np.empty((len(values), len(self.kept)), order=order)
        totals = np.empty(0) if untouched else self._totals(values)

        def write(rows: slice, parts: slice) -> None:
            x = values[rows, parts]
            if not untouched:
                x = self._positive(values[rows], parts, totals[rows])
            np.log(x, out=logs[rows, parts], order=order)

        map_tiles(write, logs)
        return logs

    def _totals(self, values: Floats) -> Floats:
        return np.asarray(values.sum(axis=1, keepdims=True) if self.relative.any() else np.empty(0))

    def _positive(self, values: Floats, some: slice, totals: Floats) -> Floats:
        x, kept, fill = values, self.kept[some], self.fill[some]
        if len(kept) < values.shape[1]:
            x = values[:, kept] if by_column(values) else values.take(kept, axis=1)
        if self.rule == "pseudocount":
            return x + fill
        if self.rule == "bayes" and x.size:
            return self._bayes(x)
        # np.where would branch at each cell, which is slow where zeros are scattered.
        positive: Floats = (x == 0) * fill
        if totals.size:
            relative = self.relative[some]
            positive *= totals if relative.all() else np.where(relative, totals, 1)
        positive += x
        return positive

    def _bayes(self, counts: Floats) -> Floats:
        totals = counts.sum(axis=1, keepdims=True)
        strength = np.exp(-np.log(self.shares).mean())
        expected = self.shares * strength / (totals + strength)
        replaced = np.where(expected > self.fill, SHARE * self.fill, expected) * (counts == 0)
        rest = 1 - replaced.sum(axis=1, keepdims=True)
        proportions: Floats = replaced + counts * (rest / np.maximum(totals, 1))
        return proportions


@dataclass(frozen=True, eq=False)
class ZeroRule:
    """The user's choices. ``limits`` is NaN for a part without a detection limit."""

    rule: str = "replace"
    min_prevalence: float = 0.0
    pseudocount: float = 1.0
    limits: Floats | None = None
    # A replacement that is fixed in counts would let sequencing depth into every ratio with a zero.
    relative: bool = False
    imputes: bool = False

    def learn(self, values: Floats, smallest: Floats | None = None) -> Replacement:
        """``smallest`` is each part's minimum, where the caller has it already."""
        if not self.imputes:
            return self._learn(values, values.min(axis=0) if smallest is None else smallest)
        known = np.nan_to_num(values)
        learned = self._learn(known, known.min(axis=0))
        typical = typical_logs(learned.logs(known), np.isnan(values[:, learned.kept]))
        return replace(learned, typical=typical)

    def _learn(self, values: Floats, smallest: Floats) -> Replacement:
        if self.relative or not smallest.all():
            smallest = _smallest_positive(values, values.sum(axis=1) if self.relative else None)
        learned = self.from_smallest(
            smallest, lambda: np.count_nonzero(values, axis=0) / len(values)
        )
        if self.rule == "bayes":
            return _learn_bayes(values[:, learned.kept], learned.kept)
        return learned

    def from_smallest(
        self, smallest: Floats, prevalence: Callable[[], Floats] | None
    ) -> Replacement:
        """``smallest`` is each part's least positive value or, if `relative`, proportion; or 0."""
        kept = np.flatnonzero(smallest > 0)
        if self.min_prevalence and prevalence:
            kept = kept[prevalence()[kept] >= self.min_prevalence]
        if self.rule == "pseudocount":
            return Replacement(self.rule, kept, np.full(len(kept), self.pseudocount))
        limits = np.full(len(kept), np.nan) if self.limits is None else self.limits[kept]
        unknown = np.isnan(limits)
        fill = SHARE * np.where(unknown, smallest[kept], limits)
        if self.relative:
            return Replacement(self.rule, kept, fill, relative=unknown)
        return Replacement(self.rule, kept, fill)


def _smallest_positive(values: Floats, totals: Floats | None = None) -> Floats:
    """For each part, as a proportion of any ``totals``; 0 where it has no positive value."""
    # Positive floats sort as their bits do, and taking one off wraps a zero round to the largest.
    # That is several times as fast as masking the zeros.
    one = np.uint64(1)
    smallest = np.full(values.shape[1], np.iinfo(np.uint64).max, dtype=np.uint64)
    for rows, columns in tiles(values):
        tile = values[rows, columns]
        tile = tile if totals is None else tile / totals[rows, None]
        least = (tile.view(np.uint64) - one).min(axis=0)
        np.minimum(smallest[columns], least, out=smallest[columns])
    return (smallest + one).view(float)


def _learn_bayes(counts: Floats, kept: Ints) -> Replacement:
    shares = counts.sum(axis=0) / max(counts.sum(), 1)
    smallest = _smallest_positive(counts, counts.sum(axis=1).clip(1))
    return Replacement("bayes", kept, smallest, shares)
