"""A measure of predictions."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from plspb._support.arrays import Floats


class Metric(NamedTuple):
    """An error that is a ratio of sums over samples, so that it has a standard error.

    ``terms`` takes predictions (sizes × samples × outputs) and ``y``. It gives each sample's
    loss at each size, and each sample's weight. A rank measure counts a sample's misordered
    and its comparable pairs; it is taken ``by_fold``, as two folds' models share no scale.
    """

    name: str
    label: str
    terms: Callable[[Floats, Floats], tuple[Floats, Floats]]
    by_fold: bool = False
    root: bool = False  # the error is the square root of the ratio
    share: bool = False  # it lies between 0 and 1
    complement: bool = False  # people read 1 − error, and the label is of that
    of_one_class: bool = False  # so that always naming that class would be perfect
    in_full: str = ""
    plain: Metric | None = None  # of a robust metric: the usual one, which is shown beside it

    def error(self, predictions: Floats, y: Floats) -> Floats:
        """One for each size. Lower is better; NaN where no sample has weight."""
        losses, weights = self.terms(predictions, y)
        ratio: Floats = losses.sum(axis=-1) / (weights.sum() or np.nan)
        return np.sqrt(ratio) if self.root else ratio

    @property
    def error_label(self) -> str:
        return f"1 - {self.label}" if self.complement else self.label
