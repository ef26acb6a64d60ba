"""Gross outliers in the table or the response. One can make or break a least-squares fit."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from plspb._checks.base import Check
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._support.arrays import FLAT, Bools, Floats, Ints, centre, squared_norms
from plspb._support.messages import count, listing
from plspb._support.text import figure
from plspb._support.wording import option

KIND, PASSED = "outliers", "No sample lies grossly far from the others, in its parts or response."
_MOST = 0.1  # more than this share of the samples are a population of their own
_LEAST_IN_CLASS = 5  # samples, for a class to have its own centre
_NORMAL_MAD = 0.6745


def look(data: Dataset, training: Training) -> Iterator[Check]:
    samples = data.samples
    if len(samples) < 1 / _MOST:
        return
    y = samples.design.mean_of_rows(samples.given_y)  # not centred, so that users know the values
    remedy = " Correct any slip"
    if not data.preparation.robust:
        remedy += ", and fit again with " + option("robust", True) + " to see what depends on them"
    remedy += "."
    if samples.strata is None and (far := _far_responses(y)).any():
        rest, values = y[~far], y[far]
        yield Check(
            KIND,
            f"The response is far out for {count(int(far.sum()), 'sample')}, "
            f"{listing(data.ids[far])}: {listing(float(f'{own:.4g}') for own in values)}, "
            f"where the others lie from {figure(rest.min())} to {figure(rest.max())}." + remedy,
        )
    distance = _distances(training.logs, samples.strata)
    far = _apart(distance, 1.5) & (_deviations(np.log(distance)) > 4)
    if far.any():
        yield Check(
            KIND,
            f"The parts of {count(int(far.sum()), 'sample')} are unlike any other's: "
            f"{listing(data.ids[far])}, at least {distance[far].min() / np.median(distance):.1f} "
            "times as far from the centre as is typical." + remedy,
        )


def far_outside(
    terms: Floats, bounds: Floats, n_training: int, ids: pd.Index, names: list[str]
) -> list[str]:
    """A note on new samples whose balances or covariates lie far outside the training range."""
    low, high = bounds
    margin = (0.5 + 10 / n_training) * (high - low) + FLAT  # a few samples show less of the range
    far = (terms < low - margin) | (terms > high + margin)
    if not far.any():
        return []
    rows, columns = far.any(axis=1), np.compress(far.any(axis=0), names)
    return [
        f"Far outside the training range of {listing(columns)}: {listing(ids[rows])}. Predictions "
        "for these samples are extrapolations. Check their units and values."
    ]


def _far_responses(y: Floats) -> Bools:
    far = _apart(np.abs(y - np.median(y)), 2) & (np.abs(_deviations(y)) > 6)
    # A value in the long tail of a concentration is an outlier only if it is one on the log scale.
    return far & (np.abs(_deviations(np.log(y))) > 3.5) if y.min() > 0 else far


def _distances(logs: Floats, strata: Ints | None) -> Floats:
    """From the median clr of a sample's own class, so that a signal is no outlier."""
    clr = centre(logs)
    if strata is None:
        strata = np.zeros(len(logs), dtype=int)
    overall = _quick_median(clr, np.arange(len(clr)))
    for stratum in np.unique(strata):
        rows = np.flatnonzero(strata == stratum)
        has_own_centre = _LEAST_IN_CLASS <= len(rows) < len(clr)
        clr[rows] -= _quick_median(clr, rows) if has_own_centre else overall
    return np.sqrt(squared_norms(clr)).clip(FLAT)


def _quick_median(table: Floats, rows: Ints) -> Floats:
    """Of each column, from about 100 of the ``rows``."""
    return np.asarray(np.median(table[rows[:: max(1, len(rows) // 100)]], axis=0))


def _apart(distance: Floats, gap: float) -> Bools:
    """The few that are ``gap`` times as far out as all others."""
    falling = np.sort(distance)[::-1][: int(_MOST * len(distance)) + 1]
    gaps = np.flatnonzero(falling[:-1] > gap * falling[1:])
    return distance >= (falling[gaps[-1]] if len(gaps) else np.inf)


def _deviations(x: Floats) -> Floats:
    """In robust standard deviations from the median; 0 where most values are the same."""
    centred = x - np.median(x)
    return np.asarray(centred / (np.median(np.abs(centred)) / _NORMAL_MAD or np.inf))
