"""Balances as ranges in a list of parts: a whole basis takes O(D) memory."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from plspb._support.arrays import Floats, Ints, blocks


def weights(above: NDArray[Any], below: NDArray[Any]) -> tuple[Floats, Floats]:
    """The size of a coefficient in the numerator and in the denominator."""
    scale = np.sqrt(above * below / (above + below))
    return scale / above, scale / below


def range_sums(x: Floats, order: Ints, edges: Ints) -> list[Floats]:
    """Sum the columns of ``x`` listed in ``order`` between consecutive ``edges``.

    ``x`` is a table or one row. Returns an array for each pair of consecutive rows of ``edges``,
    with the rows of ``x`` and the columns of ``edges``.
    """
    # reduceat also sums from each range's end to the next one's start, unless that lies
    # behind it; and it needs one column beyond the last edge.
    backwards = (-edges[0]).argsort()
    columns = x.take(np.concatenate((order, order[:1])), -1)
    sums = np.add.reduceat(columns, edges.take(backwards, 1).ravel("F"), -1)
    places = backwards.argsort() * len(edges)
    return [sums.take(places + i, -1) for i in range(len(edges) - 1)]


@dataclass(frozen=True, eq=False)
class Contrasts:
    """Balance i is ``sign[i]`` × (``order[start:middle]`` against ``order[middle:stop]``)."""

    order: Ints
    edges: Ints  # rows: start, middle, stop
    sign: Ints

    @classmethod
    def from_edges(cls, order: Ints, edges: Ints) -> Contrasts:
        return cls(order, edges, np.ones(edges.shape[1], dtype=np.intp))

    @classmethod
    def from_sides(cls, sides: list[tuple[Ints, Ints]]) -> Contrasts:
        """From the numerator and the denominator of each balance."""
        pieces = [np.empty(0, dtype=np.intp), *(side for pair in sides for side in pair)]
        ends = np.cumsum([len(piece) for piece in pieces])
        edges = np.array([ends[:-1:2], ends[1::2], ends[2::2]])
        return cls.from_edges(np.concatenate(pieces), edges)

    def __len__(self) -> int:
        return len(self.sign)

    def select(self, which: slice | Ints) -> Contrasts:
        return Contrasts(self.order, self.edges[:, which], self.sign[which])

    def expand(self, columns: Ints) -> Contrasts:
        """The same balances in a wider table, of which theirs was ``columns``."""
        return Contrasts(columns[self.order], self.edges, self.sign)

    def restrict(self, columns: Ints) -> Contrasts:
        """The same balances in the table of sorted ``columns``, which hold all that they use."""
        order = columns.searchsorted(self.order).clip(max=len(columns) - 1)
        return Contrasts(order, self.edges, self.sign)

    def sides(self, i: int) -> tuple[Ints, Ints]:
        """The numerator and the denominator of balance ``i``, each in column order."""
        start, middle, stop = self.edges[:, i]
        left, right = np.sort(self.order[start:middle]), np.sort(self.order[middle:stop])
        return (left, right) if self.sign[i] > 0 else (right, left)

    def used(self) -> Ints:
        """The parts that are in any balance."""
        start, _, stop = self.edges
        size = len(self.order) + 1
        depth = (np.bincount(start, minlength=size) - np.bincount(stop, minlength=size)).cumsum()
        return np.unique(self.order[depth[:-1] > 0])

    def coefficients(self, n_parts: int) -> Floats:
        """The dense matrix, balances × parts."""
        matrix = np.zeros((len(self), n_parts))
        left, right = self._weights()
        for i, (start, middle, stop) in enumerate(self.edges.T.tolist()):
            matrix[i, self.order[start:middle]] = left[i]
            matrix[i, self.order[middle:stop]] = -right[i]
        return matrix

    def combine(self, slopes: Floats, n_parts: int) -> Floats:
        """``slopes @ coefficients``, a block of balances at a time."""
        total = np.zeros((len(slopes), n_parts))
        for some in blocks(len(self), n_parts):
            total += slopes[:, some] @ self.select(some).coefficients(n_parts)
        return total

    def apply(self, x: Floats) -> Floats:
        """``x @ coefficients.T`` without the dense matrix. ``x`` is a table or one row."""
        left, right = self._weights()
        values = np.empty((*x.shape[:-1], len(self)))
        if not len(self):
            return values
        pieces = blocks(len(x), len(self.order)) if x.ndim == 2 else [slice(None)]
        for rows in pieces:
            above, below = range_sums(x[rows], self.order, self.edges)
            values[rows] = above * left - below * right
        return values

    def _weights(self) -> tuple[Floats, Floats]:
        sizes = (self.edges[1:] - self.edges[:-1]).astype(float)
        left, right = weights(sizes[0], sizes[1])
        return left * self.sign, right * self.sign
