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
from plspb._data.samples import Samples, Training
from plspb._data.schema import Schema
from plspb._data.zeros import Replacement, ZeroRule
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
    schema, zeros = data.schema, data.zeros
    if given is Lasso:
        return Lasso(zeros), sizes[:2]
    if isinstance(given, Balances):
        # The user chose these parts, so the prevalence filter does not apply.
        zeros = replace(zeros, min_prevalence=0.0)
        given = GivenBalances(_on_table(name, given, schema.parts))
    if isinstance(given, Search):
        given.check(schema)
        return SearchMethod(zeros, given), sizes[: given.most_balances(len(sizes), schema.task) + 1]
    _check_estimator(name, given, schema.task)
    if isinstance(given, BalanceModel):
        options = for_subsets(model_options(given))
        options.search.check(schema)
        check_groups(given, data)
        check_choice("robust", options.table.robust, (True, False))
        _check_same_data(name, replace(options.table, robust=False), table)
        task = schema.task.under(schema.task.paired, schema.task.robust or options.table.robust)
        return WholeModel(options, replace(schema, task=task), zeros), sizes[:2]
    if schema.terms:
        note = (
            f"The method {name!r} gets the covariates as the columns {listing(schema.terms)} after "
            "the parts. They are not parts: keep them out of any log-ratio, as with a "
            "ColumnTransformer."
        )
        notify([note])
    return OtherEstimator(given, schema, zeros), sizes[:2]


@dataclass(frozen=True, eq=False)
class OtherEstimator:
    """Any scikit-learn estimator. It gets the positive parts, then the encoded covariates."""

    estimator: Any
    schema: Schema
    zeros: ZeroRule

    def __call__(self, train: Samples, test: Samples, sizes: Ints) -> Forecast:
        training = Training.prepare(train, self.zeros)
        train, replacement = training.samples, training.replacement
        columns = [*map(str, self.schema.parts[replacement.kept]), *self.schema.terms]
        known, new = (
            pd.DataFrame(np.hstack((_positive(s, replacement), s.covariates)), columns=columns)
            for s in (train, test)
        )
        predictions = train.task.ask(clone(self.estimator), known, train.y, new)
        return beside_baseline(train, test, predictions, np.nan)


def _positive(samples: Samples, replacement: Replacement) -> Floats:
    """Of paired samples, each part over its geometric mean in the group."""
    paired = samples.task.paired
    return np.exp(samples.logs(replacement)) if paired else replacement.apply(samples.values)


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
    suits = usable and get_tags(estimator).estimator_type == task.estimator_type
    if not (suits and hasattr(estimator, "predict")):
        wanted = task.estimator_type or f"{task.kind} model"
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
