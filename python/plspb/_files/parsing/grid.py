"""A parsed text file or sheet, before it is known whether samples are rows or columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from plspb._files import vocabulary
from plspb._files.opening.rows import DELIMITER, Rows, cells_of, first_cell
from plspb._files.parsing.decimal_mark import find_style
from plspb._files.parsing.extra_rows import ExtraRows, start_of, take_extra_rows
from plspb._files.parsing.numbers import MISSING, Style, parse_rows
from plspb._files.request import Notes, Request
from plspb._support import limits
from plspb._support.detectors import counts_up


@dataclass
class Grid:
    """A header over cells, with each cell's value and kind; `types` are declared, by name."""

    header: list[str]
    body: Rows
    values: NDArray[np.float64]
    kinds: NDArray[np.uint8]
    types: dict[str, str] = field(default_factory=dict)
    extra: ExtraRows = field(default_factory=ExtraRows)
    style: Style = field(default_factory=Style)

    @property
    def source(self) -> str:
        return self.body.source

    @cached_property
    def used(self) -> list[int]:
        """The columns that have a name or any content."""
        filled = (self.kinds != MISSING).any(axis=0)
        return [j for j, name in enumerate(self.header) if name or filled[j]]

    @cached_property
    def has_parts_in_rows(self) -> bool:
        """Whether annotations such as m/z show that each row is a part."""
        first = self.header[self.used[0]]
        if vocabulary.is_sample_header(first) or vocabulary.is_subject_header(first):
            return False
        marks = [j for j in self.used if vocabulary.is_typical_annotation(self.header[j])]
        masses = [j for j in marks if vocabulary.is_mass(self.header[j])]
        has_empty_corner = any(start_of(cells) > self.used[0] for cells in self.extra.above)
        has_masses = bool((self.values[:, masses] % 1 > 0).any())
        titled = any(map(vocabulary.is_part_header, self.header))
        return (
            len(marks) > 1
            or (has_empty_corner and titled)
            or has_masses
            or self._has_counter_and_names()
        )

    def _has_counter_and_names(self) -> bool:
        """Whether a row counter is followed by distinct names under a header like "Compound"."""
        first = self.used[0]
        second = self.used[1] if len(self.used) > 1 else first
        counts = counts_up(self.values[:, first]) and len(self.values) > 2
        titled = counts and vocabulary.is_part_header(self.header[second])
        return bool(titled and len(set(self.column(second))) == len(self.values))

    def column(self, j: int) -> list[str]:
        return self.columns([j])[0]

    def columns(self, wanted: Sequence[int]) -> list[list[str]]:
        """The text of some columns, in one pass."""
        texts: list[list[str]] = [[] for _ in wanted]
        splits = max(wanted, default=0) + 1
        for row in self.body.rows:
            cells = row.split(DELIMITER, splits)
            for text, j in zip(texts, wanted, strict=True):
                text.append(cells[j].strip())
        return texts

    def place(self, i: int, j: int) -> str:
        """The start of a message about one cell."""
        name = self.header[j]
        return f"{self.body.at(self.body.lines[i])}, column {repr(name) if name else j + 1}"


def build_grid(
    header: list[str],
    body: Rows,
    extra: ExtraRows,
    request: Request,
    notes: Notes,
    *,
    metadata: bool = False,
) -> Grid:
    """Parse the cells of a table or of its metadata."""
    limits.check_grid_size(len(body.rows), len(header), body.source)
    types = body.types | _take_directives(header, body)
    style = cell_style(body, request, notes, metadata=metadata)
    if not metadata:
        take_extra_rows(extra, body, notes)
    return Grid(header, body, *parse_rows(body.rows, len(header), style), types, extra, style)


def cell_style(body: Rows, request: Request, notes: Notes, *, metadata: bool = False) -> Style:
    """How numbers are written. Metadata uses `decimal` only if its own cells are ambiguous."""
    if request.decimal and not metadata:
        style = Style(request.decimal, grouped=True)
    else:
        style = find_style(body, notes, fallback=request.decimal)
    return style.with_words(request.missing_values, () if metadata else request.not_detected)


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
