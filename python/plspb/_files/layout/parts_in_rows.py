"""A table with a row for each part: which columns are samples, and which describe the parts."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from itertools import groupby

import numpy as np

from plspb._files import vocabulary
from plspb._files.layout.columns import Columns, from_columns
from plspb._files.layout.measures import one_measure
from plspb._files.layout.part_names import annotate, name_parts
from plspb._files.names import make_distinct, match, matched
from plspb._files.parsing.extra_rows import has_titles, id_rows, start_of
from plspb._files.parsing.grid import Grid
from plspb._files.parsing.header import note_skipped
from plspb._files.parsing.numbers import MISSING, TEXT
from plspb._files.request import Notes, Request
from plspb._files.selecting.non_parts import counts_rows
from plspb._support.messages import listing
from plspb._support.wording import advice


def samples_in_columns(
    grid: Grid, ids: int, kept: list[int], request: Request, known: Collection[str], notes: Notes
) -> Columns:
    kept = [j for j in kept if j != ids]
    samples = _find_samples(grid, ids, kept, request, known, notes)
    others = sorted(set(kept) - set(samples))
    omitted = tuple(grid.header[j] for j in others)
    if others:
        as_exported = request.export.samples and request.export.samples.keys().isdisjoint(omitted)
        certain = as_exported or all(map(vocabulary.is_taxonomy, omitted))
        say = notes.add if certain else notes.warn
        say(f"Columns of {grid.source} not taken as samples: {listing(omitted, 10)}.")
    if not samples:
        raise ValueError(
            f"{grid.source} has no column of numbers to take as a sample; check "
            + advice("{decimal} and {samples_in}.")
        )
    names = _sample_ids(grid, samples, known, notes)
    parts = name_parts(grid, ids, others, request, notes)
    renamed = {} if set(names).intersection(known) else request.export.samples
    by_column = {j: renamed.get(names[j], names[j]) for j in samples}
    metadata = _metadata_rows(grid, samples, names, request, notes)
    columns = replace(
        annotate(from_columns(grid, by_column, parts), grid, parts, ids, others),
        omitted=omitted,
        id_name=None if grid.extra.numbered else "",
        may_repeat=bool(metadata) and _few_repeat(list(by_column.values())),
    )
    titles = make_distinct([title for title, _ in metadata], taken=columns.names)
    if metadata:
        notes.add(f"Header rows of {grid.source} that are metadata: {listing(titles, 10)}.")
    cells = {
        title: [row[j] for j in samples] for title, (_, row) in zip(titles, metadata, strict=True)
    }
    return columns.with_metadata(cells, grid.style)


def _few_repeat(ids: list[str]) -> bool:
    """Whether repeated ids are few. If many repeat, the table has several blocks of measures."""
    return all(ids) and 4 * len(set(ids)) > 3 * len(ids)


def _find_samples(
    grid: Grid, ids: int, kept: list[int], request: Request, known: Collection[str], notes: Notes
) -> list[int]:
    header = grid.header
    rows = match(request.exclude, grid.column(ids))
    excluded = matched([pattern for pattern, found in rows.items() if not found], header)
    text, summaries = _text_columns(grid), _summaries(grid)
    counters = counts_rows(grid.values, header)
    stems, blank = Counter(map(vocabulary.stem, header)), (grid.kinds == MISSING).all(axis=0)
    marked = grid.has_parts_in_rows
    described = marked or any(vocabulary.is_annotation(header[j]) for j in kept[:20])

    def is_sample(j: int) -> bool:
        name = header[j]
        if text[j] or j in summaries or name in excluded:
            return False
        if name in known:
            return True
        describes = vocabulary.is_annotation(name) or vocabulary.is_limit(name) or name in counters
        empty = blank[j] and stems[vocabulary.stem(name)] == 1
        describes = describes or empty or (described and vocabulary.may_be_annotation(name))
        return not (describes or (marked and vocabulary.is_id_header(name)))

    samples = list(filter(is_sample, kept))
    joins = any(header[j] in known for j in samples) and request.measure is None
    if not joins and request.export.samples:
        return [j for j in samples if header[j] in request.export.samples]
    if not joins and (measured := one_measure(grid, samples, request.measure, notes)):
        return measured
    above = grid.extra.above
    edge = min(map(start_of, above), default=0)
    asked = any(cells[edge] in request.non_parts for cells in above)
    if edge and (marked or asked):
        annotations = set(range(edge + (asked or has_titles(above))))  # under the empty corner
    else:
        annotations = _isolated_columns(grid, samples, kept) if marked else set()
    return [j for j in samples if j not in annotations or header[j] in known]


def _isolated_columns(grid: Grid, samples: list[int], kept: list[int]) -> set[int]:
    """Columns outside the main block of samples and named unlike them, such as scores."""
    stems = Counter(vocabulary.stem(grid.header[j]) for j in samples)
    runs = [list(run) for taken, run in groupby(kept, set(samples).__contains__) if taken]
    longest = max(reversed(runs), key=len, default=[])
    apart = [j for run in runs if run is not longest for j in run]
    return {j for j in apart if stems[vocabulary.stem(grid.header[j])] == 1}


def _text_columns(grid: Grid) -> list[bool]:
    """Columns that are mostly text in the rows that hold numbers."""
    kinds = grid.kinds[np.isfinite(grid.values).any(axis=1)]
    return list(2 * (kinds == TEXT).sum(axis=0) > np.sum(kinds != MISSING, axis=0))


def _summaries(grid: Grid) -> set[int]:
    """Means and spreads of classes, which a row above the header marks as such."""
    times = Counter(grid.header)
    return {
        j
        for j, cells in enumerate(zip(*grid.extra.above, strict=True))
        if any(vocabulary.is_total(cell) or vocabulary.is_spread(cell) for cell in cells)
        and (times[grid.header[j]] > 1 or "NA" in cells)
    }


def _sample_ids(grid: Grid, samples: list[int], known: Collection[str], notes: Notes) -> list[str]:
    """The header row that names the samples: one with the metadata's ids, or distinct ones."""
    if grid.extra.numbered:
        notes.add(f"{grid.source} has no row of sample ids, so samples go by their columns.")
        return grid.header

    def suitability(cells: list[str]) -> tuple[bool, bool]:
        names = {cells[j] for j in samples} - {""}
        return not names.isdisjoint(known), len(names) == len(samples)

    return max([grid.header, *id_rows(grid.extra)], key=suitability)


def _metadata_rows(
    grid: Grid, samples: list[int], ids: list[str], request: Request, notes: Notes
) -> list[tuple[str, list[str]]]:
    """The other header rows, each with its title, which stands just before the first sample."""
    metadata, skipped = [], []
    for number, cells in enumerate([*grid.extra.above, grid.header], start=1):
        title = next(filter(None, reversed(cells[: samples[0]])), f"header row {number}")
        if cells is grid.header:  # its corner may title both the row and a column: "Group HMDB"
            word = re.split(r"\s", title)[0]
            title = word if vocabulary.is_class_label(word) else "header"
        if cells is ids:
            continue
        if title in request.non_parts or 2 * sum(bool(cells[j]) for j in samples) > len(samples):
            metadata.append((title, cells))
        else:
            skipped.append(cells)
    note_skipped(skipped, grid.source, notes)
    return metadata
