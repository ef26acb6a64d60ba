"""Zero replacement and the prevalence filter, learned from training samples."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from plspb._support.arrays import Floats, Ints, by_column, tiles
from plspb._support.threads import map_tiles

RULES = ("replace", "pseudocount", "bayes", "error")
# The share of the detection limit that distorts the covariances least
# (Martín-Fernández, Barceló-Vidal and Pawlowsky-Glahn, 2003).
SHARE = 0.65


@dataclass(frozen=True, eq=False)
class Replacement:
    """What a zero rule learned. ``fill`` and ``shares`` have one value for each kept part."""

    rule: str
    kept: Ints
    fill: Floats  # the stand-in for a zero; the pseudocount; for "bayes", the smallest proportion
    shares: Floats  # for "bayes", each part's share of all counts

    def apply(self, values: Floats, some: slice = slice(None)) -> Floats:
        """A new table of the kept parts, or of ``some`` of them, all positive."""
        x, kept, fill = values, self.kept[some], self.fill[some]
        if len(kept) < values.shape[1]:
            x = values[:, kept] if by_column(values) else values.take(kept, axis=1)
        if self.rule == "pseudocount":
            return x + fill
        if self.rule == "bayes" and x.size:
            return self._bayes(x)
        # np.where would branch at each cell, which is slow where zeros are scattered.
        positive: Floats = (x == 0) * fill
        positive += x
        return positive

    def logs(self, values: Floats, by_part: bool = False, smallest: Floats | None = None) -> Floats:
        """``log(apply(values))``, with no table in between.

        ``by_part`` asks for each part to lie together in memory, where that comes cheaply.
        ``smallest`` is each part's minimum, where the caller has it already.
        """
        keeps_cells = self.rule in ("replace", "error") and len(self.kept) == values.shape[1]
        untouched = keeps_cells and (values if smallest is None else smallest).min(initial=1) > 0
        # The Bayesian rule needs whole samples.
        by_part = (by_part and untouched) or (by_column(values) and self.rule != "bayes")
        order: Literal["F", "C"] = "F" if by_part else "C"
        logs = np.empty((len(values), len(self.kept)), order=order)

        def write(rows: slice, parts: slice) -> None:
            x = values[rows, parts] if untouched else self.apply(values[rows], parts)
            np.log(x, out=logs[rows, parts], order=order)

        map_tiles(write, logs)
        return logs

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

    def learn(self, values: Floats, smallest: Floats | None = None) -> Replacement:
        """``smallest`` is each part's minimum, where the caller has it already."""
        smallest = values.min(axis=0) if smallest is None else smallest
        kept = np.arange(values.shape[1])
        if not smallest.all():
            smallest = _smallest_positive(values)
            kept = kept[smallest > 0]
            if self.min_prevalence:
                prevalence = np.count_nonzero(values, axis=0) / len(values)
                kept = kept[prevalence[kept] >= self.min_prevalence]
        if self.rule == "bayes":
            return _learn_bayes(values[:, kept], kept)
        if self.rule == "pseudocount":
            return Replacement(self.rule, kept, np.full(len(kept), self.pseudocount), np.empty(0))
        if self.limits is not None:
            smallest = np.where(np.isnan(self.limits), smallest, self.limits)
        return Replacement(self.rule, kept, SHARE * smallest[kept], np.empty(0))


def _smallest_positive(values: Floats) -> Floats:
    """For each part; 0 where it has no positive value."""
    # Positive floats sort as their bits do, and taking one off wraps a zero round to the largest.
    # That is several times as fast as masking the zeros.
    bits, one = values.view(np.uint64), np.uint64(1)
    smallest = np.full(values.shape[1], np.iinfo(np.uint64).max, dtype=np.uint64)
    for rows, columns in tiles(values):
        least = (bits[rows, columns] - one).min(axis=0)
        np.minimum(smallest[columns], least, out=smallest[columns])
    return (smallest + one).view(float)


def _learn_bayes(counts: Floats, kept: Ints) -> Replacement:
    proportions = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    shares = counts.sum(axis=0) / max(counts.sum(), 1)
    return Replacement("bayes", kept, _smallest_positive(proportions), shares)
