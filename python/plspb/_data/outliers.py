"""Which samples a robust fit sets aside. The rule is the same for every search."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from plspb._core.logs import Logs, standardised_svd
from plspb._data.samples import Samples
from plspb._data.zeros import ZeroRule
from plspb._support.arrays import FLAT, Bools, Floats, Ints
from plspb._support.deviations import FAR, MISFIT, deviations
from plspb._support.messages import count, listing

# Outliers mask each other, so the first rounds use a lower limit than the last.
_LIMITS = (2.5, 2.5, MISFIT)
# A larger share of the samples, or of a class, is a subpopulation and is not set aside.
_MOST_SHARE = 1 / 3
# Fewer samples give no scale on which one of them could be far out.
_LEAST_SAMPLES = 12
# Relative to the mean eigenvalue.
_PENALTIES = 10 ** np.arange(-3, 3.1, 0.5)


class Screening(NamedTuple):
    """For each sample. ``distance`` and ``residual`` are in robust deviations."""

    distance: Floats
    residual: Floats
    set_aside: Bools

    def to_frame(self, ids: pd.Index) -> pd.DataFrame:
        return pd.DataFrame(self._asdict(), index=ids)

    def notes(self, ids: pd.Index) -> list[str]:
        if len(ids) < _LEAST_SAMPLES:
            return [f"Set no sample aside: under {_LEAST_SAMPLES} cannot show what is typical."]
        if not self.set_aside.any():
            return []
        return [
            f"Set aside {count(int(self.set_aside.sum()), 'sample')} of {len(ids):,} as outliers: "
            f"{listing(ids[self.set_aside], 20)}. The balances and the fit do not use them; they "
            "still count in every error."
        ]


def screen(samples: Samples, zeros: ZeroRule) -> Screening:
    """Find the compositions far from the bulk, and the responses that do not fit theirs."""
    n, task = len(samples), samples.task
    usual = _has_usual_minimum(np.nan_to_num(samples.values))
    logs = samples.logs(zeros.learn(samples.values[usual]))
    if n < _LEAST_SAMPLES or logs.shape[1] < 2:
        return Screening(np.zeros(n), np.zeros(n), np.zeros(n, dtype=bool))
    strata = np.zeros(n, dtype=np.intp) if samples.strata is None else samples.strata
    # Once centred, the samples of a group depend on each other, so they are left out together.
    blocks = samples.design.centred_together
    clr = logs - logs.mean(axis=1, keepdims=True)
    distance = _distance(Logs(logs, samples.covariates).residual_clr(), strata)
    # Only a number can be extreme by itself: Cox's model sees no more than the order of the times.
    extreme = np.abs(deviations(samples.y)) if samples.strata is None else np.zeros(n)
    aside = _worst(np.maximum(distance, extreme) / FAR, strata, blocks)
    for limit in _LIMITS:
        fitted = _held_out_fit(clr, samples, ~aside, blocks)
        residual, doubtful = task.misfit(fitted, samples.y, samples.covariates, ~aside)
        excess = np.maximum(distance / FAR, doubtful * np.abs(residual) / limit)
        aside = _worst(excess, strata, blocks)
        if not np.ptp(samples.y[~aside], axis=0).any():  # the outliers were all the variation
            aside = np.zeros(n, dtype=bool)
    return Screening(distance, residual, aside)


def _has_usual_minimum(values: Floats) -> Bools:
    """The samples whose smallest positive value is not far below the others', nor its share.

    Only they set the replacements of zeros here. One wild sample would otherwise lower those of
    all samples, and hide in the spread that it made.
    """
    floor = np.log(values.min(axis=1, where=values > 0, initial=values.max()))
    share = floor - np.log(values.sum(axis=1).clip(min=np.exp(floor)))
    return (np.minimum(deviations(floor), deviations(share)) > -_LIMITS[0]) | values.all()


def _distance(clr: Floats, strata: Ints) -> Floats:
    """From the median of all samples or of the sample's class, whichever is less far out.

    A small class may lie far from the rest, or be more varied: that is the signal.
    """
    distance = _from_median(clr)
    if not strata.any():
        return distance
    for stratum in np.unique(strata):
        own = strata == stratum
        if own.sum() > 2:
            distance[own] = np.minimum(distance[own], _from_median(clr[own]))
    return distance


def _from_median(clr: Floats) -> Floats:
    lengths = np.linalg.norm(clr - np.median(clr, axis=0), axis=1)
    # Samples at the median itself, as a group of one is once centred, must not set the scale.
    apart, distance = lengths > FLAT, np.zeros(len(clr))
    if apart.any():
        distance[apart] = deviations(np.log(lengths[apart]))
    return distance


def _worst(excess: Floats, strata: Ints, blocks: Ints) -> Bools:
    """Those above 1, up to the most that each stratum can spare.

    A sample that would be left alone in a block of several has nothing to be compared with.
    """
    aside = np.zeros(len(excess), dtype=bool)
    for stratum in np.unique(strata):
        own = np.sort(excess[strata == stratum])[::-1]
        aside |= (strata == stratum) & (excess > max(1, own[int(_MOST_SHARE * len(own))]))
    alone = (np.bincount(blocks, ~aside) == 1) & (np.bincount(blocks) > 1)
    spared = aside | alone[blocks]
    keeps_strata = len(np.unique(strata[~spared])) == len(np.unique(strata))
    return spared if keeps_strata else np.zeros_like(aside)


def _held_out_fit(clr: Floats, samples: Samples, kept: Bools, units: Ints) -> Floats:
    """Samples × targets: a ridge regression on the ``kept`` samples, less the one predicted.

    With many parts a fit follows its own samples, wrong ones too, so its residuals would not do.
    Each part is weighted by its own slope, or a few that matter would drown among the rest.
    """
    covariates = samples.covariates - samples.covariates[kept].mean(axis=0)
    ones = np.full(len(kept), kept.sum() ** -0.5)
    fixed = np.column_stack((ones, covariates @ standardised_svd(covariates[kept])[1]))
    target = samples.target.T
    x, y = (table - fixed @ (fixed[kept].T @ table[kept]) for table in (clr, target))
    squares = (x[kept] ** 2).sum(axis=0)
    x *= np.linalg.norm(y[kept].T @ x[kept], axis=0) / np.where(squares > FLAT, squares, np.inf)
    axes, variances = _principal_axes(x, kept)
    axes, projected = np.hstack((fixed, axes)), np.vstack((fixed[kept].T, axes[kept].T)) @ y[kept]
    blocks = _blocks(units, kept)
    tried = []
    for penalty in _PENALTIES * variances.sum() / max(1, len(variances)):
        # A covariate's level may have one sample, which is then fitted all but exactly.
        shrink = np.append(np.full(fixed.shape[1], 1 - 1e-6), variances / (variances + penalty))
        residuals = y - axes @ (shrink[:, None] * projected)
        for rows in blocks:
            leverage = (axes[rows] * shrink) @ axes[rows].transpose(0, 2, 1)
            residuals[rows] = np.linalg.solve(np.eye(rows.shape[1]) - leverage, residuals[rows])
        tried.append(residuals)
    return np.asarray(target - min(tried, key=lambda residuals: np.abs(residuals[kept]).sum()))


def _principal_axes(x: Floats, kept: Bools) -> tuple[Floats, Floats]:
    """All samples' scores, scaled to be orthonormal over the kept ones, and the eigenvalues."""
    wide = x.shape[1] > kept.sum()
    products = x @ x[kept].T if wide else x[kept].T @ x[kept]
    variances, vectors = np.linalg.eigh(products[kept] if wide else products)
    real = variances > 1e-10 * max(variances[-1], 0)
    variances, vectors = variances[real], vectors[:, real]
    scores = products @ vectors / variances if wide else x @ vectors / np.sqrt(variances)
    return scores, variances


def _blocks(units: Ints, kept: Bools) -> list[Ints]:
    """The kept rows that are left out together, as units × rows for each size of unit."""
    rows = np.flatnonzero(kept)
    rows = rows[units[rows].argsort(kind="stable")]
    sizes = np.bincount(units[rows])[units[rows]]
    return [rows[sizes == size].reshape(-1, size) for size in np.unique(sizes)]
