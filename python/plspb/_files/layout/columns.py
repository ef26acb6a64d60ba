"""Cells arranged as samples × columns, whichever way the file had them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from plspb._files.names import make_distinct
from plspb._files.opening.rows import DELIMITER, cells_of
from plspb._files.parsing.grid import Grid
from plspb._files.parsing.numbers import CODE, MALFORMED, MISSING, NUMBER, Style, parse_rows
from plspb._files.request import Notes, Request
from plspb._support.messages import listing
from plspb._support.wording import advice

Doubles = NDArray[np.float64]


@dataclass(frozen=True)
class Columns:
    """Values and kinds of shape (n_samples, n_columns), and their places in the file."""

    source: str
    samples: list[str]
    names: list[str]
    values: Doubles
    kinds: NDArray[np.uint8]
    texts: Callable[[Sequence[int]], list[list[str]]]  # the cells of some columns, as typed
    place: Callable[[int, int], str]  # where a sample's cell of a column is in the file
    types: dict[str, str] = field(default_factory=dict)  # declared, so not a part
    omitted: tuple[str, ...] = ()  # names in the file that were left out already
    lineages: dict[str, str] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)  # of parts that the file also names
    limits: dict[str, float] = field(default_factory=dict)  # of detection, from a row or column
    counters: frozenset[str] = frozenset()  # columns that number the samples
    padded: frozenset[str] = frozenset()  # see `is_padded`
    id_name: str | None = ""  # the header of the sample ids; None if we numbered the samples
    has_mixed_columns: bool = False  # whether parts and metadata stood side by side in the file
    may_repeat: bool = False  # whether repeated ids can be numbered, as no join depends on them
    repeated_pairs: dict[str, str] = field(default_factory=dict)  # errors of a long table, by id
    faulty_ids: dict[str, str] = field(default_factory=dict)  # the error to raise if one is kept

    def is_padded(self, j: int) -> bool:
        """Whether a column has leading zeros, even if only in samples that were left out."""
        return self.names[j] in self.padded or bool(self._has_codes[j])

    @cached_property
    def _has_codes(self) -> NDArray[np.bool_]:
        return np.asarray((self.kinds == CODE).any(axis=0))

    def take(self, rows: Sequence[int]) -> Columns:
        """Some of the samples."""
        if list(rows) == list(range(len(self.samples))):
            return self
        return replace(
            self,
            samples=[self.samples[i] for i in rows],
            padded=frozenset(self.names[j] for j in range(len(self.names)) if self.is_padded(j)),
            values=self.values[list(rows)],
            kinds=self.kinds[list(rows)],
            texts=lambda wanted: [[text[i] for i in rows] for text in self.texts(wanted)],
            place=lambda i, j: self.place(rows[i], j),
        )

    def with_metadata(self, metadata: Mapping[str, list[str]], style: Style) -> Columns:
        """With more columns, which are never parts."""
        if not metadata:
            return self
        if both := [name for name in self.names if name in metadata]:
            raise ValueError(f"{self.source}: {both[0]!r} is a part and metadata too; rename one.")
        width, names, cells = len(self.names), list(metadata), list(metadata.values())
        rows = [DELIMITER.join(row) for row in zip(*cells, strict=True)]
        values, kinds = parse_rows(rows, len(metadata), style)

        def texts(wanted: Sequence[int]) -> list[list[str]]:
            own = iter(self.texts([j for j in wanted if j < width]))
            return [next(own) if j < width else cells[j - width] for j in wanted]

        def place(i: int, j: int) -> str:
            if j < width:
                return self.place(i, j)
            return f"{self.source}, {names[j - width]!r} of sample {self.samples[i]!r}"

        return replace(
            self,
            names=[*self.names, *names],
            values=np.hstack([self.values, values]),
            kinds=np.hstack([self.kinds, kinds]),
            texts=texts,
            place=place,
            types=dict.fromkeys(names, "") | self.types,
        )

    def check_ids(self) -> None:
        """Refuse blank and repeated ids. Call it after dropping QCs, which often share one."""
        for sample, times in Counter(self.samples).items():
            if sample in self.repeated_pairs:
                raise ValueError(self.repeated_pairs[sample])
            if sample in self.faulty_ids and (times > 1 or not sample):
                raise ValueError(self.faulty_ids[sample])


def from_rows(
    grid: Grid, samples: list[str], kept: list[int], request: Request, notes: Notes
) -> Columns:
    """The `kept` columns of a grid that has a sample in each row, except unnamed ones."""
    if blank := [j + 1 for j in kept if not grid.header[j]]:
        notes.warn(
            f"{grid.source}, column {listing(blank)} has values but no name, and was left out; "
            "check that the header has not slipped sideways."
        )
    kept = [j for j in kept if grid.header[j]]
    return Columns(
        grid.source,
        samples,
        distinct_names([grid.header[j] for j in kept], grid.source, request, notes),
        grid.values[:, kept],
        grid.kinds[:, kept],
        texts=lambda wanted: grid.columns([kept[j] for j in wanted]),
        place=lambda i, j: f"{grid.place(i, kept[j])} (sample {samples[i]!r})",
        types=grid.types,
        has_mixed_columns=True,
    )


def from_columns(grid: Grid, samples: dict[int, str], parts: dict[int, str]) -> Columns:
    """Some rows of a grid that has its samples in columns; both are named by position."""
    kept, rows, names = list(samples), list(parts), list(parts.values())

    def texts(wanted: Sequence[int]) -> list[list[str]]:
        lines = (cells_of(grid.body.rows[rows[j]]) for j in wanted)
        return [[cells[i] for i in kept] for cells in lines]

    every = slice(None) if len(rows) == len(grid.values) else rows
    return Columns(
        grid.source,
        list(samples.values()),
        names,
        grid.values[every][:, kept].T,
        grid.kinds[every][:, kept].T,
        texts=texts,
        place=lambda i, j: f"{grid.place(rows[j], kept[i])} (row {names[j]!r})",
        faulty_ids=_faulty_header(grid.source, samples),
    )


def from_matrix(source: str, samples: list[str], parts: list[str], values: Doubles) -> Columns:
    """The numbers of a binary file, which marks its samples and parts."""
    kinds = np.full(values.shape, NUMBER, dtype=np.uint8)
    kinds[np.isnan(values)], kinds[np.isinf(values)] = MISSING, MALFORMED

    def texts(wanted: Sequence[int]) -> list[list[str]]:
        return [list(map(str, values[:, j])) for j in wanted]

    def place(i: int, j: int) -> str:
        return f"{source}, {parts[j]!r} of sample {samples[i]!r}"

    faults = {
        name: f"{source} has the sample id {name!r} more than once; give each its own."
        for name, times in Counter(samples).items()
        if times > 1
    }
    return Columns(source, samples, parts, values, kinds, texts, place, faulty_ids=faults)


def distinct_names(names: list[str], source: str, request: Request, notes: Notes) -> list[str]:
    """Number the names that repeat, unless one is the response or an annotation."""
    repeated = [name for name, times in Counter(names).items() if times > 1]
    if used := [name for name in repeated if name in request.non_parts]:
        raise ValueError(f"{source} has {used[0]!r} more than once; rename all but one.")
    if repeated:
        notes.warn(
            f"Names that repeat in {source} were numbered, as in {repeated[0] + ' #1'!r}: "
            f"{listing(repeated)}."
        )
    return make_distinct(names)


def _faulty_header(source: str, samples: dict[int, str]) -> dict[str, str]:
    places = defaultdict(list)
    for j, name in samples.items():
        places[name].append(j + 1)
    faults: dict[str, str] = {
        name: f"{source}: columns {listing(where)} have the same name, {name!r}; give each sample "
        + advice("its own, leave them out with {drop}, name another header with {header_row}, or ")
        + advice("the title of one block of columns with {measure}.")
        for name, where in places.items()
        if len(where) > 1
    }
    if "" in places:
        faults[""] = (
            f"{source}, column {places[''][0]} has values but no name; name it, and check that "
            "the header has not slipped sideways."
        )
    return faults


def faulty_rows(grid: Grid, j: int) -> dict[str, str]:
    """The error for each id in a column that is blank or repeated."""
    lines: dict[str, int] = {}
    faults: dict[str, str] = {}
    remedy = advice("name another column with {id_column}, or leave such rows out with {drop}.")
    for i, label in enumerate(grid.column(j)):
        if (not label or label in lines) and label not in faults:
            fault = f"{label!r} is on line {lines[label]} too" if label else "the id is blank"
            faults[label] = f"{grid.place(i, j)}: {fault}; give each row its own id, " + remedy
        lines[label] = grid.body.lines[i]
    return faults
