"""Fitted estimators as versioned JSON. docs/model-format.md describes the fields."""

from __future__ import annotations

import json
import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.utils.validation import check_is_fitted

from plspb._core.balances import Balances
from plspb._core.contrasts import Contrasts
from plspb._data.covariates import Covariate
from plspb._data.dataset import Schema
from plspb._data.scale import Scale
from plspb._data.zeros import RULES, Replacement
from plspb._estimators.base import BalanceEstimator, CompositionEstimator
from plspb._estimators.linear import BalanceModel
from plspb._estimators.models import PLSPBClassifier, PLSPBRegressor
from plspb._estimators.response import label_array
from plspb._estimators.selbal import SelbalClassifier, SelbalRegressor
from plspb._estimators.transformers import PCAPB, PLSPB
from plspb._estimators.zero_replacer import ZeroReplacer
from plspb._files.write import write_text
from plspb._selection.crossval import Evidence
from plspb._selection.scheme import Design
from plspb._support.messages import notify
from plspb._version import __version__

FORMAT, FORMAT_VERSION = "plspb-model", 1
ESTIMATORS: dict[str, Any] = {
    kind.__name__: kind
    for kind in (
        PLSPB,
        PCAPB,
        PLSPBRegressor,
        PLSPBClassifier,
        SelbalRegressor,
        SelbalClassifier,
        ZeroReplacer,
    )
}


def save(model: Any, path: str | os.PathLike[str]) -> None:
    """Write a fitted estimator as JSON, with all that prediction and `summary` need.

    The file holds no samples and no code. It is replaced whole or not at all.

    Parameters
    ----------
    model : any fitted estimator of this package
    path : path
    """
    write_text(path, to_json(model))


def load(path: str | os.PathLike[str]) -> Any:
    """Read an estimator that `save`, ``plspb fit --out`` or R's ``save_model`` wrote.

    Parameters
    ----------
    path : path
    """
    return from_json(Path(path).read_bytes(), os.fspath(path))


def to_json(model: Any) -> str:
    if ESTIMATORS.get(type(model).__name__) is not type(model):
        raise ValueError(
            f"Only {', '.join(ESTIMATORS)} can be saved, not {type(model).__name__}. "
            "Save a pipeline's steps one by one."
        )
    check_is_fitted(model)
    content = {
        "estimator": type(model).__name__,
        "options": _options(model),
        **_table_fields(model),
        **(_balance_fields(model.balances_) if isinstance(model, BalanceEstimator) else {}),
        **(_model_fields(model) if isinstance(model, BalanceModel) else {}),
    }
    head = {"format": FORMAT, "format_version": FORMAT_VERSION, "plspb_version": __version__}
    fields = (f" {json.dumps(key)}: {_dump(value)}" for key, value in (head | content).items())
    return "{\n" + ",\n".join(fields) + "\n}\n"


def from_json(text: str | bytes, source: str = "The model") -> Any:
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        problem = f"it is not valid JSON: {error}"
        raise ValueError(_damaged(f"{source} is damaged or is no model", problem)) from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise ValueError(f"{source} is not a plspb model. Give the model.json that a fit wrote.")
    version = content.get("format_version")
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise ValueError(
            f"{source} has format version {version}, and plspb {__version__} reads up to "
            f"version {FORMAT_VERSION}. Upgrade to a newer plspb."
        )
    try:
        _require(version == FORMAT_VERSION, "format_version")
        return _restore(content)
    except KeyError as error:
        raise ValueError(
            _damaged(f"{source} is damaged", f"{error} is missing or unknown")
        ) from None
    except (ValueError, TypeError, IndexError, AttributeError, OverflowError) as error:
        raise ValueError(_damaged(f"{source} is damaged", error)) from None


def _damaged(verdict: str, problem: object) -> str:
    return f"{verdict} ({problem}). Give a whole model.json, or fit the model again."


def _dump(value: Any) -> str:
    return json.dumps(value, default=_plain, allow_nan=False, ensure_ascii=False)


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    raise ValueError(f"{value!r} cannot be saved. Use text or numbers for labels and levels.")


def _options(model: Any) -> dict[str, Any]:
    options: dict[str, Any] = model.get_params(deep=False)
    if hasattr(limits := options["detection_limits"], "items"):
        options["detection_limits"] = list(limits.items())  # JSON keys could only be text
    for name in ("cv", "random_state"):
        if not isinstance(options.get(name), int | np.integer | None):
            options[name] = model._design.n_folds if name == "cv" else None
            notify([f"{name} is an object and was saved as {options[name]}; only a refit uses it."])
    return options


def _table_fields(model: CompositionEstimator) -> dict[str, Any]:
    schema = model._schema
    return {
        "n_samples": model.n_samples_,
        "columns": schema.columns,
        "named": schema.named,
        "covariates": [asdict(covariate) for covariate in schema.covariates],
        "response": schema.response,
        "classes": schema.classes,
        "scale": asdict(schema.scale),
        "replacement": asdict(model._replacement),
        "zeros_announced": model._announced,
        "notes": model.notes_,
    }


def _balance_fields(balances: Balances) -> dict[str, Any]:
    return {"balances": asdict(balances._contrasts) | {"strength": balances.strength}}


def _model_fields(model: BalanceModel) -> dict[str, Any]:
    slopes = np.hstack([np.atleast_2d(c) for c in (model.covariate_coef_, model.balance_coef_)])
    intercept = np.atleast_1d(model.intercept_)
    fields: dict[str, Any] = {"intercept": intercept, "slopes": slopes, "validation": None}
    fields["class_means"] = model._class_means
    if model._evidence and model._design:
        fields["validation"] = {
            "curve": model.cv_results_.to_dict("list"),
            "evidence": asdict(model._evidence),
            "design": asdict(model._design),
        }
    if hasattr(model, "order_"):
        fields["selection"] = {"order": model.order_, "accuracy": model.accuracy_}
    return fields


def _restore(content: dict[str, Any]) -> Any:
    options = content["options"]
    if isinstance(options["detection_limits"], list):
        options["detection_limits"] = dict(options["detection_limits"])
    model = ESTIMATORS[content["estimator"]](**options)
    schema = _restore_schema(content)
    replacement = _restore_replacement(content["replacement"], len(schema.parts))
    model._adopt(schema, replacement, int(content["n_samples"]), content["zeros_announced"])
    model.notes_ = list(content["notes"])
    if isinstance(model, BalanceEstimator):
        model._search()
        model.balances_ = _restore_balances(content["balances"], schema, replacement)
        model.n_balances_ = len(model.balances_)
    if isinstance(model, BalanceModel):
        _restore_model(model, content)
    return model


def _restore_schema(content: dict[str, Any]) -> Schema:
    columns = pd.Index(content["columns"])
    _require(columns.is_unique, "columns")
    covariates = [Covariate(**fields) for fields in content["covariates"]]
    parts = columns.drop([covariate.column for covariate in covariates])
    classes = None if content["classes"] is None else label_array(content["classes"])
    scale = Scale(**content["scale"])
    _numbers([scale.lowest, scale.highest], (2,), "scale")
    return Schema(columns, content["named"], parts, covariates, scale, content["response"], classes)


def _restore_replacement(fields: dict[str, Any], n_parts: int) -> Replacement:
    rule, kept = fields["rule"], _positions(fields["kept"], n_parts, "kept")
    fill = _numbers(fields["fill"], kept.shape, "fill")
    shares = _numbers(fields["shares"], kept.shape if rule == "bayes" else (0,), "shares")
    positive = (fill > 0).all() and (shares > 0).all() and (np.diff(kept) > 0).all()
    _require(rule in RULES and positive, "replacement")
    return Replacement(rule, kept, fill, shares)


def _restore_balances(fields: dict[str, Any], schema: Schema, zeros: Replacement) -> Balances:
    order = _positions(fields["order"], len(schema.parts), "order")
    edges = _positions(fields["edges"], len(order) + 1, "edges")
    sign = _numbers(fields["sign"], edges.shape[1:], "sign")
    sound = len(edges) == 3 and (np.diff(edges, axis=0) > 0).all() and (abs(sign) == 1).all()
    _require(sound and order.ndim == 1 and np.isin(order, zeros.kept).all(), "balances")
    strength = _numbers(fields["strength"], sign.shape, "strength")
    return Balances(Contrasts(order, edges, sign.astype(np.intp)), schema.parts, strength)


def _restore_model(model: BalanceModel, content: dict[str, Any]) -> None:
    schema, validation = model._schema, content["validation"]
    n_classes = 0 if schema.classes is None else len(schema.classes)
    _require((n_classes > 1) == (model._task == "classification"), "classes")
    shape = n_classes if n_classes > 2 else 1, len(schema.terms) + model.n_balances_
    intercept = _numbers(content["intercept"], shape[:1], "intercept")
    model._keep_coefficients(intercept, _numbers(content["slopes"], shape, "slopes"))
    model._evidence = model._design = model._class_means = None
    if n_classes:
        means = content["class_means"]
        model._class_means = _numbers(means, (n_classes, model.n_balances_), "class_means")
    if validation is not None:
        model.cv_results_ = pd.DataFrame(validation["curve"])[["size", "error", "spread"]]
        model._evidence = Evidence(**{k: float(v) for k, v in validation["evidence"].items()})
        model._design = Design(**validation["design"])
    if isinstance(model, SelbalRegressor | SelbalClassifier):
        model.order_ = list(content["selection"]["order"])
        model.accuracy_ = np.array(content["selection"]["accuracy"], dtype=float)


def _numbers(value: Any, shape: tuple[int, ...], field: str) -> Any:
    array = np.array(value, dtype=float)
    _require(array.shape == shape and np.isfinite(array).all(), field)
    return array


def _positions(value: Any, limit: int, field: str) -> Any:
    array = np.array(value)
    _require(array.dtype.kind == "i" and ((array >= 0) & (array < limit)).all(), field)
    return array


def _require(sound: Any, field: str) -> None:
    if not sound:
        raise ValueError(f"its field {field!r} is out of shape or range")
