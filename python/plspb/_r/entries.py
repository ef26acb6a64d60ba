"""The requests that R can make, each a call of the Python function of the same purpose."""

from collections.abc import Callable
from typing import Any

import pandas as pd

import plspb
from plspb._estimators.base import BalanceEstimator, record_of
from plspb._files.layout import long_columns
from plspb._files.write import write_text
from plspb._r import pictures, results, taxonomy, training
from plspb._r.inputs import (
    Given,
    make_balances,
    make_estimator,
    make_methods,
    match_classes,
    match_columns,
    read_options,
    read_path,
    read_samples,
    read_task,
)
from plspb._r.wire import Matrix, label
from plspb._report.findings import Settings
from plspb._report.page import check_path, write_report
from plspb._report.repeat import Origin
from plspb._report.validation import render_validation
from plspb._saving import from_json
from plspb._words.summary import summarise

Fields = dict[str, Any]
ENTRIES: dict[str, Callable[..., Any]] = {}


def entry(function: Callable[..., Any]) -> Callable[..., Any]:
    ENTRIES[function.__name__] = function
    return function


# These take R's arguments as they come.
entry(pictures.roc)
entry(pictures.kaplan_meier)
entry(pictures.mean_trajectories)
entry(taxonomy.describe_parts)


@entry
def fit(estimator: Fields, samples: Fields) -> Fields:
    given = read_samples(samples)
    model = make_estimator(estimator, given)
    record = record_of(model.fit(given.X, given.y, **_grouping(model, given)))
    kept = {"useful_columns": training.useful_columns(samples["metadata"])}
    if not isinstance(model, BalanceEstimator):
        return results.fitted(model) | kept
    data = training.read_again(record, given)
    fields = results.fitted(model, samples.get("labels"), training.correlations(record, data))
    fields["routine_notes"] = results.in_r(training.routine_notes(record, data))
    if hasattr(model, "predict"):
        fields |= results.training_predictions(record, data, given.X.index)
    return fields | kept


def _grouping(model: Any, given: Given) -> Fields:
    return {"groups": given.groups} if isinstance(model, BalanceEstimator) else {}


@entry
def predict(json: str, samples: Fields, what: str, times: Any = None) -> Any:
    model, given = from_json(json), read_samples(samples)
    X = match_columns(given, record_of(model).schema)
    if what == "predict_survival":
        return Matrix(model.predict_survival(X, times, groups=given.groups))
    values = getattr(model, what)(X, **_grouping(model, given))
    if what == "transform_samples":
        return Matrix(values)
    if what == "transform":
        return Matrix(pd.DataFrame(values, X.index, model.get_feature_names_out()))
    if values.ndim == 2:
        return Matrix(pd.DataFrame(values, X.index, model.classes_))
    classes = what == "predict" and hasattr(model, "classes_")
    return pd.Series(list(map(label, values)) if classes else values, X.index)


@entry
def summary(json: str, options: Fields) -> str:
    return str(summarise(record_of(from_json(json)), read_options(options)["max_parts"], "r"))


@entry
def save(json: str, path: str) -> None:
    plspb.save(from_json(json), read_path(path))


@entry
def load(path: str) -> Fields:
    model = plspb.load(read_path(path))
    return results.fitted(model) | {"estimator": results.spec(model)}


@entry
def refit(study: str, estimator: Fields, samples: Fields, options: Fields) -> Any:
    given, options = read_samples(samples), read_options(options)
    model, run = make_estimator(estimator, given), getattr(plspb, study)
    result = run(model, given.X, given.y, groups=given.groups, **options)
    return Matrix(result) if study == "pls_loadings" else results.study(result)


@entry
def compare(samples: Fields, options: Fields, methods: list[Fields] | None) -> Fields:
    given, options = read_samples(samples), read_options(options)
    if given.y is not None:
        options["task"] = read_task(given.y, options["task"])
    if methods is not None:
        options["methods"] = make_methods(methods, given)
    options |= {"groups": given.groups, "covariates": given.covariates} | given.named
    return results.study(plspb.compare(given.X, given.y, **options))


@entry
def simulation_study(methods: list[Fields], options: Fields) -> Fields:
    made = make_methods(methods, None)
    return results.study(plspb.simulation_study(methods=made, **read_options(options)))


@entry
def report(
    json: str, estimator: Fields, samples: Fields, path: str, options: Fields, origin: Fields
) -> None:
    """``estimator`` is here for `selbal_in_r`, which looks at every request."""
    model, given = from_json(json), read_samples(samples)
    X = match_columns(given, record_of(model).schema)
    if given.y is not None:  # an array cannot carry the metadata, so the response does
        given.y.attrs = X.attrs
    table = X if record_of(model).schema.named else X.to_numpy()
    options, asked = read_options(options), Origin("r", origin["code"], origin["remark"])
    notes = options.pop("notes", None) or []
    settings = Settings(**options)
    write_report(model, table, given.y, read_path(path), given.groups, notes, settings, asked)


@entry
def validate(
    json: str, samples: Fields, absent_as_zero: Any, report: str | None, notes: Any, origin: Fields
) -> Fields:
    """``notes`` say what R did to the samples, and are for the page."""
    model, given = from_json(json), read_samples(samples)
    schema = record_of(model).schema
    X, y = match_columns(given, schema), match_classes(given.y, schema)
    path = None if report is None else check_path(read_path(report), "report")
    cohort = plspb.validate(model, X, y, groups=given.groups, absent_as_zero=absent_as_zero)
    if path:
        asked = Origin("r", origin["code"], origin["remark"])
        write_text(path, render_validation(cohort, [*notes, *cohort.notes], asked))
    return results.study(cohort)


@entry
def from_signs(signs: pd.DataFrame) -> Fields:
    return results.balances(plspb.Balances.from_signs(signs))


@entry
def from_parts(numerator: Any, denominator: Any) -> Fields:
    return results.balances(plspb.Balances.from_parts(numerator, denominator))


@entry
def balance_values(balances: Fields, samples: Fields) -> Matrix:
    return Matrix(make_balances(balances).transform(read_samples(samples).X))


@entry
def to_frame(balances: Fields) -> pd.DataFrame:
    return make_balances(balances).to_frame()


@entry
def to_partition(balances: Fields) -> Matrix:
    made = make_balances(balances)
    return Matrix(pd.DataFrame(made.to_partition(), columns=made.parts))


@entry
def tree(balances: Fields, n_balances: int, n_rows: int) -> Fields:
    return pictures.tree(make_balances(balances), n_balances, n_rows)


@entry
def in_classes(response: pd.DataFrame) -> pd.Series:
    return pictures.as_factor(response.iloc[:, 0])


@entry
def sum_to_rank(parts: pd.DataFrame, lineages: dict[str, str], rank: str) -> Fields:
    return taxonomy.sum_to_rank(parts, lineages or {}, rank)


@entry
def coordinates(kind: str, x: pd.DataFrame) -> Matrix:
    return Matrix(pd.DataFrame(getattr(plspb, kind)(x), index=x.index))


@entry
def may_be_long(names: list[str]) -> bool:
    return long_columns.may_be_long(names)


@entry
def is_long(frame: pd.DataFrame) -> bool:
    return long_columns.is_long(frame.reset_index(drop=True))


@entry
def read_table(path: Any, metadata: Any, options: Fields) -> Fields:
    if isinstance(options.get("taxonomy"), str):
        options["taxonomy"] = read_path(options["taxonomy"])
    source, metadata = _as_source(path), _as_source(metadata)
    return results.table(plspb.read_table(source, metadata=metadata, **read_options(options)))


def _as_source(given: Any) -> Any:
    """A path or a data frame. R's row numbers are not sample ids."""
    if isinstance(given, str):
        return read_path(given)
    numbered = given is not None and list(given.index) == [*map(str, range(1, len(given) + 1))]
    return given.reset_index(drop=True) if numbered else given


@entry
def make_markers(options: Fields) -> Fields:
    table = plspb.datasets.make_markers(**read_options(options))
    return results.table(table) | {"markers": table.markers, "covariance": Matrix(table.covariance)}
