"""Fitted estimators, balances and the results of studies, as plain data for R."""

import warnings
from collections.abc import Iterable
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd

from plspb._checks.base import Check
from plspb._core.balances import Balances, contrasts_of, overview
from plspb._core.contrasts import weights
from plspb._data.dataset import Dataset
from plspb._designs.choose import COLUMNS
from plspb._estimators.base import record_of
from plspb._estimators.linear import BalanceModel
from plspb._model.record import FittedBalances, FittedModel, FittedZeros
from plspb._r.inputs import MODELS
from plspb._r.training import strongest_first
from plspb._r.wire import Matrix, label
from plspb._saving import to_json
from plspb._selection.assessment import Assessment
from plspb._selection.size import Validation
from plspb._studies.markers import Markers
from plspb._studies.result import describe
from plspb._support.deviations import FAR, MISFIT
from plspb._support.messages import PLSPBWarning
from plspb._support.wording import spell
from plspb._tasks.infer import METRICS
from plspb._words.summary import BY_CORRELATION, summarise
from plspb.plots._names import measure_label


def balances(
    value: Balances, labels: dict[str, str] | None = None, r: pd.Series | None = None
) -> dict[str, Any]:
    """Still sparse: the two sides are ``order[start:middle]`` and ``order[middle:stop]``."""
    contrasts = contrasts_of(value)
    left, right = weights(*np.diff(contrasts.edges, axis=0))
    layout = dict(zip(("start", "middle", "stop"), contrasts.edges, strict=True))
    layout |= {"sign": contrasts.sign, "left": left, "right": right}
    names = pd.Index([(labels or {}).get(part, part) for part in value.parts])
    labelled = Balances(contrasts, names, value.strength, value.names)
    parts = pd.Index(value.parts)
    text = spell(overview(labelled if r is None else strongest_first(labelled, parts, r)), "r")
    return {
        "strength": pd.Series(value.strength, index=value.names),
        "parts": _labels(value.parts),
        "order": contrasts.order + 1,
        "layout": pd.DataFrame(layout, index=value.names),
        "text": text if r is None else f"{text}\n{BY_CORRELATION}",
        "r": None if r is None else r.reindex(parts),
    }


def fitted(
    model: Any, labels: dict[str, str] | None = None, r: pd.Series | None = None
) -> dict[str, Any]:
    """All that a fitted estimator holds, with or without its samples."""
    record: FittedZeros = record_of(model)
    schema, task = record.schema, record.task
    classes, positive = task.response.classes, task.response.interest
    with warnings.catch_warnings():
        # R keeps a list of folds itself, so the warning that the file omits it does not apply.
        warnings.simplefilter("ignore", PLSPBWarning)
        saved = to_json(model)
    content = {
        "json": saved,
        "n_samples": record.n_samples,
        "parts": _labels(schema.parts),
        "columns": _labels(schema.columns),
        "covariates": _labels(schema.covariate_names),
        "design_columns": {role: label(own) for role, own in schema.design_columns.items()},
        "window": schema.design.window,
        "named": schema.named,
        "response": task.response.label,
        "response_columns": _labels(task.response.columns),
        "task": getattr(task, "kind", None),
        "paired": bool(getattr(model, "paired", False)),
        "classes": None if classes is None else _labels(classes),
        "positive": None if positive is None else label(positive),
        "notes": in_r(record.notes),
    }
    if isinstance(record, FittedBalances):
        content["balances"] = balances(record.balances, labels, r)
        content |= {"n_balances": len(record.contrasts), "n_groups": record.n_groups}
        if record.outlier_scores is not None:
            content["outliers"] = _labels(record.outliers)
            content["outlier_scores"] = record.outlier_scores.rename(index=label)
            content["outlier_limits"] = {"distance": FAR, "residual": MISFIT}
    return content | (_model(record) if isinstance(record, FittedModel) else {})


def training_predictions(model: FittedModel, data: Dataset, ids: pd.Index) -> dict[str, Any]:
    """In a model of trajectories, each row gets the values of its subject."""
    samples, task = data.samples, model.task
    forecast, rows = model.forecast(samples), samples.design.observations
    residuals = pd.DataFrame(task.residuals(forecast, samples.y)[rows], index=ids)
    predicted = pd.Series(task.response.predicted(forecast)[rows], index=ids)
    if task.response.classes is not None:
        predicted = predicted.map(label)
    if task.response.oriented:
        return {"fitted.values": predicted, "residuals": residuals[0]}
    by_class = Matrix(residuals.set_axis(task.response.classes, axis=1))
    return {"fitted.values": predicted, "residuals": by_class}


def spec(model: Any) -> dict[str, Any]:
    """The inverse of `inputs.make_estimator`."""
    kind, options = type(model).__name__, model.get_params()
    for name in ("covariates", *COLUMNS):  # R gives these with the samples
        options.pop(name, None)
    if isinstance(limits := options["detection_limits"], dict):
        options["detection_limits"] = pd.Series(limits, dtype=float)
    if isinstance(model, BalanceModel):
        kind = next(own for own in MODELS if kind.startswith(own.split()[0]))
        options["task"] = record_of(model).task.kind
    return {"kind": kind, "options": options}


def study(result: Any) -> dict[str, Any]:
    """The public fields of a study's result, and how it prints."""
    content = {f.name: getattr(result, f.name) for f in fields(result) if f.name[0] != "_"}
    if "notes" in content:
        content["notes"] = in_r(content["notes"])
    if "checks" in content:
        content["checks"] = _checks(content["checks"])
    if content.get("positive") is not None:
        content["positive"] = label(content["positive"])
    if "metric" in content:
        content["metric_label"] = getattr(result, "_label", METRICS[content["metric"]].error_label)
    if hasattr(result, "summary"):
        content["summary"] = result.summary()
    matrices = ["inclusion", "probabilities"]
    if isinstance(result, Markers):
        content |= {"found": _labels(result.found), "effect_label": result._label}
        content["response"] = result.observed.name
        matrices += ["values", "by_cohort"]
    elif content.get("by_cohort") is not None:
        content["cohort_label"] = measure_label(result.by_cohort["measure"].iloc[0])
    for name in matrices:
        if content.get(name) is not None:
            content[name] = Matrix(content[name])
    return content | {"text": describe(result, "r")}


def table(value: Any) -> dict[str, Any]:
    limits = value.detection_limits
    return {
        "x": Matrix(value.X.astype(float)),
        "y": value.y,
        "response": None if value.y is None else value.y.name,
        "metadata": value.metadata.rename(index=label),
        "carried": _labels(value.X.attrs.get("metadata", {}).get("columns", ())),
        "detection_limits": pd.Series(limits) if limits else None,
        "detected_range": value.X.attrs.get("detected_range") or None,
        "lineages": pd.Series(value.lineages) if value.lineages else None,
        "labels": pd.Series(value.labels) if value.labels else None,
        "notes": in_r(value.notes),
    }


def _model(model: FittedModel) -> dict[str, Any]:
    checked = model.validation
    # A robust fit has two metrics, and its column `error` is in the plain one.
    metric = checked.metric if checked and not checked.plain else model.task.metrics[0]
    content = {
        "coefficients": _coefficients(model, "balances"),
        "part_coefficients": _coefficients(model, "parts"),
        "cv_results": checked and checked.curve.beside(checked.plain),
        "metric": metric.name,
        "metric_label": metric.error_label,
        "evidence": checked and _evidence(model, checked),
        "verdict": model.verdict and model.verdict.level,
        "stand_ins": {label(p): [*map(label, o)] for p, o in model.stand_ins.items() if o} or None,
        "checks": _checks(model.checks),
        "measures": model.assessment and _measures(model.assessment),
        "markers": model.markers and _labels(model.markers.names),
        "hazard_ratios": model.hazard_ratios(),
        "proportional_hazards": model.proportional_hazards(),
        "text": summarise(model, 8, "r"),
    }
    if model.steps:
        content |= {"order": _labels(model.steps[0]), "accuracy": model.steps[1]}
    return content


def _evidence(model: FittedModel, checked: Validation) -> dict[str, Any]:
    """In the metric of the curve, at the size chosen."""
    curve = checked.curve.beside(checked.plain).set_index("size")
    at_size: dict[str, Any] = curve.loc[checked.size].to_dict() | {"baseline": curve["error"][0]}
    return at_size | {
        "z": model.assessment and model.assessment.evidence.z,
        "verdict": model.verdict and model.verdict.level,
    }


def _measures(assessment: Assessment) -> pd.DataFrame:
    rows = [(own.name, own.value, own.baseline) for own in assessment.measures]
    return pd.DataFrame(rows, columns=["measure", "model", "baseline"])


def _checks(checks: list[Check]) -> pd.DataFrame:
    rows = [(check.kind, spell(check.message, "r")) for check in checks]
    return pd.DataFrame(rows, columns=["kind", "message"])


def _labels(names: Iterable[Any]) -> list[str]:
    return list(map(label, names))


def in_r(notes: list[str]) -> list[str]:
    return [spell(note, "r") for note in notes]


def _coefficients(model: FittedModel, of: str) -> Any:
    terms = model.coefficients(of)
    terms.index = ["(Intercept)", *terms.index[1:]]
    return terms.iloc[:, 0] if terms.shape[1] == 1 else Matrix(terms)
