"""Cells arranged as samples × columns, whichever way the file had them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from plspb._files.grid import Grid
from plspb._files.rows import cells_of
from plspb._support.messages import listing
from plspb._support.wording import advice


@dataclass(frozen=True)
class Columns:
    """Values and kinds of shape (n_samples, n_columns), with the way back to the file."""

    source: str
    samples: list[str]
    names: list[str]
    values: NDArray[np.float64]
    kinds: NDArray[np.uint8]
    texts: Callable[[Sequence[int]], list[list[str]]]  # the cells of some columns, as typed
    place: Callable[[int, int], str]  # where a sample's cell of a column is in the file
    types: dict[str, str] = field(default_factory=dict)  # declared, so not a part
    omitted: tuple[str, ...] = ()  # names in the file that were left out already
    lineages: dict[str, str] = field(default_factory=dict)

    def take(self, rows: Sequence[int]) -> Columns:
        """Some of the samples."""
        if list(rows) == list(range(len(self.samples))):
            return self
        return replace(
            self,
            samples=[self.samples[i] for i in rows],
            values=self.values[list(rows)],
            kinds=self.kinds[list(rows)],
            texts=lambda wanted: [[text[i] for i in rows] for text in self.texts(wanted)],
            place=lambda i, j: self.place(rows[i], j),
        )


def from_rows(grid: Grid, samples: list[str], kept: list[int]) -> Columns:
    """The `kept` columns of a grid that has a sample in each row."""
    return Columns(
        grid.source,
        samples,
        column_names(grid, kept),
        grid.values[:, kept],
        grid.kinds[:, kept],
        texts=lambda wanted: grid.columns([kept[j] for j in wanted]),
        place=lambda i, j: f"{grid.place(i, kept[j])} (sample {samples[i]!r})",
        types=grid.types,
    )


def from_columns(grid: Grid, names: list[str], kept: list[int]) -> Columns:
    """The rows of a grid that has a sample in each of the `kept` columns."""

    def texts(wanted: Sequence[int]) -> list[list[str]]:
        rows = (cells_of(grid.body.rows[j]) for j in wanted)
        return [[cells[i] for i in kept] for cells in rows]

    return Columns(
        grid.source,
        column_names(grid, kept),
        names,
        grid.values[:, kept].T,
        grid.kinds[:, kept].T,
        texts=texts,
        place=lambda i, j: f"{grid.place(j, kept[i])} (row {names[j]!r})",
    )


def column_names(grid: Grid, kept: list[int]) -> list[str]:
    """The headers of some columns, none of which may be blank or repeated."""
    names = [grid.header[j] for j in kept]
    if "" in names:
        raise ValueError(
            f"{grid.source}, column {kept[names.index('')] + 1} has values but no name; name it, "
            "and check that the header has not slipped sideways."
        )
    if repeated := [name for name, times in Counter(names).items() if times > 1]:
        where = [j + 1 for j in kept if grid.header[j] == repeated[0]]
        raise ValueError(
            f"{grid.source}: columns {listing(where)} have the same name, {repeated[0]!r}; the "
            "header must give each column its own."
        )
    return names


def row_labels(grid: Grid, j: int) -> list[str]:
    """The ids in a column, none of which may be blank or repeated."""
    labels = grid.column(j)
    lines: dict[str, int] = {}
    for i, label in enumerate(labels):
        if not label or label in lines:
            fault = f"{label!r} is on line {lines[label]} too" if label else "the id is blank"
            raise ValueError(
                f"{grid.place(i, j)}: {fault}; give each row its own id, or name another column "
                + advice("with {id_column}.")
            )
        lines[label] = grid.body.lines[i]
    return labels
