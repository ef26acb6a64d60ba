"""Many subsets of parts side by side, so that one array operation serves them all."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from plspb._support.arrays import TIE, Bools, Floats, Ints, break_ties


class Subsets:
    """The subsets ``order[start[g]:stop[g]]``, concatenated.

    The methods take arrays whose last axis has one entry for each of ``parts``.
    On a small table the time goes into the overhead of NumPy calls, so they are kept few.
    """

    def __init__(self, order: Ints, start: Ints, stop: Ints) -> None:
        self.sizes = stop - start
        self.first = np.add.accumulate(self.sizes) - self.sizes
        self.label = np.arange(len(start)).repeat(self.sizes)
        # Each part's place within its subset, and in ``order``.
        self.rank = np.arange(len(self.label)) - self.first[self.label]
        self.positions = self.rank + start[self.label]
        self.parts = order[self.positions]
        # Sort keys span 3, so steps of 4 keep the subsets apart and one sort serves them all.
        self._offset = 4.0 * self.label

    def __len__(self) -> int:
        return len(self.sizes)

    def spread(self, per_subset: NDArray[Any]) -> NDArray[Any]:
        """Give each part its subset's value."""
        return per_subset[self.label] if per_subset.ndim == 1 else per_subset.take(self.label, -1)

    def sum(self, x: NDArray[Any]) -> NDArray[Any]:
        return np.add.reduceat(x, self.first, -1)

    def max(self, x: Floats) -> Floats:
        return np.maximum.reduceat(x, self.first)

    def centre(self, x: Floats) -> Floats:
        centred: Floats = x - self.spread(self.sum(x) / self.sizes)
        return centred

    def accumulate(self, x: NDArray[Any]) -> NDArray[Any]:
        """Running sums that restart with each subset. Overwrites ``x``."""
        # Taking off each total as its subset ends keeps the sums, and their rounding, small.
        x.T[self.first[1:]] -= self.sum(x).T[:-1]
        return np.add.accumulate(x, -1, out=x)

    def first_where(self, found: Bools) -> Ints:
        """The first entry of each subset at which ``found`` holds."""
        entries = found.nonzero()[0]
        first: Ints = entries[entries.searchsorted(self.first)]
        return first

    def last_where(self, found: Bools) -> Ints:
        """The rank of the last entry of each subset at which ``found`` holds."""
        return np.maximum.reduceat(self.rank * found, self.first)

    def argsort_descending(self, x: Floats) -> Ints:
        """Sort each subset by descending ``x`` in [-1, 2]; near ties keep their order."""
        key = self._offset - x
        ranked = key.argsort()
        key = key[ranked]
        return break_ties(ranked, key[1:] - key[:-1] <= TIE)

    def argsort_exact(self, x: Floats) -> Ints:
        """The same for an ``x`` without rounding noise."""
        return (self._offset - x).argsort(kind="stable")

    def by_size(self) -> Iterator[tuple[Ints, Ints]]:
        """For each size, the subsets that have it, and their entries as subsets × size."""
        ranked = self.sizes.argsort(kind="stable")
        sizes = self.sizes[ranked]
        changes = (sizes[1:] != sizes[:-1]).nonzero()[0] + 1
        for begin, end in pairwise([0, *changes.tolist(), len(sizes)]):
            members = ranked[begin:end]
            yield members, self.first[members, None] + np.arange(sizes[begin])
