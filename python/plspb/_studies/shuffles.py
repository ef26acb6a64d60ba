"""Responses that have lost their tie to the parts, and kept that to groups and covariates."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plspb._core.logs import Logs
from plspb._data.samples import Samples
from plspb._support.arrays import Floats, Ints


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
        moved = np.empty(len(self.blocks))
        moved[self.blocks.argsort(kind="stable")] = self.movable[np.lexsort((noise, self.blocks))]
        return (self.fixed + moved)[self.rows]

    def can_move(self) -> bool:
        order = np.lexsort((self.movable, self.blocks))
        return bool(((np.diff(self.blocks[order]) == 0) & (np.diff(self.movable[order]) > 0)).any())


def plan_shuffle(samples: Samples) -> Shuffle:
    units, y, covariates = samples.units, samples.y, samples.covariates
    first = np.unique(units, return_index=True)[1]
    if (y == y[first][units]).all():
        what = "among samples" if samples.groups is None else "among whole groups"
        y, covariates = y[first], _unit_means(covariates, units)
        blocks: Ints = np.zeros(len(y), dtype=np.intp)
        rows = units
    else:
        what, blocks, rows = "within groups", units, np.arange(len(y))
    if not covariates.size:
        return Shuffle(np.zeros(len(y)), y, blocks, rows, f"The response was permuted {what}.")
    if samples.n_classes:
        alike = _alike(covariates, np.eye(samples.n_classes)[:, y.astype(int)])
        what = f"The classes were permuted {what} with like covariates."
        return Shuffle(np.zeros(len(y)), y, blocks * len(y) + alike, rows, what)
    # Freedman and Lane (1983), within the blocks.
    table = np.column_stack((y, covariates))
    table -= _unit_means(table, blocks)[blocks]
    table *= table.std(axis=0) > 1e-12 * np.abs(np.column_stack((y, covariates))).max(axis=0)
    residuals = Logs(table, table[:, 1:]).residual(table[:, 0])
    what = f"The response's residuals on the covariates were permuted {what}."
    return Shuffle(y - residuals, residuals, blocks, rows, what)


def _unit_means(table: Floats, units: Ints) -> Floats:
    sums = np.zeros((units.max() + 1, table.shape[1]))
    np.add.at(sums, units, table)
    return sums / np.bincount(units)[:, None]


def _alike(covariates: Floats, indicators: Floats) -> Ints:
    """Strata of equal covariates if these are few, else of like fitted class shares."""
    n = len(covariates)
    exact = np.unique(covariates.round(9), axis=0, return_inverse=True)[1].ravel()
    if exact.max() + 1 <= max(2, n / 4):
        return exact
    fitted = indicators - Logs(covariates, covariates).residual(indicators)
    n_bins = max(2, round(np.sqrt(n) ** (1 / (len(indicators) - 1))))
    bins = [
        np.quantile(s, np.arange(1, n_bins) / n_bins).searchsorted(s) for s in fitted[1:].round(9)
    ]
    return np.unique(bins, axis=1, return_inverse=True)[1].ravel()
