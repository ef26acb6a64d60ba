"""The log parts, seen as residuals on an intercept and covariates."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from plspb._core.arrays import CACHE_CELLS, Floats, blocks
from plspb._core.groups import Groups

# The groups that share a matrix product. Each one adds wasted arithmetic and saves a call.
_BATCH = 32


def standardised_svd(covariates: Floats) -> tuple[Floats, Floats]:
    """An orthonormal basis of the centred columns, and the matrix that maps them onto it."""
    centred = covariates - covariates.mean(axis=0)
    scale = np.where(np.ptp(covariates, axis=0) > 0, centred.std(axis=0), np.inf)
    left, singular, right = np.linalg.svd(centred / scale, full_matrices=False)
    rank = int((singular > 1e-9 * singular.max(initial=0)).sum())
    return left[:, :rank], right[:rank].T / singular[:rank] / scale[:, None]


class Logs:
    """``L`` of the method.

    The table is never centred or adjusted in place: ``Lᵀ R L w`` needs the
    residual of one vector only, which saves several passes over the table.
    """

    def __init__(self, values: Floats, covariates: Floats | None = None) -> None:
        self.values = values
        self.n_samples, self.n_parts = values.shape
        self.basis: Floats = np.full((self.n_samples, 1), self.n_samples**-0.5)
        if covariates is not None and covariates.size:
            self.basis = np.hstack((self.basis, standardised_svd(covariates)[0]))

    def residual(self, rows: Floats) -> Floats:
        """The residual of each row, a row holding one value for each sample."""
        return rows - (rows @ self.basis) @ self.basis.T

    def deflate(self, values: Floats) -> bool:
        """Adjust for ``values`` from now on. False if they add nothing."""
        new = self.residual(self.residual(values))
        norm = np.linalg.norm(new)
        if norm <= 1e-9 * np.linalg.norm(values):
            return False
        self.basis = np.column_stack((self.basis, new / norm))
        return True

    def residual_clr(self) -> Floats:
        """All residuals, samples × parts. Centring each sample keeps its scale out of sums."""
        fitted = self.basis.T @ self.values
        table = np.empty(self.values.shape)
        for rows in blocks(self.n_samples, self.n_parts):
            np.subtract(self.values[rows], self.basis[rows] @ fitted, out=table[rows])
            table[rows] -= table[rows].mean(axis=1, keepdims=True)
        return table

    @cached_property
    def by_part(self) -> Floats:
        """The table as parts × samples, from which small groups are gathered quickly."""
        return np.ascontiguousarray(self.values.T)

    def loadings(self, groups: Groups, w: Floats) -> Floats:
        """``L[:, S]ᵀ (L[:, S] w)`` for every group S."""
        if len(groups) <= _BATCH:
            # A few groups: two sweeps of the whole table cost less than gathering their parts.
            spread = np.zeros((len(groups), self.n_parts))
            spread[groups.label, groups.parts] = w
            return np.asarray(self._gram_product(self.values.T, spread)[groups.label, groups.parts])
        p = np.empty(len(w))
        for batch, entries in groups.batches(_BATCH, CACHE_CELLS // self.n_samples):
            cells = groups.label[entries] - batch.start, groups.entry[entries] - entries.start
            spread = np.zeros((batch.stop - batch.start, len(cells[0])))
            spread[cells] = w[entries]
            p[entries] = self._gram_product(self.by_part[groups.parts[entries]], spread)[cells]
        return p

    def _gram_product(self, parts: Floats, w: Floats) -> Floats:
        return self.residual(w @ parts) @ parts.T
