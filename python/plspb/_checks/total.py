"""Sequencing depth. A shallow sample has more zeros, and no zero rule can hide that wholly."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import betainc
from scipy.stats import rankdata, spearmanr

from plspb._checks.base import Challenge, Check
from plspb._core.logs import Logs
from plspb._data.dataset import Dataset
from plspb._data.samples import Samples
from plspb._data.training import Training
from plspb._support.arrays import Floats, means_by
from plspb._support.messages import quote
from plspb._support.text import figure
from plspb._support.wording import option

KIND, PASSED = "total", "The table has next to no zeros, or its totals do not go with the response."
_LEAST_ZEROS, _LEAST_EXPLAINED, _P_VALUE = 0.01, 0.02, 0.01
_MOST_READS = 1e12


def look(data: Dataset, training: Training) -> Iterator[Check | Challenge]:
    samples, scale = data.samples, data.schema.scale
    zeros = data.count_zeros(training.replacement) / training.logs.size
    rarefied = scale.is_closed and "counts" in scale.kinds
    what = "sequencing depth" if scale.kinds else "the samples' totals"
    challenge = Challenge(f"after equalising {what}", at_one_total)
    if data.schema.adjust_total:
        yield challenge
    if data.schema.adjust_total or rarefied or zeros < _LEAST_ZEROS:
        return
    totals = np.nansum(_implied_counts(samples.values) if scale.is_closed else samples.values, 1)
    explained, p_value = _association(rankdata(totals), samples)
    if explained < _LEAST_EXPLAINED or p_value > _P_VALUE:
        return
    if scale.is_closed:
        what = "Taking each sample's smallest share for one read, the totals behind these shares"
        remedy = "If you have the counts, give those."
    else:
        what = "The samples' totals"
        remedy = "To keep the totals out of the balances too, give " + option("adjust_total", True)
        remedy += ", or rarefy the counts." if "counts" in scale.kinds else "."
    yield Check(
        KIND,
        f"{what} go with {samples.task.response.name} ({_by_response(totals, data)}), and "
        f"{zeros:.0%} of the cells are zero. A sample with a smaller total has more zeros, which "
        "can pass for a signal, so the verdict must also hold with all samples brought down to one "
        "total. " + remedy,
    )
    yield challenge


def at_one_total(data: Dataset) -> Dataset:
    """The samples as they would be with one total.

    The total as a covariate would not do. A total depends on the composition as well as on the
    depth, so given the total, parts that have no tie to the response would tell the depth.
    """
    schema = replace(data.schema, adjust_total=False)
    if schema.scale.is_closed:
        values = _thinned(_implied_counts(data.samples.values), counts=True)
        values *= schema.scale.highest / np.nansum(values, axis=1, keepdims=True)
    else:
        values = _thinned(data.samples.values, "counts" in schema.scale.kinds)
    covariates = data.samples.given_covariates.first(len(schema.covariates))
    samples = replace(data.samples.with_values(values), given_covariates=covariates)
    return replace(data, samples=samples, schema=schema)


def _implied_counts(shares: Floats) -> Floats:
    """Shares have lost their totals, but a sample's smallest is mostly that of one read."""
    smallest = shares.min(axis=1, where=shares > 0, initial=np.inf, keepdims=True)
    return np.asarray(np.rint(shares / smallest).clip(max=_MOST_READS))


def _thinned(values: Floats, counts: bool) -> Floats:
    """What would have been measured in less of each sample. The response has no say in it."""
    known = np.nan_to_num(values)
    totals = known.sum(axis=1, keepdims=True)
    # The smallest total, unless it is that of a failed run, which would empty all samples.
    share = (max(totals.min(), np.quantile(totals, 0.05) / 2) / totals).clip(max=1)
    less = (
        np.random.default_rng(0).binomial(known.astype(np.int64), share)
        if counts
        else known * share
    )
    # What falls under the least that a part with zeros ever shows would not have been detected.
    limits = np.where(known > 0, known, known.max()).min(axis=0) * (values == 0).any(axis=0)
    detected = np.where(less >= limits, less, 0.0)
    emptied = ~detected.any(axis=1, keepdims=True)
    return np.where(np.isnan(values) | emptied, values, detected)


def _association(x: Floats, samples: Samples) -> tuple[float, float]:
    """The share of ``x`` that the response explains beyond the covariates, and its F test."""
    table = np.column_stack((x, samples.target.T, samples.covariates))
    table, n_means = samples.design.combine(table), samples.design.n_means
    n_rows, means = len(samples.target), means_by(table, samples.design.units)
    if np.allclose(means[samples.design.units, 1 : n_rows + 1], samples.target.T) and not n_means:
        table = means  # a group with one response is one observation
    without, full = Logs(table, table[:, n_rows + 1 :]), Logs(table, table[:, 1:])
    before, after = (float(np.var(fit.residual(table[:, 0]))) for fit in (without, full))
    added = full.basis.shape[1] - without.basis.shape[1]
    free = len(table) - n_means - full.basis.shape[1]
    if min(added, free) < 1 or before <= 1e-12 * np.var(x):
        return 0.0, 1.0
    return 1 - after / before, float(betainc(free / 2, added / 2, min(after / before, 1)))


def _by_response(totals: Floats, data: Dataset) -> str:
    samples = data.samples
    if samples.task.response.classes is None:
        totals = samples.design.combine(np.log(totals))
        return f"rank correlation {spearmanr(totals, samples.target[-1])[0]:.2f}"
    medians = (
        pd.Series(totals).groupby(samples.task.response.observed(samples.y)).median().sort_values()
    )
    ends = medians.iloc[[0, -1]].items()
    return "median " + ", ".join(f"{figure(value)} in class {quote(name)}" for name, value in ends)
