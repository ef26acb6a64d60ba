"""From amounts to scores that depend neither on a sample's size nor on a zero rule."""

import numpy as np
from scipy.special import ndtri

from plspb._data.zeros import SHARE
from plspb._support.arrays import Floats, Ints

_POLISH_ROUNDS = 2
_DECIMALS = 9  # of a log. A part that is its sample's median ties with itself in other samples.


def log_of(amounts: Floats) -> Floats:
    """−∞ for a zero, and NaN for a missing cell."""
    with np.errstate(divide="ignore"):
        return np.log(amounts)


def sample_sizes(reference: Floats) -> Floats:
    """From the reference's logs: each sample's median ratio of detected parts to typical ones."""
    logs = np.where(np.isfinite(reference), reference, np.nan)
    sizes = _medians(logs)
    for _ in range(_POLISH_ROUNDS):
        typical = _medians((logs - sizes[:, None]).T)
        sizes = _medians(logs - typical)
    unknown = np.isnan(sizes)  # no part of the reference was detected in such a sample
    return np.where(unknown, 0 if unknown.all() else sizes[~unknown].min(), sizes)


def normal_scores(logs: Floats, blocks: Ints) -> Floats:
    """Of each column, within each block of rows. Zeros tie at the bottom; a missing cell gets 0."""
    if not blocks.any():
        return _scores_of_rows(logs.T).T
    scores = np.empty(logs.shape)
    for rows in (blocks == block for block in np.unique(blocks)):
        scores[rows] = _scores_of_rows(logs[rows].T).T
    return scores


def log2_amounts(logs: Floats) -> Floats:
    """For effects and pictures. A zero is put just under its part's smallest value."""
    smallest = logs.min(axis=0, where=np.isfinite(logs), initial=np.inf)
    floor = np.where(np.isfinite(smallest), smallest + np.log(SHARE), 0)
    return np.asarray(np.maximum(logs, floor) / np.log(2))


def _medians(rows: Floats) -> Floats:
    """Of each row's numbers. `numpy.nanmedian` takes several times as long as this one sort."""
    ordered, n = np.sort(rows, axis=1), np.count_nonzero(~np.isnan(rows), axis=1)
    places = np.arange(len(rows))
    return np.asarray((ordered[places, (n - 1) // 2] + ordered[places, n // 2]) / 2)


def _scores_of_rows(rows: Floats) -> Floats:
    rows = np.ascontiguousarray(rows).round(_DECIMALS)
    order, n = rows.argsort(axis=1), rows.shape[1]
    ordered = np.take_along_axis(rows, order, axis=1)
    starts = np.ones(rows.shape, dtype=bool)  # of each run of tied values
    starts[:, 1:] = ordered[:, 1:] != ordered[:, :-1]
    first = np.flatnonzero(starts)
    lengths, n_known = np.diff(first, append=rows.size), np.count_nonzero(~np.isnan(rows), axis=1)
    shares = (first % n + lengths / 2) / n_known.clip(1)[first // n]
    by_run = ndtri(np.where(shares < 1, shares, 0.5))  # missing cells sort last, beyond 1
    scores = np.empty(rows.shape)
    np.put_along_axis(scores, order, by_run.repeat(lengths).reshape(rows.shape), axis=1)
    return scores
