"""A parsed text file or sheet, before it is known which way round it is."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from plspb._files import vocabulary
from plspb._files.decimal_mark import find_style
from plspb._files.header import split_header
from plspb._files.margins import Margins, start_of, take_margins
from plspb._files.numbers import MISSING, Style, parse_rows
from plspb._files.request import Notes, Request
from plspb._files.rows import JOINT, Rows, cells_of, first_cell


@dataclass
class Grid:
    """A header over cells, with each cell's value and kind; `types` are declared, by name."""

    header: list[str]
    body: Rows
    values: NDArray[np.float64]
    kinds: NDArray[np.uint8]
    types: dict[str, str] = field(default_factory=dict)
    margins: Margins = field(default_factory=Margins)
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
    def lists_parts(self) -> bool:
        """Whether each row is plainly a part, with the likes of m/z before its amounts."""
        first = self.header[self.used[0]]
        if vocabulary.heads_samples(first) or vocabulary.heads_subjects(first):
            return False
        marks = [j for j in self.used if vocabulary.marks_parts(self.header[j])]
        masses = [j for j in marks if vocabulary.is_mass(self.header[j])]
        cornered = any(start_of(cells) > self.used[0] for cells in self.margins.above)
        weighed = bool((self.values[:, masses] % 1 > 0).any())
        titled = any(map(vocabulary.heads_parts, self.header))
        return len(marks) > 1 or (cornered and titled) or weighed or self._numbers_parts()

    def _numbers_parts(self) -> bool:
        """A counter, and then distinct names under the likes of "Compound"."""
        first, second = (self.used * 2)[:2]
        counts = (np.diff(self.values[:, first]) == 1).all() and len(self.values) > 2
        titled = counts and vocabulary.heads_parts(self.header[second])
        return bool(titled and len(set(self.column(second))) == len(self.values))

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


def build_grid(rows: Rows, request: Request, notes: Notes, *, metadata: bool = False) -> Grid:
    """Parse rows. Metadata may have short rows, and heeds `decimal` only where in doubt."""
    header, body, margins = split_header(rows, request, notes, metadata=metadata)
    types = rows.types | _take_directives(header, body)
    if request.decimal and not metadata:
        style = Style(request.decimal, grouped=True)
    else:
        style = find_style(body, notes, fallback=request.decimal)
    style = style.with_words(request.missing_values, () if metadata else request.not_detected)
    if not metadata:
        take_margins(margins, body, notes)
    return Grid(header, body, *parse_rows(body.rows, len(header), style), types, margins, style)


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
