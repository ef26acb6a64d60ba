"""Least squares and linear discriminant analysis on the first k balances, for every k."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular
from scipy.special import softmax

from plspb._core.logs import standardised_svd
from plspb._data.samples import Samples
from plspb._support.arrays import FLAT, Floats, Ints

# Relative to the largest, a smaller pivot or singular value counts as 0.
_RANK = 1e-9
# The least share of a discriminant's variance that lies within classes. It keeps the
# coefficients finite where the classes separate perfectly.
_WITHIN = 1e-8


@dataclass(frozen=True, eq=False)
class NestedFit:
    """One linear model for each size, with one output, or one for each class."""

    intercept: Floats  # sizes × outputs
    slopes: Floats  # sizes × (covariates, then balances) × outputs

    def predict(self, covariates: Floats, values: Floats) -> Floats:
        """Sizes × samples × outputs: the response, or the probability of each class."""
        scores = np.hstack((covariates, values)) @ self.slopes + self.intercept[:, None]
        return scores if scores.shape[-1] == 1 else np.asarray(softmax(scores, axis=-1))


def nested_fit(values: Floats, train: Samples, sizes: Ints) -> NestedFit:
    """Fit the covariates and the first k columns of ``values``, for each k in ``sizes``."""
    features = np.hstack((train.covariates, values))
    means = features.mean(axis=0)
    if train.n_classes:
        intercept, slopes = _discriminants(features - means, values, train, sizes)
    else:
        intercept = np.array(train.y.mean())
        slopes = _least_squares(train.covariates, values, train.y[:, None] - intercept, sizes)
    return NestedFit(intercept - means @ slopes, slopes)


def _least_squares(covariates: Floats, values: Floats, targets: Floats, sizes: Ints) -> Floats:
    """Slopes for centred ``targets``; the shortest ones where they are not unique."""
    values = values - values.mean(axis=0)
    basis, to_basis = standardised_svd(covariates)
    explained = basis.T @ values
    residuals = values - basis @ explained
    residuals *= residuals.std(axis=0) > FLAT
    slopes = _nested_slopes(residuals, targets, sizes.clip(max=values.shape[1]))
    return np.concatenate((to_basis @ (basis.T @ targets - explained @ slopes), slopes), axis=1)


def _nested_slopes(columns: Floats, targets: Floats, sizes: Ints) -> Floats:
    """One QR decomposition serves every size."""
    q, r = np.linalg.qr(columns)
    projected = q.T @ targets
    pivots = np.abs(r.diagonal())
    rank = int(np.cumprod(pivots > _RANK * pivots.max(initial=0)).sum())
    slopes = np.zeros((len(sizes), columns.shape[1], targets.shape[1]))
    if rank:
        inverse = solve_triangular(r[:rank, :rank], np.eye(rank), check_finite=False)
        entered = np.arange(rank) < sizes[:, None]
        slopes[:, :rank] = inverse @ (entered[..., None] * projected[:rank])
    for i in (sizes > rank).nonzero()[0]:
        slopes[i, : sizes[i]] = np.linalg.lstsq(r[:, : sizes[i]], projected, rcond=_RANK)[0]
    return slopes


def _discriminants(
    features: Floats, values: Floats, train: Samples, sizes: Ints
) -> tuple[Floats, Floats]:
    """Linear discriminant analysis by optimal scoring, on centred ``features``.

    It equals the analysis of the least-squares fit to scores of the classes (Hastie,
    Tibshirani and Buja, 1994), so the same nested regression serves both tasks.
    """
    n = len(train)
    priors = np.bincount(train.codes, minlength=train.n_classes) / n
    present = priors > 0
    roots = np.sqrt(priors[present])
    scores = np.zeros((train.n_classes, len(roots) - 1))
    scores[present] = np.linalg.svd(roots[None])[2][1:].T / roots[:, None]
    targets = scores[train.codes]
    slopes = _least_squares(train.covariates, values, targets, sizes)
    between, rotation = np.linalg.eigh(targets.T @ features / n @ slopes)
    within = np.maximum(1 - between, _WITHIN) * n / max(n - len(roots), 1)
    rotated = scores @ rotation
    weighted = rotated / within[:, None]
    log_priors = np.log(priors, out=np.full(len(priors), -np.inf), where=present)
    intercept = log_priors - (weighted * rotated * between[:, None]).sum(axis=-1) / 2
    return intercept, slopes @ rotation @ weighted.transpose(0, 2, 1)
