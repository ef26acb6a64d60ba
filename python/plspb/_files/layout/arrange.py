"""From a grid to samples × columns."""

from collections.abc import Collection
from dataclasses import replace

from plspb._files import vocabulary
from plspb._files.layout.columns import Columns, faulty_rows, from_rows
from plspb._files.layout.ids import find_id_column, is_row_index
from plspb._files.layout.orientation import find_orientation
from plspb._files.layout.parts_in_rows import samples_in_columns
from plspb._files.parsing.grid import Grid
from plspb._files.parsing.header import note_skipped
from plspb._files.parsing.numbers import MISSING, TEXT, parse
from plspb._files.request import Notes, Request
from plspb._files.selecting.non_parts import counts_rows
from plspb._support.messages import listing


def arrange(grid: Grid, request: Request, known: Collection[str], notes: Notes) -> Columns:
    """Label the cells by sample and column; `known` are the sample ids in the metadata."""
    ids = find_id_column(grid, request, known, notes)
    first = grid.used[0]
    counter = first if ids is not None and is_row_index(grid, first) else None
    kept = [j for j in grid.used if j not in (ids, counter)]
    if not kept:
        raise ValueError(f"{grid.source} has ids but no other column; give a table with parts.")
    _check_short_header(grid, ids)
    if ids is None and _labels_rows(grid, first, request, known):
        ids = kept.pop(0)  # The labels repeat, but still name the rows.
    if find_orientation(grid, ids, request, known, notes) == "columns":
        ids = first if ids is None else ids
        columns = samples_in_columns(grid, ids, kept, request, known, notes)
    else:
        columns = _samples_in_rows(grid, ids, kept, request, notes)
        if known and ids == counter:
            columns = replace(columns, id_name=None)
    columns = _without_totals(columns, known, notes)
    return replace(columns, counters=counts_rows(columns.values, columns.names))


def _check_short_header(grid: Grid, ids: int | None) -> None:
    """Refuse a header that lacks a name, so that "sample" stands over a column of amounts."""
    if grid.header[0] or is_row_index(grid, 0) or ids != 0 or len(grid.header) < 2:
        return
    name = grid.header[1]
    heads = vocabulary.is_sample_header(name) or vocabulary.is_part_header(name)
    if heads and (grid.kinds[:, 1] < MISSING).all() and grid.column(0) != grid.column(1):
        raise ValueError(
            f"{grid.source}: {name!r} heads the second column, which holds numbers, and the first "
            "has no name; check that the header names every column, the first too."
        )


def _labels_rows(grid: Grid, j: int, request: Request, known: Collection[str]) -> bool:
    """Whether a first column that is not distinct labels the rows all the same."""
    if request.id_column or 2 * (grid.kinds[:, j] == TEXT).sum() <= len(grid.kinds):
        return False
    labels = grid.column(j)
    mostly_distinct = len(set(labels)) > 0.8 * len(labels)
    if mostly_distinct and grid.header[j] not in request.required:
        return True
    return any(name in known for name in grid.header)


def _samples_in_rows(
    grid: Grid, ids: int | None, kept: list[int], request: Request, notes: Notes
) -> Columns:
    note_skipped(grid.extra.above, grid.source, notes)
    stated = zip(grid.header, grid.extra.limits, strict=False)
    limits = {name: parse(cell, grid.style)[0] for name, cell in stated}
    if ids is None:
        notes.add(f"{grid.source} has no column of sample ids, so samples are numbered from 1.")
        numbers = [str(i + 1) for i in range(len(grid.body.rows))]
        return replace(from_rows(grid, numbers, kept, request, notes), limits=limits, id_name=None)
    name = grid.header[ids]
    notes.add(f"Sample ids are in column {repr(name) if name else ids + 1} of {grid.source}.")
    if name in request.required:
        kept = [ids, *kept]
    columns = from_rows(grid, grid.column(ids), kept, request, notes)
    faults = faulty_rows(grid, ids)
    return replace(columns, omitted=(name,), limits=limits, id_name=name, faulty_ids=faults)


def _without_totals(columns: Columns, known: Collection[str], notes: Notes) -> Columns:
    tests = [vocabulary.is_total, vocabulary.is_spread]
    if any(map(vocabulary.is_total, columns.samples)):
        tests.append(vocabulary.may_be_summary)
    marks = list(filter(vocabulary.is_typical_annotation, columns.samples))
    if any(len(name) > 2 or name.islower() for name in marks):  # RT and MZ alone may be initials
        tests.append(vocabulary.is_annotation)
    left = [name for name in columns.samples if name not in known and any(t(name) for t in tests)]
    if not left or len(left) == len(columns.samples):
        return columns
    notes.warn(
        f"Left out {listing(left)}: a summary of samples or an annotation of parts is not a sample."
    )
    return columns.take([i for i, name in enumerate(columns.samples) if name not in left])
