"""Least squares on the covariates and the first k balances, for every k at once."""

import numpy as np
from scipy.linalg import solve_triangular

from plspb._core.logs import standardised_svd
from plspb._support.arrays import FLAT, Floats, Ints

# Relative to the largest, a smaller pivot or singular value counts as 0.
_RANK = 1e-9


def least_squares(covariates: Floats, values: Floats, targets: Floats, sizes: Ints) -> Floats:
    """Slopes for centred ``targets``; the shortest ones where they are not unique."""
    values = values - values.mean(axis=0)
    basis, to_basis = standardised_svd(covariates)
    explained = basis.T @ values
    residuals = values - basis @ explained
    residuals *= residuals.std(axis=0) > FLAT
    slopes = _slopes_by_size(residuals, targets, sizes.clip(max=values.shape[1]))
    return np.concatenate((to_basis @ (basis.T @ targets - explained @ slopes), slopes), axis=1)


def _slopes_by_size(columns: Floats, targets: Floats, sizes: Ints) -> Floats:
    """One QR decomposition serves every size."""
    q, r = np.linalg.qr(columns)
    projected = q.T @ targets
    pivots = np.abs(r.diagonal())
    rank = int(np.cumprod(pivots > _RANK * pivots.max(initial=0)).sum())
    slopes = np.zeros((len(sizes), columns.shape[1], targets.shape[1]))
    if rank:
        inverse = solve_triangular(r[:rank, :rank], np.eye(rank), check_finite=False)
        entered = np.arange(rank) < sizes[:, None]
        slopes[:, :rank] = inverse @ (entered[..., None] * projected[:rank])
    for i in (sizes > rank).nonzero()[0]:
        slopes[i, : sizes[i]] = np.linalg.lstsq(r[:, : sizes[i]], projected, rcond=_RANK)[0]
    return slopes
