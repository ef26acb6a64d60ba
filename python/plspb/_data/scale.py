"""The scale of a table, on which the replacement of a zero depends."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plspb._support.arrays import Floats, tiles
from plspb._support.messages import notify
from plspb._support.text import figure

_SAMPLES_FOR_SHARES = 50


@dataclass(frozen=True)
class Scale:
    """``kinds`` holds each of counts, proportions and percentages that the table could be."""

    kinds: list[str]
    lowest: float
    highest: float
    shares: list[float]  # about how much of a sample's total each part is

    @classmethod
    def of(cls, values: Floats, totals: Floats) -> Scale:
        lowest, highest = float(totals.min()), float(totals.max())
        fits = {
            # A total settles most tables without a pass over the cells.
            "counts": highest.is_integer() and are_counts(values),
            "proportions": highest <= 1.02,
            "percentages": lowest >= 98 and highest <= 102,
        }
        some = slice(None, None, max(1, len(values) // _SAMPLES_FOR_SHARES))
        sums = np.add.reduce(values[some])
        shares = (sums / (sums.sum() or 1)).tolist()
        return cls([kind for kind, holds in fits.items() if holds], lowest, highest, shares)

    @property
    def is_closed(self) -> bool:
        """Whether the totals are all the same, but for rounding."""
        return self.highest <= 1.02 * self.lowest

    @property
    def is_rarefied(self) -> bool:
        """Whether these are counts of one depth."""
        return self.is_closed and "counts" in self.kinds

    def check(self, new: Scale, learned: str) -> None:
        """Stop what was ``learned`` on this scale from being used on another."""
        remedy = "Give new samples on the scale of the training table, or refit on theirs."
        if self.kinds and new.kinds and not set(self.kinds) & set(new.kinds):
            raise ValueError(
                f"{learned} was learned on {self.kinds[-1]}, but these samples are "
                f"{new.kinds[-1]}, among which it would be out of scale. {remedy}"
            )
        if new.lowest < self.lowest / 10 or new.highest > self.highest * 10:
            note = (
                f"{learned} was learned on sample totals of {self._range()}, but these have "
                f"{new._range()}, and it may be out of scale. {remedy}"
            )
            notify([note])

    def _range(self) -> str:
        return f"{figure(self.lowest)} to {figure(self.highest)}"


def are_counts(values: Floats) -> bool:
    return all((values[tile] == np.rint(values[tile])).all() for tile in tiles(values))
