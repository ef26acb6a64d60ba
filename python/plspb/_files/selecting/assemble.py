"""From samples × columns to a `Table`: choose the samples and the parts, and take their values."""

from dataclasses import replace

import numpy as np
import pandas as pd

from plspb._files.joining.metadata import Joined, merge
from plspb._files.joining.taxonomy import before_summing, sum_parts
from plspb._files.layout.columns import Columns, distinct_names
from plspb._files.lineages import make_labels
from plspb._files.names import not_found
from plspb._files.request import Notes, Request
from plspb._files.selecting.amounts import empty_samples, part_frame
from plspb._files.selecting.metadata_types import describe
from plspb._files.selecting.parts import choose_parts
from plspb._files.selecting.ranks import is_at_rank, other_ranks
from plspb._files.selecting.samples import choose_samples, controls_among, unknowns_among
from plspb._files.table import Table
from plspb._support.carried import Carried, carry_metadata
from plspb._support.messages import count, listing
from plspb._support.wording import option


def assemble(columns: Columns, joined: Joined | None, request: Request, notes: Notes) -> Table:
    metadata_names = [] if joined is None else joined.columns.names
    _check_named(columns, metadata_names, request)
    rows = choose_samples([columns, *([joined.columns] if joined else [])], request, notes)
    columns, joined = columns.take(rows), joined and joined.take(rows)
    if columns.may_repeat and joined is None:
        samples = distinct_names(columns.samples, columns.source, Request(), notes)
        columns = replace(columns, samples=samples)
    if not request.drop_empty:
        columns.check_ids()

    stacked = other_ranks(columns, request, notes)
    summing = request.rank is not None and stacked is None and not is_at_rank(columns, request.rank)
    applied = before_summing(request, columns, metadata_names) if summing else request
    names = [name for name in columns.names if name not in (stacked or ())]
    parts = choose_parts(columns, names, applied, metadata_names, notes)
    rows = _filled_samples(columns, parts, request, notes)
    columns, joined = columns.take(rows), joined and joined.take(rows)
    columns.check_ids()

    X, lineages = part_frame(columns, parts, request, notes), columns.lineages
    others = set(names).difference(X.columns, *request.export.set_aside.values())
    others.update(request.non_parts)
    places = [j for j, name in enumerate(columns.names) if name in others]
    described = describe(columns, places, request, notes)
    if joined is not None:
        described = merge(described, joined.described(request, notes), request, notes)
    if summing:
        X, lineages = sum_parts(X, columns, request, applied, notes)
    y = None if request.response is None else _response(described, request.response, notes)
    lineages = {part: lineages[part] for part in X if part in lineages}
    labels = {} if summing else make_labels(X.columns, lineages, columns.labels)
    _carry_in_attrs(X, y, described, lineages, labels)
    shown = listing(labels.get(part, part) for part in X)
    notes.add(f"Read {count(len(X), 'sample')} and {count(X.shape[1], 'part')}: {shown}.")
    return Table(
        X, y, described, tuple(notes.every), lineages, labels, notices=tuple(notes.notices)
    )


def _response(metadata: pd.DataFrame, name: str, notes: Notes) -> pd.Series:
    y = metadata[name].copy()
    for doubt in filter(None, (controls_among(y), unknowns_among(y))):
        notes.warn(doubt)
    return y


def _carry_in_attrs(
    X: pd.DataFrame,
    y: pd.Series | None,
    metadata: pd.DataFrame,
    lineages: dict[str, str],
    labels: dict[str, str],
) -> None:
    """The estimators and their checks find these there."""
    for name, known in (("lineages", lineages), ("labels", labels)):
        if known:
            X.attrs[name] = Carried(known)
    carried = carry_metadata(metadata)
    if carried["columns"]:
        X.attrs["metadata"] = carried
        if y is not None:  # X forgets its attrs when covariates are joined to it
            y.attrs["metadata"] = carried


def _check_named(columns: Columns, metadata_names: list[str], request: Request) -> None:
    every = [*metadata_names, *columns.names]
    for name, wanted in (("response", [request.response]), ("annotations", request.annotations)):
        if missing := [column for column in wanted if column is not None and column not in every]:
            source = columns.source + (" and its metadata" if metadata_names else "")
            raise not_found(missing, every, name, source, alone=not metadata_names)


def _filled_samples(
    columns: Columns, parts: list[int], request: Request, notes: Notes
) -> list[int]:
    empty = empty_samples(columns, parts)
    names = [columns.samples[i] for i in np.flatnonzero(empty)]
    which = f"{count(len(names), 'sample')} in which no part has an amount: {listing(names)}"
    if not request.drop_empty:
        if names:
            notes.warn(f"Kept {which}; " + option("drop_empty", True) + " leaves such samples out.")
        return list(range(len(empty)))
    if empty.all():
        raise ValueError(f"{columns.source} has only {which}; check the choice of parts.")
    if names:
        notes.add(f"Left out {which}.")
    return np.flatnonzero(~empty).tolist()
