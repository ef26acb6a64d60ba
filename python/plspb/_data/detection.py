"""What a table shows of how deeply its samples were measured: reads, and non-detects."""

import numpy as np

from plspb._data.scale import Scale
from plspb._data.unscaling import ROUNDING, before_scaling
from plspb._support.arrays import Bools, Floats

_MOST_READS = 1e12
# Pipelines drop singletons, but most samples still have so small a count. Rounded areas do not.
_SMALLEST_COUNT = 10
# Parts that are detected in every sample can be analysed alone if they are this many, or half of
# all; and if they are this share, which those of a sequencing table seldom reach.
_LEAST_COMPLETE, _LEAST_COMPLETE_SHARE = 4, 0.1
_SAMPLES_LOOKED_AT, _VALUES_LOOKED_AT, _MOST_IN_SMALLEST = 50, 100, 30
_LEAST_FILL_GAP = 1.3  # with a smaller gap, a lone minimum cannot be told from a detected value


def reads_behind(values: Floats, scale: Scale) -> Floats | None:
    """The counts behind counts or shares, less any pseudocount; None for intensities."""
    if "counts" in scale.kinds and np.median(_smallest_in_rows(values)) <= _SMALLEST_COUNT:
        return values - 1 if np.nanmin(values) == 1 else values
    absent = non_detects(values)
    amounts = np.where(absent & ~np.isnan(values), 0, values)
    if np.nanmin(values) > 0 and _are_multiples_of_smallest(values) and _have_steps_of_one(values):
        return implied_counts(values) - 1
    # Shares from marker genes are no whole multiples of one read, but they are sparse.
    are_shares = scale.is_closed or bool({"proportions", "percentages"} & set(scale.kinds))
    is_sparse = not enough_complete(np.count_nonzero(absent, axis=0) == 0)
    if (are_shares and is_sparse) or (absent.any() and _are_multiples_of_smallest(amounts)):
        return _whole_counts(amounts)
    return None


def implied_counts(shares: Floats) -> Floats:
    """Shares have lost their totals, but a sample's smallest is mostly that of one read."""
    return np.asarray(np.rint(shares / _smallest_in_rows(shares)).clip(max=_MOST_READS))


def _whole_counts(shares: Floats) -> Floats:
    """The same, but exact where the shares are, even if a sample has no part with a single read."""
    ratios = shares / _smallest_in_rows(shares)
    lowest = np.sort(np.where(ratios > 0, ratios, np.inf), axis=1)[:, :_VALUES_LOOKED_AT]
    tried = np.nan_to_num(lowest, posinf=0) * np.arange(1, _MOST_IN_SMALLEST + 1)[:, None, None]
    are_whole = (np.abs(tried - np.rint(tried)) < 1e-4).all(axis=2)
    reads_in_smallest = 1 + are_whole.argmax(axis=0)
    return np.asarray(np.rint(ratios * reads_in_smallest[:, None]).clip(max=_MOST_READS))


def non_detects(values: Floats) -> Bools:
    """Zeros, blanks, and the ties at a minimum that software leaves when it fills those in."""
    absent = ~(values > 0)
    by_part = absent | (_filled_in(np.where(absent, np.inf, values)) & ~absent.any(axis=0))
    if absent.any():
        return by_part
    # One value for all parts, before each sample was scaled, leaves its ties within the samples.
    found = [by_part, _tied_at_minimum(values.T).T]
    if (unscaled := before_scaling(values)) is not None:
        found.append(_filled_in(unscaled, ROUNDING))
    return max(found, key=np.count_nonzero)


def enough_complete(complete: Bools) -> bool:
    least = min(_LEAST_COMPLETE, max(2, len(complete) / 2))
    return bool(complete.sum() >= max(least, _LEAST_COMPLETE_SHARE * len(complete)))


def _filled_in(values: Floats, tolerance: float = 1e-9) -> Bools:
    """Ties at a part's minimum, and a lone minimum that lies as far under the next value."""
    tied, lowest = _tied_at_minimum(values, tolerance), values.min(axis=0)
    following = values.min(axis=0, where=values > lowest * (1 + tolerance), initial=np.inf)
    gaps = np.divide(following, lowest, out=np.ones(len(lowest)), where=np.isfinite(following))
    usual = np.median(gaps[tied.any(axis=0)]) if tied.any() else 1
    if usual < _LEAST_FILL_GAP:
        return tied
    return np.asarray(tied | ((values == lowest) & (gaps > usual**0.75)))


def _tied_at_minimum(values: Floats, tolerance: float = 1e-9) -> Bools:
    lowest = values <= values.min(axis=0) * (1 + tolerance)
    return np.asarray(lowest & (lowest.sum(axis=0) > 1) & np.isfinite(values))


def _smallest_in_rows(values: Floats) -> Floats:
    return np.asarray(values.min(axis=1, where=values > 0, initial=np.inf, keepdims=True))


def _small_multiples(values: Floats) -> Floats:
    """Of some samples, the lowest values as multiples of the sample's smallest."""
    some = values[:: max(1, len(values) // _SAMPLES_LOOKED_AT)]
    ratios = some / _smallest_in_rows(some)
    return np.asarray(ratios[(ratios > 1 + 1e-9) & (ratios < 20)])


def _are_multiples_of_smallest(values: Floats) -> bool:
    """Counts that were scaled sample by sample are whole multiples of one read, unless rounded."""
    small = _small_multiples(values)
    enough = len(small) >= min(len(values), _SAMPLES_LOOKED_AT)
    return enough and bool(np.mean(np.abs(small - np.rint(small)) < 0.05) > 0.5)


def _have_steps_of_one(values: Floats) -> bool:
    """A pseudocount of 1 leaves odd and even multiples. Half a read in place of 0 leaves no odd."""
    whole = np.rint(_small_multiples(values))
    return bool((whole == 2).any() and (whole == 3).any())
