"""The methods of a comparison: ours by name, a user's balances, a user's estimator."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone
from sklearn.utils import get_tags

from plspb._core.balances import Balances, contrasts_of
from plspb._core.contrasts import Contrasts
from plspb._data.dataset import Dataset
from plspb._data.options import TableOptions
from plspb._data.samples import Samples
from plspb._data.schema import Schema
from plspb._data.training import Preparation
from plspb._estimators.linear import BalanceModel
from plspb._searches.base import Search
from plspb._searches.choose import SEARCHES
from plspb._searches.given import GivenBalances
from plspb._searches.short import ShortSearch
from plspb._selection.methods import Forecast, Method, SearchMethod
from plspb._studies.lasso import Lasso
from plspb._studies.refits import (
    WholeModel,
    beside_baseline,
    check_groups,
    for_subsets,
    model_options,
)
from plspb._support.arguments import check_choice
from plspb._support.arrays import Floats, Ints
from plspb._support.messages import listing, notify
from plspb._support.wording import option
from plspb._tasks.base import Task

_SHORT = "pls-pb-short"
_ESTIMATOR_TYPES = {"regression": "regressor", "classification": "classifier"}
METHODS: dict[str, Any] = SEARCHES | {"lasso": Lasso}
DEFAULT_METHODS = ("pls-pb", "pca-pb", "pls", "selbal-native")


def name_methods(methods: Any, max_parts: int | None = None) -> dict[str, Any]:
    """From a mapping, or a list of names, objects and (name, object) pairs."""
    if isinstance(methods, Mapping):
        methods = list(methods.items())
    elif not isinstance(methods, list | tuple | np.ndarray):
        methods = [methods]
    named: dict[str, Any] = {}
    known = METHODS if max_parts is None else METHODS | {_SHORT: ShortSearch(max_parts)}
    for entry in methods:
        default = entry if isinstance(entry, str) else type(entry).__name__
        name, method = entry if isinstance(entry, tuple) else (default, entry)
        if name in named:
            raise ValueError(f"Two methods are named {name!r}. Name them: (name, method).")
        if isinstance(method, str) and method not in known:
            raise ValueError(f"Unknown method {method!r}. Choose from {listing(METHODS, 10)}.")
        named[str(name)] = known[method] if isinstance(method, str) else method
    if not named:
        raise ValueError(f"methods is empty. Choose from {listing(METHODS, 10)}.")
    if max_parts is not None and not any(method is known[_SHORT] for method in named.values()):
        named[_SHORT] = known[_SHORT]
    return named


def make_method(
    name: str, given: Any, data: Dataset, sizes: Ints, table: TableOptions
) -> tuple[Method, Ints]:
    """The method, and the sizes that it has."""
    schema, prepare = data.schema, data.preparation
    if given is Lasso:
        return Lasso(prepare), sizes[:2]
    if isinstance(given, Balances):
        # The user chose these parts, so the prevalence filter does not apply.
        prepare = replace(prepare, zeros=replace(data.zeros, min_prevalence=0.0))
        given = GivenBalances(_on_table(name, given, schema.parts))
    if isinstance(given, Search):
        given.check(schema)
        most = given.most_balances(len(sizes), schema.task)
        return SearchMethod(prepare, given), sizes[: most + 1]
    _check_estimator(name, given, schema.task)
    if isinstance(given, BalanceModel):
        options = for_subsets(model_options(given))
        options.search.check(schema)
        check_groups(given, data)
        check_choice("robust", options.table.robust, (True, False))
        _check_same_data(name, replace(options.table, robust=False), table)
        if options.table.robust:
            schema = replace(schema, task=schema.task.with_robust_measures())
            prepare = replace(prepare, robust=True)
        return WholeModel(options, schema, prepare), sizes[:2]
    if schema.terms:
        note = (
            f"The method {name!r} gets the covariates as the columns {listing(schema.terms)} after "
            "the parts. They are not parts: keep them out of any log-ratio, as with a "
            "ColumnTransformer."
        )
        notify([note])
    return OtherEstimator(given, schema, prepare), sizes[:2]


@dataclass(frozen=True, eq=False)
class OtherEstimator:
    """Any scikit-learn estimator. It gets the positive parts, then the encoded covariates."""

    estimator: Any
    schema: Schema
    prepare: Preparation

    def __call__(self, train: Samples, test: Samples, sizes: Ints) -> Forecast:
        training = self.prepare(train)
        train, replacement = training.samples, training.replacement
        columns = [*map(str, self.schema.parts[replacement.kept]), *self.schema.terms]
        known, new = (
            pd.DataFrame(np.hstack((s.positive(replacement), s.covariates)), columns=columns)
            for s in (train, test)
        )
        predictions = _fit_predict_external(clone(self.estimator), train, known, new)
        return beside_baseline(train, test, predictions, np.nan)


def _fit_predict_external(
    estimator: Any, train: Samples, X: pd.DataFrame, new: pd.DataFrame
) -> Floats:
    """Its predictions in our form. Survival is given to it in scikit-survival's."""
    response, y = train.task.response, train.y
    if response.classes is not None:
        codes, scores = y.astype(np.intp), np.zeros((len(new), response.n_outputs))
        scores[:, np.unique(codes)] = _class_scores(estimator.fit(X, codes), new, np.unique(codes))
        return scores
    if y.ndim > 1:
        form = [("event", bool), ("time", float)]
        y = np.asarray(np.rec.fromarrays((y[:, 1], y[:, 0]), dtype=form))
    return np.reshape(estimator.fit(X, y).predict(new), (-1, 1))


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


def _on_table(name: str, balances: Balances, parts: pd.Index) -> Contrasts:
    contrasts, own = contrasts_of(balances), pd.Index(balances.parts)
    if len(missing := own[contrasts.used()].difference(parts, sort=False)):
        raise ValueError(
            f"The balances {name!r} use parts that the table lacks: {listing(missing)}. "
            "Name them as the table's columns do."
        )
    return contrasts.expand(parts.get_indexer(own))


def _check_estimator(name: str, estimator: Any, task: Task) -> None:
    usable = hasattr(estimator, "get_params") and not isinstance(estimator, type)
    kind = _ESTIMATOR_TYPES.get(task.kind)
    suits = usable and get_tags(estimator).estimator_type == kind
    if not (suits and hasattr(estimator, "predict")):
        wanted = kind or f"{task.kind} model"
        raise ValueError(
            f"The method {name!r} is not a scikit-learn {wanted}, which this response needs. "
            f"Give one, a Balances, or one of {listing(METHODS, 10)}."
        )


def _check_same_data(name: str, own: TableOptions, shared: TableOptions) -> None:
    for field in fields(own):
        allowed = repr(field.default), repr(getattr(shared, field.name))
        if repr(getattr(own, field.name)) not in allowed:
            raise ValueError(
                f"The method {name!r} sets its own {field.name}, but all methods must see the "
                "same data. Pass " + option(field.name) + " to the comparison itself."
            )
