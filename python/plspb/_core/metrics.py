"""Errors of predictions, which are arrays of sizes × samples × (1, or classes)."""

from __future__ import annotations

import numpy as np
from scipy.stats import rankdata

from plspb._support.arrays import Floats, Ints

LABELS = {"rmsep": "RMSEP", "misclassification": "misclassification rate", "auc": "1 - AUC"}


def default_metric(n_classes: int) -> str:
    return "misclassification" if n_classes else "rmsep"


def likeliest(probabilities: Floats) -> Ints:
    """Class codes. Rounding makes equal priors tie, whatever the noise in them."""
    codes: Ints = probabilities.round(12).argmax(axis=-1)
    return codes


def losses(predictions: Floats, y: Floats) -> Floats:
    """Each sample's squared error, or whether it is misclassified."""
    if predictions.shape[-1] == 1:
        return (predictions[..., 0] - y) ** 2
    return np.asarray(likeliest(predictions) != y, dtype=float)


def error(predictions: Floats, y: Floats, metric: str) -> Floats:
    """One error for each size. Lower is better for every metric."""
    if metric == "auc":
        return 1 - auc(predictions, y)
    mean: Floats = losses(predictions, y).mean(axis=-1)
    return np.sqrt(mean) if metric == "rmsep" else mean


def auc(probabilities: Floats, y: Floats) -> Floats:
    """The mean over classes of the AUC of each against the rest; NaN with one class."""
    areas = []
    for code in np.unique(y).astype(int):
        cases = y == code
        if n_controls := len(y) - cases.sum():
            ranks = rankdata(probabilities[..., code], axis=-1)[..., cases]
            areas.append((ranks.mean(axis=-1) - (cases.sum() + 1) / 2) / n_controls)
    return np.mean(areas, axis=0) if areas else np.full(len(probabilities), np.nan)
