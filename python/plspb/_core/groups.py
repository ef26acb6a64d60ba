"""Many groups of parts side by side, so that one array operation serves them all."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from plspb._core.arrays import TIE, Floats, Ints


class Groups:
    """The groups ``order[start[g]:stop[g]]``, laid end to end.

    The methods take arrays whose last axis has one entry for each of ``parts``.
    """

    def __init__(self, order: Ints, start: Ints, stop: Ints) -> None:
        self.sizes = stop - start
        self.ends = self.sizes.cumsum()
        self.first = self.ends - self.sizes
        self.label = np.arange(len(start)).repeat(self.sizes)
        self.entry = np.arange(len(self.label))
        self.positions = self.entry + self.spread(start - self.first)
        self.parts = order[self.positions]

    def __len__(self) -> int:
        return len(self.sizes)

    def spread(self, per_group: NDArray[Any]) -> NDArray[Any]:
        """Give each part its group's value."""
        return per_group.repeat(self.sizes, axis=-1)

    def rank(self) -> Ints:
        """Each part's place within its group, from 0."""
        rank: Ints = self.entry - self.spread(self.first)
        return rank

    def sum(self, x: NDArray[Any]) -> NDArray[Any]:
        return np.add.reduceat(x, self.first, axis=-1)

    def max(self, x: Floats) -> Floats:
        return np.maximum.reduceat(x, self.first)

    def centre(self, x: Floats) -> Floats:
        return np.asarray(x - self.spread(self.sum(x) / self.sizes))

    def accumulate(self, x: NDArray[Any]) -> NDArray[Any]:
        """Running sums that restart with each group. Overwrites ``x``."""
        x[..., self.first[1:]] -= self.sum(x)[..., :-1]
        return x.cumsum(axis=-1, out=x)

    def first_where(self, found: NDArray[np.bool_]) -> Ints:
        """The first entry of each group at which ``found`` holds."""
        entries = found.nonzero()[0]
        return np.asarray(entries[entries.searchsorted(self.first)])

    def last_where(self, found: NDArray[np.bool_]) -> Ints:
        """The last entry of each group at which ``found`` holds."""
        entries = found.nonzero()[0]
        return entries[entries.searchsorted(self.ends) - 1]

    def falling(self, x: Floats) -> Ints:
        """Sort each group by falling ``x`` in [-1, 2]; near ties keep their order."""
        key = 4.0 * self.label - x
        ranked = key.argsort()
        key = key[ranked]
        apart = key[1:] - key[:-1] > TIE
        if not apart.all():
            run = np.concatenate(([0], apart.cumsum()))
            ranked = ranked[(run * len(key) + ranked).argsort()]
        return ranked

    def batches(self, most_groups: int, most_parts: int) -> Iterator[tuple[slice, slice]]:
        """Consecutive groups and their entries; a large group is a batch of its own."""
        begin = 0
        while begin < len(self):
            fitting = int(self.ends.searchsorted(self.first[begin] + most_parts, side="right"))
            end = max(begin + 1, min(begin + most_groups, fitting))
            yield slice(begin, end), slice(self.first[begin], self.ends[end - 1])
            begin = end
