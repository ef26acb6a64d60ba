"""Fitted estimators, balances and the results of studies, as plain data for R."""

from __future__ import annotations

import warnings
from dataclasses import asdict, fields
from typing import Any

import numpy as np
import pandas as pd

from plspb._core.balances import Balances
from plspb._core.contrasts import weights
from plspb._core.metrics import LABELS, default_metric, likeliest
from plspb._estimators.base import BalanceEstimator
from plspb._estimators.linear import BalanceModel
from plspb._estimators.saved import to_json
from plspb._r.wire import Matrix, label
from plspb._r.wording import for_r
from plspb._support.messages import PLSPBWarning


def balances(value: Balances) -> dict[str, Any]:
    """Still sparse: the two sides are ``order[start:middle]`` and ``order[middle:stop]``."""
    contrasts = value._contrasts
    left, right = weights(*np.diff(contrasts.edges, axis=0))
    layout = dict(zip(("start", "middle", "stop"), contrasts.edges, strict=True))
    layout |= {"sign": contrasts.sign, "left": left, "right": right}
    return {
        "strength": pd.Series(value.strength, index=value.names),
        "parts": list(map(label, value.parts)),
        "order": contrasts.order + 1,
        "layout": pd.DataFrame(layout, index=value.names),
        "text": repr(value).replace("to_frame() lists all", "tidy() lists all"),
    }


def fitted(model: Any) -> dict[str, Any]:
    """All that a fitted estimator holds, with or without its samples."""
    schema = model._schema
    with warnings.catch_warnings():
        # R keeps its own list of folds, so the file's lack of it is no news yet.
        warnings.simplefilter("ignore", PLSPBWarning)
        saved = to_json(model)
    content = {
        "json": saved,
        "n_samples": model.n_samples_,
        "parts": list(map(label, schema.parts)),
        "columns": list(map(label, schema.columns)),
        "named": schema.named,
        "response": schema.response,
        "classes": None if schema.classes is None else list(map(label, schema.classes)),
        "notes": list(map(for_r, model.notes_)),
    }
    if isinstance(model, BalanceEstimator):
        content |= {"balances": balances(model.balances_), "n_balances": model.n_balances_}
    return content | (_model(model) if isinstance(model, BalanceModel) else {})


def training_predictions(model: Any, X: pd.DataFrame, y: pd.Series) -> dict[str, Any]:
    """A residual of a class is its indicator less its probability."""
    if model._schema.classes is None:
        predicted = pd.Series(model.predict(X), index=X.index)
        return {"fitted.values": predicted, "residuals": y.astype(float) - predicted}
    probabilities = pd.DataFrame(model.predict_proba(X), index=X.index, columns=model.classes_)
    residuals = np.equal.outer(y.to_numpy(dtype=object), model.classes_) - probabilities
    classes = model.classes_[likeliest(probabilities.to_numpy())]
    return {
        "fitted.values": pd.Series(map(label, classes), index=X.index),
        "residuals": residuals.iloc[:, 1] if len(model.classes_) == 2 else Matrix(residuals),
    }


def spec(model: Any) -> dict[str, Any]:
    """The inverse of `inputs.make_estimator`."""
    kind, options = type(model).__name__, model.get_params()
    options.pop("covariates", None)
    if isinstance(limits := options["detection_limits"], dict):
        options["detection_limits"] = pd.Series(limits, dtype=float)
    if isinstance(model, BalanceModel):
        kind = kind.removesuffix("Regressor").removesuffix("Classifier") + " model"
        options["task"] = model._task
    return {"kind": kind, "options": options}


def study(result: Any) -> dict[str, Any]:
    """The public fields of a study's result, and how it prints."""
    content = {f.name: getattr(result, f.name) for f in fields(result) if f.name[0] != "_"}
    if "notes" in content:
        content["notes"] = list(map(for_r, content["notes"]))
    if "metric" in content:
        content["metric_label"] = LABELS[content["metric"]]
    if hasattr(result, "summary"):
        content["summary"] = result.summary()
    for name in ("inclusion", "probabilities"):
        if content.get(name) is not None:
            content[name] = Matrix(content[name])
    return content | {"text": repr(result)}


def table(value: Any) -> dict[str, Any]:
    limits = value.detection_limits
    return {
        "x": Matrix(value.X.astype(float)),
        "y": value.y,
        "response": None if value.y is None else value.y.name,
        "metadata": value.metadata.rename(index=label),
        "detection_limits": pd.Series(limits) if limits else None,
        "lineages": pd.Series(value.lineages) if value.lineages else None,
        "notes": list(map(for_r, value.notes)),
    }


def _model(model: Any) -> dict[str, Any]:
    metric, evidence = default_metric(model._schema.classes is not None), model._evidence
    content = {
        "coefficients": _coefficients(model, "balances"),
        "part_coefficients": _coefficients(model, "parts"),
        "cv_results": getattr(model, "cv_results_", None),
        "metric": metric,
        "metric_label": LABELS[metric],
        "evidence": evidence and asdict(evidence) | {"verdict": evidence.verdict},
        "text": model.summary(max_parts=8),
    }
    if hasattr(model, "order_"):
        content |= {"order": list(map(label, model.order_)), "accuracy": model.accuracy_}
    return content


def _coefficients(model: Any, of: str) -> Any:
    terms = model.coefficients(of)
    terms.index = ["(Intercept)", *terms.index[1:]]
    return terms.iloc[:, 0] if terms.shape[1] == 1 else Matrix(terms)
