"""The log parts, seen as residuals on an intercept and covariates."""

from collections.abc import Iterator

import numpy as np

from plspb._core.subsets import Subsets
from plspb._support.arrays import CACHE_CELLS, Floats, Ints, blocks
from plspb._support.threads import one_thread

# Measured costs, where 1 is the cost per cell of one more subset in a matrix product: reading a
# cell in sequence, reading one at random, and the fixed overhead of the stacked products.
_SEQUENTIAL, _RANDOM, _OVERHEAD = 12, 30, 750_000
_STACK_CELLS = 8 * CACHE_CELLS


def standardised_svd(covariates: Floats) -> tuple[Floats, Floats]:
    """An orthonormal basis of the centred columns, and the matrix that maps them onto it."""
    if not covariates.size:
        return covariates, np.empty((0, 0))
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
        self._by_part = None if values.flags.c_contiguous else np.ascontiguousarray(values.T)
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
        """All residuals, samples × parts. Each sample is centred, to limit rounding error."""
        fitted = self.basis.T @ self.values
        table = np.empty(self.values.shape)
        for rows in blocks(self.n_samples, self.n_parts):
            np.subtract(self.values[rows], self.basis[rows] @ fitted, out=table[rows])
            table[rows] -= table[rows].mean(axis=1, keepdims=True)
        return table

    def loadings(self, subsets: Subsets, w: Floats) -> Floats:
        """``L[:, S]ᵀ (L[:, S] w)`` for every subset S."""
        # Costs for each sample: of a product with the whole table, or with a copy of the subsets'
        # parts, or of a product for each size of subset.
        n_parts, gathering = len(subsets.parts), _RANDOM if self._by_part is None else _SEQUENTIAL
        product = len(subsets) + _SEQUENTIAL if len(subsets) > 1 else _SEQUENTIAL / 2
        whole, copied = product * self.n_parts, (product + gathering) * n_parts
        # A subset that is too large for the cache is slow to stack, and takes memory too.
        is_large = n_parts * self.n_samples > _STACK_CELLS * len(subsets)
        stacked = (_RANDOM if is_large else gathering) * n_parts + _OVERHEAD / self.n_samples
        if whole <= copied and whole <= stacked:
            return self._all_in_two_products(self.values.T, subsets.parts, subsets.label, w)
        # Stacks need the table transposed, which is not worth it for a few subsets.
        if copied <= stacked or (len(subsets) <= _SEQUENTIAL and self._by_part is None):
            return self._all_in_two_products(*self._copy(subsets.parts), subsets.label, w)
        p = np.empty(len(w))
        with one_thread():
            for _, entries, stack in self.stacks(subsets):
                scores = self.residual((w[entries][:, None] @ stack)[:, 0])
                p[entries] = (stack @ scores[..., None])[..., 0]
        return p

    def stacks(self, subsets: Subsets) -> Iterator[tuple[Ints, Ints, Floats]]:
        """Some subsets of one size, their entries, and their logs as subsets × parts × samples."""
        if self._by_part is None:
            self._by_part = np.ascontiguousarray(self.values.T)
        for members, entries in subsets.by_size():
            for some in blocks(len(members), entries.shape[1] * self.n_samples):
                yield members[some], entries[some], self._by_part[subsets.parts[entries[some]]]

    def _copy(self, parts: Ints) -> tuple[Floats, Ints]:
        """The logs of ``parts`` as parts × samples, and the place of each in that table."""
        if self._by_part is not None:
            return self._by_part.take(parts, 0), np.arange(len(parts))
        columns = np.sort(parts)  # in order, they are read in one pass
        return self.values.take(columns, 1).T, columns.searchsorted(parts)

    def _all_in_two_products(self, parts: Floats, columns: Ints, rows: Ints, w: Floats) -> Floats:
        """All subsets in two products: each one's ``w`` is a row that is zero elsewhere."""
        cells = rows * len(parts) + columns
        matrix = np.zeros((rows.item(-1) + 1) * len(parts))
        matrix[cells] = w
        product = self.residual(matrix.reshape(-1, len(parts)).dot(parts)).dot(parts.T)
        p: Floats = product.ravel()[cells]
        return p
