"""The table that a command works on."""

from __future__ import annotations

import argparse
import re
from dataclasses import dataclass
from functools import partial
from typing import Any, TextIO

import pandas as pd

from plspb._cli.events import event_column, survival_response
from plspb._cli.flags import ZEROS, given
from plspb._cli.reading import LAYOUT, PARTS
from plspb._files.names import NotFoundError
from plspb._files.read import read_table
from plspb._files.selecting.amounts import negative_codes
from plspb._files.selecting.samples import controls_among
from plspb._files.table import Table
from plspb._model.record import FittedBalances
from plspb._support.messages import count, listing
from plspb._support.text import name_lines, paragraph
from plspb._support.wording import spell
from plspb.plots._names import short, shorten

_MOST_NAMES, _NAMES_AT_EACH_END = 200, 15
_LONGEST_NAME = 36
_LONG_QUOTE = re.compile(rf"(?<!\w)'([^'\s]{{{_LONGEST_NAME + 1},}})'")


@dataclass(frozen=True, eq=False)
class Question:
    """The arguments of a fit or a comparison, and the notes from reading them."""

    X: pd.DataFrame
    y: pd.Series | pd.DataFrame
    groups: pd.Series | None
    options: dict[str, Any]
    notes: list[str]
    lineages: dict[str, str]


@dataclass(frozen=True, eq=False)
class NewTable:
    """A model's columns from a table, and what else the table holds."""

    X: Any
    ids: pd.Index
    groups: pd.Series | None
    facts: pd.DataFrame
    notes: list[str]


def read_question(arguments: argparse.Namespace, stream: TextIO) -> Question:
    covariates = list(dict.fromkeys(getattr(arguments, "covariates", [])))
    grouping = list(given(arguments, ["groups"]).values())
    reading = given(arguments, ["response", *PARTS, *LAYOUT])
    in_table = list(
        dict.fromkeys([*covariates, *given(arguments, ["cohorts", "sampled_at"]).values()])
    )
    annotations = [*event_column(arguments), *in_table, *grouping]
    table = read_table(arguments.table, annotations=annotations, **reading)
    X, facts, notes = table.X, table.metadata, list(table.notes)
    needed = facts[list(dict.fromkeys([arguments.response, *annotations]))]
    blank = X.isna() if getattr(arguments, "missing", "error") == "error" else X[[]].isna()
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
        remedy = (
            "leave such samples out with --drop-missing"
            if may_drop
            else "name columns that have values"
        )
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


def read_new_samples(
    arguments: argparse.Namespace, model: FittedBalances, stream: TextIO
) -> NewTable:
    schema = model.schema
    parts = [str(part) for part in schema.parts]
    covariates = [str(covariate.column) for covariate in schema.named_covariates]
    grouping = list(given(arguments, ["groups"]).values())
    layout = given(arguments, LAYOUT)
    read = partial(read_table, arguments.table, annotations=covariates + grouping, **layout)
    try:
        table = read(parts=parts if schema.named else None)
    except NotFoundError as error:
        if error.option != "parts":
            raise
        # Such a table needs only the parts that the model uses, which prediction sees to.
        present = pd.Index(parts).difference(error.names, sort=False).tolist()
        if not present:
            raise ValueError(
                f"{arguments.table} has none of the model's parts ({listing(parts)}). Name its "
                "parts as the training table does."
            ) from None
        table = read(parts=present)
    X, notes = table.X, list(table.notes)
    groups = table.metadata[grouping[0]] if grouping else None
    if not schema.named:
        notes.append("The model has no part names: columns go by position.")
        show_reading(table, notes, stream, "verbose" in arguments)
        return NewTable(X.to_numpy(), X.index, groups, table.metadata, notes)
    show_reading(table, notes, stream, "verbose" in arguments)
    of_design = [
        str(name) for name in schema.design_columns.values() if str(name) in table.metadata
    ]
    X = X.join(table.metadata[list(dict.fromkeys(covariates + of_design))])
    for covariate in schema.covariates:
        if (name := str(covariate.column)) in X:
            X[name] = _as_trained(X[name], covariate.levels)
    X = X.rename(columns={str(name): name for name in schema.columns})
    return NewTable(X, X.index, groups, table.metadata, notes)


def _as_trained(column: pd.Series, levels: list[Any] | None) -> pd.Series:
    """Batch "10" was text among "01" to "12", and is a number in a file of its own."""
    if levels is None or not pd.api.types.is_numeric_dtype(column):
        return column
    by_number = dict(zip(pd.to_numeric(pd.Series(levels), errors="coerce"), levels, strict=True))
    return column.astype(object).map(lambda value: by_number.get(value, value))


def show_reading(table: Table, notes: list[str], stream: TextIO, verbose: bool = True) -> None:
    """Name the first and the last parts, so that an age or a latitude among them is seen."""
    parts = [table.labels.get(part, part) for part in table.X]
    if verbose:
        n_shown = len(parts) if len(parts) <= _MOST_NAMES else _NAMES_AT_EACH_END
        lines = [
            *(paragraph(spell(note, "cli")) for note in notes),
            _ends("Parts: ", parts, n_shown, None),
        ]
    else:
        lead = f"Read {count(len(table.X), 'sample')} and {count(len(parts), 'part')}: "
        tries = [_ends(lead, parts, n, _LONGEST_NAME) for n in range(_NAMES_AT_EACH_END, 0, -1)]
        doubts = [note for note in notes if note in table.notices or note not in table.notes]
        lines = [next((own for own in tries if "\n" not in own), tries[-1]), *map(_brief, doubts)]
    print(*lines, sep="\n", end="\n\n", file=stream, flush=True)


def _brief(note: str) -> str:
    """With long names cut."""
    said = spell(note, "cli")
    return paragraph(_LONG_QUOTE.sub(lambda name: repr(short(name[1], _LONGEST_NAME)), said))


def _ends(lead: str, parts: list[str], n_each: int, width: int | None) -> str:
    """Stray columns tend to be the first or the last."""
    if len(parts) > 2 * n_each:
        parts = [*parts[:n_each], "...", *parts[-n_each:]]
    return name_lines(lead, parts if width is None else shorten(parts, width), None)
