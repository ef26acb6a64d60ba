"""Joining a table to its metadata by sample id."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

from plspb._files import vocabulary
from plspb._files.joining.id_matching import align, match_rewritten
from plspb._files.joining.metadata import Joined, Metadata, find_ids, id_columns
from plspb._files.layout.arrange import arrange
from plspb._files.layout.columns import Columns
from plspb._files.layout.ids import is_row_index
from plspb._files.opening.rows import cells_of
from plspb._files.parsing.extra_rows import id_rows
from plspb._files.parsing.grid import Grid
from plspb._files.parsing.numbers import TEXT
from plspb._files.request import Notes, Request
from plspb._support.messages import count, listing
from plspb._support.wording import advice


def possible_samples(content: Grid | Columns, request: Request) -> list[str]:
    """Every cell that could be a sample id."""
    if not isinstance(content, Grid):
        return content.samples
    has_text = (content.kinds == TEXT).any(axis=0)
    first, *others = content.used
    names = content.header
    named = [
        j
        for j in others
        if names[j] in (request.id_column, *request.export.ids) or vocabulary.is_id_header(names[j])
    ]
    if content.has_parts_in_rows and request.samples_in != "rows":
        down = []  # Part numbers are not sample ids.
    else:
        down = content.columns([first, *named, *[j for j in others if has_text[j]][:20]])
    across = [[row[j] for j in others] for row in [names, *id_rows(content.extra)]]
    return [cell for cells in [*down, *across, request.export.samples.values()] for cell in cells]


def join(
    content: Grid | Columns, metadata: Metadata, request: Request, notes: Notes
) -> tuple[Columns, Joined]:
    """The samples on both sides, in the table's order, and their metadata."""
    grid, labels = metadata.grid, set(possible_samples(content, request))
    corner = content.header[0] if isinstance(content, Grid) else ""
    ids = find_ids(grid, labels, corner, request, notes)
    known = set(grid.column(ids)) - {""}
    table, own = None, Notes()
    if not known.isdisjoint(labels):
        table = arrange(content, request, known, own) if isinstance(content, Grid) else content
    if table is None or (table.id_name is not None and known.isdisjoint(table.samples)):
        table, ids = _by_affixes(content, grid, ids, corner, request, notes)
    else:
        notes.extend(own)
        table = _renamed(table, match_rewritten(table.samples, list(known)), grid.source, notes)
    if table.id_name is None:
        raise _no_ids(table.source)
    names = grid.column(ids)
    _check_ids(table, grid, ids, names, notes)
    _report(table, grid, ids, names, notes)
    position = {name: i for i, name in enumerate(names) if name}
    table = table.take([i for i, sample in enumerate(table.samples) if sample in position])
    return table, metadata.of([position[name] for name in table.samples], ids, request, notes)


def _by_affixes(
    content: Grid | Columns, grid: Grid, ids: int, corner: str, request: Request, notes: Notes
) -> tuple[Columns, int]:
    """The table with its samples renamed as in the metadata, and the column that does it."""
    readings = list(_readings(content, request))
    likely, texts = id_columns(grid, corner, request)
    candidates = list(dict.fromkeys([ids, *likely, *texts[:20]]))
    matches = [
        (table, own_notes, evident, j, renamed)
        for table, own_notes, evident in readings
        for j in (candidates if table.id_name is not None else ())
        if (renamed := align(table.samples, grid.column(j)))
    ]
    one_side = len({tuple(table.samples) for table, *_ in matches}) == 1
    for table, own_notes, evident, j, renamed in matches:
        # Ids 1, 2, 3 are inside M1, M2, M3 too, so they cannot tell samples from parts.
        numbered = any(map(str.isdecimal, [*renamed, *renamed.values()]))
        rewritten = one_side and renamed == match_rewritten(table.samples, grid.column(j))
        if evident or rewritten or not numbered:
            notes.extend(own_notes)
            return _renamed(table, renamed, grid.source, notes), j
    tables = [table for table, _, evident in readings if evident] or [r[0] for r in readings]
    if tables and tables[0].id_name is None:
        raise _no_ids(content.source)
    shown = " or ".join(listing(table.samples[:3]) for table in tables)
    raise ValueError(
        f"{content.source} ({shown}) and {grid.source} ({listing(grid.column(ids)[:3])}) share no "
        + advice("sample id; spell the ids alike, or check {id_column} and {samples_in}.")
    )


def _renamed(table: Columns, new: dict[str, str], other: str, notes: Notes) -> Columns:
    if not new:
        return table
    first = next(sample for sample in table.samples if sample in new)
    notes.warn(
        f"{table.source} and {other} spell {count(len(new), 'id')} differently. They were "
        f"matched one to one, as {first!r} is to {new[first]!r}."
    )
    return replace(
        table,
        samples=[new.get(sample, sample) for sample in table.samples],
        faulty_ids={new.get(name, name): why for name, why in table.faulty_ids.items()},
        repeated_pairs={new.get(name, name): why for name, why in table.repeated_pairs.items()},
    )


def _readings(content: Grid | Columns, request: Request) -> Iterator[tuple[Columns, Notes, bool]]:
    """The ways to read a table, each with its notes and whether the table itself suggests it."""
    if not isinstance(content, Grid):
        yield content, Notes(), True
        return
    ways = [request.samples_in] if request.samples_in else [None, "rows", "columns"]
    for way in ways:
        notes = Notes()
        with contextlib.suppress(ValueError):
            evident = way == request.samples_in
            tried = replace(
                request, samples_in=way, orientation_reason="their ids resemble the metadata's"
            )
            yield arrange(content, request if evident else tried, (), notes), notes, evident


def _no_ids(source: str) -> ValueError:
    return ValueError(
        f"{source} has no sample ids to join the metadata by, and samples are never joined by "
        + advice("position; add a column headed 'sample', or name one with {id_column}.")
    )


def _check_ids(table: Columns, grid: Grid, ids: int, labels: list[str], notes: Notes) -> None:
    """Refuse a sample that has two rows of metadata, unless they are identical."""
    samples, copies = set(table.samples) - {""}, []
    first_row: dict[str, int] = {}
    start = int(is_row_index(grid, 0))
    for i, label in enumerate(labels):
        if label not in samples or (first := first_row.setdefault(label, i)) == i:
            continue
        if cells_of(grid.body.rows[i])[start:] != cells_of(grid.body.rows[first])[start:]:
            raise ValueError(
                f"{grid.place(i, ids)}: {label!r} is on line {grid.body.lines[first]} too; "
                + advice("keep one row per sample, or name another column with {id_column}.")
            )
        copies.append(label)
    if copies:
        notes.warn(f"{grid.source} repeats the row of {listing(copies)} exactly; one was kept.")


def _report(table: Columns, grid: Grid, ids: int, labels: list[str], notes: Notes) -> None:
    name = grid.header[ids]
    notes.add(
        f"Joined {grid.source} by the sample ids in column {repr(name) if name else ids + 1}."
    )
    for own, source, others, other in (
        (table.samples, table.source, set(labels) - {""}, grid.source),
        (labels, grid.source, set(table.samples), table.source),
    ):
        if alone := [sample for sample in own if sample not in others]:
            notes.warn(
                f"Left out {count(len(alone), 'sample')} in {source} but not in {other}: "
                f"{listing(alone)}."
            )
