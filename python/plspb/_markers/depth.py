"""Equal depth. Without it, the extra zeros of shallow or dilute samples make false markers."""

import numpy as np
from scipy.optimize import brentq

from plspb._checks.detection import rests_on_few_parts
from plspb._markers.tests import Tests
from plspb._support.arrays import Bools, Floats, Ints

# Thinning costs little where it is not needed, so a slight trend in depth is enough to ask for it.
_P_TO_THIN = 0.2
# Markers that take up reads leave the reference less deep than the totals show, but seldom by more
# than this factor. Without a limit, a reference of parts that fall would thin the others away.
_MOST_BEYOND_TOTALS = 3
# Parts with non-detects are lost to the test, so that takes a clear trend in their number.
_P_TO_WITHHOLD = 0.01


def shares_to_keep(counts: Floats, reference: Ints, tests: Tests) -> Floats | None:
    """For each sample, the share of its reads at which depth does not go with the response.

    One abundant marker that is still in the reference also moves the totals. So the thinning stops
    short where the number of detected parts, which is what makes false markers, is level already.
    """
    totals, counts = np.nansum(counts, axis=1), counts[:, reference]
    trend, p_value = tests.trend(np.log(np.nansum(counts, axis=1).clip(min=1)))
    if p_value >= _P_TO_THIN:
        return None
    widest = np.ptp(tests.trend(np.log(totals.clip(min=1)))[0]) + np.log(_MOST_BEYOND_TOTALS)
    excess = (trend - trend.min()) * min(1, widest / np.ptp(trend))
    rows, columns = np.nonzero(counts > 0)
    positive = counts[rows, columns]

    def surplus(extent: float) -> float:
        """Above 0 while the deeper samples are expected to keep more parts."""
        lost = -np.expm1(-extent * excess)
        detected = np.bincount(rows, 1 - lost[rows] ** positive, len(counts)).astype(float)
        return float(tests.trend(detected)[0] @ (trend - trend.mean()))

    if surplus(0) <= 0:
        return None
    extent = brentq(surplus, 0, 1, xtol=0.02) if surplus(1) < 0 else 1
    return np.asarray(np.exp(-excess * extent))


def thin(counts: Floats, shares: Floats | None, random: np.random.Generator) -> Floats:
    if shares is None:
        return counts
    rows, columns = np.nonzero((counts > 0) & (shares < 1)[:, None])
    thinned = counts.copy()
    thinned[rows, columns] = random.binomial(counts[rows, columns].astype(np.int64), shares[rows])
    return thinned


def non_detects_follow_response(absent: Bools, tests: Tests) -> bool:
    if not absent.any() or tests.trend(absent.sum(axis=1).astype(float))[1] >= _P_TO_WITHHOLD:
        return False
    return not rests_on_few_parts(absent, tests.samples)
