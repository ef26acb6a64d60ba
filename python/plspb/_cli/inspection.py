"""``plspb inspect``: how a file is read, before any question is asked of it."""

from __future__ import annotations

import argparse
import sys

import numpy as np
import pandas as pd

from plspb._cli.flags import given
from plspb._cli.parts_read import show_reading
from plspb._cli.reading import LAYOUT, PARTS, RESPONSE
from plspb._files import vocabulary
from plspb._files.read import read_table
from plspb._files.table import Table
from plspb._support.messages import count, listing
from plspb._support.text import figure, name_lines, paragraph

_MOST_CLASSES, _MOST_LINES = 10, 30
_NO_RESPONSE = (
    vocabulary.is_id_header,
    vocabulary.is_counter_header,
    vocabulary.is_statistic,
    vocabulary.is_unassigned,
)


def inspect(arguments: argparse.Namespace) -> list[str]:
    table = read_table(arguments.table, **given(arguments, RESPONSE | PARTS | LAYOUT))
    show_reading(table, list(table.notes), sys.stdout)
    print(*_overview(table), "", *_responses(table), sep="\n")
    return list(table.notes)


def _overview(table: Table) -> list[str]:
    X, values = table.X, table.X.to_numpy()
    totals = pd.Series(np.nansum(values, axis=1), index=X.index)
    lines = [
        f"Table:     {count(len(X), 'sample')} × {count(X.shape[1], 'part')}",
        name_lines("Samples:   ", X.index.tolist(), 8),
        f"Zeros:     {_share(values == 0)}",
        f"Missing:   {_share(np.isnan(values))}",
        paragraph(
            f"from {figure(totals.min())} ({totals.idxmin()}) to {figure(totals.max())} "
            f"({totals.idxmax()}), median {figure(totals.median())}",
            "Totals:    ",
        ),
    ]
    if (negative := values < 0).any():
        lines.append(f"Negative:  {_share(negative)}, which amounts cannot be")
    if table.labels:
        labels = [f"{label} for {part[:40]}" for part, label in list(table.labels.items())[:2]]
        lines.append(paragraph(f"{len(table.labels):,}, as {'; '.join(labels)}", "Labels:    "))
    if table.metadata.shape[1]:
        lines.append(name_lines("Metadata:  ", table.metadata.columns.tolist(), _MOST_LINES))
    return lines


def _share(cells: np.typing.NDArray[np.bool_]) -> str:
    return f"{count(int(cells.sum()), 'cell')} ({cells.mean():.1%})" if cells.any() else "none"


def _responses(table: Table) -> list[str]:
    """The columns that vary and are not ids, and the parts that are named like covariates."""
    covariates = [part for part in table.X if vocabulary.is_common_covariate(part)]
    columns = pd.concat([table.metadata, table.X[covariates]], axis=1)
    found = [(name, text) for name, column in columns.items() if (text := _as_response(column))]
    if not found:
        remedy = "Name one of the parts with --response, or give a file with --metadata."
        return ["No other column could be the response.", remedy]
    lines = [paragraph(text, f"  {name}: ") for name, text in found[:_MOST_LINES]]
    if more := [name for name, _ in found[_MOST_LINES:]]:
        lines.append(f"  and {listing(more)}")
    return ["Could be the --response:", *lines]


def _as_response(column: pd.Series) -> str | None:
    known, name = column.dropna(), str(column.name)
    sizes = known.value_counts()
    if len(sizes) < 2 or any(test(name) for test in _NO_RESPONSE):
        return None
    missing = f"; {len(column) - len(known):,} missing" if len(known) < len(column) else ""
    if len(sizes) <= min(_MOST_CLASSES, len(known) / 2):
        return ", ".join(f"{label} ({size:,})" for label, size in sizes.items()) + missing
    if pd.api.types.is_numeric_dtype(known):
        return f"numbers from {known.min():g} to {known.max():g}{missing}"
    return None
