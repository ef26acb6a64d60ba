"""Permuted responses: independent of the parts, but related as before to groups and covariates."""

from dataclasses import dataclass

import numpy as np

from plspb._support.arrays import Floats, Ints, within
from plspb._tasks.base import Exchange, Task


@dataclass(frozen=True, eq=False)
class Shuffle:
    """A permuted response is the ``exchange``'s, with ``rows`` giving each sample its value."""

    exchange: Exchange
    rows: Ints
    where: str  # as in "within groups"

    def draw(self, seed: int) -> Floats:
        fixed, movable, blocks, _ = self.exchange
        return (fixed + movable[permutation_within(blocks, np.random.default_rng(seed))])[self.rows]

    def reach(self) -> float:
        """The share of samples whose response a permutation can change."""
        _, movable, blocks, _ = self.exchange
        differs = within(movable, blocks).reshape(len(blocks), -1).any(axis=1)
        return float(np.isin(blocks, blocks[differs])[self.rows].mean())


def plan_exchange(task: Task, y: Floats, covariates: Floats, blocks: Ints) -> Exchange:
    if not covariates.size:
        return Exchange(np.zeros(y.shape), y, blocks)
    return task.exchange(y, covariates, blocks)


def permutation_within(blocks: Ints, random: np.random.Generator) -> Ints:
    """For each row, the row of the same block whose value it takes."""
    source = np.empty(len(blocks), dtype=np.intp)
    source[blocks.argsort(kind="stable")] = np.lexsort((random.permutation(len(blocks)), blocks))
    return source
