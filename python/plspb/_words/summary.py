"""A fitted model in words."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pandas as pd

from plspb._checks.base import Check
from plspb._core.balances import Balances
from plspb._data.schema import Schema
from plspb._model.record import FittedModel
from plspb._selection.assessment import Assessment, Measure
from plspb._support.messages import count
from plspb._support.text import Text, figure, paragraph
from plspb._support.wording import Front, option, spell
from plspb._tasks.base import balance_score
from plspb._words import tasks, verdict

_MANY_PARTS = 30
BY_CORRELATION = "Parts are in order of correlation with the response."


class Row(NamedTuple):
    """A measure beside its baseline."""

    label: str
    value: str
    interval: str
    baseline: str
    decides: bool  # whether the verdict rests on it

    @classmethod
    def of(cls, measure: Measure, decides: bool, condition: str = "") -> "Row":
        interval = " to ".join(map(figure, measure.interval or ()))
        label = measure.label + condition
        return cls(label, figure(measure.value), interval, figure(measure.baseline), decides)


def measure_rows(assessment: Assessment) -> list[Row]:
    """Those on which the verdict rests come first."""
    first, *others = assessment.measures
    rows = [Row.of(first, True)]
    if challenged := assessment.challenged:
        rows.append(Row.of(challenged.measures[0], True, f" {challenged.condition}"))
    return rows + [Row.of(measure, False) for measure in others]


def summarise(
    model: FittedModel,
    max_parts: int | None,
    front: Front = "python",
    ranked: Balances | None = None,
) -> Text:
    """``ranked`` are the model's labelled balances with the strongest parts first, if known."""
    lines = [
        *describe_model(model),
        *describe_validation(model, front),
        "",
        describe_direction(model),
        describe_balances(model, max_parts, front, ranked),
        *describe_hazard_ratios(model),
    ]
    return Text("\n".join(lines + describe_list("Notes", model.notes, front)))


def describe_model(model: FittedModel) -> list[str]:
    checked, chosen = model.validation, isinstance(model.options.size.n_balances, str)
    by = f" on the {checked.metric.label}" if checked and chosen and model.task.metrics[1:] else ""
    return [
        paragraph(f"{model.options.search.title} {tasks.description(model.schema)}"),
        paragraph(describe_table(model.schema, model.n_samples)),
        *([paragraph(tasks.tally(model.task, model.tally))] if model.tally else []),
        f"\n{count(len(model.contrasts), 'balance')}, {model.choice}{by}",
    ]


def describe_validation(model: FittedModel, front: Front) -> list[str]:
    """The measures, the verdict and the checks."""
    if not model.verdict:
        unknown = "Not cross-validated, so how well it predicts is unknown."
        return [unknown, *describe_checks(model.checks, front)]
    said = paragraph(verdict.describe(model.verdict, model.schema, model.assessment))
    return [*describe_own_measures(model), said, *describe_checks(model.checks, front)]


def describe_direction(model: FittedModel) -> str:
    if model.task.response.oriented or model.class_means is None:
        return paragraph(tasks.direction(model.schema))
    means = pd.DataFrame(model.class_means.T, model.balances.names, model.task.response.classes)
    return f"The mean of each balance by class:\n{means.to_string(float_format=figure)}\n"


def describe_own_measures(model: FittedModel) -> list[str]:
    assert model.validation and model.assessment
    plan = model.validation.tested or model.validation.plan
    lines = describe_measures(model.assessment, tasks.baseline(model.schema), f"by {plan}")
    if isinstance(model.options.size.n_balances, str):
        lines.append("  These samples also chose the size, so the figures are a little optimistic.")
    return lines


def describe_balances(
    model: FittedModel, max_parts: int | None, front: Front, ranked: Balances | None = None
) -> str:
    if model.options.search.is_short:
        return "\n".join(line for i in range(len(model.contrasts)) for line in _formula(model, i))
    order = "Parts are in the table's order. Those on one side of a balance have the same weight."
    if ranked is not None:
        order = f"{BY_CORRELATION}\nThose on one side of a balance have the same weight."
    listed = (model.labelled if ranked is None else ranked).describe(max_parts=max_parts)
    return "\n".join([listed, order, *suggest_short(model, front)])


def suggest_short(model: FittedModel, front: Front) -> list[str]:
    search = model.options.search
    if len(model.used) <= _MANY_PARTS or search.sole_balance or search.is_short:
        return []
    hint = f"These use {len(model.used):,} parts. For a short signature, give "
    return [spell(hint + option("max_parts", 6) + ".", front)]


def describe_hazard_ratios(model: FittedModel) -> list[str]:
    if (ratios := model.hazard_ratios()) is None:
        return []
    table = ratios.set_axis(["per unit", "per doubling of the ratio"], axis=1)
    return [
        "\nHazard ratios (the balances' are too far from 1, as these samples chose them):",
        table.to_string(float_format=figure, na_rep="-", index_names=False),
    ]


def _formula(model: FittedModel, i: int) -> list[str]:
    """One short balance, as a formula."""
    written = formula(model.labelled.numerator(i), model.labelled.denominator(i))
    slopes, classes = (
        model.task.response.sign * model.balance_slopes[:, i],
        model.task.response.classes,
    )
    facts = f"slope {figure(slopes[0])}"
    if len(slopes) > 1 and classes is not None:
        facts = "slopes " + ", ".join(
            f"{figure(b)} ({c})" for b, c in zip(slopes, classes, strict=True)
        )
    if model.validation:
        score, alone = balance_score(model.task).label, figure(model.validation.alone[i])
        facts += f"; alone, held-out {score} {alone}"
    lines = [paragraph(written, f"{model.balances.names[i]} = "), paragraph(facts, "  ")]
    label = model.schema.labels
    for part in model.balances.numerator(i) + model.balances.denominator(i):
        if others := [label.get(other, other) for other in model.stand_ins[part]]:
            lines.append(
                paragraph(
                    f"could stand in for {label.get(part, part)}: {', '.join(map(str, others))}",
                    "  ",
                )
            )
    return lines


def formula(above: Sequence[object], below: Sequence[object]) -> str:
    scale = (len(above) * len(below) / (len(above) + len(below))) ** 0.5
    return f"{scale:.3f} × ln({_mean_of(above)} / {_mean_of(below)})"


def _mean_of(parts: Sequence[object]) -> str:
    return f"gmean({', '.join(map(str, parts))})" if parts[1:] else str(parts[0])


def describe_table(schema: Schema, n_samples: int) -> str:
    adjusted = f", adjusted for {schema.adjusted_for}" if schema.adjusted_for else ""
    return f"{count(n_samples, 'sample')}, {count(len(schema.parts), 'part')}{adjusted}"


def describe_measures(
    assessment: Assessment, baseline: str, where: str, intervals: bool = False
) -> list[str]:
    def text(measure: Measure) -> str:
        if intervals and measure.interval:
            low, high = map(figure, measure.interval)
            return f"{figure(measure.value)} (95% interval {low} to {high})"
        return figure(measure.value)

    first, *others = assessment.measures
    spread = "" if intervals else f" (spread {figure(first.spread)})"
    lines = [
        paragraph(f"{first.label[0].upper()}{first.label[1:]} {where}:"),
        f"  model     {text(first)}{spread}",
        f"  baseline  {figure(first.baseline)} ({baseline})",
        *(f"  {m.label} {text(m)}, baseline {figure(m.baseline)}" for m in others),
    ]
    if challenged := assessment.challenged:
        own = challenged.measures[0]
        both = f"{figure(own.value)}, baseline {figure(own.baseline)}"
        lines.append(paragraph(f"{challenged.condition}: {own.label} {both}", "  "))
    return lines


def describe_cohorts(table: pd.DataFrame | None, schema: Schema) -> list[str]:
    if table is None or len(table) < 2:
        return []
    names = [str(name) for name in table.index]
    lines = [f"{balance_score(schema.task).label} in each cohort, with its 95% interval:"]
    for name, row in zip(names, table.itertuples(), strict=True):
        said = f"{figure(row.model)} ({figure(row.low)} to {figure(row.high)})"
        said = (
            "not measured"
            if pd.isna(row.model)
            else said
            if row.in_mean
            else f"{said}, not in the mean"
        )
        lines.append(f"  {name:{max(map(len, names))}}  {said}, n = {row.n:,}")
    return lines


def describe_checks(checks: Iterable[Check], front: Front = "python") -> list[str]:
    return describe_list("Checks", [check.message for check in checks], front)


def describe_list(title: str, items: Sequence[str], front: Front = "python") -> list[str]:
    return ["", title, *(paragraph(spell(item, front), "  - ") for item in items)] if items else []
