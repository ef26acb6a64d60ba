"""The nested candidate balances of many groups at once."""

from __future__ import annotations

import numpy as np

from plspb._core.contrasts import range_sums, weights
from plspb._core.subcompositions import Subcompositions
from plspb._support.arrays import Bools, Floats, Ints


class SplitCandidates:
    """Entry k of a group is the balance of its first k + 1 ``parts``, each on its side."""

    def __init__(self, groups: Subcompositions, parts: Ints, above: Bools) -> None:
        self.groups, self.parts, self.above = groups, parts, above.astype(float)
        # A group starts with a part below and one above. Entry 0 is no balance, and gives 0.
        self.n_above = np.add.accumulate(self.above)
        self.n_above -= groups.spread(self.n_above[groups.first])
        self.share = self.n_above / (groups.rank + 1.0)
        self.norm = np.sqrt(self.n_above - self.n_above * self.share)
        self.norm[groups.first] = 1

    def __len__(self) -> int:
        return len(self.parts)

    def apply(self, x: Floats) -> Floats:
        """``x @ coefficients.T``, by running sums."""
        return self.apply_ranked(x.take(self.parts, -1))

    def apply_ranked(self, x: Floats) -> Floats:
        """The same for an ``x`` whose columns are in the order of ``parts``. Overwrites ``x``."""
        above = self.groups.accumulate(x * self.above)
        values: Floats = (above - self.share * self.groups.accumulate(x)) / self.norm
        return values


class AttachCandidates:
    """Entry k of a group is its first k + 1 ``parts`` against ``order[anchor:start]``."""

    def __init__(
        self, groups: Subcompositions, parts: Ints, order: Ints, anchor: Ints, start: Ints
    ) -> None:
        self.groups, self.parts = groups, parts
        self.used = order, np.array((anchor, start))
        self.up, self.down = weights(groups.rank + 1, groups.spread(start - anchor))

    def __len__(self) -> int:
        return len(self.parts)

    def apply(self, x: Floats) -> Floats:
        """``x @ coefficients.T``, by running sums."""
        new = self.groups.accumulate(x.take(self.parts, -1))
        used = self.groups.spread(range_sums(x, *self.used)[0])
        return np.asarray(new * self.up - used * self.down)
