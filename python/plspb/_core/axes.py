"""First principal axes of many subsets.

Where the largest eigenvalue is repeated, LAPACK's choice of axis follows
rounding noise. Projecting a fixed vector on the eigenspace does not.
"""

import numpy as np
from scipy.linalg import eigh_tridiagonal

from plspb._core.logs import Logs
from plspb._core.subsets import Subsets
from plspb._support.arrays import TIE, Floats

# Above this order of a matrix, Lanczos iteration beats a full decomposition.
_DENSE = 96


def generic_vector(length: int) -> Floats:
    """A fixed, irregular vector, which is in practice never orthogonal to a principal axis."""
    return np.cos(np.arange(1.0, length + 1) ** 2)


def principal_axes(logs: Logs, subsets: Subsets) -> tuple[Floats, Floats]:
    """The first principal axis of each subset's own clr, and the variance along it."""
    p, variance = np.empty(len(subsets.parts)), np.empty(len(subsets))
    for members, entries, clr in logs.stacks(subsets):
        clr -= clr.mean(axis=1, keepdims=True)
        clr -= clr.mean(axis=2, keepdims=True)
        p[entries], variance[members] = _leading_axes(clr)
    return subsets.centre(p), variance / (logs.n_samples - 1)


def leading_eigenvectors(grams: Floats, start: Floats) -> tuple[Floats, Floats]:
    """``start`` projected on the leading eigenspace of each matrix, and that eigenvalue."""
    start = np.broadcast_to(start, grams.shape[:2])
    if grams.shape[1] > _DENSE:
        vectors, values = zip(*map(_lanczos, grams, start), strict=True)
        return np.array(vectors), np.array(values)
    eigenvalues, eigenvectors = np.linalg.eigh(grams)
    leading = eigenvalues >= eigenvalues[:, -1:] * (1 - TIE)
    weights = (start[:, None] @ eigenvectors)[:, 0] * leading
    weights /= np.maximum(np.linalg.norm(weights, axis=1, keepdims=True), np.finfo(float).tiny)
    return (eigenvectors @ weights[..., None])[..., 0], eigenvalues[:, -1].clip(0)


def _leading_axes(clr: Floats) -> tuple[Floats, Floats]:
    """For a stack of parts × samples tables, through the smaller of their Gram matrices."""
    _, n_parts, n_samples = clr.shape
    start, transposed = generic_vector(n_parts), clr.transpose(0, 2, 1)
    if n_parts <= n_samples:
        return leading_eigenvectors(clr @ transposed, start)
    scores, eigenvalues = leading_eigenvectors(transposed @ clr, start @ clr)
    return (clr @ scores[..., None])[..., 0], eigenvalues


def _lanczos(gram: Floats, start: Floats) -> tuple[Floats, float]:
    """The leading eigenpair. ARPACK would restart from a random vector at low rank."""
    size, trace = len(gram), gram.trace()
    if not trace or not start.any():
        return np.zeros(size), 0.0
    basis, diagonal, off_diagonal = np.empty((size, size)), np.empty(size), np.empty(size)
    basis[0] = start / np.linalg.norm(start)
    for k in range(1, size + 1):
        new = gram @ basis[k - 1]
        diagonal[k - 1] = new @ basis[k - 1]
        for _ in range(2):
            new -= (basis[:k] @ new) @ basis[:k]
        off_diagonal[k - 1] = np.linalg.norm(new)
        exhausted = k == size or off_diagonal[k - 1] <= 1e-14 * trace
        if exhausted or k % 12 == 0:
            values, vectors = eigh_tridiagonal(
                diagonal[:k], off_diagonal[: k - 1], select="i", select_range=(k - 1, k - 1)
            )
            if exhausted or off_diagonal[k - 1] * abs(vectors[-1, 0]) <= 1e-14 * values[0]:
                break
        basis[k] = new / off_diagonal[k - 1]
    return vectors[:, 0] @ basis[:k], float(values[0])
