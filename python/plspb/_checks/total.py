"""Sequencing depth. A shallow sample has more zeros, and no zero rule can hide that wholly."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.stats import rankdata, spearmanr

from plspb._checks.base import Challenge, Check
from plspb._data.association import goes_with_response
from plspb._data.dataset import Dataset
from plspb._data.detection import implied_counts
from plspb._data.samples import Samples
from plspb._data.training import Training
from plspb._support.arrays import Floats
from plspb._support.messages import quote
from plspb._support.text import figure

KIND, PASSED = "total", "The table has next to no zeros, or its totals do not go with the response."
EQUAL_DEPTH = "after equalising sequencing depth"
LEAST_ZEROS = 0.01


def look(data: Dataset, training: Training) -> Iterator[Check | Challenge]:
    samples, scale = data.samples, data.schema.scale
    condition = EQUAL_DEPTH if scale.kinds else "after equalising the samples' totals"
    if data.schema.adjust_total:
        yield Challenge(condition, _at_one_total)
        return
    n_cells = len(samples.values) * len(training.replacement.kept)
    if scale.is_rarefied or data.count_zeros(training.replacement) < LEAST_ZEROS * n_cells:
        return
    totals = np.nansum(implied_counts(samples.values) if scale.is_closed else samples.values, 1)
    if not goes_with_response(rankdata(totals), samples):
        return
    what = "Sequencing depth goes" if scale.kinds else "The samples' totals go"
    remedy = "Do not rarefy." if scale.kinds else "Leave the table as it is."
    if scale.is_closed:
        what = "Sequencing depth, as each sample's smallest share implies it, goes"
        remedy = "If you have the counts, give those."
    yield Check(
        KIND,
        f"{what} with {samples.task.response.name} ({by_response(totals, samples)}). That can pass "
        "for a signal, so the verdict and the markers allow for it. " + remedy,
    )
    yield Challenge(condition, _at_one_total)


def _at_one_total(data: Dataset) -> Dataset:
    """The samples as they would be with one total.

    The total as a covariate would not do. A total depends on the composition as well as on the
    depth, so given the total, parts that are unrelated to the response would reveal the depth.
    """
    schema, values = replace(data.schema, adjust_total=False), data.samples.values
    if not schema.scale.is_closed:
        values = thinned(values, "counts" in schema.scale.kinds)
    elif not values.all():  # another challenge may have left no zero
        values = thinned(implied_counts(values), counts=True)
        values *= schema.scale.highest / np.nansum(values, axis=1, keepdims=True)
    covariates = data.samples.given_covariates.first(len(schema.covariates))
    samples = replace(data.samples.with_values(values), given_covariates=covariates)
    return replace(data, samples=samples, schema=schema)


def thinned(values: Floats, counts: bool) -> Floats:
    """What would have been measured in less of each sample. The response is not used."""
    known = np.nan_to_num(values)
    totals = known.sum(axis=1, keepdims=True).clip(min=np.finfo(float).tiny)
    # The smallest total, unless it is that of a failed run, which would empty all samples.
    share = np.minimum(max(totals.min(), np.quantile(totals, 0.05) / 2), totals) / totals
    random = np.random.default_rng(0)
    less = random.binomial(known.astype(np.int64), share) if counts else known * share
    # What falls under the least that a part with zeros ever shows would not have been detected.
    smallest = np.where(known > 0, known, known.max()).min(axis=0)
    detected = np.where(less >= np.where((values == 0).any(axis=0), smallest, 0), less, 0.0)
    emptied = ~detected.any(axis=1, keepdims=True)
    return np.where(np.isnan(values) | emptied, values, detected)


def by_response(amounts: Floats, samples: Samples, centre: str = "median") -> str:
    """How an amount for each row of the table differs with the response, in words."""
    response = samples.task.response
    if response.classes is None:
        combined = samples.design.combine(np.log1p(amounts / amounts.mean()))
        return f"rank correlation {spearmanr(combined, samples.target[-1])[0]:.2f}"
    each = pd.Series(amounts).groupby(response.observed(samples.given_y)).agg(centre).sort_values()
    extremes = each.iloc[[0, -1]]
    ends = [f"{_amount(value)} in class {quote(name)}" for name, value in extremes.items()]
    return f"{centre} {', '.join(ends)}"


def _amount(value: float) -> str:
    return f"{value:,.0f}" if value.is_integer() else figure(value)
