"""The methods of a comparison: ours by name, a user's balances, a user's estimator."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone, is_classifier, is_regressor

from plspb._core.balances import Balances
from plspb._core.contrasts import Contrasts
from plspb._core.methods import (
    Forecast,
    GivenBalances,
    LogContrastMethod,
    Method,
    OrdinaryPLS,
    PCASearch,
    PLSSearch,
    Search,
)
from plspb._data.dataset import Dataset, Schema
from plspb._data.samples import Samples
from plspb._data.zero_rules import ZERO_OPTIONS
from plspb._data.zeros import ZeroRule
from plspb._estimators.linear import BalanceModel
from plspb._estimators.selbal import check_selbal_task
from plspb._searches.selbal import SelbalSearch
from plspb._searches.selbal_bridge import OriginalSelbal
from plspb._searches.selbal_native import NativeSelbal
from plspb._support.arrays import Floats, Ints
from plspb._support.messages import listing, notify
from plspb._tasks.linear import nested_fit

SEARCHES: dict[str, Search] = {
    "pls-pb": PLSSearch(),
    "pls-pb-deflated": PLSSearch(deflate=True),
    "pca-pb": PCASearch(),
    "pls": OrdinaryPLS(),
    "selbal-native": NativeSelbal(),
    "selbal": OriginalSelbal(),
}
DEFAULT_METHODS = ("pls-pb", "pca-pb", "pls", "selbal-native")


def name_methods(methods: Any) -> dict[str, Any]:
    """From a mapping, or a list of names, objects and (name, object) pairs."""
    if isinstance(methods, Mapping):
        methods = list(methods.items())
    elif not isinstance(methods, list | tuple | np.ndarray):
        methods = [methods]
    named: dict[str, Any] = {}
    for entry in methods:
        default = entry if isinstance(entry, str) else type(entry).__name__
        name, method = entry if isinstance(entry, tuple) else (default, entry)
        if name in named:
            raise ValueError(f"Two methods are named {name!r}. Name them: (name, method).")
        if isinstance(method, str) and method not in SEARCHES:
            raise ValueError(f"Unknown method {method!r}. Choose from {listing(SEARCHES, 10)}.")
        named[str(name)] = SEARCHES[method] if isinstance(method, str) else method
    if not named:
        raise ValueError(f"methods is empty. Choose from {listing(SEARCHES, 10)}.")
    return named


def make_method(
    name: str, given: Any, data: Dataset, sizes: Ints, options: Mapping[str, Any]
) -> tuple[Method, Ints]:
    """The method, and the sizes that it has."""
    if isinstance(given, SelbalSearch):
        check_selbal_task(given, data)
        return LogContrastMethod(data.zeros, given), sizes[:2]
    if isinstance(given, Search):
        return LogContrastMethod(data.zeros, given), sizes
    if isinstance(given, Balances):
        # The user chose these parts, so the prevalence filter does not apply.
        zeros = replace(data.zeros, min_prevalence=0.0)
        search = GivenBalances(_on_table(name, given, data.schema.parts))
        return LogContrastMethod(zeros, search), sizes[: len(given) + 1]
    _check_estimator(name, given, data.schema)
    if isinstance(given, BalanceModel):
        check_refittable(given)
        _check_same_data(name, given, options)
        return OwnModel(given, data.schema, data.zeros), sizes[:2]
    if data.schema.covariates:
        notify(
            [
                f"The method {name!r} gets the covariates as the columns "
                f"{listing(data.schema.terms)} after the parts. They are not parts: keep them out "
                "of any log-ratio, as with a ColumnTransformer."
            ]
        )
    return OtherEstimator(given, data.schema, data.zeros), sizes[:2]


@dataclass(frozen=True, eq=False)
class _WholeEstimator:
    """An estimator that settles its own complexity, and so has the one size 1."""

    estimator: Any
    schema: Schema
    zeros: ZeroRule

    def __call__(self, train: Samples, test: Samples, sizes: Ints) -> Forecast:
        no_balances = np.empty((len(train), 0))
        baseline = nested_fit(no_balances, train, sizes[:1])
        predictions, n_parts = self.predict(train, test)
        both = baseline.predict(test.covariates, np.empty((len(test), 0)))[0], predictions
        return Forecast(np.array(both), np.array([0, n_parts]))

    def predict(self, train: Samples, test: Samples) -> tuple[Floats, float]:
        raise NotImplementedError


class OwnModel(_WholeEstimator):
    """One of our models, which sees the raw training fold with its groups."""

    def predict(self, train: Samples, test: Samples) -> tuple[Floats, float]:
        data = Dataset(train, pd.RangeIndex(len(train)), self.schema, self.zeros)
        model = serial_clone(self.estimator)._fit(data)
        return model._forecast(test.values, test.covariates), len(model.balances_._used())


class OtherEstimator(_WholeEstimator):
    """Any scikit-learn estimator. It gets the positive parts, then the encoded covariates."""

    def predict(self, train: Samples, test: Samples) -> tuple[Floats, float]:
        replacement = self.zeros.learn(train.values)
        columns = [*map(str, self.schema.parts[replacement.kept]), *self.schema.terms]
        known, new = (
            pd.DataFrame(np.hstack((replacement.apply(s.values), s.covariates)), columns=columns)
            for s in (train, test)
        )
        if not train.n_classes:
            model = clone(self.estimator).fit(known, train.y)
            return np.reshape(model.predict(new), (-1, 1)), np.nan
        model = clone(self.estimator).fit(known, train.codes)
        scores = np.zeros((len(test), train.n_classes))
        scores[:, np.unique(train.codes)] = _class_scores(model, new, np.unique(train.codes))
        return scores, np.nan


def _class_scores(model: Any, X: pd.DataFrame, codes: Ints) -> Any:
    """Probabilities, or else numbers from 0 to 1 that rank the samples as the model does."""
    if hasattr(model, "predict_proba"):
        return model.predict_proba(X)
    if not hasattr(model, "decision_function"):
        return np.ravel(model.predict(X))[:, None] == codes
    decisions = model.decision_function(X)
    if decisions.ndim == 1:
        decisions = np.column_stack((-decisions, decisions))
    return 0.5 + np.arctan(decisions) / np.pi


def check_refittable(estimator: Any) -> None:
    if isinstance(getattr(estimator, "cv", None), Iterable):
        raise ValueError(
            "The estimator's cv lists rows of the whole table, which a refit on some of them "
            "cannot use. Give it a number of folds or a splitter."
        )


def serial_clone(estimator: Any) -> Any:
    """An unfitted copy for use inside a task, where the outer loop has the workers."""
    copy = clone(estimator)
    return copy.set_params(n_jobs=1) if hasattr(copy, "n_jobs") else copy


def _on_table(name: str, balances: Balances, parts: pd.Index) -> Contrasts:
    places, used = parts.get_indexer(balances._parts), balances._used()
    if len(missing := balances._parts[used][places[used] < 0]):
        raise ValueError(
            f"The balances {name!r} use parts that the table lacks: {listing(missing)}. "
            "Name them as the table's columns do."
        )
    return balances._contrasts.expand(places)


def _check_estimator(name: str, estimator: Any, schema: Schema) -> None:
    task = "regressor" if schema.classes is None else "classifier"
    fits = is_regressor if schema.classes is None else is_classifier
    if isinstance(estimator, type) or not (hasattr(estimator, "get_params") and fits(estimator)):
        raise ValueError(
            f"The method {name!r} is not a scikit-learn {task}, which this response needs. "
            f"Give one, a Balances, or one of {listing(SEARCHES, 10)}."
        )


def _check_same_data(name: str, model: Any, options: Mapping[str, Any]) -> None:
    defaults = type(model)().get_params()
    for option in (*ZERO_OPTIONS, "covariates"):
        if repr(getattr(model, option)) not in (repr(defaults[option]), repr(options[option])):
            raise ValueError(
                f"The method {name!r} sets its own {option}, but all methods must see the same "
                f"data. Pass {option} to the comparison itself."
            )
