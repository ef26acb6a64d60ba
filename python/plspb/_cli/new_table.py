"""The table that ``predict`` works on, in the form of a model's training table."""

from __future__ import annotations

import argparse
from dataclasses import dataclass
from functools import partial
from typing import Any, TextIO

import pandas as pd

from plspb._cli.flags import given
from plspb._cli.parts_read import show_reading
from plspb._cli.reading import LAYOUT
from plspb._data.schema import Schema
from plspb._files.names import NotFoundError
from plspb._files.read import read_table
from plspb._files.table import Table
from plspb._model.record import FittedBalances
from plspb._support.messages import listing


@dataclass(frozen=True, eq=False)
class NewTable:
    """A model's columns from a table, and what else the table holds."""

    X: Any
    ids: pd.Index
    groups: pd.Series | None
    facts: pd.DataFrame
    notes: list[str]


def read_new_samples(
    arguments: argparse.Namespace, model: FittedBalances, stream: TextIO
) -> NewTable:
    schema = model.schema
    covariates = [str(covariate.column) for covariate in schema.named_covariates]
    grouping = list(given(arguments, ["groups"]).values())
    table = _read_model_parts(arguments, schema, covariates + grouping)
    X, notes = table.X, list(table.notes)
    groups = table.metadata[grouping[0]] if grouping else None
    if not schema.named:
        notes.append("The model has no part names: columns go by position.")
    show_reading(table, notes, stream, "verbose" in arguments)
    if not schema.named:
        return NewTable(X.to_numpy(), X.index, groups, table.metadata, notes)
    of_design = [
        name for name in map(str, schema.design_columns.values()) if name in table.metadata
    ]
    X = X.join(table.metadata[list(dict.fromkeys(covariates + of_design))])
    for covariate in schema.covariates:
        if (name := str(covariate.column)) in X:
            X[name] = _as_trained(X[name], covariate.levels)
    X = X.rename(columns={str(name): name for name in schema.columns})
    X.attrs = table.X.attrs  # a join forgets them
    return NewTable(X, X.index, groups, table.metadata, notes)


def _read_model_parts(arguments: argparse.Namespace, schema: Schema, others: list[str]) -> Table:
    """Those that the table has. Prediction refuses it later if it lacks one that is in use."""
    parts = [str(part) for part in schema.parts]
    read = partial(read_table, arguments.table, annotations=others, **given(arguments, LAYOUT))
    try:
        return read(parts=parts if schema.named else None)
    except NotFoundError as error:
        if error.option != "parts":
            raise
        present = pd.Index(parts).difference(error.names, sort=False).tolist()
    if not present:
        raise ValueError(
            f"{arguments.table} has none of the model's parts ({listing(parts)}). Name its "
            "parts as the training table does."
        )
    return read(parts=present)


def _as_trained(column: pd.Series, levels: list[Any] | None) -> pd.Series:
    """Batch "10" was text among "01" to "12", and is a number in a file of its own."""
    if levels is None or not pd.api.types.is_numeric_dtype(column):
        return column
    by_number = dict(zip(pd.to_numeric(pd.Series(levels), errors="coerce"), levels, strict=True))
    return column.astype(object).map(lambda value: by_number.get(value, value))
