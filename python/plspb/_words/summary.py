"""A fitted model in words: first the answers, then the model."""

from collections.abc import Sequence

import pandas as pd

from plspb._data.schema import Schema
from plspb._model.record import FittedModel
from plspb._support.messages import count
from plspb._support.text import Text, figure, paragraph, sentences
from plspb._support.wording import Front, option, phrase, spell
from plspb._tasks.base import balance_score
from plspb._words import markers, tasks, verdict
from plspb._words.lists import describe_checks, describe_list, sections
from plspb._words.measures import describe_measures

_MANY_PARTS = 30
BY_CORRELATION = "Parts are in order of correlation with the response."
_TO_PUBLISH = phrase("nested_cv gives", r="nested_cross_validation() gives", cli="--out DIR adds")


def summarise(model: FittedModel, max_parts: int | None, front: Front = "python") -> Text:
    level = model.verdict.level if model.verdict else "unknown"
    return Text(
        sections(
            describe_verdict(model, front),
            markers.describe(model.markers, model.schema, level),
            describe_checks(model.checks, front),
            describe_model(model, max_parts, front),
            describe_hazard_ratios(model),
            describe_list("Notes:", model.notes, front),
        )
    )


def describe_verdict(model: FittedModel, front: Front, brief: bool = False) -> list[str]:
    """From the model's own folds."""
    if not (model.verdict and model.validation and model.assessment):
        return ["No verdict: the model was not cross-validated."]
    said = f"By {model.validation.tested or model.validation.plan}."
    if isinstance(model.options.size.n_balances, str):
        said += " The same samples chose the size, so this is a little optimistic: "
        said += _TO_PUBLISH + " the figure to publish."
    baseline = tasks.baseline(model.schema)
    return [
        paragraph(verdict.describe(model.verdict, model.schema, model.assessment)),
        *describe_measures(model.assessment, baseline, intervals=False, brief=brief),
        paragraph(spell(said, front), "  "),
    ]


def describe_model(model: FittedModel, max_parts: int | None, front: Front) -> list[str]:
    checked, chosen = model.validation, isinstance(model.options.size.n_balances, str)
    by = ""
    if checked and chosen and len(model.task.metrics) > 1:
        by = f" on the {checked.metric.label}"
    table = describe_table(model.schema, model.n_samples)
    if model.tally:
        table += f"; {tasks.tally(model.schema, model.tally)}"
    return [
        paragraph(f"{model.options.search.title} {tasks.description(model.schema)}"),
        paragraph(table),
        f"{count(len(model.contrasts), 'balance')}, {model.choice}{by}",
        _direction(model),
        *_balances(model, max_parts, front),
    ]


def describe_table(schema: Schema, n_samples: int) -> str:
    adjusted = f", adjusted for {schema.adjusted_for}" if schema.adjusted_for else ""
    return f"{count(n_samples, 'sample')}, {count(len(schema.parts), 'part')}{adjusted}"


def _direction(model: FittedModel) -> str:
    if model.task.response.oriented or model.class_means is None:
        return paragraph(tasks.direction(model.schema))
    means = pd.DataFrame(model.class_means.T, model.balances.names, model.task.response.classes)
    return f"The mean of each balance by class:\n{means.to_string(float_format=figure)}"


def _balances(model: FittedModel, max_parts: int | None, front: Front) -> list[str]:
    if model.options.search.is_short:
        lines = [line for i in range(len(model.contrasts)) for line in _formula(model, i)]
        among = _markers_among(model)
        return [*lines, paragraph(among)] if among else lines
    order = BY_CORRELATION if model.ranking else "Parts are in the table's order."
    said = sentences(
        order,
        "Those on one side have the same weight.",
        _markers_among(model),
        spell(suggest_short(model), front),
    )
    return [model.ranked.describe(max_parts=max_parts), paragraph(said)]


def _markers_among(model: FittedModel) -> str:
    """How many of the balances' parts are markers."""
    if model.markers is None:
        return ""
    n_used, n = len(model.used), int(model.schema.parts[model.used].isin(model.markers.names).sum())
    if n == n_used:
        return f"All {n_used:,} parts are markers."
    if n == 0:
        some = "none is a marker: they"
    elif n == 1:
        some = "1 is a marker; the rest"
    else:
        some = f"{n:,} are markers; the rest"
    return f"Of the {n_used:,} parts, {some} {markers.OTHERS}."


def suggest_short(model: FittedModel) -> str:
    search = model.options.search
    if len(model.used) <= _MANY_PARTS or search.sole_balance or search.is_short:
        return ""
    return "For shorter balances, give " + option("max_parts", 6) + "."


def describe_hazard_ratios(model: FittedModel) -> list[str]:
    if (ratios := model.hazard_ratios()) is None:
        return []
    columns = ["per unit", "per doubling of the ratio", "p, proportional hazards"]
    table = ratios.join(model.proportional_hazards()).set_axis(columns, axis=1)
    return [
        "Hazard ratios (too far from 1, as these samples chose the balances):",
        table.to_string(float_format=figure, na_rep="-", index_names=False),
    ]


def _formula(model: FittedModel, i: int) -> list[str]:
    """One short balance, with its slope and the substitutes for its parts."""
    written = formula(model.ranked.numerator(i), model.ranked.denominator(i))
    response, label = model.task.response, model.schema.labels
    slopes = response.sign * model.balance_slopes[:, i]
    facts = f"slope {figure(slopes[0])}"
    if len(slopes) > 1 and response.classes is not None:
        pairs = zip(slopes, response.classes, strict=True)
        facts = "slopes " + ", ".join(f"{figure(slope)} ({name})" for slope, name in pairs)
    if model.validation:
        score, alone = balance_score(model.task).label, figure(model.validation.alone[i])
        facts += f"; alone, held-out {score} {alone}"
    lines = [paragraph(written, f"{model.balances.names[i]} = "), paragraph(facts, "  ")]
    for part in model.balances.numerator(i) + model.balances.denominator(i):
        if others := ", ".join(str(label.get(other, other)) for other in model.stand_ins[part]):
            lines.append(paragraph(f"substitutes for {label.get(part, part)}: {others}", "  "))
    return lines


def formula(above: Sequence[object], below: Sequence[object]) -> str:
    scale = (len(above) * len(below) / (len(above) + len(below))) ** 0.5
    return f"{scale:.3f} × ln({_mean_of(above)} / {_mean_of(below)})"


def _mean_of(parts: Sequence[object]) -> str:
    return f"gmean({', '.join(map(str, parts))})" if len(parts) > 1 else str(parts[0])
