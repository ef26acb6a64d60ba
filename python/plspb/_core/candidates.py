"""The nested candidate balances of many subsets at once."""

import numpy as np

from plspb._core.contrasts import range_sums, weights
from plspb._core.subsets import Subsets
from plspb._support.arrays import Bools, Floats, Ints


class SplitCandidates:
    """Entry k of a subset is the balance of its first k + 1 ``parts``, each on its side."""

    def __init__(self, subsets: Subsets, parts: Ints, above: Bools) -> None:
        self.subsets, self.parts, self.above = subsets, parts, above.astype(float)
        # A subset starts with a part below and one above. Entry 0 has only one part, and gives 0.
        # With r of k parts above, step 1.v's coefficients are (above − r/k) / √(r − r²/k), so
        # running sums give every candidate's value without the matrix B.
        self.n_above = np.add.accumulate(self.above)
        self.n_above -= subsets.spread(self.n_above[subsets.first])
        self.share = self.n_above / (subsets.rank + 1.0)
        self.norm = np.sqrt(self.n_above - self.n_above * self.share)
        self.norm[subsets.first] = 1

    def __len__(self) -> int:
        return len(self.parts)

    def apply(self, x: Floats) -> Floats:
        """``x @ coefficients.T``, by running sums."""
        return self.apply_ranked(x.take(self.parts, -1))

    def apply_ranked(self, x: Floats) -> Floats:
        """The same for an ``x`` whose columns are in the order of ``parts``. Overwrites ``x``."""
        above = self.subsets.accumulate(x * self.above)
        values: Floats = (above - self.share * self.subsets.accumulate(x)) / self.norm
        return values


class AttachCandidates:
    """Entry k of a subset is its first k + 1 ``parts`` against ``order[anchor:start]``."""

    def __init__(
        self, subsets: Subsets, parts: Ints, order: Ints, anchor: Ints, start: Ints
    ) -> None:
        self.subsets, self.parts = subsets, parts
        self.used = order, np.array((anchor, start))
        self.up, self.down = weights(subsets.rank + 1, subsets.spread(start - anchor))

    def __len__(self) -> int:
        return len(self.parts)

    def apply(self, x: Floats) -> Floats:
        """``x @ coefficients.T``, by running sums."""
        new = self.subsets.accumulate(x.take(self.parts, -1))
        used = self.subsets.spread(range_sums(x, *self.used)[0])
        return np.asarray(new * self.up - used * self.down)
