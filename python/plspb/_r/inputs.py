"""R's samples, options and estimators as the objects that the Python functions take."""

import os
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from sklearn.model_selection import LeaveOneGroupOut

from plspb._core.balances import Balances
from plspb._core.contrasts import Contrasts
from plspb._data.new_samples import MISSING_PARTS_REMEDY
from plspb._data.schema import Schema
from plspb._designs.choose import COLUMNS
from plspb._r.wire import label
from plspb._saving import ESTIMATORS
from plspb._support.arguments import check_choice
from plspb._support.carried import Carried, carry_metadata
from plspb._support.events import is_survival, survival_table
from plspb._support.frames import select_columns, sorted_levels
from plspb._support.messages import listing, notify
from plspb._tasks.infer import TASKS, infer_task, refuse_class_options

# R has one function where Python has a class for each task.
MODELS = ("PLSPB model", "Selbal model")
_SUFFIXES = {"classification": "Classifier", "survival": "Survival"}
_FOR_CLASSES = [("classes", None), ("positive", None), ("calibrate", True), ("accuracy", "AUC")]
_REAL = ("pseudocount", "min_prevalence", "detection_limits", "fraction")


@dataclass(frozen=True, eq=False)
class Given:
    """``X`` holds the parts, the covariates, and the columns of the design that are `named`."""

    X: pd.DataFrame
    y: pd.Series | pd.DataFrame | None
    covariates: list[str] | None = None
    design: dict[str, pd.Series] = field(default_factory=dict)  # by the option that gives each

    @property
    def groups(self) -> pd.Series | None:
        return self.design.get("groups")

    @property
    def named(self) -> dict[str, str]:
        """The options that name a column of X. Only trajectories keep their groups there."""
        names = {role: own.name for role, own in self.design.items()}
        if "sampled_at" not in names:
            names.pop("groups", None)
        return names


class LeaveOneOut:
    """R's ``cv = "loo"``: each sample in turn, or each group. It also works on a subsample."""

    def split(self, X: Any, y: Any, groups: Any) -> Any:
        return LeaveOneGroupOut().split(X, groups=np.arange(len(X)) if groups is None else groups)


def read_samples(samples: dict[str, Any]) -> Given:
    X, covariates = samples["parts"], samples["covariates"]
    if covariates is not None:
        X = pd.concat([X, covariates], axis=1)
    y = _response(samples["y"])
    adjusted = None if covariates is None else list(covariates)
    design = {role: _column(own) for role, own in (samples["design"] or {}).items()}
    given = Given(X, y, adjusted, design)
    for role, name in given.named.items():
        _add_column(X, name, design[role], COLUMNS[role])
    for name in ("detection_limits", "detected_range"):
        if samples[name]:
            X.attrs[name] = samples[name]
    for name in ("labels", "lineages"):
        if samples.get(name):
            X.attrs[name] = Carried(samples[name])
    if samples["metadata"] is not None:
        X.attrs["metadata"] = carry_metadata(samples["metadata"])
    return given


def _add_column(X: pd.DataFrame, name: str, values: pd.Series, what: str) -> None:
    """It may be there already, as a covariate."""
    if name not in X:
        X[name] = values.array
    elif list(map(label, X[name])) != list(map(label, values)):
        raise ValueError(f"The {what} {name!r} has the name of another column. Rename one of them.")


def match_columns(given: Given, schema: Schema) -> pd.DataFrame:
    """R knows labels as text only; a model fitted in Python may have numbers."""
    X, names = given.X.copy(deep=False), pd.Index(map(label, schema.columns))
    for role in schema.design_columns.keys() & given.design.keys():
        X[label(schema.design_columns[role])] = given.design[role].array
    # A model without names needs every column; one with names says itself which it lacks.
    wanted = names.isin(X.columns) | (not schema.named)
    X = select_columns(X, names[wanted], MISSING_PARTS_REMEDY)
    X = X.set_axis(schema.columns[wanted], axis=1)
    for covariate in schema.covariates:
        if covariate.levels is not None and covariate.column in X:
            levels = {label(v): v for v in covariate.levels if not isinstance(v, str)}
            if levels:
                values = [levels.get(label(value), value) for value in X[covariate.column]]
                X[covariate.column] = pd.Series(values, index=X.index, dtype=object)
    return X


def match_classes(y: Any, schema: Schema) -> Any:
    """A response with its classes as the model has them, which may be numbers or booleans."""
    if (classes := schema.task.response.classes) is None or not isinstance(y, pd.Series):
        return y
    known = {label(own): own for own in classes.tolist()}
    return pd.Series([known.get(label(own), own) for own in y], y.index, name=y.name)


def read_options(options: dict[str, Any] | None) -> dict[str, Any]:
    """R writes whole numbers as doubles, and counts rows from 1."""
    read = {k: v if k in _REAL else _whole(v) for k, v in (options or {}).items()}
    if isinstance(read.get("cv"), list):
        read["cv"] = [tuple(np.atleast_1d(rows) - 1 for rows in fold) for fold in read["cv"]]
    elif read.get("cv") == "loo":
        read["cv"] = LeaveOneOut()
    if read.get("classes") is not None:
        read["classes"] = np.atleast_1d(read["classes"]).tolist()
    return read


def make_estimator(spec: dict[str, Any], given: Given | None = None) -> Any:
    """An unfitted estimator. The samples give it its covariates, design, task and classes."""
    kind, options = spec["kind"], read_options(spec["options"])
    y = None if given is None else given.y
    task = _task_of(options, y)
    if kind in MODELS:
        check_choice("task", options.get("task", "auto"), TASKS)
        search = kind.split()[0]
        kind = search + _SUFFIXES.get(task, "Regressor")
        if kind not in ESTIMATORS:
            raise ValueError(f"{search.lower()} has no model for {task}. Use plspb().")
        options.pop("task", None)
        if task != "classification":
            options = {k: v for k, v in options.items() if (k, v) not in _FOR_CLASSES}
    takes_response = kind not in ("PCAPB", "ZeroReplacer")
    if task == "classification" and takes_response and isinstance(y, pd.Series):
        options["classes"] = _class_order(y, options.get("classes"))
        if isinstance(options.get("positive"), bool):  # a logical response came as a factor
            options["positive"] = label(options["positive"])
    if given is not None:
        if given.covariates:
            options["covariates"] = given.covariates
        options |= given.named
    known = ESTIMATORS[kind]().get_params()
    if unknown := [name for name in options if name not in known]:
        raise ValueError(f"No option here is named {listing(unknown)}. See {listing(known, 20)}.")
    return ESTIMATORS[kind](**options)


def _task_of(options: dict[str, Any], y: pd.Series | pd.DataFrame | None) -> str:
    task: str = options.get("task", "auto")
    for_classes = {name: options.get(name) for name in ("classes", "positive")}
    if task == "survival" or (task == "auto" and is_survival(y)):
        refuse_class_options(for_classes)
        return "survival"
    if any(value is not None for value in for_classes.values()):
        return "classification"
    return task if y is None else read_task(y, task)


def read_task(y: pd.Series | pd.DataFrame, task: str) -> str:
    found = infer_task(y, task)
    if task == "auto" and found == "regression" and y.dtype.kind == "O":
        notify(["The response is text, and was read as numbers. For classes, make it a factor."])
    return found


def make_balances(balances: dict[str, Any]) -> Balances:
    """The inverse of `results.balances`."""
    layout = balances["layout"]
    edges = layout[["start", "middle", "stop"]].to_numpy(dtype=np.intp).T
    order = np.array(balances["order"], dtype=np.intp) - 1
    contrasts = Contrasts(order, edges, layout["sign"].to_numpy(dtype=np.intp))
    return Balances(contrasts, pd.Index(balances["parts"]), None, list(layout.index))


def make_methods(methods: list[dict[str, Any]], given: Given | None) -> list[tuple[str, Any]]:
    """Each is a name, a set of balances, or the options of a model."""
    # Covariates and the design belong to the comparison as a whole.
    bare = None if given is None else Given(given.X, given.y)

    def make(method: Any) -> Any:
        if isinstance(method, str):
            return method
        return make_balances(method) if "layout" in method else make_estimator(method, bare)

    return [(entry["name"], make(entry["method"])) for entry in methods]


def read_path(text: str) -> str:
    """Under a C locale, Python can open a non-ASCII name only by its UTF-8 bytes."""
    try:
        os.fsencode(text)
    except UnicodeEncodeError:
        return os.fsdecode(text.encode())
    return text


def _response(frame: pd.DataFrame | None) -> pd.Series | pd.DataFrame | None:
    if frame is None or frame.shape[1] == 1:
        return _column(frame)
    return survival_table(frame.iloc[:, 0], frame.iloc[:, 1])


def _column(frame: pd.DataFrame | None) -> pd.Series | None:
    return None if frame is None else frame.iloc[:, 0].rename(frame.columns[0] or None)


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _class_order(y: pd.Series, asked: list[Any] | None) -> list[Any] | None:
    """The classes as asked for, or else a factor's levels that are in use."""
    levels = sorted_levels(y.dropna())
    if asked is None:
        return list(map(str, levels)) if isinstance(y.dtype, pd.CategoricalDtype) else None
    by_label = {label(level): level for level in levels}
    return [by_label.get(label(name), name) for name in asked]
