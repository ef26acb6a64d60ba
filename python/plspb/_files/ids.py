"""Finding the column that labels the rows, if there is one."""

from collections.abc import Collection

import numpy as np

from plspb._files import vocabulary
from plspb._files.grid import Grid
from plspb._files.names import matched
from plspb._files.numbers import CODE, MISSING, TEXT
from plspb._files.request import Notes, Request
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
    first, *others = grid.used
    if (
        grid.lists_parts
        and request.samples_in != "rows"
        and set(request.named).isdisjoint(grid.header)
    ):
        return _part_column(grid, request)
    if is_row_counter(grid, first):
        better = _labelled(grid, others, request, known)
        if better is not None:
            notes.add(f"The first column of {grid.source} only numbers the rows, and is left out.")
        return first if better is None else better
    if vocabulary.is_unnamed(grid.header[first]):
        titled = [j for j in others if vocabulary.heads_samples(grid.header[j])]
        return first if _distinct(grid, first) or not titled else titled[0]
    if request.samples_in == "columns":
        return next(iter(_part_ids(grid, grid.used)), first)
    found = _labelled(grid, [first, *others], request, known)
    if found is None and grid.header[first] not in request.named:
        return first if _holds_ids(grid, first, request, notes) else None
    return found


def _part_column(grid: Grid, request: Request) -> int:
    """Of the many columns about parts: distinct ids in front, or else the parts' names."""
    first, header = grid.used[0], grid.header
    is_text = 2 * (grid.kinds == TEXT).sum(axis=0) > len(grid.kinds)
    own = [first] if is_text[first] or vocabulary.heads_ids(header[first]) else []
    titled = _part_ids(grid, grid.used)
    titled += [j for j in grid.used if vocabulary.names_parts(header[j])]
    for j in titled[:1] + own if request.samples_in else own + titled[:1]:
        if _distinct(grid, j) and all(grid.column(j)):
            return j
    if _named_like_others(grid, first):  # a sample: the facts come after the amounts
        titled += [j for j in grid.used if vocabulary.heads_counter(header[j])]
        titled += [j for j in grid.used if vocabulary.marks_parts(header[j])]
    return next(iter(titled), first)


def is_row_counter(grid: Grid, j: int) -> bool:
    """The 1, 2, 3 or 0, 1, 2 that R and pandas write under no name."""
    unnamed = vocabulary.is_unnamed(grid.header[j]) or grid.header[j] == "X"
    return unnamed and _counts_rows(grid, j) and not (grid.kinds[:, j] == CODE).any()


def _counts_rows(grid: Grid, j: int) -> bool:
    values = grid.values[:, j]
    return values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def _distinct(grid: Grid, j: int) -> bool:
    return len(set(grid.column(j))) == len(grid.body.rows)


def _part_ids(grid: Grid, columns: list[int]) -> list[int]:
    """The columns headed like "OTU ID", then those headed like "taxonomy"."""
    found = [j for j in columns if vocabulary.heads_parts(grid.header[j])]
    return sorted(found, key=lambda j: vocabulary.is_broad(grid.header[j]))


def _labelled(
    grid: Grid, columns: list[int], request: Request, known: Collection[str]
) -> int | None:
    """The column that its name, its text or the metadata marks as ids."""
    if not columns:
        return None
    first, name = columns[0], grid.header[columns[0]]
    for_samples = [j for j in columns if vocabulary.heads_samples(grid.header[j])]
    has_text = (grid.kinds == TEXT).any(axis=0)
    texts = [j for j in columns if has_text[j]]
    for j in [*for_samples, *texts[:20]] if known else []:
        if _distinct(grid, j) and any(label in known for label in grid.column(j)):
            return j
    if vocabulary.heads_samples(name):
        return first
    for_parts = [j for j in _part_ids(grid, columns) if grid.header[j] not in request.named]
    if first in for_parts:
        return for_parts[0]
    unlabelled = first not in texts and not vocabulary.heads_ids(name)
    for j in [*for_samples, *(j for j in for_parts if unlabelled and j in texts)]:
        if _distinct(grid, j):
            return j
    if not _distinct(grid, first):
        return None
    if vocabulary.heads_ids(name) and name not in (request.parts or ()):
        return first
    is_text = 2 * (grid.kinds[:, first] == TEXT).sum() > len(grid.body.rows)
    all_known = all(label in known for label in grid.column(first))
    return first if (is_text or all_known) and name not in request.named else None


def _holds_ids(grid: Grid, j: int, request: Request, notes: Notes) -> bool:
    """Whether a first column of numbers, under a name that says nothing, is ids or a part."""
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
    if len(cells) > 2 and (steps == 1).all():
        notes.warn(
            f"Column {name!r} counts up by one and was taken for ids; if it is a part, give "
            + advice("{id_column:none}.")
        )
        return True
    if request.parts is None and ((len(cells) > 4 and (steps > 0).all()) or _stands_out(grid, j)):
        raise ValueError(
            f"{grid.source}, column {name!r} has a different whole number in each row and may be "
            "ids or a part; give " + as_ids + advice(" or {id_column:none}.")
        )
    if request.parts is None:
        notes.warn(f"Column {name!r} was taken for a part; if it is ids, give " + as_ids + ".")
    return False


def _named_like_others(grid: Grid, j: int) -> bool:
    """As OTU1 is like OTU2."""
    stems = list(map(vocabulary.stem, grid.header[j : j + 4]))
    return stems[0] in stems[1:] or vocabulary.look_like_parts([grid.header[j]])


def _stands_out(grid: Grid, j: int) -> bool:
    """Whether hardly any other column is distinct whole numbers too."""
    numeric = np.flatnonzero((grid.kinds < MISSING).all(axis=0))
    ordered = np.sort(grid.values[:, numeric[numeric != j][:200]], axis=0)
    alike = (ordered % 1 == 0).all(axis=0) & (np.diff(ordered, axis=0) > 0).all(axis=0)
    return bool(4 * alike.sum() < alike.size)
