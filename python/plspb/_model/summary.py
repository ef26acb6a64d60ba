"""A fitted model in words."""

from typing import Any

from plspb._data.dataset import Schema
from plspb._model.record import FittedModel
from plspb._selection.crossval import Evidence
from plspb._support.messages import count, listing
from plspb._support.text import Text, figure, paragraph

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


def summarise(model: FittedModel, max_parts: int | None) -> Text:
    evidence = "Not cross-validated, so how well it predicts is unknown."
    if checked := model.validation:
        evidence = describe_evidence(checked.evidence, model.schema, str(checked.plan))
    lines = [
        paragraph(f"{model.options.search.title} {model.task.description}"),
        paragraph(describe_table(model.schema, model.n_samples)),
        f"\n{count(len(model.contrasts), 'balance')}, {model.choice}\n{evidence}\n",
        model.task.direction(model.class_means, model.balances.names),
        model.balances.describe(max_parts=max_parts),
    ]
    return Text("\n".join(lines + describe_notes(model.notes)))


def describe_table(schema: Schema, n_samples: int) -> str:
    names = schema.covariate_names
    adjusted = f", adjusted for {listing(names, 10)}" if names else ""
    return f"{count(n_samples, 'sample')}, {count(len(schema.parts), 'part')}{adjusted}"


def describe_evidence(evidence: Evidence, schema: Schema, plan: str) -> str:
    label = schema.task.metric().label
    return "\n".join(
        [
            paragraph(f"{label[0].upper()}{label[1:]} by {plan}:"),
            f"  model     {figure(evidence.error)} (spread {figure(evidence.spread)})",
            f"  baseline  {figure(evidence.baseline)} ({schema.baseline})",
            paragraph(VERDICTS[evidence.verdict]),
        ]
    )


def describe_notes(notes: Any) -> list[str]:
    return ["", "Notes", *(paragraph(note, "  - ") for note in notes)] if notes else []
