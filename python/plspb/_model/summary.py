"""A fitted model in words."""

from __future__ import annotations

from typing import Any

import pandas as pd

from plspb._core.metrics import LABELS, default_metric
from plspb._data.dataset import Schema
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


def summarise(model: Any, max_parts: int | None) -> Text:
    schema = model._schema
    lines = [
        paragraph(f"{model._title()} {describe_task(schema)}"),
        paragraph(describe_table(schema, model.n_samples_)),
        "",
        f"{count(model.n_balances_, 'balance')}, {model._choice()}",
    ]
    if model._evidence is None:
        lines.append("Not cross-validated, so how well it predicts is unknown.")
    else:
        lines.append(describe_evidence(model._evidence, schema, str(model._design)))
    lines += ["", _describe_direction(model)]
    lines += [model.balances_.describe(max_parts=max_parts), *describe_notes(model.notes_)]
    return Text("\n".join(lines))


def _describe_direction(model: Any) -> str:
    schema = model._schema
    if schema.classes is not None and len(schema.classes) > 2:
        means = pd.DataFrame(model._class_means.T, model.balances_.names, schema.classes)
        return f"The mean of each balance by class:\n{means.to_string(float_format=figure)}\n"
    high = f"a higher {schema.response or 'response'}"
    if schema.classes is not None:
        high = f"the class {listing(schema.classes[-1:])}"
    return paragraph(f"More numerator, relative to the denominator, goes with {high}.")


def describe_task(schema: Schema) -> str:
    name = schema.response or "the response"
    if schema.classes is None:
        return f"regression of {name}"
    return f"classification of {name} into {listing(schema.classes, 10)}"


def describe_table(schema: Schema, n_samples: int) -> str:
    names = [covariate.column for covariate in schema.covariates]
    adjusted = f", adjusted for {listing(names, 10)}" if names else ""
    return f"{count(n_samples, 'sample')}, {count(len(schema.parts), 'part')}{adjusted}"


def describe_baseline(schema: Schema) -> str:
    if schema.covariates:
        return "the covariates alone"
    return "the mean response" if schema.classes is None else "the commonest class"


def describe_evidence(evidence: Evidence, schema: Schema, design: str) -> str:
    label = LABELS[default_metric(schema.classes is not None)]
    return "\n".join(
        [
            paragraph(f"{label[0].upper()}{label[1:]} by {design}:"),
            f"  model     {figure(evidence.error)} (spread {figure(evidence.spread)})",
            f"  baseline  {figure(evidence.baseline)} ({describe_baseline(schema)})",
            paragraph(VERDICTS[evidence.verdict]),
        ]
    )


def describe_notes(notes: Any) -> list[str]:
    return ["", "Notes", *(paragraph(note, "  - ") for note in notes)] if notes else []
