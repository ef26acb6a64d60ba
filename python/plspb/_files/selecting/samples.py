"""Choosing samples, by id or by a column's value."""

import json
import shlex
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from plspb._files import vocabulary
from plspb._files.layout.columns import Columns
from plspb._files.names import as_names, match, not_found
from plspb._files.parsing.numbers import NUMBER, Style, parse
from plspb._files.request import Notes, Request, Selection
from plspb._support.messages import count, listing
from plspb._support.wording import advice, option, phrase

Choice = Mapping[Any, Any] | str | Iterable[str]


def as_selection(given: Choice | None, name: str) -> Selection:
    if given is None:
        return {}
    by_column = given if isinstance(given, Mapping) else {None: given}
    chosen = {key and str(key): as_names(values) for key, values in by_column.items()}
    if name == "keep" and not all(chosen.values()):
        raise ValueError(advice("{keep} is empty; name some samples or leave it out."))
    return chosen


def choose_samples(tables: Sequence[Columns], request: Request, notes: Notes) -> list[int]:
    """The rows that meet all of `keep` and none of `drop`; `tables` are of the same samples."""
    samples = tables[0].samples
    chosen = np.ones(len(samples), dtype=bool)
    for name, selection in (("keep", request.keep), ("drop", request.drop)):
        for column, wanted in selection.items():
            chosen &= _matches(tables, column, wanted, name) == (name == "keep")
    if not chosen.any():
        raise ValueError(f"{tables[0].source}: " + advice("{keep} and {drop} leave no sample."))
    if left := [samples[i] for i in np.flatnonzero(~chosen)]:
        notes.add(
            f"Left out {len(left):,} of {count(len(samples), 'sample')}, as asked: {listing(left)}."
        )
    return np.flatnonzero(chosen).tolist()


def _matches(
    tables: Sequence[Columns], column: str | None, wanted: tuple[str, ...], name: str
) -> NDArray[np.bool_]:
    cells, numbers = _cells(tables, column, name)
    hits = np.zeros(len(cells), dtype=bool)
    for pattern, found in match(wanted, list(dict.fromkeys(cells))).items():
        here = np.isin(cells, found) | (numbers == parse(pattern, Style())[0])  # 1 is 1.0
        if not here.any():
            source = tables[0].source + ("" if column is None else f", column {column!r}")
            raise not_found([pattern], cells, name, source)
        hits |= here
    return hits


def _cells(
    tables: Sequence[Columns], column: str | None, name: str
) -> tuple[list[str], NDArray[np.float64]]:
    for table in reversed(tables):
        if column in table.names:
            j = table.names.index(column)
            numbers = np.where(table.kinds[:, j] == NUMBER, table.values[:, j], np.nan)
            return table.texts([j])[0], numbers
    if column not in (None, "sample", *(table.id_name for table in tables)):
        names = [name for table in reversed(tables) for name in table.names]
        raise not_found([str(column)], names, name, tables[0].source)
    return tables[0].samples, np.full(len(tables[0].samples), np.nan)


def controls_among(y: pd.Series) -> str | None:
    """A notice if some classes of the response look like quality controls or blanks."""
    classes = [label for label in y.dropna().unique() if isinstance(label, str)]
    controls = list(filter(vocabulary.is_control, classes))
    if not controls or len(controls) == len(classes):
        return None
    n_samples = count(int(y.isin(controls).sum()), "sample")
    return (
        f"The classes of {y.name!r} include {listing(controls)} ({n_samples}). If those are "
        "quality controls or blanks, leave them out with " + dropping(str(y.name), controls) + "."
    )


def unknowns_among(y: pd.Series) -> str | None:
    """A notice if a class of the response may only mean that the class is not known."""
    for label in y.dropna().unique():
        if isinstance(label, str) and (label in ("?", ".") or vocabulary.may_be_missing(label)):
            return (
                f"{label!r} was taken for a class of {y.name!r}; if it means missing, give "
                + option("missing_values", label)
                + "."
            )
    return None


def dropping(name: str, values: list[str]) -> str:
    """The option that leaves out the samples with these values, ready to be typed."""
    column = json.dumps(name, ensure_ascii=False)
    labels = json.dumps(values, ensure_ascii=False)
    return phrase(
        option("drop", ...) + f"{{{column}: {labels}}}",
        r=f"drop=list({column} = c({labels[1:-1]}))",
        cli="--drop " + shlex.quote(f"{name}={','.join(values)}"),
    )
