"""The log parts, seen as residuals on an intercept and covariates."""

from __future__ import annotations

import numpy as np

from plspb._core.arrays import CACHE_CELLS, Floats, Ints, blocks
from plspb._core.groups import Groups
from plspb._core.threads import one_thread

# The groups that share a matrix product. Each one adds wasted arithmetic and saves a call.
_BATCH = 10
# Measured costs, in units of one more group in the product with one cell: of sweeping a cell,
# of gathering one, and of the calls that gathering takes.
_SWEEP, _GATHER, _CALLS = 12, 50, 200_000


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
        self._by_part, self._gathered = values.T, 0
        self.basis: Floats = np.full((self.n_samples, 1), self.n_samples**-0.5)
        if covariates is not None and covariates.size:
            self.basis = np.hstack((self.basis, standardised_svd(covariates)[0]))

    def residual(self, rows: Floats) -> Floats:
        """The residual of each row, a row holding one value for each sample."""
        residual: Floats = rows - rows.dot(self.basis).dot(self.basis.T)
        return residual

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

    def loadings(self, groups: Groups, w: Floats) -> Floats:
        """``L[:, S]ᵀ (L[:, S] w)`` for every group S."""
        if self._worth_sweeping(groups):
            return self._gram_product(self.values.T, groups.label, groups.parts, w)
        p = np.empty(len(w))
        with one_thread():
            for batch, entries in groups.batches(_BATCH, CACHE_CELLS // self.n_samples):
                rows = groups.label[entries] - batch.start
                parts = self.gather(groups.parts[entries])
                p[entries] = self._gram_product(parts, rows, np.arange(len(rows)), w[entries])
        return p

    def gather(self, parts: Ints) -> Floats:
        """A copy of the logs of ``parts``, with samples along a new last axis."""
        # Picking columns is slow, and pays for transposing the table once it has gone on a while.
        self._gathered += parts.size
        if self._gathered > self.n_parts // 2 and not self._by_part.flags.c_contiguous:
            self._by_part = np.ascontiguousarray(self._by_part)
        return self._by_part[parts]

    def _worth_sweeping(self, groups: Groups) -> bool:
        """Whether a product with the whole table costs less than gathering the groups' parts."""
        gathering = _GATHER * len(groups.parts) * self.n_samples + _CALLS
        return bool((len(groups) + _SWEEP) * self.values.size < gathering)

    def _gram_product(self, parts: Floats, rows: Ints, columns: Ints, w: Floats) -> Floats:
        """Each group's ``w`` is one row of a matrix that is zero elsewhere."""
        cells = rows * len(parts) + columns
        matrix = np.zeros((rows[-1] + 1) * len(parts))
        matrix[cells] = w
        product = self.residual(matrix.reshape(-1, len(parts)).dot(parts)).dot(parts.T)
        p: Floats = product.take(cells)
        return p
