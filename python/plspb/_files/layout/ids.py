"""Finding the column that labels the rows, if there is one."""

from collections.abc import Collection

import numpy as np

from plspb._files import vocabulary
from plspb._files.names import matched
from plspb._files.parsing.grid import Grid
from plspb._files.parsing.numbers import CODE, MISSING, TEXT
from plspb._files.request import Notes, Request
from plspb._support.detectors import counts_up
from plspb._support.wording import advice, option

NO_IDS = "none"


def find_id_column(
    grid: Grid, request: Request, known: Collection[str], notes: Notes
) -> int | None:
    """The position of the row labels; `known` are the sample ids in the metadata."""
    if request.id_column in grid.header:
        return grid.header.index(request.id_column)
    if request.id_column == NO_IDS:
        return None
    if offered := [grid.header.index(name) for name in request.export.ids if name in grid.header]:
        return _best_offered(grid, offered, known)
    first, *others = grid.used
    if (
        grid.has_parts_in_rows
        and request.samples_in != "rows"
        and set(request.required).isdisjoint(grid.header)
    ):
        return _part_column(grid, request)
    if is_row_index(grid, first):
        better = _labelled(grid, others, request, known)
        if better is not None:
            notes.add(f"The first column of {grid.source} only numbers the rows, and is left out.")
        return first if better is None else better
    if vocabulary.is_unnamed(grid.header[first]):
        titled = [j for j in others if vocabulary.is_sample_header(grid.header[j])]
        return first if _distinct(grid, first) or not titled else titled[0]
    if request.samples_in == "columns":
        return next(iter(_part_ids(grid, grid.used)), first)
    found = _labelled(grid, [first, *others], request, known)
    if found is None and grid.header[first] not in request.required:
        return first if _holds_ids(grid, first, request, notes) else None
    return found


def _best_offered(grid: Grid, columns: list[int], known: Collection[str]) -> int:
    """Of an export's columns of ids, one that the metadata uses, or else one with distinct ids."""
    ids = {j: set(grid.column(j)) - {""} for j in columns}
    return max(ids, key=lambda j: (not ids[j].isdisjoint(known), len(ids[j]) == len(grid.values)))


def _part_column(grid: Grid, request: Request) -> int:
    """The annotation that names the parts: distinct ids if there are any, or else names."""
    first, header = grid.used[0], grid.header
    is_text = 2 * (grid.kinds == TEXT).sum(axis=0) > len(grid.kinds)
    own = [first] if is_text[first] or vocabulary.is_id_header(header[first]) else []
    titled = _part_ids(grid, grid.used)
    titled += [j for j in grid.used if vocabulary.is_name_header(header[j])]
    candidates = titled[:1] + own if request.samples_in else own + titled[:1]
    for j in candidates:
        if _distinct(grid, j) and all(grid.column(j)):
            return j
    if _named_like_others(grid, first):  # It is a sample, so annotations come last.
        titled += [j for j in grid.used if vocabulary.is_counter_header(header[j])]
        titled += [j for j in grid.used if vocabulary.is_typical_annotation(header[j])]
    return next(iter(titled), first)


def is_row_index(grid: Grid, j: int) -> bool:
    """Whether a column is the unnamed 1, 2, 3 or 0, 1, 2 that R and pandas write."""
    unnamed = vocabulary.is_unnamed(grid.header[j]) or grid.header[j] == "X"
    counts = grid.values[0, j] in (0, 1) and counts_up(grid.values[:, j])
    return unnamed and counts and not (grid.kinds[:, j] == CODE).any()


def _distinct(grid: Grid, j: int) -> bool:
    return len(set(grid.column(j))) == len(grid.body.rows)


def _part_ids(grid: Grid, columns: list[int]) -> list[int]:
    """The columns headed like "OTU ID", then those headed like "taxonomy"."""
    found = [j for j in columns if vocabulary.is_part_header(grid.header[j])]
    return sorted(found, key=lambda j: vocabulary.is_grouping_header(grid.header[j]))


def _labelled(
    grid: Grid, columns: list[int], request: Request, known: Collection[str]
) -> int | None:
    """The column that its name, its text or the metadata marks as ids."""
    if not columns:
        return None
    first, name = columns[0], grid.header[columns[0]]
    for_samples = [j for j in columns if vocabulary.is_sample_header(grid.header[j])]
    has_text = (grid.kinds == TEXT).any(axis=0)
    texts = [j for j in columns if has_text[j]]
    for j in [*for_samples, *texts[:20]]:
        if known and _distinct(grid, j) and any(label in known for label in grid.column(j)):
            return j
    if vocabulary.is_sample_header(name):
        return first
    for_parts = [j for j in _part_ids(grid, columns) if grid.header[j] not in request.required]
    if first in for_parts:
        return for_parts[0]
    unlabelled = first not in texts and not vocabulary.is_id_header(name)
    for j in [*for_samples, *(j for j in for_parts if unlabelled and j in texts)]:
        if _distinct(grid, j):
            return j
    if not _distinct(grid, first):
        return None
    if vocabulary.is_id_header(name) and name not in (request.parts or ()):
        return first
    is_text = 2 * (grid.kinds[:, first] == TEXT).sum() > len(grid.body.rows)
    all_known = all(label in known for label in grid.column(first))
    return first if (is_text or all_known) and name not in request.required else None


def _holds_ids(grid: Grid, j: int, request: Request, notes: Notes) -> bool:
    """Whether a first column of numbers, with an uninformative name, is ids or a part."""
    name, cells = grid.header[j], grid.column(j)
    if name in matched([*(request.parts or ()), *request.exclude], grid.header):
        return False
    if len(cells) < 2 or not all(map(str.isdecimal, cells)) or not _distinct(grid, j):
        return False
    if (grid.kinds[:, j] == CODE).any():
        return True
    if _named_like_others(grid, j):
        return False
    steps, as_ids = np.diff(grid.values[:, j]), option("id_column", name)
    if len(cells) > 2 and counts_up(grid.values[:, j]):
        notes.warn(
            f"Column {name!r} counts up by one and was taken for ids; if it is a part, give "
            + advice("{id_column:none}.")
        )
        return True
    if request.parts is not None:
        return False
    if (len(cells) > 4 and (steps > 0).all()) or _differs_from_others(grid, j):
        raise ValueError(
            f"{grid.source}, column {name!r} has a different whole number in each row and may be "
            "ids or a part; give " + as_ids + advice(" or {id_column:none}.")
        )
    notes.warn(f"Column {name!r} was taken for a part; if it is ids, give " + as_ids + ".")
    return False


def _named_like_others(grid: Grid, j: int) -> bool:
    """Whether a column starts a numbered series, such as OTU1, OTU2."""
    stems = list(map(vocabulary.stem, grid.header[j : j + 4]))
    return stems[0] in stems[1:] or vocabulary.look_like_parts([grid.header[j]])


def _differs_from_others(grid: Grid, j: int) -> bool:
    """Whether hardly any other column is distinct whole numbers too."""
    numeric = np.flatnonzero((grid.kinds < MISSING).all(axis=0))
    ordered = np.sort(grid.values[:, numeric[numeric != j][:200]], axis=0)
    alike = (ordered % 1 == 0).all(axis=0) & (np.diff(ordered, axis=0) > 0).all(axis=0)
    return bool(4 * alike.sum() < alike.size)
