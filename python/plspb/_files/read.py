"""`read_table`: from a file as users have it to parts, response and metadata."""

import os
from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from plspb._files.forms import read_path, rearrange
from plspb._files.joining.join import join, possible_samples
from plspb._files.joining.metadata import Joined, read_metadata
from plspb._files.joining.taxonomy import Taxonomy, attach
from plspb._files.layout.arrange import arrange
from plspb._files.layout.columns import Columns
from plspb._files.layout.ids import NO_IDS
from plspb._files.layout.long_columns import find_roles
from plspb._files.layout.pivot import pivot
from plspb._files.names import as_names, not_found
from plspb._files.opening.rows import Rows
from plspb._files.opening.sheets import frame_rows
from plspb._files.parsing.grid import Grid, build_grid
from plspb._files.parsing.header import note_skipped, split_header
from plspb._files.request import Notes, Request, as_base
from plspb._files.selecting.assemble import assemble
from plspb._files.selecting.samples import Choice, as_selection
from plspb._files.table import Table
from plspb._files.vocabulary import is_sample_header
from plspb._support.messages import notify
from plspb._support.wording import advice, option

_SEPARATOR_WORDS = {"tab": "\t", "\\t": "\t", "space": " "}


def read_table(
    path: str | os.PathLike[str] | pd.DataFrame,
    *,
    response: str | None = None,
    metadata: str | os.PathLike[str] | pd.DataFrame | None = None,
    parts: str | Iterable[str] | None = None,
    exclude: str | Iterable[str] | None = None,
    annotations: str | Iterable[str] | None = None,
    keep: Choice | None = None,
    drop: Choice | None = None,
    drop_empty: bool = False,
    taxonomy: Taxonomy | None = None,
    rank: str | None = None,
    samples_in: str | None = None,
    id_column: str | None = None,
    header_row: int | None = None,
    measure: str | None = None,
    sheet: str | int | None = None,
    metadata_sheet: str | int | None = None,
    not_detected: str | Iterable[str] | None = None,
    missing_values: str | Iterable[str] | None = None,
    negative: str | None = None,
    above_limit: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    sample_column: str | Iterable[str] | None = None,
    part_column: str | Iterable[str] | None = None,
    value_column: str | None = None,
    absent_pairs: str | None = None,
    log_base: float | str | None = None,
) -> Table:
    """Read a table of parts, with its response and metadata.

    Takes text, workbooks, Parquet, BIOM, QIIME 2 artifacts, mwTab, AnnData, SPSS and Stata,
    wide or long, as instruments and pipelines write them. Every decision is listed in
    ``notes``; what was left out or guessed is raised as a `PLSPBWarning` too.

    Parameters
    ----------
    path : str, path or DataFrame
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
    keep, drop : dict, str or list of str, optional
        The samples to keep or to leave out: by columns, as in ``{"grp": ["ctl", "case"]}``,
        or by ids. Values and ids may be patterns.
    drop_empty : bool, default False
        Leave out samples in which no part has an amount.
    taxonomy : str, path, DataFrame or dict, optional
        The parts' lineages, whole or in a column for each rank, joined by part name.
    rank : str, optional
        The rank to sum the parts to, or to take from stacked lineages (by default
        species), or a mothur label.
    samples_in : {"rows", "columns"}, optional
        By default settled by the metadata's ids, the names given, or the format.
    id_column : str, optional
        The column of ids in the table or the metadata; ``"none"`` if the table has none.
    header_row : int, optional
        The header's line or row, from 1. Full rows above it are sample metadata.
    measure : str, optional
        Which of each sample's columns to read, such as ``"height"``, or a layer of AnnData.
    sheet, metadata_sheet : str or int, optional
        A sheet's name, or its number from 1. By default the first with a table of
        numbers, and the one with the samples' ids and the response. Also an mwTab analysis.
    not_detected, missing_values : str or list of str, optional
        A lab's own words or codes for cells that are not detected, or are missing.
    negative : {"below-limit", "missing"}, optional
        What a negative amount means. With ``"below-limit"``, -5 is read as ``<5``.
    above_limit : {"limit", "missing"}, optional
        What to take for a cell such as ``>10000``.
    encoding, separator, decimal : str, optional
        As in ``"cp1250"``, ``";"`` and ``","``. By default told from the content.
    sample_column, part_column : str or list of str, optional
        In a long table, the columns that name each row's sample and part.
    value_column : str, optional
        In a long table, the column of amounts.
    absent_pairs : {"zero", "missing"}, optional
        What a sample and part with no row mean. By default zero if the table lists
        only positive whole numbers, and otherwise missing.
    log_base : number or "e", optional
        The values are logs to this base, such as 2 for Olink's NPX: undo the log.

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
        If the form needs the ``io`` extra, and that is not installed.

    Examples
    --------
    >>> read_table("inst-data/soils.csv", response="ph")
    <Table of 88 samples × 119 parts, response 'ph'>
    """
    request = Request(
        response=None if response is None else str(response),
        parts=None if parts is None else as_names(parts),
        exclude=as_names(exclude),
        annotations=as_names(annotations),
        keep=as_selection(keep, "keep"),
        drop=as_selection(drop, "drop"),
        drop_empty=drop_empty,
        rank=None if rank is None else str(rank),
        samples_in=samples_in,
        id_column=id_column,
        header_row=header_row,
        measure=measure,
        sheet=sheet,
        metadata_sheet=metadata_sheet,
        not_detected=as_names(not_detected),
        missing_values=as_names(missing_values),
        negative=negative,
        above_limit=above_limit,
        encoding=encoding,
        separator=_SEPARATOR_WORDS.get(separator or "", separator),
        decimal=decimal,
        sample_column=as_names(sample_column),
        part_column=as_names(part_column),
        value_column=None if value_column is None else str(value_column),
        absent_pairs=absent_pairs,
        log_base=as_base(log_base),
    )
    if metadata is None and metadata_sheet is not None:
        metadata = path
    notes = Notes()
    content, request = _read_content(path, request, notes)
    columns, joined = _label(content, metadata, request, notes)
    if taxonomy is not None:
        columns = attach(columns, taxonomy, request, notes)
    table = assemble(columns, joined, request, notes)
    notify(notes.notices)
    return table


def _read_content(
    path: str | os.PathLike[str] | pd.DataFrame, request: Request, notes: Notes
) -> tuple[Grid | Columns, Request]:
    """The file's cells, and the request with the options that its format implies."""
    if isinstance(path, pd.DataFrame):
        source = "the data frame"
        content = rearrange(frame_rows(path, source, request.decimal), request, notes)
    else:
        source = os.fspath(path)
        content = read_path(source, request, notes)
    if request.sheet is not None and not (isinstance(content, Rows) and content.sheet):
        raise ValueError(source + advice(" is not a workbook; leave out {sheet}."))
    if isinstance(content, Columns):
        return content, request
    request = replace(request, **content.options)
    header, body, extra = split_header(content, request, notes, metadata=False)
    if roles := find_roles(header, body, request, notes):
        note_skipped(extra.above, source, notes)
        if header[roles.value].endswith("NPX") and not request.log_base:
            notes.warn("NPX values are logs, not amounts; give " + option("log_base", 2) + ".")
        return pivot(header, body, roles, request, notes), request
    return build_grid(header, body, extra, request, notes), request


def _label(
    content: Grid | Columns,
    given: str | os.PathLike[str] | pd.DataFrame | None,
    request: Request,
    notes: Notes,
) -> tuple[Columns, Joined | None]:
    """Samples × columns, and the metadata of those samples."""
    offered = list(content.header) if isinstance(content, Grid) else list(content.omitted)
    metadata = None
    if given is not None:
        samples = set(possible_samples(content, request))
        if isinstance(content, Grid) and is_sample_header(content.header[0]):
            samples = set(content.column(0))  # The header would match a sheet of part annotations.
        metadata = read_metadata(given, offered, samples, request, notes)
        offered += metadata.grid.header
    if request.id_column is not None and request.id_column not in (NO_IDS, *offered):
        raise not_found([request.id_column], offered, "id_column", content.source)
    if metadata is not None:
        return join(content, metadata, request, notes)
    return arrange(content, request, (), notes) if isinstance(content, Grid) else content, None
