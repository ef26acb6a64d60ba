"""A fitted model in words."""

from collections.abc import Iterable, Sequence

from plspb._checks.base import Check
from plspb._data.schema import Schema
from plspb._model.record import FittedModel
from plspb._selection.evidence import Assessment, Measure
from plspb._support.messages import count
from plspb._support.text import Text, figure, paragraph
from plspb._support.wording import Front, spell

VERDICTS = {
    "better": "The model predicts better than the baseline.",
    "unclear": (
        "The model is not clearly better than the baseline: a gain this small can be chance. "
        "Run a permutation test before you read meaning into its balances."
    ),
    "no better": (
        "The model is no better than the baseline. Its balances may be noise, and should not be "
        "reported as findings."
    ),
}
_UNDERMINED = (
    "The model is not clearly better than the baseline: a fault that the checks name could give "
    "this gain by itself. Mend that and fit again."
)


def summarise(model: FittedModel, max_parts: int | None, front: Front = "python") -> Text:
    lines = [
        *describe_model(model),
        *describe_validation(model, front),
        "",
        model.task.direction(model.class_means, model.balances.names),
        model.labelled.describe(max_parts=max_parts),
    ]
    return Text("\n".join(lines + describe_list("Notes", model.notes, front)))


def describe_model(model: FittedModel) -> list[str]:
    checked, chosen = model.validation, isinstance(model.options.size.n_balances, str)
    by = f" on the {checked.metric.label}" if checked and chosen and model.task.metrics[1:] else ""
    return [
        paragraph(f"{model.options.search.title} {model.task.description}"),
        paragraph(describe_table(model.schema, model.n_samples)),
        *([paragraph(f"Samples of {model.tally}")] if model.tally else []),
        f"\n{count(len(model.contrasts), 'balance')}, {model.choice}{by}",
    ]


def describe_validation(model: FittedModel, front: Front) -> list[str]:
    """The measures, the verdict and the checks."""
    if not (model.validation and model.assessment):
        unknown = "Not cross-validated, so how well it predicts is unknown."
        return [unknown, *describe_checks(model.checks, front)]
    lines = describe_measures(model.assessment, model.schema, str(model.validation.plan))
    if isinstance(model.options.size.n_balances, str):
        lines.append("  These folds also chose the size, so the figures are a little optimistic.")
    lines.append(paragraph(describe_verdict(model.assessment, model.checks)))
    return lines + describe_checks(model.checks, front)


def describe_table(schema: Schema, n_samples: int) -> str:
    adjusted = f", adjusted for {schema.adjusted_for}" if schema.adjusted_for else ""
    return f"{count(n_samples, 'sample')}, {count(len(schema.parts), 'part')}{adjusted}"


def describe_measures(
    assessment: Assessment, schema: Schema, plan: str, intervals: bool = False
) -> list[str]:
    def text(measure: Measure) -> str:
        if intervals and measure.interval:
            low, high = map(figure, measure.interval)
            return f"{figure(measure.value)} (95% interval {low} to {high})"
        return figure(measure.value)

    first, *others = assessment.measures
    spread = "" if intervals else f" (spread {figure(first.spread)})"
    lines = [
        paragraph(f"{first.label[0].upper()}{first.label[1:]} by {plan}:"),
        f"  model     {text(first)}{spread}",
        f"  baseline  {figure(first.baseline)} ({schema.baseline})",
        *(f"  {m.label} {text(m)}, baseline {figure(m.baseline)}" for m in others),
    ]
    if assessment.beyond_totals:
        beyond = assessment.beyond_totals.measures[0]
        both = f"{figure(beyond.value)}, baseline {figure(beyond.baseline)}"
        lines.append(f"  with all samples brought down to one total: {beyond.label} {both}")
    return lines


def describe_verdict(assessment: Assessment, checks: Sequence[Check]) -> str:
    verdict = assessment.verdict(checks)
    if verdict != assessment.verdict():
        return _UNDERMINED
    said = VERDICTS[verdict]
    return f"Beyond the totals, t{said[1:]}" if assessment.beyond_totals else said


def describe_checks(checks: Iterable[Check], front: Front = "python") -> list[str]:
    return describe_list("Checks", [check.message for check in checks], front)


def describe_list(title: str, items: Sequence[str], front: Front = "python") -> list[str]:
    return ["", title, *(paragraph(spell(item, front), "  - ") for item in items)] if items else []
