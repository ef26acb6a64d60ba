"""selbal's greedy search (Rivera-Pinto et al., 2018) with array operations."""

from typing import Protocol

import numpy as np

from plspb._data.schema import Schema
from plspb._data.training import Training
from plspb._searches.selbal import SelbalSearch
from plspb._support.arrays import FLAT, Bools, Floats, Ints, blocks, squared_norms
from plspb._support.wording import option

# Gains within this are tied, and the first candidate wins.
_TIE = 1e-13


class Fit(Protocol):
    """How well one balance explains the response. A gain lies in [0, 1]; more is better."""

    parts: Floats  # parts × samples
    y: Floats  # centred

    def pair_gains(self, first: slice) -> Floats:
        """The gain of each part in ``first`` against every part from ``first.start`` on."""

    def step_gains(self, side: Floats, size: int, other: Floats) -> Floats:
        """The gain of each part joining ``size`` parts that sum to ``side``, against ``other``."""

    def accuracy(self, gains: Floats) -> Floats:
        """Gains in the measure that selbal reports."""


class NativeSelbal(SelbalSearch):
    title, implementation = "Native selbal", "plspb's implementation"

    def check(self, schema: Schema) -> None:
        super().check(schema)
        if schema.task.response.classes is not None and (
            schema.adjusted_for or self.accuracy != "AUC"
        ):
            what = "covariates" if schema.adjusted_for else f"accuracy={self.accuracy!r}"
            raise ValueError(
                f"The native selbal does not take {what} with two classes. Use the original: "
                + option("engine", "r")
                + ', or the method "selbal".'
            )

    def select(
        self, training: Training, limit: int, two_classes: bool
    ) -> tuple[Ints, Bools, Floats]:
        fit: Fit = RankFit(training) if two_classes else LinearFit(training)
        order, gain = _best_pair(fit)
        above, gains = [True, False], [gain]
        while len(order) < limit:
            up = fit.parts[np.compress(above, order)]
            down = fit.parts[np.compress(np.logical_not(above), order)]
            steps = np.array(
                [
                    fit.step_gains(up.sum(axis=0), len(up), down.mean(axis=0)),
                    fit.step_gains(down.sum(axis=0), len(down), up.mean(axis=0)),
                ]
            )
            steps[:, order] = -np.inf
            if steps.max() <= gains[-1] + _TIE:
                break
            side, part = _first_best(steps)
            order.append(part)
            above.append(side == 0)
            gains.append(steps[side, part])
        return np.array(order), np.array(above), fit.accuracy(np.array(gains))


class LinearFit:
    """The share of the response's variance, beyond the covariates, that a balance explains."""

    def __init__(self, training: Training) -> None:
        logs = training.adjusted()
        self.parts = logs.residual_clr().T
        self.y = logs.residual(training.samples.y - training.samples.y.mean())
        self.total = float(self.y @ self.y)
        self.products = self.parts @ self.y
        self.squares = squared_norms(self.parts)

    def pair_gains(self, first: slice) -> Floats:
        rest = slice(first.start, None)
        squares = self.squares[first, None] + self.squares[rest]
        cross = self.parts[first] @ self.parts[rest].T
        return self._gain(self.products[first, None] - self.products[rest], squares, -2 * cross)

    def step_gains(self, side: Floats, size: int, other: Floats) -> Floats:
        # The candidate is proportional to the new part plus this.
        base = side - (size + 1) * other
        products = self.products + base @ self.y
        return self._gain(products, self.squares + base @ base, 2 * (self.parts @ base))

    def accuracy(self, gains: Floats) -> Floats:
        """The mean squared error."""
        return np.asarray((1 - gains).clip(0) * self.total / len(self.y))

    def _gain(self, products: Floats, squares: Floats, cross: Floats) -> Floats:
        variation = squares + cross
        # What is left after cancellation between proportional parts is noise.
        real = (variation > 1e-12 * squares + len(self.y) * FLAT**2) & (self.total > 0)
        gains = np.zeros(products.shape)
        return np.divide(products**2, variation * self.total, out=gains, where=real)


class RankFit:
    """The AUC of a logistic fit, which is monotone in the balance and so needs no fitting."""

    def __init__(self, training: Training) -> None:
        (y,) = training.samples.target
        controls_first = y.argsort(kind="stable")
        # The only covariates that get here are cohorts, whose baselines are taken out.
        logs = (
            training.adjusted().residual_clr()
            if training.samples.covariates.size
            else training.logs
        )
        self.parts = np.ascontiguousarray(logs[controls_first].T)
        self.y = y[controls_first] - y.mean()
        self.n_controls = int((y == 0).sum())

    def pair_gains(self, first: slice) -> Floats:
        rest = self.parts[first.start :]
        gains = np.zeros((len(self.parts[first]), len(rest)))
        for i, row in enumerate(gains):
            row[i + 1 :] = self._against(rest[i + 1 :], 1, -rest[i])
        return gains

    def step_gains(self, side: Floats, size: int, other: Floats) -> Floats:
        return self._against(self.parts, size + 1, side / (size + 1) - other)

    def accuracy(self, gains: Floats) -> Floats:
        return gains

    def _against(self, parts: Floats, divisor: int, offset: Floats) -> Floats:
        gains = np.empty(len(parts))
        for rows in blocks(*parts.shape):
            gains[rows] = self._auc(parts[rows] / divisor + offset)
        return gains

    def _auc(self, values: Floats) -> Floats:
        """For each row; the direction follows the class medians, or failing them the slope."""
        n, n_controls = len(self.y), self.n_controls
        n_cases = n - n_controls
        if not (n_cases and n_controls):
            return np.full(len(values), 0.5)
        # On a grid, equal ratios tie whatever the rounding, and the last bit is free to carry
        # the class through a plain sort. Cases come after tied controls, then before them.
        keys = np.rint(values * 2.0**36).astype(np.int64) << 1
        keys[:, :n_controls].sort()
        keys[:, n_controls:].sort()
        shift = _twice_median(keys[:, n_controls:]) - _twice_median(keys[:, :n_controls])
        keys[:, n_controls:] |= 1
        keys.sort()
        places = (keys & 1) @ np.arange(n)
        keys ^= 1
        keys.sort()
        places += n * (n - 1) // 2 - (keys & 1) @ np.arange(n)
        auc = (places / 2 - n_cases * (n_cases - 1) / 2) / (n_cases * n_controls)
        rising = np.where(np.abs(shift) <= 4, values @ self.y >= 0, shift > 0)
        return np.asarray(np.where(rising, auc, 1 - auc))


def _twice_median(ordered: Floats) -> Floats:
    size = ordered.shape[1]
    return ordered[:, (size - 1) // 2] + ordered[:, size // 2]


def _first_best(gains: Floats) -> tuple[int, int]:
    return divmod(int((gains >= gains.max() - _TIE).argmax()), int(gains.shape[1]))


def _best_pair(fit: Fit) -> tuple[list[int], float]:
    """Numerator and denominator, with a positive slope. Pairs are scored a block at a time."""
    n_parts = len(fit.parts)
    slopes = fit.parts @ fit.y
    best_gain, best_key = -1.0, 0
    for first in blocks(n_parts - 1, n_parts, 2):
        gains = fit.pair_gains(first)
        gains[np.tril_indices(len(gains))] = -np.inf
        top = float(gains.max())
        if top < best_gain - _TIE:
            continue
        i, j = np.array((gains >= top - _TIE).nonzero()) + first.start
        # Ties go by denominator, then numerator.
        key = int(np.where(slopes[i] > slopes[j], j * n_parts + i, i * n_parts + j).min())
        best_key = key if top > best_gain + _TIE else min(key, best_key)
        best_gain = max(top, best_gain)
    denominator, numerator = divmod(best_key, n_parts)
    return [numerator, denominator], best_gain
