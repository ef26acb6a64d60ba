"""Zero replacement and the prevalence filter, learned from training samples."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from plspb._core.arrays import Floats, Ints, blocks, tiles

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

    def apply(self, values: Floats) -> Floats:
        """A new table of the kept parts, all positive."""
        x = values.take(self.kept, axis=1) if len(self.kept) < values.shape[1] else values
        if self.rule == "pseudocount":
            return x + self.fill
        if self.rule == "bayes" and x.size:
            return self._bayes(x)
        return np.where(x > 0, x, self.fill)

    def logs(self, values: Floats, by_part: bool = False) -> Floats:
        """``log(apply(values))``, with no table in between.

        ``by_part`` asks for each part to lie together in memory, where that comes cheaply.
        """
        if self.rule in ("replace", "error") and len(self.kept) == values.shape[1]:
            # If there are zeros after all, go on below.
            with suppress(FloatingPointError), np.errstate(divide="raise"):
                return np.log(values, order="F" if by_part else "K")
        logs = np.empty((len(values), len(self.kept)))
        for rows in blocks(*values.shape):
            np.log(self.apply(values[rows]), out=logs[rows])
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
            present = np.count_nonzero(values, axis=0)
            kept = kept[(present > 0) & (present / len(values) >= self.min_prevalence)]
            smallest = _smallest_positive(values)
        if self.rule == "bayes":
            return _learn_bayes(values[:, kept], kept)
        if self.rule == "pseudocount":
            return Replacement(self.rule, kept, np.full(len(kept), self.pseudocount), np.empty(0))
        if self.limits is not None:
            smallest = np.where(np.isnan(self.limits), smallest, self.limits)
        return Replacement(self.rule, kept, SHARE * smallest[kept], np.empty(0))


def _smallest_positive(values: Floats) -> Floats:
    smallest = np.full(values.shape[1], np.inf)
    for rows, columns in tiles(values):
        tile = values[rows, columns]
        least = np.where(tile > 0, tile, np.inf).min(axis=0)
        np.minimum(smallest[columns], least, out=smallest[columns])
    return smallest


def _learn_bayes(counts: Floats, kept: Ints) -> Replacement:
    proportions = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    shares = counts.sum(axis=0) / max(counts.sum(), 1)
    return Replacement("bayes", kept, _smallest_positive(proportions), shares)
