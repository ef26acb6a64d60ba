"""What studies need to refit one of our estimators many times."""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from sklearn.utils import check_random_state

from plspb._data.dataset import Dataset
from plspb._data.samples import Samples
from plspb._data.schema import Schema
from plspb._data.training import Preparation
from plspb._estimators.base import BalanceEstimator, options_of, record_of
from plspb._estimators.linear import BalanceModel
from plspb._model.fitting import fit_model
from plspb._model.options import Options
from plspb._selection.methods import Forecast
from plspb._support.arguments import check_choice
from plspb._support.arrays import Floats, Ints
from plspb._support.messages import count
from plspb._support.wording import option, phrase

LISTED_FOLDS = (
    "The estimator's cv lists rows of the whole table, which a refit on some of them cannot use. "
    "Give it a number of folds" + phrase(" or a splitter.", r=".")
)


class Drawing(NamedTuple):
    """How a study draws and runs its refits."""

    random_state: Any
    n_jobs: int | None


def model_options(estimator: Any) -> Options:
    if not isinstance(estimator, BalanceModel):
        models = phrase("PLSPBRegressor() or PLSPBClassifier()", r="the result of plspb()")
        raise ValueError(
            "The estimator must be a model of this package, such as "
            + models
            + f", not {type(estimator).__name__}."
        )
    return options_of(estimator)


def supervised_options(estimator: Any, example: str) -> Options:
    """Of any of our estimators that takes a response. ``example`` names one, for the error."""
    options = options_of(estimator) if isinstance(estimator, BalanceEstimator) else None
    if options is None or options.response is None:
        raise ValueError("The estimator must be one that takes a response, such as " + example)
    return options


def as_in_release(options: Options, legacy: str | None) -> Options:
    """Release 0.2 challenged the totals alone, and treated groups more cautiously."""
    if legacy is None:
        return options
    check_choice("legacy", legacy, ["0.2"])
    checks = [kind for kind in options.checks if kind.name not in ("detection", "curve", "repeats")]
    return replace(options, checks=checks, design=replace(options.design, legacy=True))


def check_groups(estimator: Any, data: Dataset) -> None:
    """Forgotten groups would put one subject on both sides of a fold, and flatter the model."""
    n_groups = record_of(estimator).n_groups if hasattr(estimator, "balances_") else None
    if n_groups and not data.samples.design.n_groups:
        raise ValueError(
            f"The model was fitted with {count(n_groups, 'group')}, but got no groups here. "
            "Without them noise can seem to predict: give " + option("groups", ...) + " again. "
            "For samples that have none, pass an unfitted model."
        )


def for_subsets(options: Options) -> Options:
    """The options for fits on some of the samples, where the outer loop has the workers."""
    if isinstance(options.size.cv, Iterable):
        raise ValueError(LISTED_FOLDS)
    return options.sized(n_jobs=1)


def spawn_seeds(random_state: Any, n_seeds: int) -> list[int]:
    """Seeds for tasks, drawn beforehand so that no result depends on the workers."""
    return [int(seed) for seed in check_random_state(random_state).randint(2**31 - 1, size=n_seeds)]


def beside_baseline(train: Samples, test: Samples, predictions: Floats, n_parts: float) -> Forecast:
    """For a method that settles its own complexity, and so has the one size 1."""
    return Forecast(np.array((train.baseline_for(test), predictions)), np.array([0, n_parts]))


@dataclass(frozen=True, eq=False)
class WholeModel:
    """One of our models as a method. It sees the raw training fold, with its groups."""

    options: Options
    schema: Schema
    preparation: Preparation

    def __call__(self, train: Samples, test: Samples, sizes: Ints) -> Forecast:
        train = replace(train, task=self.schema.task)  # robust, where other methods are not
        fold = Dataset(train, pd.RangeIndex(len(train)), self.schema, self.preparation)
        model = fit_model(deepcopy(self.options), fold)  # a random generator starts anew
        predictions = model.forecast(test)
        if model.outlier_scores is not None:  # or setting samples aside could pass for a gain
            train = train.take(np.flatnonzero(~model.outlier_scores["set_aside"]))
        return beside_baseline(train, test, predictions, len(model.used))
