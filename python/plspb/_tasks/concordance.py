"""Harrell's C: of two samples, does the one whose event came first have the higher risk?"""

import numpy as np

from plspb._support.arrays import TIE, Floats, blocks


def discordant_pairs(risks: Floats, y: Floats) -> tuple[Floats, Floats]:
    """For each sample, its pairs in the wrong order (sizes × samples) and its comparable pairs.

    A pair is comparable if one had the event while the other was still without it. Two events
    at one time are not, and equal risks count as half wrong, as in R's survival package.
    """
    time, event = y.T
    wrong, comparable = np.zeros(risks.shape), np.zeros(len(y))
    events = np.flatnonzero(event)
    tie = TIE * np.abs(risks).max(axis=-1, initial=1)[:, None, None]
    for some in blocks(len(events), risks.size, 8):
        first = events[some]
        pairs = (time[first, None] < time) | ((time[first, None] == time) & (event == 0))
        gaps = risks[:, first, None] - risks[:, None]
        errors = pairs * ((gaps < -tie) + 0.5 * (np.abs(gaps) <= tie))
        wrong += errors.sum(axis=1)
        wrong[:, first] += errors.sum(axis=2)
        comparable += pairs.sum(axis=0)
        comparable[first] += pairs.sum(axis=1)
    return wrong, comparable


def concordance(risks: Floats, y: Floats) -> float:
    """NaN without a comparable pair."""
    wrong, comparable = discordant_pairs(risks[None], y)
    return float(1 - wrong.sum() / comparable.sum()) if comparable.any() else np.nan
