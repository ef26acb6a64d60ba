"""A parsed text file or sheet, before it is known which way round it is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from plspb._files.decimal_mark import find_style
from plspb._files.delimited import read_delimited
from plspb._files.header import split_header
from plspb._files.numbers import MISSING, Style, parse_rows
from plspb._files.request import Notes, Request
from plspb._files.rows import JOINT, Rows, cells_of, first_cell
from plspb._files.source import kind_of, open_text
from plspb._files.workbook import read_workbook


@dataclass
class Grid:
    """A header over cells, with each cell's value and kind; `types` are QIIME 2's, by name."""

    header: list[str]
    body: Rows
    values: NDArray[np.float64]
    kinds: NDArray[np.uint8]
    types: dict[str, str] = field(default_factory=dict)

    @property
    def source(self) -> str:
        return self.body.source

    @property
    def used(self) -> list[int]:
        """The columns that have a name or any content."""
        filled = (self.kinds != MISSING).any(axis=0)
        return [j for j, name in enumerate(self.header) if name or filled[j]]

    def column(self, j: int) -> list[str]:
        return self.columns([j])[0]

    def columns(self, wanted: Sequence[int]) -> list[list[str]]:
        """The text of some columns, in one pass."""
        texts: list[list[str]] = [[] for _ in wanted]
        splits = max(wanted, default=0) + 1
        for row in self.body.rows:
            cells = row.split(JOINT, splits)
            for text, j in zip(texts, wanted, strict=True):
                text.append(cells[j].strip())
        return texts

    def place(self, i: int, j: int) -> str:
        """The start of a message about one cell."""
        name = self.header[j]
        return f"{self.body.at(self.body.lines[i])}, column {repr(name) if name else j + 1}"


def read_rows(
    stream: BinaryIO, source: str, request: Request, notes: Notes, fallback: str | None = None
) -> Rows:
    """The rows of a workbook or a text file; `fallback` is the encoding if it is not UTF-8."""
    if kind_of(stream, source) == "xlsx":
        return read_workbook(stream, source, request, notes)
    with open_text(stream, source, notes, encoding=request.encoding, fallback=fallback) as text:
        return read_delimited(text, source, request.separator, notes)


def build_grid(rows: Rows, decimal: str | None, notes: Notes, *, metadata: bool = False) -> Grid:
    """Parse rows. Metadata may have short rows, and heeds `decimal` only where in doubt."""
    header, body = split_header(rows, notes, short_rows=metadata)
    types = _take_directives(header, body)
    if decimal and not metadata:
        style = Style(decimal, grouped=True)
    else:
        style = find_style(body, notes, fallback=decimal)
    return Grid(header, body, *parse_rows(body.rows, len(header), style), types)


def _take_directives(header: list[str], body: Rows) -> dict[str, str]:
    """Remove QIIME 2's directives from the body, and return the column types they declare."""
    types = {}
    while body.rows and first_cell(body.rows[0]).lower().startswith("#q2:"):
        line, (directive, *cells) = body.lines.pop(0), cells_of(body.rows.pop(0).lower())
        if directive == "#q2:types":
            types = {name: cell for name, cell in zip(header[1:], cells, strict=True) if cell}
            if unknown := sorted(set(types.values()) - {"numeric", "categorical"}):
                raise ValueError(
                    f"{body.at(line)}: {unknown[0]!r} is no type; write numeric or categorical."
                )
    if not body.rows:
        raise ValueError(f"{body.source} has no rows below its header; give a table with samples.")
    return types
