"""Attaching a file of lineages to the parts, and summing them to a rank on request."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeAlias

import pandas as pd

from plspb._files import vocabulary
from plspb._files.forms import read_path
from plspb._files.layout.columns import Columns
from plspb._files.lineages import has_lineage, join_ranks, sum_to_rank
from plspb._files.names import match, matched, require
from plspb._files.opening.rows import Rows, cells_of
from plspb._files.request import Notes, Request
from plspb._support.messages import count, listing
from plspb._support.wording import advice

Taxonomy: TypeAlias = str | os.PathLike[str] | pd.DataFrame | pd.Series | Mapping[str, str]


def attach(columns: Columns, taxonomy: Taxonomy, request: Request, notes: Notes) -> Columns:
    """The columns with their lineages, joined by the names of the parts."""
    source, rows = _read(taxonomy, request, notes)
    names = set(columns.names)
    width = max(map(len, rows))
    rows = [cells + [""] * (width - len(cells)) for cells in rows]
    shared = [len(names.intersection(column[1:])) for column in zip(*rows, strict=True)]
    # On a tie, prefer a column with a header, since the other may be row numbers.
    ids = max(range(width), key=lambda j: (shared[j], shared[j] and bool(rows[0][j])))
    found: dict[str, str] = {}
    for cells, lineage in zip(rows, _lineages(rows, ids, source), strict=True):
        if cells[ids] in names and lineage and found.setdefault(cells[ids], lineage) != lineage:
            raise ValueError(f"{source} gives {cells[ids]!r} two lineages; keep one.")
    if not found:
        raise ValueError(
            f"{columns.source} ({listing(columns.names[:3])}) and {source} "
            f"({listing(cells[ids] for cells in rows[1:4])}) share no name of a part; "
            + advice("check {taxonomy} and {samples_in}.")
        )
    notes.add(f"Took the lineages of {count(len(found), 'part')} from {source}.")
    return replace(columns, lineages=columns.lineages | found)


def _read(taxonomy: Taxonomy, request: Request, notes: Notes) -> tuple[str, list[list[str]]]:
    if not isinstance(taxonomy, str | os.PathLike):
        if not isinstance(taxonomy, pd.DataFrame):
            taxonomy = pd.DataFrame({"taxonomy": pd.Series(taxonomy, dtype=object)})
        body = taxonomy.astype(object).where(taxonomy.notna(), "").itertuples()
        return "the taxonomy", [list(map(str, cells)) for cells in [["", *taxonomy], *body]]

    def rate(rows: Rows) -> float:
        return any(map(_is_taxonomy_header, cells_of(rows.rows[0])))

    file_request = Request(code_page=request.encoding, sheet_option="taxonomy", rate_sheet=rate)
    content = read_path(os.fspath(taxonomy), file_request, notes)
    if isinstance(content, Columns):
        return content.source, [["", "taxonomy"], *map(list, content.lineages.items())]
    rows = list(map(cells_of, content.rows))
    headers = (i for i, cells in enumerate(rows[:20]) if any(map(_is_taxonomy_header, cells)))
    start = next(headers, 0)
    if len(rows[start]) == len(rows[-1]) - 1:  # R's header is one field short
        rows[start].insert(0, "")
    return content.source, rows[start:]


def _is_taxonomy_header(name: str) -> bool:
    return vocabulary.is_lineage_header(name) or vocabulary.is_rank(name)


def _lineages(rows: list[list[str]], ids: int, source: str) -> list[str]:
    """Each row's lineage. QIIME 1 writes no header, so the first row is tried too."""
    header = rows[0]
    others = [j for j in range(len(header)) if j != ids]
    joined = [j for j in others if 2 * sum(";" in r[j] or "|" in r[j] for r in rows) >= len(rows)]
    ranks = [j for j in others if vocabulary.is_rank(header[j])]
    titled = [j for j in others if vocabulary.is_lineage_header(header[j])]
    if ranks and not set(titled) & set(joined):
        return [join_ranks([header[j] for j in ranks], [row[j] for j in ranks]) for row in rows]
    if not (titled or joined):
        raise ValueError(
            f"{source} has no lineages; give it a column 'taxonomy', or a column for each rank, "
            "such as 'family' and 'genus'."
        )
    return [cells[[*titled, *joined][0]] for cells in rows]


def before_summing(request: Request, columns: Columns, metadata_names: list[str]) -> Request:
    """The request without those names of parts that can only be names of the sums."""
    every = [*columns.names, *columns.omitted, *metadata_names]
    exclude = tuple(pattern for pattern in request.exclude if matched([pattern], every))
    own = all(match(request.parts or (), columns.names).values())
    return replace(request, parts=request.parts if own else None, exclude=exclude)


def sum_parts(
    X: pd.DataFrame, columns: Columns, request: Request, applied: Request, notes: Notes
) -> tuple[pd.DataFrame, dict[str, str]]:
    """Sum to the requested rank, then apply the `parts` and `exclude` that name sums."""
    alone = [part for part in X if not has_lineage(part, columns.lineages)]
    if len(alone) == X.shape[1]:
        raise ValueError(
            f"{columns.source} has no stacked ranks to choose {request.rank!r} from, and no "
            + advice("lineages to sum by; give {taxonomy}, or leave out {rank}.")
        )
    sums, lineages = sum_to_rank(X, columns.lineages, str(request.rank))
    notes.add(f"Summed {count(X.shape[1], 'part')} to {sums.shape[1]:,}, at rank {request.rank!r}.")
    if alone:
        notes.warn(f"Not summed, for having no lineage: {listing(alone)}.")
    names = list(sums.columns)
    kept = set(names)
    if request.parts and not applied.parts:
        kept = require(request.parts, names, "parts", columns.source)
    pending = [pattern for pattern in request.exclude if pattern not in applied.exclude]
    kept -= require(pending, names, "exclude", columns.source)
    return sums[[name for name in names if name in kept]], lineages
