"""Reading sample metadata and joining it to a table by sample id."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from plspb._files import vocabulary
from plspb._files.columns import Columns, from_rows
from plspb._files.describe import describe
from plspb._files.grid import Grid, build_grid, read_rows
from plspb._files.ids import is_row_counter
from plspb._files.numbers import TEXT, Style, parse_rows
from plspb._files.request import Notes, Request
from plspb._files.rows import JOINT, Rows
from plspb._files.source import kind_of, open_bytes
from plspb._support.messages import count, listing
from plspb._support.wording import advice


@dataclass(frozen=True)
class Metadata:
    """Metadata as read; `frame` is the caller's own, if it came as one."""

    grid: Grid
    frame: pd.DataFrame | None = None


def read_metadata(
    given: str | os.PathLike[str] | pd.DataFrame, request: Request, notes: Notes
) -> Metadata:
    """Parse a file or a frame; the table's encoding and decimal mark serve only in doubt."""
    if isinstance(given, pd.DataFrame):
        return _from_frame(given)
    source = os.fspath(given)
    with open_bytes(source) as stream:
        if kind_of(stream, source) in ("hdf5", "json"):
            raise ValueError(
                f"{source} " + advice("is JSON or BIOM; {metadata} takes a CSV, TSV or xlsx file.")
            )
        rows = read_rows(stream, source, Request(), notes, fallback=request.encoding)
    return Metadata(build_grid(rows, request.decimal, notes, metadata=True))


def _from_frame(frame: pd.DataFrame) -> Metadata:
    if frame.empty:
        raise ValueError("The metadata is empty; give a frame with a row per sample.")
    # An unnamed index of numbers is row positions, even after sorting or filtering.
    named = any(name is not None for name in frame.index.names)
    if named or not pd.api.types.is_numeric_dtype(frame.index.dtype):
        frame = frame.reset_index(drop=frame.index.name in frame, names=None if named else [""])
    frame = frame.rename(columns=str)
    cells = frame.astype(object).where(frame.notna(), "").to_numpy()
    rows = [JOINT.join(str(cell).replace(JOINT, "") for cell in row) for row in cells]
    body = Rows("the metadata", None, rows, list(range(1, len(rows) + 1)))
    types = dict.fromkeys(frame.select_dtypes("category").columns, "categorical")
    values, kinds = parse_rows(rows, frame.shape[1], Style())
    return Metadata(Grid(list(frame.columns), body, values, kinds, types), frame)


def find_ids(
    grid: Grid, labels: Collection[str], corner: str, request: Request, notes: Notes
) -> int:
    """The likeliest id column that holds any of the `labels` of a table headed `corner`."""
    header = grid.header
    if request.id_column in header:
        return header.index(request.id_column)
    used = [j for j in grid.used if not is_row_counter(grid, j)]
    used = [j for j in used if header[j] not in request.named or vocabulary.heads_ids(header[j])]
    likely = [j for j in used if vocabulary.heads_samples(header[j])]
    likely += [j for j in used[:1] if not header[j] or vocabulary.heads_ids(header[j])]
    likely = sorted(likely, key=lambda j: header[j] != corner)
    likely += [j for j in used if header[j] == corner]
    texts = [j for j in used if (grid.kinds[:, j] == TEXT).any()]
    for j in [*likely, *texts, *used[:1]]:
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


def join(
    table: Columns, metadata: Metadata, ids: int, request: Request, notes: Notes
) -> tuple[Columns, pd.DataFrame]:
    """The samples on both sides, in the table's order, and their metadata."""
    grid = metadata.grid
    labels = grid.column(ids)
    position = {label: i for i, label in enumerate(labels)}
    shared = [i for i, sample in enumerate(table.samples) if sample in position]
    _check_ids(table, grid, ids, labels)
    _report(table, grid, ids, labels, notes)
    table = table.take(shared)
    rows = [position[sample] for sample in table.samples]
    kept = [j for j in grid.used if j != ids or grid.header[j] in request.named]
    kept = [j for j in kept if not is_row_counter(grid, j)]
    columns = from_rows(grid, labels, kept).take(rows)
    frame = describe(columns, list(range(len(kept))), request, notes)
    if metadata.frame is not None:
        own = metadata.frame.iloc[rows, kept].set_axis(frame.index)
        for name, dtype in own.dtypes.items():
            if not pd.api.types.is_string_dtype(dtype):
                frame[name] = own[name]
    return table, frame


def _check_ids(table: Columns, grid: Grid, ids: int, labels: list[str]) -> None:
    times = Counter(labels)
    if not any(sample in times for sample in table.samples):
        raise no_shared_ids(table.source, table.samples, grid, ids)
    for sample in table.samples:
        if times[sample] > 1:
            first, second = [i for i, label in enumerate(labels) if label == sample][:2]
            raise ValueError(
                f"{grid.place(second, ids)}: {sample!r} is on line {grid.body.lines[first]} too; "
                + advice("keep one row per sample, or name another column with {id_column}.")
            )


def no_shared_ids(source: str, samples: list[str], grid: Grid, ids: int) -> ValueError:
    return ValueError(
        f"{source} ({listing(samples[:3])}) and {grid.source} ({listing(grid.column(ids)[:3])}) "
        + advice("share no sample id; spell the ids alike, or check {id_column} and {samples_in}.")
    )


def _report(table: Columns, grid: Grid, ids: int, labels: list[str], notes: Notes) -> None:
    name = grid.header[ids]
    notes.add(
        f"Joined {grid.source} by the sample ids in column {repr(name) if name else ids + 1}."
    )
    for own, source, others, other in (
        (table.samples, table.source, set(labels), grid.source),
        (labels, grid.source, set(table.samples), table.source),
    ):
        if alone := [sample for sample in own if sample not in others]:
            notes.warn(
                f"Left out {count(len(alone), 'sample')} in {source} but not in {other}: "
                f"{listing(alone)}."
            )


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
        if name in request.named:
            raise ValueError(f"{clash}; correct, rename or remove one of the two columns.")
        notes.warn(f"{clash}; the metadata's is kept.")
    return pd.concat([own.drop(columns=both), joined], axis=1)
