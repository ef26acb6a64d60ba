"""Samples whose parts look like those of another class, for a robust fit."""

import numpy as np

from plspb._support.arrays import FLAT, Floats
from plspb._support.deviations import robust_spread
from plspb._tasks.base import Misfit

_APART = 2  # robust deviations between two classes, below which no label is doubted


def class_misfit(fitted: Floats, y: Floats) -> Misfit:
    """How far a sample lies from its class, towards the nearest other.

    Its class is in doubt only if it is nearer to the other, and the two lie well apart.
    """
    present, codes = np.unique(y, return_inverse=True)
    if len(present) < 2:
        return Misfit(np.zeros(len(y)), np.zeros(len(y), dtype=bool))
    members = np.arange(len(present))[:, None] == codes
    centres = np.array([np.median(fitted[own], axis=0) for own in members])
    distances = np.linalg.norm(fitted[:, None] - centres, axis=2)
    ways = centres[np.where(members.T, np.inf, distances).argmin(axis=1)] - centres[codes]
    gaps = np.linalg.norm(ways, axis=1).clip(FLAT)
    towards = ((fitted - centres[codes]) * ways).sum(axis=1) / gaps
    # One class may be more varied than the rest, and a small one seem less so by chance.
    spreads = np.array([robust_spread(towards[own]) for own in members])[codes]
    spreads = spreads.clip(max(FLAT, float(robust_spread(towards))))
    return Misfit(towards / spreads, (towards > gaps / 2) & (gaps > _APART * spreads))
