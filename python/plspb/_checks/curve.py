"""A confounder that acts along a curve. A straight line leaves the bend to the parts."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from plspb._checks.base import Challenge, Check
from plspb._data.association import goes_with_residuals, goes_with_response
from plspb._data.covariates import Covariate
from plspb._data.dataset import Dataset
from plspb._data.samples import Samples
from plspb._data.training import Training
from plspb._support.arrays import Floats
from plspb._support.messages import listing
from plspb._support.splines import flexible_terms, knots_of, normal_scores, spline_terms
from plspb._support.wording import option

KIND, PASSED = "curve", "The response does not bend with any numeric covariate."


def look(data: Dataset, training: Training) -> Iterator[Check | Challenge]:
    if not (bent := _bent_covariates(data)):
        return
    names = [covariate.column for covariate in bent]
    remedy = "Give its log as the covariate."
    if straight := [covariate.column for covariate in bent if covariate.is_linear]:
        value = straight[0] if len(straight) == 1 else ...
        remedy = "Fit again with " + option("curved", value) + "."
    condition = f"with a flexible curve in {listing(names)}"
    yield Check(
        KIND,
        f"The response bends with {listing(names)} more than the model can. Parts that bend "
        f"likewise can pass for a signal, so the verdict was also tested {condition}. " + remedy,
    )
    yield Challenge(condition, partial(_with_curves, names))


def _bent_covariates(data: Dataset) -> list[Covariate]:
    pairs = zip(data.schema.covariates, data.samples.given_covariates.values.T, strict=False)
    return [kind for kind, x in pairs if kind.levels is None and _bends(x, data.samples)]


def _bends(x: Floats, samples: Samples) -> bool:
    if len(np.unique(x)) < 3:
        return False
    tried = spline_terms(x, knots_of(x)), flexible_terms(x)
    # The probability of a class bends even where its log odds are straight, as the model has them.
    return any(
        goes_with_response(terms, samples) and goes_with_residuals(terms, samples)
        for terms in tried
    )


def _with_curves(names: list[Any], data: Dataset) -> Dataset:
    """Each of these covariates as a spline, and its normal scores as another."""
    given = data.samples.given_covariates
    n, kinds, columns = len(data.schema.covariates), list(given.kinds), list(given.values.T)
    for place in [place for place in range(n) if kinds[place].column in names]:
        kinds[place] = replace(kinds[place], knots=knots_of(columns[place]))
        columns.insert(n, normal_scores(columns[place]))
        kinds.insert(n, Covariate(f"rank of {kinds[place].column}", knots=knots_of(columns[n])))
    covariates = replace(given, kinds=tuple(kinds), values=np.column_stack(columns))
    schema = replace(data.schema, covariates=kinds[: n + len(names)])
    return replace(data, samples=replace(data.samples, given_covariates=covariates), schema=schema)
