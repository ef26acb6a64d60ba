"""Strata within which a response can be permuted without losing its tie to the covariates."""

import numpy as np

from plspb._support.arrays import Floats, Ints


def like_covariates(covariates: Floats, fitted: Floats) -> Ints:
    """Strata of equal covariates if these are few, else of like values in the ``fitted`` rows."""
    n = len(covariates)
    exact = np.unique(covariates.round(9), axis=0, return_inverse=True)[1].ravel()
    if exact.max() + 1 <= max(2, n / 4):
        return exact
    n_bins = max(2, round(np.sqrt(n) ** (1 / len(fitted))))
    bins = [np.quantile(s, np.arange(1, n_bins) / n_bins).searchsorted(s) for s in fitted.round(9)]
    return np.unique(bins, axis=1, return_inverse=True)[1].ravel()
