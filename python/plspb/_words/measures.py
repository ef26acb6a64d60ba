"""Measures beside their baselines, as rows and as lines of text."""

from __future__ import annotations

from typing import NamedTuple

import pandas as pd

from plspb._data.schema import Schema
from plspb._selection.assessment import Assessment, Measure
from plspb._support.text import figure, paragraph
from plspb._tasks.base import balance_score


class Row(NamedTuple):
    label: str
    value: str
    interval: str
    baseline: str
    decides: bool  # whether the verdict rests on it

    @classmethod
    def of(cls, measure: Measure, decides: bool, condition: str = "") -> Row:
        interval = " to ".join(map(figure, measure.interval or ()))
        label = f"{measure.label} {condition}".strip()
        return cls(label, figure(measure.value), interval, figure(measure.baseline), decides)


def measure_rows(assessment: Assessment) -> list[Row]:
    """Those on which the verdict rests come first."""
    first, *others = assessment.measures
    rows = [Row.of(first, True)]
    if challenged := assessment.challenged:
        rows.append(Row.of(challenged.measures[0], True, challenged.condition))
    return rows + [Row.of(measure, False) for measure in others]


def describe_measures(
    assessment: Assessment, baseline: str, *, intervals: bool, brief: bool = False
) -> list[str]:
    """``brief`` leaves out the measures on which the verdict does not rest."""
    rows = [row for row in measure_rows(assessment) if row.decides or not brief]
    lines = []
    for i, row in enumerate(rows):
        value, against = row.value, f"baseline {row.baseline}"
        if intervals and row.interval and (i == 0 or not brief):
            value += f" (95% interval {row.interval})"
        if i == 0:
            against += f" ({baseline})"
        lines.append(paragraph(f"{row.label}: {value}; {against}", "  "))
    return lines


def describe_cohorts(table: pd.DataFrame | None, schema: Schema) -> list[str]:
    if table is None or len(table) < 2:
        return []
    names = [str(name) for name in table.index]
    lines = [f"  {balance_score(schema.task).label} in each cohort, with its 95% interval:"]
    for name, row in zip(names, table.itertuples(), strict=True):
        said = f"{figure(row.model)} ({figure(row.low)} to {figure(row.high)})"
        said = "not measured" if pd.isna(row.model) else said
        left_out = "" if row.in_mean else ", not in the mean"
        lines.append(f"    {name:{max(map(len, names))}}  {said}, n = {row.n:,}{left_out}")
    return lines
