"""The table, response and options that ``fit`` and ``compare`` work on."""

from __future__ import annotations

import argparse
from dataclasses import dataclass
from typing import Any, TextIO

import pandas as pd

from plspb._cli.events import event_column, survival_response
from plspb._cli.flags import ZEROS, given
from plspb._cli.parts_read import show_reading
from plspb._cli.reading import LAYOUT, PARTS
from plspb._files.read import read_table
from plspb._files.selecting.amounts import negative_codes
from plspb._files.selecting.samples import controls_among
from plspb._support.messages import count, listing


@dataclass(frozen=True, eq=False)
class Question:
    """The arguments of a fit or a comparison, and the notes from reading them."""

    X: pd.DataFrame
    y: pd.Series | pd.DataFrame
    groups: pd.Series | None
    options: dict[str, Any]
    notes: list[str]
    lineages: dict[str, str]


def read_question(arguments: argparse.Namespace, stream: TextIO) -> Question:
    covariates = list(dict.fromkeys(getattr(arguments, "covariates", [])))
    grouping = list(given(arguments, ["groups"]).values())
    reading = given(arguments, ["response", *PARTS, *LAYOUT])
    of_design = given(arguments, ["cohorts", "sampled_at"]).values()
    in_table = list(dict.fromkeys([*covariates, *of_design]))
    annotations = [*event_column(arguments), *in_table, *grouping]
    table = read_table(arguments.table, annotations=annotations, **reading)
    X, facts, notes = table.X, table.metadata, list(table.notes)
    needed = facts[list(dict.fromkeys([arguments.response, *annotations]))]
    takes_blanks = getattr(arguments, "missing", "error") != "error"
    blank = pd.DataFrame(index=X.index) if takes_blanks else X.isna()
    complete = ~(blank.any(axis=1) | needed.isna().any(axis=1))
    if "drop_missing" in arguments and complete.any() and not complete.all():
        left = X.index[~complete]
        notes.append(f"Left out {count(len(left), 'sample')} with missing values: {listing(left)}.")
        X, facts, needed, blank = (frame[complete] for frame in (X, facts, needed, blank))
    show_reading(table, notes, stream, "verbose" in arguments)
    y = facts[arguments.response]
    _refuse_codes(X, y, arguments)
    _refuse_missing(blank, needed.isna(), may_drop="drop_missing" not in arguments)
    if "event" in arguments:
        y = survival_response(facts, arguments)
    options = given(arguments, ZEROS) | {
        "covariates": covariates or None,
        "detection_limits": table.detection_limits or None,
    }
    groups = facts[grouping[0]] if grouping else None
    if (
        grouping and "sampled_at" in arguments
    ):  # new samples need it too, so the model keeps its name
        options["groups"], groups = grouping[0], None
        in_table = list(dict.fromkeys([*in_table, *grouping]))
    X = X.join(facts[in_table])
    X.attrs = table.X.attrs  # a join forgets them
    return Question(X, y, groups, options, notes, table.lineages)


def _refuse_codes(X: pd.DataFrame, y: pd.Series, arguments: argparse.Namespace) -> None:
    """What the fit would refuse too, without knowing the flag that puts it right."""
    if codes := negative_codes(X):
        raise ValueError(codes)
    cross_validates = not isinstance(getattr(arguments, "n_balances", None), int)
    if cross_validates and (controls := controls_among(y)) and y.value_counts().min() == 1:
        raise ValueError("A class of one sample cannot be both learned and tested. " + controls)


def _refuse_missing(parts: pd.DataFrame, facts: pd.DataFrame, *, may_drop: bool) -> None:
    """Both frames say which cells are missing."""
    if facts.any(axis=None):
        remedy = "name columns that have values"
        if may_drop:
            remedy = "leave such samples out with --drop-missing"
        raise ValueError(f"{_where_missing(facts, 'column')} Fill them in, or {remedy}.")
    if parts.any(axis=None):
        may_drop = may_drop and not parts.any(axis=1).all()
        drop = "--drop-missing leaves out such samples, and " if may_drop else ""
        raise ValueError(
            f"{_where_missing(parts, 'part')} If a blank means too little to detect, give "
            "--missing not-detected; if it was not measured, --missing impute. "
            f"Or else {drop}--exclude leaves out such parts."
        )


def _where_missing(missing: pd.DataFrame, noun: str) -> str:
    names, samples = missing.columns[missing.any()], missing.index[missing.any(axis=1)]
    return (
        f"Values are missing in {count(int(missing.to_numpy().sum()), 'cell')}: in "
        f"{count(len(names), noun)} ({listing(names)}) for "
        f"{count(len(samples), 'sample')} ({listing(samples)})."
    )
