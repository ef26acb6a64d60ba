"""The record of a fit as plain data, and back. docs/model-format.md describes the fields."""

from dataclasses import asdict
from typing import Any, get_args

import numpy as np
import pandas as pd

from plspb._checks.base import Check
from plspb._core.contrasts import Contrasts
from plspb._data.covariates import Covariate
from plspb._data.options import TableOptions
from plspb._data.outliers import Screening
from plspb._data.scale import Scale
from plspb._data.schema import Schema
from plspb._data.zeros import RULES, Replacement
from plspb._designs.choose import DesignRequest
from plspb._markers.table import MarkerList
from plspb._model.options import Options
from plspb._model.record import FittedBalances, FittedModel, FittedZeros
from plspb._selection.assessment import Assessment, Measure
from plspb._selection.crossval import Curve
from plspb._selection.plan import FoldPlan
from plspb._selection.size import Validation
from plspb._selection.verdict import Evidence
from plspb._support.arguments import options_from
from plspb._support.wording import Front, phrase, spell
from plspb._tasks.base import Task, find_metric
from plspb._tasks.classification import Classification
from plspb._tasks.cox import Hazard
from plspb._tasks.regression import Regression
from plspb._tasks.response import Classes, Response, TimeToEvent
from plspb._tasks.survival import Survival

Fields = dict[str, Any]


def fields_of(record: FittedZeros) -> Fields:
    schema = record.schema
    fields = {
        "n_samples": record.n_samples,
        "columns": schema.columns,
        "named": schema.named,
        "covariates": [asdict(covariate) for covariate in schema.covariates],
        "response": schema.task.response.label,
        "classes": schema.task.response.classes,
        "positive": getattr(schema.task.response, "positive", None),
        "survival": getattr(schema.task.response, "names", None),
        "labels": schema.labels,
        "design_columns": schema.design_columns,
        "window": schema.design.window,
        "scale": asdict(schema.scale),
        "replacement": asdict(record.replacement),
        "zeros_announced": record.zeros_announced,
        "notes": [*map(_said, record.notes)],
    }
    if isinstance(record, FittedBalances):
        fields["balances"] = asdict(record.contrasts) | {"strength": record.strength}
        fields["n_groups"] = record.n_groups
        fields["outlier_scores"] = _outlier_fields(record.outlier_scores)
    if isinstance(record, FittedModel):
        fields |= {"intercept": record.intercept, "slopes": record.slopes}
        fields["validation"] = record.validation and _validation_fields(record.validation)
        fields |= {"class_means": record.class_means, "bounds": record.bounds}
        fields |= {"tally": record.tally, "checks": [*map(_check_fields, record.checks)]}
        fields["stand_ins"] = list(record.stand_ins.items())  # JSON keys could only be text
        fields["hazard"] = record.hazard and record.hazard._asdict()
        fields["markers"] = record.markers and record.markers._asdict()
        fields["ranking"] = record.ranking
        if record.steps:
            fields["selection"] = dict(zip(("order", "accuracy"), record.steps, strict=True))
    return fields


def _validation_fields(validation: Validation) -> Fields:
    return {
        "curve": validation.curve.to_frame().to_dict("list"),
        "plain": validation.plain and validation.plain.to_frame().to_dict("list"),
        "metric": validation.metric.name,
        "size": validation.size,
        "design": asdict(validation.plan),
        "tested": validation.tested and asdict(validation.tested),
        "shrinkage": validation.shrinkage,
        "alone": validation.alone,
        "assessment": validation.assessment and asdict(validation.assessment),
    }


def _outlier_fields(scores: pd.DataFrame | None) -> Fields | None:
    if scores is None:
        return None
    ids = [own if isinstance(own, int | str) else str(own) for own in scores.index.tolist()]
    return {"sample": ids, **scores.to_dict("list")}


def _check_fields(check: Check) -> Fields:
    return asdict(check) | {"message": _said(check.message)}


def _said(message: str) -> str | dict[str, str]:
    """As each front spells it, where they differ."""
    spelled = {front: spell(message, front) for front in get_args(Front)}
    return spelled if len(set(spelled.values())) > 1 else str(message)


def _read_said(said: str | dict[str, str]) -> str:
    return said if isinstance(said, str) else phrase(**said)


def read_zeros(content: Fields, options: TableOptions) -> FittedZeros:
    columns = pd.Index(content["columns"])
    require(columns.is_unique, "columns")
    covariates = [*map(_read_covariate, content["covariates"])]
    of_design = dict(content["design_columns"])
    parts = columns.drop([*(covariate.column for covariate in covariates), *of_design.values()])
    task = _read_task(content).with_robust_measures() if options.robust else _read_task(content)
    design = options_from(DesignRequest, options).restore(content)
    if design.window is not None:
        require(np.diff(_numbers(design.window, (2,), "window")) >= 0, "window")
    scale = Scale(**content["scale"])
    _numbers([scale.lowest, scale.highest], (2,), "scale")
    _numbers(scale.shares, (len(parts),), "scale")
    labels, adjust_total = dict(content["labels"]), bool(options.adjust_total)
    named = content["named"]
    return FittedZeros(
        Schema(
            columns, named, parts, covariates, scale, task, design, adjust_total, labels, of_design
        ),
        int(content["n_samples"]),
        _read_replacement(content["replacement"], len(parts)),
        options.missing,
        content["zeros_announced"],
        [*map(_read_said, content["notes"])],
    )


def _read_covariate(fields: Fields) -> Covariate:
    covariate = Covariate(**fields)
    if covariate.knots is not None:
        knots = _numbers(covariate.knots, (len(covariate.knots),), "knots")
        require((np.diff(knots) > 0).all(), "knots")
    if covariate.known is not None:
        _positions(covariate.known, len(covariate.levels or ()), "known")
    return covariate


def _read_task(content: Fields) -> Task:
    response, classes, positive = content["response"], content["classes"], content["positive"]
    if content["survival"] is not None:
        return Survival(TimeToEvent(names=tuple(map(str, content["survival"]))))
    if classes is None:
        return Regression(Response(response))
    require(positive is None or positive in classes, "positive")
    return Classification(Classes(response, list(classes), positive))


def read_balances(content: Fields, zeros: FittedZeros, options: Options) -> FittedBalances:
    fields, checked = content["balances"], content.get("validation")
    order = _positions(fields["order"], len(zeros.schema.parts), "order")
    edges = _positions(fields["edges"], len(order) + 1, "edges")
    sign = _numbers(fields["sign"], edges.shape[1:], "sign")
    sound = len(edges) == 3 and (np.diff(edges, axis=0) > 0).all() and (abs(sign) == 1).all()
    require(sound and order.ndim == 1 and np.isin(order, zeros.replacement.kept).all(), "balances")
    steps = content["selection"] if options.search.sole_balance else None
    return FittedBalances(
        **vars(zeros),
        options=options,
        contrasts=Contrasts(order, edges, sign.astype(np.intp)),
        strength=_numbers(fields["strength"], sign.shape, "strength"),
        steps=steps and (list(steps["order"]), np.array(steps["accuracy"], dtype=float)),
        validation=None if checked is None else _read_validation(checked, zeros.task),
        n_groups=content["n_groups"],
        outlier_scores=_read_outliers(content["outlier_scores"], bool(options.table.robust)),
    )


def read_model(content: Fields, found: FittedBalances) -> FittedModel:
    task, size = found.task, len(found.contrasts)
    require(isinstance(task, type(found.options.response)), "classes")
    require("validation" in content, "validation")
    n_scores, means = len(task.response.scores(np.zeros(task.response.n_outputs))), None
    if task.response.classes is not None:
        means = _numbers(content["class_means"], (task.response.n_outputs, size), "class_means")
    n_terms, bounds = len(found.schema.terms) + size, content["bounds"]
    return FittedModel(
        **vars(found),
        intercept=_numbers(content["intercept"], (n_scores,), "intercept"),
        slopes=_numbers(content["slopes"], (n_scores, n_terms), "slopes"),
        class_means=means,
        bounds=None if bounds is None else _numbers(bounds, (2, n_terms), "bounds"),
        stand_ins=dict(content["stand_ins"]),
        tally=[*map(int, content["tally"])],
        checks=[Check(**c | {"message": _read_said(c["message"])}) for c in content["checks"]],
        hazard=_read_hazard(content["hazard"]) if isinstance(task, Survival) else None,
        markers=content["markers"] and _read_markers(content["markers"], found.schema.parts),
        ranking=_read_ranking(content["ranking"], found),
    )


def _read_markers(fields: Fields, parts: pd.Index) -> MarkerList:
    markers = MarkerList(**fields)
    _numbers(markers.effects, (len(markers.names),), "markers")
    require(set(markers.names) <= set(parts) and markers.n_judged >= len(markers.names), "markers")
    return markers


def _read_ranking(ranking: list[int], found: FittedBalances) -> list[int]:
    require(ranking == [] or sorted(ranking) == found.used.tolist(), "ranking")
    return ranking


def _read_hazard(fields: Fields) -> Hazard:
    shape = (len(fields["times"]),)
    times, cumulative = (
        _numbers(fields[name], shape, "hazard") for name in ("times", "cumulative")
    )
    rising = (np.diff(times) > 0).all() and (np.diff(cumulative, prepend=0) >= 0).all()
    require(len(times) and rising, "hazard")
    return Hazard(times, cumulative, float(fields["end"]), fields["proportional"])


def _read_outliers(fields: Fields | None, robust: bool) -> pd.DataFrame | None:
    require((fields is not None) == robust, "outlier_scores")
    if fields is None:
        return None
    distance, residual, aside = (
        _numbers(fields[name], (len(fields["sample"]),), "outlier_scores")
        for name in Screening._fields
    )
    return Screening(distance, residual, aside.astype(bool)).to_frame(pd.Index(fields["sample"]))


def _read_curve(fields: Fields) -> Curve:
    table = pd.DataFrame(fields)
    return Curve(*(table[name].to_numpy() for name in ("size", "error", "spread")))


def _read_validation(fields: Fields, task: Task) -> Validation:
    return Validation(
        _read_curve(fields["curve"]),
        find_metric(task, fields["metric"]),
        int(fields["size"]),
        FoldPlan(**fields["design"]),
        float(fields["shrinkage"]),
        _read_assessment(fields["assessment"]),
        tuple(map(float, fields["alone"])),
        _read_curve(fields["plain"]) if fields["plain"] else None,
        fields["tested"] and FoldPlan(**fields["tested"]),
    )


def _read_assessment(fields: Fields) -> Assessment:
    require(fields["measures"], "measures")
    evidence = fields["evidence"]
    require(all(isinstance(value, int | float) for value in evidence.values()), "evidence")
    return Assessment(
        Evidence(**evidence),
        [
            Measure(**m | {"interval": m["interval"] and tuple(m["interval"])})
            for m in fields["measures"]
        ],
        fields["challenged"] and _read_assessment(fields["challenged"]),
        str(fields["condition"]),
    )


def _read_replacement(fields: Fields, n_parts: int) -> Replacement:
    rule, kept = fields["rule"], _positions(fields["kept"], n_parts, "kept")
    fill = _numbers(fields["fill"], kept.shape, "fill")
    shares = _numbers(fields["shares"], kept.shape if rule == "bayes" else (0,), "shares")
    positive = (fill > 0).all() and (shares > 0).all() and (np.diff(kept) > 0).all()
    require(rule in RULES and positive, "replacement")
    relative, typical = (
        _numbers(fields[name], kept.shape if fields[name] else (0,), name)
        for name in ("relative", "typical")
    )
    return Replacement(rule, kept, fill, shares, relative.astype(bool), typical)


def _numbers(value: Any, shape: tuple[int, ...], field: str) -> Any:
    array = np.array(value, dtype=float)
    require(array.shape == shape and np.isfinite(array).all(), field)
    return array


def _positions(value: Any, limit: int, field: str) -> Any:
    array = np.array(value)
    require(array.dtype.kind == "i" and ((array >= 0) & (array < limit)).all(), field)
    return array


def require(sound: Any, field: str) -> None:
    if not sound:
        raise ValueError(f"its field {field!r} is out of shape or range")
