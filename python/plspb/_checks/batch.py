"""A study, site or batch in the user's file that goes with the response, and was not named."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from plspb._checks.base import Challenge, Check
from plspb._data.association import goes_with_response
from plspb._data.covariates import Covariate
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._designs.grouped import varies_within
from plspb._support.arrays import Ints
from plspb._support.detectors import names_one_of
from plspb._support.messages import quote
from plspb._support.wording import option

KIND, PASSED = "batch", "No unused column that names a study, site or batch goes with the response."
_BATCHES = (
    "study|cohort|site|centre|center|batch|plate|hospital|clinic|country|data ?set|project|run|lab"
)
_LEAST_PER_LEVEL = 3  # samples, on average


def look(data: Dataset, training: Training) -> Iterator[Check | Challenge]:
    for name, column in data.metadata.items():
        if not (
            names_one_of(_BATCHES, name) and column.nunique() * _LEAST_PER_LEVEL <= len(column)
        ):
            continue
        if goes_with_response(np.asarray(pd.get_dummies(column), dtype=float), data.samples):
            yield from _check_and_challenge(name, pd.factorize(column.fillna(""))[0], data)
            return


def _check_and_challenge(name: str, codes: Ints, data: Dataset) -> Iterator[Check | Challenge]:
    said = f"{quote(name)} goes with the response, and could pass for a signal"
    # A column that fixes the response may be the response under another name.
    if varies_within(data.samples.given_y, codes).any():
        said += ", so the verdict and the markers allow for it"
        condition = f"with {quote(name)} as a covariate"
        yield Challenge(condition, partial(_adjusted, name, codes), conclusive=False)
    remedy = "Give " + option("cohorts", name) + " or " + option("covariates", name) + "."
    yield Check(KIND, said + ". " + remedy)


def _adjusted(name: str, codes: Ints, data: Dataset) -> Dataset:
    batch, n = Covariate.of_cohorts(name, pd.Series(codes)), len(data.schema.covariates)
    covariates = data.samples.given_covariates.inserted(n, batch, codes.astype(float))
    schema = replace(data.schema, covariates=[*data.schema.covariates, batch])
    return replace(data, samples=replace(data.samples, given_covariates=covariates), schema=schema)
