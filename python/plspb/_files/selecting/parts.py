"""Choosing the parts among the columns."""

from collections.abc import Callable, Collection

import numpy as np

from plspb._files import vocabulary
from plspb._files.layout.columns import Columns
from plspb._files.names import require
from plspb._files.parsing.numbers import LIMIT, MISSING, TEXT
from plspb._files.request import Notes, Request
from plspb._files.selecting import non_parts
from plspb._files.selecting.metadata_types import is_code
from plspb._support.messages import count, listing
from plspb._support.wording import advice

_ROWS_EXAMINED = 1000  # rows that are enough to tell what a column is


def choose_parts(
    columns: Columns,
    names: list[str],
    request: Request,
    metadata_names: Collection[str],
    notes: Notes,
) -> list[int]:
    """The positions of the parts among `names`; `metadata_names` are the metadata's columns."""
    source, exact = columns.source, set(request.parts or ())
    chosen = set(names) if request.parts is None else require(request.parts, names, "parts", source)
    every = [*columns.names, *columns.omitted, *metadata_names]
    excluded = require(request.exclude, every, "exclude", source) & chosen
    if excluded:
        notes.add(
            f"Excluded from the parts: {listing(name for name in names if name in excluded)}."
        )
    chosen -= {*excluded, *request.non_parts, *columns.types}
    candidates = [j for j, name in enumerate(columns.names) if name in chosen]
    unconfirmed = [j for j in candidates if columns.names[j] not in exact]
    left = _without_marked(columns, unconfirmed, request, notes)
    left = _without_text(columns, left, notes)
    left = _without_descriptors(columns, left, metadata_names, notes)
    left = _without_non_amounts(columns, left, notes)
    parts = sorted(set(candidates).difference(unconfirmed).union(left))
    if not parts:
        raise ValueError(
            f"{source}: no column of numbers is left to take as a part; check "
            + advice("{parts}, {exclude}, {samples_in} and {decimal}.")
        )
    _warn_of_doubts(columns, parts, exact, notes)
    return parts


def _warn_of_doubts(columns: Columns, parts: list[int], exact: set[str], notes: Notes) -> None:
    names = [columns.names[j] for j in parts]
    values, reported = columns.values[:_ROWS_EXAMINED, parts], set(exact)
    doubts = {
        "the names suggest otherwise": sorted(filter(vocabulary.is_common_covariate, names)),
        "they look like codes and not amounts": non_parts.look_like_codes(values, names),
        "the others add up to a whole without them": non_parts.outside_the_whole(values, names),
        "they are named unlike all others": non_parts.named_unlike_others(names),
    }
    for doubt, found in doubts.items():
        if new := [name for name in found if name not in reported]:
            reported.update(new)
            notes.warn(
                f"Taken as parts, though {doubt}: {listing(new, 10)}; "
                + advice("{exclude} leaves them out.")
            )


def _without_marked(
    columns: Columns, candidates: list[int], request: Request, notes: Notes
) -> list[int]:
    """Without what an export itself marks as no part, such as decoys."""
    for noun, names in request.export.set_aside.items():
        marked = set(names)  # A name that repeats has since been numbered.
        if found := {j for j in candidates if columns.names[j].split(" #")[0] in marked}:
            shown = listing((columns.names[j] for j in sorted(found)), 3)
            notes.warn(f"Set aside {count(len(found), noun)}: {shown}.")
        candidates = [j for j in candidates if j not in found]
    return candidates


def _without_non_amounts(columns: Columns, candidates: list[int], notes: Notes) -> list[int]:
    tests: dict[str, Callable[[str], bool]] = {
        "Counts the rows": columns.counters.__contains__,
        "A statistic": vocabulary.is_statistic,
        "An m/z": vocabulary.is_mass,
        "A retention time": vocabulary.is_time,
        "Assigned to no part": vocabulary.is_unassigned,
    }
    left = {columns.names[j]: j for j in candidates}

    def set_aside(what: str, names: list[str]) -> None:
        if names:
            shown = listing(names, 10)
            notes.warn(f"{what}, so not a part: {shown}; " + advice("{parts} can name it."))
        for name in names:
            del left[name]

    for what, test in tests.items():
        set_aside(what, list(filter(test, left)))
    values = columns.values[:_ROWS_EXAMINED, list(left.values())]
    set_aside("The sum of the others", non_parts.sums_of_others(values, list(left)))
    if columns.has_mixed_columns:
        # A column of "<0.1" is constant too, but is a part.
        constant = non_parts.constants(columns.values[:, list(left.values())], list(left))
        numbers = [name for name in constant if columns.kinds[0, left[name]] < LIMIT]
        set_aside("The same in every sample", numbers)
    return list(left.values())


def _without_text(columns: Columns, candidates: list[int], notes: Notes) -> list[int]:
    n_text = (columns.kinds == TEXT).sum(axis=0)
    n_numbers = np.isfinite(columns.values).sum(axis=0)
    n_filled = (columns.kinds != MISSING).sum(axis=0)
    text = [
        j for j in candidates if 2 * n_text[j] > n_filled[j] or (n_text[j] and not n_numbers[j])
    ]
    if pure := [columns.names[j] for j in text if not n_numbers[j]]:
        notes.add(f"Text, so metadata and not parts: {listing(pure, 10)}.")
    if mixed := [columns.names[j] for j in text if n_numbers[j]]:
        notes.warn(f"More text than numbers, so metadata and not parts: {listing(mixed, 10)}.")
    return sorted(set(candidates).difference(text))


def _without_descriptors(
    columns: Columns, candidates: list[int], metadata_names: Collection[str], notes: Notes
) -> list[int]:
    """Without columns of numbers that are ids, classes, totals or codes, or are in the metadata."""
    padded = list(filter(columns.is_padded, candidates))
    texts = zip(padded, columns.texts(padded), strict=True)
    found = {j for j, cells in texts if is_code(columns, j, cells)}
    found |= {j for j in candidates if columns.names[j] in metadata_names or _is_label(columns, j)}
    if found:
        notes.warn(
            "Taken for ids, labels or totals, so metadata and not parts: "
            f"{listing((columns.names[j] for j in sorted(found)), 10)}; "
            + advice("{parts} can name them.")
        )
    return [j for j in candidates if j not in found]


def _is_label(columns: Columns, j: int) -> bool:
    name = columns.names[j]
    if vocabulary.is_total(name) or vocabulary.is_unnamed(name):
        return True
    if len(name) < 3 and name.lower() != "id":
        return False  # NO is nitric oxide
    labels = vocabulary.is_id_header(name) or vocabulary.is_class_label(name)
    if vocabulary.is_part_header(name) or not (labels or vocabulary.is_identifier(name)):
        return False
    return not (columns.values[:, j] % 1 > 0).any()
