"""Deciding whether the samples are in the rows or in the columns."""

from collections.abc import Collection

import numpy as np

from plspb._files import vocabulary
from plspb._files.names import matched, not_found
from plspb._files.parsing.extra_rows import id_rows, start_of
from plspb._files.parsing.grid import Grid
from plspb._files.parsing.numbers import MISSING, TEXT, is_number
from plspb._files.request import Notes, Request
from plspb._support.wording import advice, option

Orientation = tuple[str, str] | None  # "rows" or "columns", and why
_OPTIONS = advice("{samples_in:rows} or {samples_in:columns}.")


def find_orientation(
    grid: Grid, ids: int | None, request: Request, known: Collection[str], notes: Notes
) -> str:
    """Where the samples are, by the strongest evidence there is."""
    across = [grid.header[j] for j in grid.used if j != ids]
    down = [] if ids is None else grid.column(ids)
    found = (
        _by_request(across, down, request, known)
        or _by_extra_rows(grid, across, request, known)
        or _by_headers(grid, ids, across, down)
    )
    has_header = request.samples_in or known or grid.has_parts_in_rows
    if found and found[0] == "columns" and not has_header:
        _require_names(grid, across)
    if found:
        notes.add(f"Samples are in {found[0]}: {found[1]}.")
        return found[0]
    _require_names(grid, across)
    found = _by_guess(grid, ids, across, down)
    if found:
        other = "rows" if found[0] == "columns" else "columns"
        notes.warn(
            f"Samples were taken to be in {found[0]}, as {found[1]}; if they are not, give "
            + option("samples_in", other)
            + "."
        )
        return found[0]
    if request.response is not None and not known and request.response not in across + down:
        raise not_found([request.response], across + down, "response", grid.source, alone=True)
    raise ValueError(
        f"{grid.source}: nothing shows whether the samples are the rows ({down[0]!r}, ...) or the "
        f"columns ({across[0]!r}, ...); give " + _OPTIONS
    )


def _either(for_rows: object, for_columns: object, reason: str) -> Orientation:
    if bool(for_rows) == bool(for_columns):
        return None
    return "rows" if for_rows else "columns", reason


def _by_request(
    across: list[str], down: list[str], request: Request, known: Collection[str]
) -> Orientation:
    if request.samples_in:
        return request.samples_in, request.orientation_reason
    parts, named = request.parts or (), set(request.required)
    return (
        _either(
            any(label in known for label in down),
            any(label in known for label in across),
            "the metadata's ids are found there",
        )
        or _either(matched(parts, across), matched(parts, down), "the named parts run across them")
        or _either(named & set(across), named & set(down), "the response or an annotation says so")
    )


def _by_extra_rows(
    grid: Grid, across: list[str], request: Request, known: Collection[str]
) -> Orientation:
    extra = grid.extra
    if any(cell in known for cells in id_rows(extra) for cell in cells):
        return "columns", "the metadata's ids are found there"
    corner = grid.header[grid.used[0]]  # A row of classes may describe parts.
    in_doubt = vocabulary.is_sample_header(corner) or vocabulary.look_like_parts(across)
    for title in _titles_above(grid):
        classes = vocabulary.is_class_label(title) and not in_doubt
        if title in request.non_parts or classes:
            return "columns", f"the row {title!r} describes them"
    if grid.has_parts_in_rows or extra.numbered:
        return "columns", "the header has annotations of parts or metadata of samples"
    if (extra.limits or len(extra.units) > 1) and not vocabulary.look_like_samples(across):
        return "rows", "each column has a unit or a detection limit"
    return None


def _titles_above(grid: Grid) -> list[str]:
    """The titles of the full rows above the header, which may be sample metadata."""
    full = [cells for cells in grid.extra.above if all(cells[j] for j in grid.used[1:][-3:])]
    titles = [cells[start_of(cells)] for cells in full]
    return [title for title in titles if not vocabulary.is_method(title)]


def _by_headers(grid: Grid, ids: int | None, across: list[str], down: list[str]) -> Orientation:
    if ids is None:
        return None
    corner = grid.header[ids]
    if vocabulary.is_part_header(corner):
        if vocabulary.look_like_parts(across):
            return None  # transposed, with the old corner kept
        return "columns", f"the first column is headed {corner!r}"
    if vocabulary.is_class_label(down[0]):
        return "columns", f"the row {down[0]!r} gives each its class"
    if any(map(vocabulary.is_taxonomy, across)) and not vocabulary.is_sample_header(corner):
        return "columns", "each row has a taxonomy"
    if vocabulary.is_sample_header(corner) or vocabulary.is_subject_header(corner):
        # The corner may be the title of the header row instead.
        doubt = vocabulary.look_like_parts(down) or _starts_with_text_row(grid, ids)
        doubt |= any(cells[ids] in _titles_above(grid) for cells in grid.extra.above)
        doubt |= vocabulary.look_like_samples(across) and not vocabulary.look_like_samples(down)
        return None if doubt else ("rows", f"the ids are headed {corner!r}")
    return None


def _starts_with_text_row(grid: Grid, ids: int) -> bool:
    """Whether the first row is mostly text above numbers, as classes and units are."""
    kinds = np.delete(grid.kinds, ids, axis=1)
    top = kinds[0, (kinds[1:] <= MISSING).all(axis=0)]
    return len(kinds) > 1 and bool(2 * (top == TEXT).sum() > top.size)


def _require_names(grid: Grid, across: list[str]) -> None:
    numbers = sum(map(is_number, across))
    corner = grid.header[grid.used[0]]
    is_title = vocabulary.is_id_header(corner) or vocabulary.is_part_header(corner)
    if 2 * numbers > len(across) and corner and not is_title:
        raise ValueError(
            f"{grid.source}: the first row holds numbers, not names; add a header, or if they "
            f"are the names, give " + _OPTIONS
        )


def _by_guess(grid: Grid, ids: int | None, across: list[str], down: list[str]) -> Orientation:
    if ids is None:
        return "rows", "the rows have no names, which parts would need"
    parts, samples = vocabulary.look_like_parts, vocabulary.look_like_samples
    found = (
        _either(parts(across), parts(down), "the other names look like parts")
        or _either(samples(down), samples(across), "their names look like sample ids")
        or _either(
            any(map(_is_pipeline_extra, across)),
            any(map(_is_pipeline_extra, down)),
            "UNMAPPED, RMSE or the like is a name across them",
        )
    )
    if found or _starts_with_text_row(grid, ids):
        return found
    text = np.flatnonzero((grid.kinds == TEXT).all(axis=0))
    names = [grid.header[j] for j in text if j != ids]
    if vocabulary.is_class_label(across[0]):
        return "rows", f"column {across[0]!r} gives each its class"
    if names and not any(map(vocabulary.is_annotation, across)):
        return "rows", f"column {names[0]!r} describes them"
    titles = _titles_above(grid)
    return ("columns", f"the row {titles[0]!r} describes them") if titles else None


def _is_pipeline_extra(name: str) -> bool:
    """Whether a name is one that pipelines write beside their parts, such as UNMAPPED."""
    return vocabulary.is_unassigned(name) or name.upper() == "RMSE"
