"""Pivoting a long table to samples × parts, in time and memory linear in its rows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from plspb._files import vocabulary
from plspb._files.layout.columns import Columns, Doubles, distinct_names
from plspb._files.layout.long_columns import Roles
from plspb._files.layout.part_names import annotate
from plspb._files.opening.rows import DELIMITER, Rows, cells_of
from plspb._files.parsing.grid import Grid, cell_style
from plspb._files.parsing.numbers import CODE, MISSING, NUMBER, Style, parse_rows
from plspb._files.request import Notes, Request
from plspb._support import limits
from plspb._support.arrays import Bools, blocks, first_rows
from plspb._support.messages import listing
from plspb._support.wording import advice, option

Texts = NDArray[np.object_]


def pivot(header: list[str], body: Rows, roles: Roles, request: Request, notes: Notes) -> Columns:
    """Columns constant within a sample become metadata, and within a part its annotations."""
    style = cell_style(body, request, notes)
    table = _LongTable(header, body, roles, style)
    columns = table.spread(request, notes)
    metadata, annotations = table.sort_columns(request, notes)
    parts = dict(enumerate(columns.names))
    columns = annotate(columns, table.parts.grid(style), parts, roles.part[0], annotations)
    names = distinct_names([header[j] for j in metadata], body.source, request, notes)
    cells = dict(zip(names, table.samples.grid(style).columns(metadata), strict=True))
    return columns.with_metadata(cells, style.with_words(request.missing_values))


class _Key:
    """The samples or the parts, in order of appearance; `codes` gives each row's position."""

    def __init__(self, header: list[str], body: Rows, columns: list[int]) -> None:
        self.header, self.body, self.columns = header, body, columns
        self.positions: dict[str, int] = {}
        self.first = replace(body, rows=[], lines=[])  # the first row of each
        self.codes = np.empty(len(body.rows), dtype=np.int64)

    def add(self, block: slice, cells: Texts) -> None:
        # A list for each row would set off garbage collections, each of which scans all rows.
        names = map(" ".join, zip(*cells[:, self.columns].T.tolist(), strict=True))
        for i, name in enumerate(map(str.strip, names), block.start):
            if name not in self.positions:
                if not name:
                    blank = f"{self.body.at(self.body.lines[i])}: {self.header[self.columns[0]]!r}"
                    raise ValueError(f"{blank} is blank; fill it in, or remove the row.")
                self.positions[name] = len(self.positions)
                self.first.append(self.body.lines[i], self.body.rows[i])
            self.codes[i] = self.positions[name]

    def varying(self, counted: Bools) -> dict[int, int]:
        """The columns that vary within one, in the `counted` rows, and a line that shows it."""
        first, lines = _split(self.first.rows), dict[int, int]()
        for block, cells in _blocks(self.body):
            differs = (cells != first[self.codes[block]]) & counted[block, None]
            for j in np.flatnonzero(differs.any(axis=0)).tolist():
                lines.setdefault(j, self.body.lines[block.start + int(differs[:, j].argmax())])
        return lines

    def grid(self, style: Style) -> Grid:
        return Grid(self.header, self.first, *parse_rows(self.first.rows, len(self.header), style))


class _LongTable:
    """`row_of` is the row of each sample and part, or -1; `lost` are rows that repeat a pair."""

    def __init__(self, header: list[str], body: Rows, roles: Roles, style: Style) -> None:
        self.header, self.body, self.value = header, body, roles.value
        self.samples, self.parts = _Key(header, body, roles.sample), _Key(header, body, roles.part)
        n = len(body.rows)
        self.amounts, self.kinds = np.empty(n), np.empty(n, dtype=np.uint8)
        for block, cells in _blocks(body):
            self.samples.add(block, cells)
            self.parts.add(block, cells)
            joined = DELIMITER.join(cells[:, roles.value])
            self.amounts[block], self.kinds[block] = parse_rows([joined], len(cells), style)
        self.kinds[self.kinds == CODE] = NUMBER
        self.ids, self.names = list(self.samples.positions), list(self.parts.positions)
        limits.check_dense_size(len(self.ids), len(self.names), f"{body.source}, once pivoted,")
        self.row_of = np.full((len(self.ids), len(self.names)), -1, dtype=np.int32)
        pairs = self.samples.codes, self.parts.codes
        self.row_of[pairs] = np.arange(n)
        self.lost = np.flatnonzero(self.row_of[pairs] != np.arange(n))

    def spread(self, request: Request, notes: Notes) -> Columns:
        values, kinds = self.amounts[self.row_of], self.kinds[self.row_of]
        if (absent := self.row_of < 0).any():
            values[absent], kinds[absent] = _absent(self.amounts, absent, request, notes)
        return replace(
            Columns(self.body.source, self.ids, self.names, values, kinds, self.texts, self.place),
            types=self.body.types,
            omitted=tuple(self.header),
            id_name=self.header[self.samples.columns[0]],
            repeated_pairs=dict(self.repeated_pairs()),
        )

    def texts(self, wanted: Sequence[int]) -> list[list[str]]:
        def cell(row: int) -> str:
            return cells_of(self.body.rows[row])[self.value] if row >= 0 else ""

        return [list(map(cell, self.row_of[:, j])) for j in wanted]

    def place(self, i: int, j: int) -> str:
        line = self.body.lines[self.row_of[i, j]]
        return f"{self.body.at(line)} (sample {self.ids[i]!r}, part {self.names[j]!r})"

    def repeated_pairs(self) -> Iterator[tuple[str, str]]:
        """The error for each sample that has a part twice. Controls do, and can be dropped."""
        remedy = advice("Add such a column to {sample_column} or {part_column}, leave the sample ")
        remedy += advice("out with {drop}, or combine the rows first.")
        for row in self.lost[first_rows(self.samples.codes[self.lost])]:
            i, j = self.samples.codes[row], self.parts.codes[row]
            one, other = _split([self.body.rows[row], self.body.rows[self.row_of[i, j]]])
            differing = listing(filter(None, np.array(self.header)[one != other])) or "no column"
            twice = f"{self.place(i, j)} repeats line {self.body.lines[row]}"
            yield self.ids[i], f"{twice}; the rows differ in {differing}. " + remedy

    def sort_columns(self, request: Request, notes: Notes) -> tuple[list[int], list[int]]:
        """The columns that are constant within each sample, and those within each part."""
        header, codes = self.header, self.samples.codes
        counted = ~np.isin(codes, codes[self.lost])
        by_sample, by_part = self.samples.varying(counted), self.parts.varying(counted)
        others = [j for j, name in enumerate(header) if not vocabulary.is_unnamed(name)]
        others = [j for j in others if j not in (self.value, *self.parts.columns)]
        for j in filter(by_sample.__contains__, others):
            if header[j] in request.non_parts:
                raise ValueError(
                    f"{self.body.at(by_sample[j])}: {header[j]!r} differs from the sample's first "
                    + advice("row; correct it, or add that column to {sample_column}.")
                )
            if vocabulary.is_unit_header(header[j]) and j in by_part:
                raise ValueError(
                    f"{self.body.at(by_part[j])}: {header[j]!r} differs from the part's first "
                    "row; convert each part to one unit."
                )
        if left := [header[j] for j in others if j in by_sample and j in by_part]:
            notes.warn(f"Left out, for varying within samples and parts: {listing(left, 10)}.")
        metadata = [
            j for j in others if [j] != self.samples.columns or header[j] in request.required
        ]
        return [j for j in metadata if j not in by_sample], [j for j in others if j not in by_part]


def _blocks(body: Rows) -> Iterator[tuple[slice, Texts]]:
    for block in blocks(len(body.rows), body.width):
        yield block, _split(body.rows[block])


def _split(rows: list[str]) -> Texts:
    return np.array(cells_of(DELIMITER.join(rows)), dtype=object).reshape(len(rows), -1)


def _absent(amounts: Doubles, absent: Bools, request: Request, notes: Notes) -> tuple[float, int]:
    """The value and kind of a pair with no row. Tables of counts often leave out their zeros."""
    are_counts = not request.log_base and (amounts > 0).all() and not (amounts % 1).any()
    meaning = request.absent_pairs or ("zero" if are_counts else "missing")
    taken = f"Pairs of sample and part that have no row ({absent.sum():,}) were taken as {meaning}"
    if request.absent_pairs:
        notes.add(f"{taken}.")
    else:
        other = option("absent_pairs", "missing" if are_counts else "zero")
        notes.warn(f"{taken}; if they are not, give " + other + ".")
    zero = -np.inf if request.log_base else 0.0
    return (zero, NUMBER) if meaning == "zero" else (np.nan, MISSING)
