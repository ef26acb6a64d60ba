"""Reading sample metadata and joining it to a table by sample id."""

from __future__ import annotations

import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from plspb._files import vocabulary
from plspb._files.forms import read_path
from plspb._files.layout.columns import Columns, from_rows
from plspb._files.layout.ids import is_row_index
from plspb._files.opening.rows import DELIMITER, Rows, cells_of
from plspb._files.opening.sheets import with_index_as_column
from plspb._files.parsing.grid import Grid, build_grid
from plspb._files.parsing.header import split_header
from plspb._files.parsing.numbers import TEXT, Style, parse_rows
from plspb._files.request import Notes, Request
from plspb._files.selecting.metadata_types import describe
from plspb._support.messages import listing
from plspb._support.wording import advice


@dataclass(frozen=True)
class Joined:
    """The metadata of a table's samples; `frame` is the caller's own, if it came as one."""

    columns: Columns
    frame: pd.DataFrame | None

    def take(self, rows: Sequence[int]) -> Joined:
        frame = None if self.frame is None else self.frame.iloc[rows]
        return Joined(self.columns.take(rows), frame)

    def described(self, request: Request, notes: Notes) -> pd.DataFrame:
        frame = describe(self.columns, list(range(len(self.columns.names))), request, notes)
        if self.frame is None:
            return frame
        for j, name in enumerate(frame):
            own = self.frame.iloc[:, j].set_axis(frame.index)
            if isinstance(own.dtype, pd.CategoricalDtype):
                own = own.where(frame[name].notna())
                is_used = name in request.non_parts
                frame[name] = own.cat.remove_unused_categories() if is_used else own
            elif not pd.api.types.is_string_dtype(own.dtype):
                missing = frame[name].isna() & own.notna()  # by the caller's own codes
                frame[name] = own.mask(missing) if missing.any() else own
        return frame


@dataclass(frozen=True)
class Metadata:
    """Metadata as read; `frame` is the caller's own, if it came as one."""

    grid: Grid
    frame: pd.DataFrame | None = None

    def of(self, rows: list[int], ids: int, request: Request, notes: Notes) -> Joined:
        """Some rows, named by the column `ids`."""
        grid = self.grid
        kept = [j for j in grid.used if j != ids or grid.header[j] in request.required]
        kept = [j for j in kept if not is_row_index(grid, j)]
        own_notes = Notes()
        columns = from_rows(grid, grid.column(ids), kept, request, own_notes)
        notes.every += own_notes.every  # These columns are not used, so no warning is needed.
        named = [j for j in kept if grid.header[j]]
        frame = None if self.frame is None else self.frame.iloc[:, named]
        return Joined(replace(columns, id_name=grid.header[ids]), frame).take(rows)


def read_metadata(
    given: str | os.PathLike[str] | pd.DataFrame,
    header: list[str],
    samples: set[str],
    request: Request,
    notes: Notes,
) -> Metadata:
    """Parse a file or a frame; the encoding and decimal mark of the table are only a fallback.

    Of a workbook, take the sheet that holds the response and some of the `samples`, and that
    is not, by its `header`, the table itself or another version of it.
    """
    if isinstance(given, pd.DataFrame):
        return _from_frame(given, request)

    def rate(rows: Rows) -> float:
        top = {cell for row in rows.rows[:20] for cell in cells_of(row)}
        ids = sum(not samples.isdisjoint(cells_of(row)) for row in rows.rows[1:]) > 1
        other = 2 * len(top.intersection(header)) <= len(header) or len(header) < 4
        return (2 * ids + 2 * top.issuperset(request.non_parts) + other) / 5

    file_request = Request(
        sheet=request.metadata_sheet,
        code_page=request.encoding,
        sheet_option="metadata_sheet",
        rate_sheet=rate,
    )
    rows = read_path(os.fspath(given), file_request, notes)
    if isinstance(rows, Columns):
        raise ValueError(
            rows.source + advice(" is BIOM or AnnData; {metadata} takes a text file or a sheet.")
        )
    if request.metadata_sheet is not None and rows.sheet is None:
        raise ValueError(rows.source + advice(" is not a workbook; leave out {metadata_sheet}."))
    split = split_header(rows, request, notes, metadata=True)
    return Metadata(build_grid(*split, request, notes, metadata=True))


def _from_frame(frame: pd.DataFrame, request: Request) -> Metadata:
    if frame.empty:
        raise ValueError("The metadata is empty; give a frame with a row per sample.")
    frame = with_index_as_column(frame).rename(columns=str)
    cells = frame.astype(object).where(frame.notna(), "").to_numpy()
    rows = [DELIMITER.join(str(cell).replace(DELIMITER, "") for cell in row) for row in cells]
    body = Rows("the metadata", None, rows, list(range(1, len(rows) + 1)))
    types = dict.fromkeys(frame.select_dtypes("category").columns, "categorical")
    values, kinds = parse_rows(rows, frame.shape[1], Style().with_words(request.missing_values))
    return Metadata(Grid(list(frame.columns), body, values, kinds, types), frame)


def _candidate_columns(grid: Grid, request: Request) -> list[int]:
    header = grid.header
    used = [j for j in grid.used if not is_row_index(grid, j)]
    return [
        j for j in used if header[j] not in request.required or vocabulary.is_id_header(header[j])
    ]


def id_columns(grid: Grid, corner: str, request: Request) -> tuple[list[int], list[int]]:
    """The columns that are headed like ids, and those that hold text."""
    header, used = grid.header, _candidate_columns(grid, request)
    if request.id_column in header:
        return [header.index(request.id_column)], []
    likely = [j for j in used if vocabulary.is_sample_header(header[j])]
    likely += [j for j in used[:1] if not header[j] or vocabulary.is_id_header(header[j])]
    likely = sorted(likely, key=lambda j: header[j] != corner)
    likely += [j for j in used if header[j] == corner]
    return likely, [j for j in used if (grid.kinds[:, j] == TEXT).any()]


def find_ids(
    grid: Grid, labels: Collection[str], corner: str, request: Request, notes: Notes
) -> int:
    """The likeliest id column that holds any of the `labels` of a table headed `corner`."""
    header = grid.header
    if request.id_column in header:
        return header.index(request.id_column)
    likely, texts = id_columns(grid, corner, request)
    for j in [*likely, *texts, *_candidate_columns(grid, request)[:1]]:
        ids = [cell for cell in grid.column(j) if cell]
        if (j in likely or 2 * len(set(ids)) > len(ids)) and any(cell in labels for cell in ids):
            if j not in likely and j not in texts:
                notes.warn(
                    f"The numbers in column {header[j]!r} of {grid.source} were taken for sample "
                    + advice("ids; {id_column} names another.")
                )
            return j
    likely += texts
    if not likely:
        raise ValueError(
            f"{grid.source} has no sample ids, and samples are never joined by position; head "
            + advice("their column 'sample', or name it with {id_column}.")
        )
    return likely[0]


def merge(own: pd.DataFrame, joined: pd.DataFrame, request: Request, notes: Notes) -> pd.DataFrame:
    """The table's own metadata and the joined one; a column in both must agree to be used."""
    both = [name for name in joined if name in own]
    for name in both:
        left, right = (
            frame[name].astype(object).where(frame[name].notna(), "") for frame in (own, joined)
        )
        differ = own.index[np.asarray(left != right)]
        if differ.empty:
            continue
        clash = f"{name!r} differs between the table and the metadata for {listing(differ)}"
        if name in request.required:
            raise ValueError(f"{clash}; correct, rename or remove one of the two columns.")
        notes.warn(f"{clash}; the metadata's is kept.")
    return pd.concat([own.drop(columns=both), joined], axis=1)
