"""`read_table`: from a file as users have it to parts, response and metadata."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from plspb._files import mothur, vocabulary
from plspb._files.biom_file import read_biom
from plspb._files.columns import Columns
from plspb._files.describe import describe
from plspb._files.grid import Grid, build_grid, read_rows
from plspb._files.ids import NO_IDS
from plspb._files.layout import arrange
from plspb._files.metadata import Metadata, find_ids, join, merge, no_shared_ids, read_metadata
from plspb._files.names import not_found
from plspb._files.numbers import TEXT
from plspb._files.parts import choose_parts, part_frame
from plspb._files.ranks import other_ranks
from plspb._files.request import Notes, Request
from plspb._files.source import kind_of, open_bytes
from plspb._files.table import Table
from plspb._support.messages import count, listing, notify
from plspb._support.wording import advice

_SEPARATOR_WORDS = {"tab": "\t", "\\t": "\t", "space": " "}


def read_table(
    path: str | os.PathLike[str],
    *,
    response: str | None = None,
    metadata: str | os.PathLike[str] | pd.DataFrame | None = None,
    parts: str | Iterable[str] | None = None,
    exclude: str | Iterable[str] | None = None,
    annotations: str | Iterable[str] | None = None,
    samples_in: str | None = None,
    id_column: str | None = None,
    rank: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
) -> Table:
    """Read a table of parts, with its response and metadata.

    Takes CSV, TSV, xlsx, BIOM, and the tables of MetaPhlAn, MetaboAnalyst and
    mothur. Every decision is listed in ``notes``; what was left out or guessed
    is raised as a `PLSPBWarning` too.

    Parameters
    ----------
    path : str or path
        The table. Its form is told from its content, and it may be gzipped.
    response : str, optional
        The column of the table or the metadata to return as ``y``.
    metadata : str, path or DataFrame, optional
        A row per sample, joined by sample id. Samples on one side only are left out.
    parts : str or list of str, optional
        Names or patterns (``"OTU_*"``) of the parts. By default, the columns of numbers.
    exclude : str or list of str, optional
        Names or patterns of columns that are metadata, not parts.
    annotations : str or list of str, optional
        Covariates and groups: columns that must exist and are never parts.
    samples_in : {"rows", "columns"}, optional
        By default settled by the metadata's ids, the names given, or the format.
    id_column : str, optional
        The column of ids in the table or the metadata; ``"none"`` if the table has none.
    rank : str, optional
        The rank to take from stacked lineages (by default species), or a mothur label.
    sheet : str or int, optional
        A sheet's name, or its number from 1. By default the first that holds a table.
    encoding, separator, decimal : str, optional
        As in ``"cp1250"``, ``";"`` and ``","``. By default told from the content.

    Returns
    -------
    Table
        ``X`` of shape (n_samples, n_parts), ``y``, ``metadata`` and ``notes``,
        with samples and parts in the file's order.

    Raises
    ------
    ValueError
        If a file is faulty, ambiguous or too large.
    FileNotFoundError
        If a file does not exist.
    ImportError
        If a BIOM or xlsx file is given and the ``io`` extra is not installed.

    Examples
    --------
    >>> read_table("inst-data/soils.csv", response="ph")
    <Table of 88 samples × 119 parts, response 'ph'>
    """
    request = Request(
        response=None if response is None else str(response),
        parts=None if parts is None else _names(parts),
        exclude=_names(exclude),
        annotations=_names(annotations),
        samples_in=samples_in,
        id_column=id_column,
        rank=None if rank is None else str(rank),
        sheet=sheet,
        encoding=encoding,
        separator=_SEPARATOR_WORDS.get(separator or "", separator),
        decimal=decimal,
    )
    notes = Notes()
    described = None if metadata is None else read_metadata(metadata, request, notes)
    content, request = _read_content(os.fspath(path), request, notes)
    columns, joined = _label(content, described, request, notes)
    table = _assemble(columns, joined, request, notes)
    notify(notes.notices)
    return table


def _names(given: str | Iterable[str] | None) -> tuple[str, ...]:
    if given is None:
        return ()
    return (given,) if isinstance(given, str) else tuple(map(str, given))


def _read_content(source: str, request: Request, notes: Notes) -> tuple[Grid | Columns, Request]:
    """The file's cells, and the request with what the format itself has settled."""
    with open_bytes(source) as stream:
        kind = kind_of(stream, source)
        if request.sheet is not None and kind != "xlsx":
            raise ValueError(f"{source} " + advice("is not a workbook; leave out {sheet}."))
        if kind in ("hdf5", "json"):
            if request.samples_in == "rows":
                raise ValueError(
                    f"{source} "
                    + advice("is BIOM, which marks its samples; leave out {samples_in}.")
                )
            return read_biom(stream, source, kind, notes), request
        rows = read_rows(stream, source, request, notes)
    if mothur.is_shared(rows):
        rows = mothur.one_label(rows, request.rank, notes)
        ids = None if request.id_column == "Group" else request.id_column
        request = replace(request, rank=None, id_column=ids)
    return build_grid(rows, request.decimal, notes), request


def _label(
    content: Grid | Columns, metadata: Metadata | None, request: Request, notes: Notes
) -> tuple[Columns, pd.DataFrame | None]:
    """Samples × columns, and the metadata of those samples."""
    header = content.header if isinstance(content, Grid) else []
    offered = [*header, *(metadata.grid.header if metadata else ())]
    if request.id_column is not None and request.id_column not in (NO_IDS, *offered):
        raise not_found([request.id_column], offered, "id_column", content.source)
    if metadata is None:
        return (
            arrange(content, request, (), notes) if isinstance(content, Grid) else content
        ), None
    labels = _possible_samples(content, request)
    ids = find_ids(metadata.grid, set(labels), header[0] if header else "", request, notes)
    known = set(metadata.grid.column(ids)) - {""}
    if isinstance(content, Grid):
        if known.isdisjoint(labels):
            raise no_shared_ids(content.source, labels, metadata.grid, ids)
        content = arrange(content, request, known, notes)
    return join(content, metadata, ids, request, notes)


def _possible_samples(content: Grid | Columns, request: Request) -> list[str]:
    """Whatever may turn out to be a sample id, the likeliest first."""
    if not isinstance(content, Grid):
        return content.samples
    has_text = (content.kinds == TEXT).any(axis=0)
    first, *others = content.used
    names = content.header
    named = [j for j in others if names[j] == request.id_column or vocabulary.heads_ids(names[j])]
    columns = content.columns([first, *named, *[j for j in others if has_text[j]][:20]])
    down, across = [cell for cells in columns for cell in cells], [names[j] for j in others]
    return across + down if vocabulary.heads_parts(names[first]) else down + across


def _assemble(
    columns: Columns, joined: pd.DataFrame | None, request: Request, notes: Notes
) -> Table:
    elsewhere = [] if joined is None else list(joined.columns)
    every = [*elsewhere, *columns.names]
    for given_in, wanted in (
        ("response", [request.response]),
        ("annotations", request.annotations),
    ):
        if missing := [name for name in wanted if name is not None and name not in every]:
            source = columns.source + ("" if joined is None else " and its metadata")
            raise not_found(missing, every, given_in, source)
    left_out = other_ranks(columns, request, notes)
    names = [name for name in columns.names if name not in left_out]
    parts = choose_parts(columns, names, request, elsewhere, notes)
    X = part_frame(columns, parts, notes)
    taken = left_out.union(X.columns)
    rest = [j for j, name in enumerate(columns.names) if name not in taken]
    described = describe(columns, rest, request, notes)
    if joined is not None:
        described = merge(described, joined, request, notes)
    notes.add(f"Read {count(len(X), 'sample')} and {count(len(parts), 'part')}: {listing(X)}.")
    y = None if request.response is None else described[request.response].copy()
    lineages = {part: columns.lineages[part] for part in X if part in columns.lineages}
    return Table(X, y, described, tuple(notes.every), lineages)
