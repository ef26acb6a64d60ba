"""Undo the scaling of samples whose non-detects had been filled in, part by part, before it.

The filled cells then no longer tie. But between two samples, all parts that were filled in both
have one ratio: that of the samples' scales.
"""

import numpy as np

from plspb._support.arrays import Floats, Ints

ROUNDING = 3e-5  # of a ratio of numbers that were written with six digits
_LEAST_TIED, _LEAST_SAMPLES_TIED = 3, 0.25
_SAMPLES_TRIED, _MOST_PARTS = 24, 1000


def before_scaling(values: Floats) -> Floats | None:
    """A positive table on the scale of one of its samples; None if it shows no such ties.

    A sample that shares too few filled cells with that one has no known scale, and is infinite.
    """
    if values.shape[1] <= _LEAST_TIED:
        return None
    parts = np.linspace(0, values.shape[1] - 1, min(values.shape[1], _MOST_PARTS)).astype(int)
    rows = np.linspace(0, len(values) - 1, min(len(values), _SAMPLES_TRIED)).astype(int)
    tried = np.log(values[np.ix_(rows, parts)])
    n_tied = np.array([_commonest(tried - logs)[1] for logs in tried])
    # A sample and its copy tie in every part, which says nothing of non-detects.
    n_tied[(n_tied < _LEAST_TIED) | (n_tied == len(parts))] = 0
    best = n_tied.sum(axis=1).argmax()
    if np.count_nonzero(n_tied[best]) < max(2, _LEAST_SAMPLES_TIED * len(rows)):
        return None
    log_scales, n_shared = _commonest(np.log(values[:, parts]) - tried[best])
    return np.where(n_shared[:, None] >= _LEAST_TIED, values / np.exp(log_scales)[:, None], np.inf)


def _commonest(table: Floats) -> tuple[Floats, Ints]:
    """Each row's most frequent value, to rounding, and how often it occurs."""
    ordered, places = np.sort(table, axis=1), np.arange(table.shape[1])
    starts_run = np.diff(ordered, axis=1, prepend=-np.inf) > ROUNDING / 3
    run_so_far = places + 1 - np.maximum.accumulate(np.where(starts_run, places, 0), axis=1)
    return ordered[np.arange(len(table)), run_so_far.argmax(axis=1)], run_so_far.max(axis=1)
