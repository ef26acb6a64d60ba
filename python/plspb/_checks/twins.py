"""Near twins: samples far nearer to each other than to any other, as reruns and revisits are."""

from typing import NamedTuple

import numpy as np

from plspb._support.arrays import Bools, Floats, Ints, blocks, centre, k_smallest, squared_norms
from plspb._support.graphs import linked_sets

# A twin's distance is under this share of the next sample's. Among fewer parts that is chance.
_GAP, _LEAST_PARTS = 0.65, 8
_MOST_TWINS = 10
# Where this share of the samples have twins, subjects recur, and a wider gap links them.
COMMON, _WIDER_GAP = 0.3, 0.85
# Otherwise a set of twins has at most this many others (more may be a rare class), and its gap
# must have this p-value after Bonferroni's correction.
_MOST_RERUNS, _P_VALUE = 2, 0.002
# Twins at this gap are beyond doubt. Others count only if this share of the samples has one, as
# most real tables hold a few samples that are alike.
CLEAR_GAP, _LEAST_SHARE = 0.35, 0.03
_FIRST_LOOK = 300  # samples; the rest are looked at only if one of these has a twin


class Twins(NamedTuple):
    pairs: Ints  # 2 × pairs
    share: float  # of the samples that have one
    gap: float  # the median distance to a twin, over that to the next sample

    def sets(self, n: int) -> Ints:
        """A label for each of the ``n`` samples, the same for twins."""
        return linked_sets(self.pairs, n)


def find_twins(logs: Floats, n_detected: Floats) -> Twins | None:
    """Samples with few detected parts can be alike by chance, and count only among many twins."""
    n, most = len(logs), min(_MOST_TWINS, len(logs) // 6)
    if most < 1 or logs.shape[1] < _LEAST_PARTS:
        return None
    clr = centre(logs - logs.mean(axis=0))
    least_detected = max(_LEAST_PARTS, float(np.median(n_detected)) / 3)
    distinct = (n_detected >= least_detected) & (squared_norms(logs) > 0)
    rows = np.unique(np.linspace(0, n - 1, _FIRST_LOOK).astype(int))
    found = _twins_of(rows, clr, most, distinct)
    if found and len(rows) < n:
        found = _twins_of(np.arange(n), clr, most, distinct)
    return found if found and (found.share >= _LEAST_SHARE or found.gap < CLEAR_GAP) else None


def _twins_of(rows: Ints, clr: Floats, most: int, distinct: Bools) -> Twins | None:
    neighbours, distances = _nearest(rows, clr, most + 1)
    gaps = distances[:, :-1] / distances[:, 1:]
    share = float((gaps < _GAP).any(axis=1).mean())
    if share >= COMMON:
        is_gap = gaps < _WIDER_GAP
    else:
        # Two samples in a sparse region have a gap too, but are no nearer than is usual.
        is_near = distances[:, :-1] < _GAP * np.median(distances[:, 0])
        is_gap = (gaps < _GAP) & is_near & _are_significant(gaps, len(clr)) & distinct[rows, None]
    has_twin = np.count_nonzero(is_gap, axis=1) > 0
    if not has_twin.any():
        return None
    widest = np.where(is_gap, gaps, np.inf).argmin(axis=1)
    i, k = np.nonzero(has_twin[:, None] & (np.arange(most) <= widest[:, None]))
    gap = float(np.median(gaps[has_twin, widest[has_twin]]))
    share = min(share, float(has_twin.mean()))
    return Twins(np.array((rows[i], neighbours[i, k])), share, gap)


def _are_significant(gaps: Floats, n: int) -> Bools:
    """For points scattered in m dimensions, the k-th gap to the power k·m is uniform.

    That also gives the estimate of m (Levina and Bickel, 2004), here by the median.
    """
    ranks = np.arange(1, gaps.shape[1] + 1)
    exponentials = -ranks * np.log(gaps)
    dimension = np.log(2) / max(np.median(exponentials), 1e-9)
    is_rare = exponentials * dimension > -np.log(_P_VALUE / n)
    return np.asarray(is_rare & (ranks <= _MOST_RERUNS))


def _nearest(rows: Ints, clr: Floats, k: int) -> tuple[Ints, Floats]:
    """Each row's ``k`` nearest other samples, and their distances, nearest first."""
    norms, neighbours, squares = squared_norms(clr), [], []
    for some in blocks(len(rows), len(clr), 32):
        table = norms[rows[some], None] + norms - 2 * clr[rows[some]] @ clr.T
        table[np.arange(len(table)), rows[some]] = np.inf
        near, own_squares = k_smallest(table, k)
        neighbours.append(near)
        squares.append(own_squares)
    least = max(1e-9 * norms.mean(), np.finfo(float).tiny)
    return np.vstack(neighbours), np.sqrt(np.vstack(squares).clip(least))
