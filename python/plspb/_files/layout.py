"""From a grid to samples × columns."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from plspb._files import vocabulary
from plspb._files.columns import Columns, from_columns, from_rows, row_labels
from plspb._files.grid import Grid
from plspb._files.ids import find_id_column, is_row_counter
from plspb._files.names import match, matched
from plspb._files.numbers import MISSING, TEXT
from plspb._files.orientation import find_orientation
from plspb._files.request import Notes, Request
from plspb._support.messages import listing
from plspb._support.wording import advice


def arrange(grid: Grid, request: Request, known: Collection[str], notes: Notes) -> Columns:
    """Label the cells by sample and column; `known` are the sample ids in the metadata."""
    ids = find_id_column(grid, request, known, notes)
    first = grid.used[0]
    counter = first if ids is not None and is_row_counter(grid, first) else None
    kept = [j for j in grid.used if j not in (ids, counter)]
    if not kept:
        raise ValueError(f"{grid.source} has ids but no other column; give a table with parts.")
    _check_short_header(grid, ids)
    if ids is None and _names_parts(grid, first, request, known):
        ids = kept.pop(0)  # they repeat, which is refused below
    if find_orientation(grid, ids, request, known, notes) == "columns":
        columns = _samples_in_columns(grid, first if ids is None else ids, kept, request, notes)
    else:
        if known and ids in (None, counter):
            raise ValueError(
                f"{grid.source} has no sample ids to join the metadata by, and samples are never "
                "joined by position; add a column headed 'sample', or name one with "
                + advice("{id_column}.")
            )
        columns = _samples_in_rows(grid, ids, kept, request, notes)
    return _without_totals(columns, known, notes)


def _check_short_header(grid: Grid, ids: int | None) -> None:
    """A header that lost a name looks like R's, but puts "sample" over the first numbers."""
    if grid.header[0] or is_row_counter(grid, 0) or ids != 0 or len(grid.header) < 2:
        return
    name = grid.header[1]
    heads = vocabulary.heads_samples(name) or vocabulary.heads_parts(name)
    if heads and (grid.kinds[:, 1] < MISSING).all() and grid.column(0) != grid.column(1):
        raise ValueError(
            f"{grid.source}: {name!r} heads the second column, which holds numbers, and the first "
            "has no name; check that the header names every column, the first too."
        )


def _names_parts(grid: Grid, j: int, request: Request, known: Collection[str]) -> bool:
    """Whether a first column that is not distinct labels the rows all the same."""
    if request.id_column or 2 * (grid.kinds[:, j] == TEXT).sum() <= len(grid.kinds):
        return False
    labels = grid.column(j)
    mostly_distinct = len(set(labels)) > 0.8 * len(labels) and grid.header[j] not in request.named
    return mostly_distinct or any(name in known for name in grid.header)


def _samples_in_rows(
    grid: Grid, ids: int | None, kept: list[int], request: Request, notes: Notes
) -> Columns:
    if ids is None:
        notes.add(f"{grid.source} has no column of sample ids, so samples are numbered from 1.")
        return from_rows(grid, [str(i + 1) for i in range(len(grid.body.rows))], kept)
    name = grid.header[ids]
    notes.add(f"Sample ids are in column {repr(name) if name else ids + 1} of {grid.source}.")
    if name in request.named:
        kept = [ids, *kept]
    return replace(from_rows(grid, row_labels(grid, ids), kept), omitted=(name,))


def _samples_in_columns(
    grid: Grid, ids: int, kept: list[int], request: Request, notes: Notes
) -> Columns:
    names = row_labels(grid, ids)
    unmatched = [pattern for pattern, found in match(request.exclude, names).items() if not found]
    excluded = matched(unmatched, grid.header)
    text = _text_columns(grid)
    others = {
        j: grid.header[j]
        for j in kept
        if j != ids
        and (text[j] or grid.header[j] in excluded or vocabulary.describes_part(grid.header[j]))
    }
    if others:
        say = notes.add if all(map(vocabulary.is_taxonomy, others.values())) else notes.warn
        say(f"Columns of {grid.source} not taken as samples: {listing(others.values(), 10)}.")
    samples = [j for j in kept if j != ids and j not in others]
    if not samples:
        raise ValueError(
            f"{grid.source} has no column of numbers to take as a sample; check "
            + advice("{decimal} and {samples_in}.")
        )
    taxonomy = [j for j, name in others.items() if vocabulary.is_taxonomy(name)]
    ranks = zip(names, *grid.columns(taxonomy), strict=True) if taxonomy else ()
    lineages = {name: "; ".join(filter(None, cells)) for name, *cells in ranks if any(cells)}
    columns = from_columns(grid, names, samples)
    return replace(columns, omitted=tuple(others.values()), lineages=lineages)


def _text_columns(grid: Grid) -> list[bool]:
    """Columns that are mostly text in the rows that hold numbers."""
    kinds = grid.kinds[(grid.kinds < MISSING).any(axis=1)]
    return list(2 * (kinds == TEXT).sum(axis=0) > np.sum(kinds != MISSING, axis=0))


def _without_totals(columns: Columns, known: Collection[str], notes: Notes) -> Columns:
    totals = [name for name in columns.samples if vocabulary.is_total(name) and name not in known]
    if not totals or len(totals) == len(columns.samples):
        return columns
    notes.warn(f"Left out {listing(totals)}: a summary of samples is not a sample.")
    return columns.take([i for i, name in enumerate(columns.samples) if name not in totals])
