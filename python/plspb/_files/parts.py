"""Choosing the parts among the columns, and taking their values."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np
import pandas as pd

from plspb._files import vocabulary
from plspb._files.columns import Columns
from plspb._files.describe import bad_cell, is_code
from plspb._files.names import require
from plspb._files.numbers import CODE, LIMIT, MISSING, TEXT
from plspb._files.request import Notes, Request
from plspb._support.messages import count, listing
from plspb._support.wording import advice


def choose_parts(
    columns: Columns, names: list[str], request: Request, elsewhere: Collection[str], notes: Notes
) -> list[int]:
    """The positions of the parts among `names`; `elsewhere` are the metadata's columns."""
    source, exact = columns.source, set(request.parts or ())
    chosen = set(names) if request.parts is None else require(request.parts, names, "parts", source)
    every = [*columns.names, *columns.omitted, *elsewhere]
    excluded = require(request.exclude, every, "exclude", source) & chosen
    if excluded:
        notes.add(
            f"Excluded from the parts: {listing(name for name in names if name in excluded)}."
        )
    chosen -= {*excluded, *request.named, *columns.types}
    candidates = [j for j, name in enumerate(columns.names) if name in chosen]
    open_to_doubt = [j for j in candidates if columns.names[j] not in exact]
    others = _text_columns(columns, open_to_doubt, notes)
    others |= _descriptors(columns, [j for j in open_to_doubt if j not in others], elsewhere, notes)
    parts = [j for j in candidates if j not in others]
    if not parts:
        raise ValueError(
            f"{source}: no column of numbers is left to take as a part; check "
            + advice("{parts}, {exclude}, {samples_in} and {decimal}.")
        )
    facts = [columns.names[j] for j in set(open_to_doubt) - others]
    if facts := sorted(filter(vocabulary.is_usual_fact, facts)):
        notes.warn(
            f"Taken as parts, though the names suggest otherwise: {listing(facts, 10)}; "
            + advice("{exclude} leaves them out.")
        )
    return parts


def _text_columns(columns: Columns, candidates: list[int], notes: Notes) -> set[int]:
    n_text = (columns.kinds == TEXT).sum(axis=0)
    n_numbers = (columns.kinds < MISSING).sum(axis=0)
    n_filled = (columns.kinds != MISSING).sum(axis=0)
    text = [j for j in candidates if 2 * n_text[j] > n_filled[j]]
    if pure := [columns.names[j] for j in text if not n_numbers[j]]:
        notes.add(f"Text, so metadata and not parts: {listing(pure, 10)}.")
    if mixed := [columns.names[j] for j in text if n_numbers[j]]:
        notes.warn(f"More text than numbers, so metadata and not parts: {listing(mixed, 10)}.")
    return set(text)


def _descriptors(
    columns: Columns, candidates: list[int], elsewhere: Collection[str], notes: Notes
) -> set[int]:
    """Columns of numbers that are ids, classes, totals or codes, or are in the metadata too."""
    has_zeros = (columns.kinds == CODE).any(axis=0)
    padded = [j for j in candidates if has_zeros[j]]
    texts = zip(padded, columns.texts(padded), strict=True)
    found = {j for j, cells in texts if is_code(columns, j, cells)}
    found |= {j for j in candidates if columns.names[j] in elsewhere or _is_label(columns, j)}
    if found:
        notes.warn(
            "Taken for ids, labels or totals, so metadata and not parts: "
            f"{listing((columns.names[j] for j in sorted(found)), 10)}; "
            + advice("{parts} can name them.")
        )
    return found


def _is_label(columns: Columns, j: int) -> bool:
    name = columns.names[j]
    if vocabulary.is_total(name) or vocabulary.is_unnamed(name):
        return True
    if len(name) < 3 and name.lower() != "id":
        return False  # NO is nitric oxide
    labels = vocabulary.heads_ids(name) or vocabulary.is_class_label(name)
    return labels and not vocabulary.heads_parts(name) and not (columns.values[:, j] % 1 > 0).any()


def part_frame(columns: Columns, parts: list[int], notes: Notes) -> pd.DataFrame:
    """The parts as float64, with zero below a detection limit and the limits in `attrs`."""
    names, kinds = [columns.names[j] for j in parts], columns.kinds[:, parts]
    if (flawed := (kinds > MISSING).any(axis=0)).any():
        j = parts[int(flawed.argmax())]
        remedy = advice("correct it (below a detection limit, write <0.1 or 0), or use {exclude}")
        raise bad_cell(columns, j, columns.kinds[:, j] > MISSING, remedy)
    values = columns.values[:, parts]
    below = kinds == LIMIT
    limits = {names[j]: values[below[:, j], j] for j in np.flatnonzero(below.any(axis=0))}
    values[below] = 0.0
    frame = pd.DataFrame(
        values, index=pd.Index(columns.samples, name="sample"), columns=names, copy=False
    )
    if limits:
        frame.attrs["detection_limits"] = {name: float(seen.min()) for name, seen in limits.items()}
        notes.add(f"Cells below a detection limit are 0 in {listing(limits)}; limits are kept.")
    if several := [name for name, seen in limits.items() if seen.min() < seen.max()]:
        notes.warn(f"Of several detection limits, the smallest is kept for {listing(several)}.")
    if (blank := kinds == MISSING).any():
        where = listing(names[j] for j in np.flatnonzero(blank.any(axis=0)))
        notes.add(f"Missing, not zero: {count(int(blank.sum()), 'blank cell')} in {where}.")
    return frame
