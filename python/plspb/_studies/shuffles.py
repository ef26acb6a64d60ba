"""Responses that have lost their tie to the parts, and kept that to groups and covariates."""

from dataclasses import dataclass

import numpy as np

from plspb._data.samples import Samples
from plspb._support.arrays import Floats, Ints, means_by, within


@dataclass(frozen=True, eq=False)
class Shuffle:
    """A response is ``(fixed + movable, permuted within blocks)[rows]``."""

    fixed: Floats
    movable: Floats
    blocks: Ints
    rows: Ints
    description: str

    def draw(self, seed: int) -> Floats:
        noise = np.random.default_rng(seed).permutation(len(self.blocks))
        moved = np.empty(self.movable.shape)
        moved[self.blocks.argsort(kind="stable")] = self.movable[np.lexsort((noise, self.blocks))]
        return (self.fixed + moved)[self.rows]

    def can_move(self) -> bool:
        return self.reach() > 0

    def reach(self) -> float:
        """The share of samples whose response a permutation can change."""
        differs = within(self.movable, self.blocks).reshape(len(self.blocks), -1).any(axis=1)
        return float(np.isin(self.blocks, self.blocks[differs])[self.rows].mean())


def plan_shuffle(samples: Samples) -> Shuffle:
    units, y, covariates = samples.units, samples.y, samples.covariates
    first = np.unique(units, return_index=True)[1]
    if (y == y[first][units]).all():
        what = "among samples" if samples.groups is None else "among whole groups"
        y, covariates = y[first], means_by(covariates, units)
        blocks: Ints = np.zeros(len(y), dtype=np.intp)
        rows = units
    else:
        what, blocks, rows = "within groups", units, np.arange(len(y))
    if not covariates.size:
        return Shuffle(np.zeros(y.shape), y, blocks, rows, f"The response was permuted {what}.")
    fixed, movable, blocks, sentence = samples.task.exchange(y, covariates, blocks)
    return Shuffle(fixed, movable, blocks, rows, sentence.format(what))
