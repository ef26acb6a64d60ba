"""Measures of predicted classes. Predictions are sizes × samples × classes; ``y`` holds codes."""

from functools import partial

import numpy as np

from plspb._support.arrays import Floats, Ints
from plspb._tasks.metric import Metric


def likeliest(probabilities: Floats) -> Ints:
    """Class codes. Rounding makes equal priors tie, whatever the noise in them."""
    return np.asarray(probabilities.round(12).argmax(axis=-1))


def _misordered(probabilities: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Of each class against the rest, all classes with the same weight. A tie counts half."""
    wrong, pairs = np.zeros(probabilities.shape[:2]), np.zeros(len(y))
    for code in np.unique(y).astype(int):
        inside = y == code
        n_inside, n_outside = int(inside.sum()), int((~inside).sum())
        weight = 1 / (n_inside * n_outside or 1)
        pairs += np.where(inside, n_outside, n_inside) * weight
        for row, p in zip(wrong, probabilities[..., code], strict=True):
            row[inside] += _n_below(-p[inside], -p[~inside]) * weight
            row[~inside] += _n_below(p[~inside], p[inside]) * weight
    return wrong, pairs


def _n_below(values: Floats, others: Floats) -> Floats:
    others = np.sort(others)
    return (others.searchsorted(values, "left") + others.searchsorted(values, "right")) / 2


def _mistakes(probabilities: Floats, y: Floats, code: int | None = None) -> tuple[Floats, Floats]:
    counted = np.ones(len(y)) if code is None else (y == code).astype(float)
    return (likeliest(probabilities) != y) * counted, counted


def _squared_errors(probabilities: Floats, y: Floats) -> tuple[Floats, Floats]:
    indicators = np.eye(probabilities.shape[-1])[y.astype(int)]
    return ((probabilities - indicators) ** 2).sum(axis=-1), np.ones(len(y))


def recall(name: str, label: str, code: int) -> Metric:
    """The share of one class that is put in it."""
    terms = partial(_mistakes, code=code)
    return Metric(name, label, terms, share=True, complement=True, of_one_class=True)


MISCLASSIFICATION = Metric("misclassification", "misclassification rate", _mistakes, share=True)
BRIER = Metric("brier", "Brier score", _squared_errors)
AUC = Metric("auc", "AUC", _misordered, by_fold=True, share=True, complement=True)
