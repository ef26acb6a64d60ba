"""Robust deviations: how far out a value is, on a scale that outliers cannot stretch."""

import numpy as np
from scipy.special import ndtri

from plspb._support.arrays import Floats

# In robust deviations: the limits of a sample's distance from the bulk, and of its residual.
FAR, MISFIT = 3.5, 3.0


def robust_spread(differences: Floats) -> Floats:
    """The standard deviation of each row about 0, if it is normal but for up to a quarter.

    The median alone is too small where many values are alike, as in sparse counts and scores.
    """
    median, quartile = np.quantile(np.abs(differences), [0.5, 0.75], axis=-1)
    return np.asarray(np.maximum(median / ndtri(0.75), quartile / ndtri(0.875)))


def deviations(values: Floats) -> Floats:
    """From the median. All 0 where so many are tied that there is no scale."""
    differences = values - np.median(values)
    spread = robust_spread(differences)
    return differences / spread if spread > 1e-9 * np.abs(values).max() else np.zeros(len(values))
