"""Giving the columns that are not parts their types: numbers or text."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np
import pandas as pd

from plspb._files.layout.columns import Columns
from plspb._files.parsing.numbers import (
    ABOVE,
    LIMIT,
    MALFORMED,
    MISSING,
    NUMBER,
    SHORT_BLANKS,
    TEXT,
    Style,
    parse,
)
from plspb._files.request import Notes, Request
from plspb._files.selecting.samples import dropping
from plspb._files.vocabulary import is_control
from plspb._support.detectors import are_fixed_width_codes
from plspb._support.messages import listing
from plspb._support.wording import advice, option

_ACCOUNTING = re.compile(r"\(?\d+([.,]\d+)?[)-]?")
_EXACT = 2.0**53  # A float would round larger whole numbers, which are ids.


def describe(columns: Columns, wanted: list[int], request: Request, notes: Notes) -> pd.DataFrame:
    """The `wanted` columns as a frame on the sample ids."""
    unclear = [j for j in wanted if not _is_plainly_numeric(columns, j)]
    texts = dict(zip(unclear, columns.texts(unclear), strict=True))
    data, mixed, blanked = {}, [], []
    for j in wanted:
        name, kinds = columns.names[j], columns.kinds[:, j]
        if j not in texts or _is_numeric(columns, j, texts[j], request, notes):
            data[name] = _numbers(columns.values[:, j])
            continue
        cells = np.array(texts[j], dtype=object)
        declared = columns.types.get(name) == "categorical"
        missing = kinds == MISSING
        if declared:  # where NA may be North America
            missing &= np.array([cell not in SHORT_BLANKS for cell in cells])
        if words := sorted(set(cells[missing]) - {""}):
            blanked.append(name)
            if name in request.required and not SHORT_BLANKS.issuperset(words):
                notes.warn(f"In {name!r}, {listing(words)} counts as missing.")
        if not declared and (kinds == NUMBER).any() and (kinds > MISSING).any():
            mixed.append(name)
        if name in request.required:
            _warn_of_spellings(name, cells[~missing], notes)
        data[name] = np.where(missing, np.nan, cells)
    if mixed:
        notes.add(f"Kept as text, for mixing numbers and text: {listing(mixed)}.")
    if blanked:
        notes.add(f"Cells such as 'NA' count as missing in {listing(blanked)}.")
    return pd.DataFrame(data, index=pd.Index(columns.samples, name="sample"))


def _warn_of_spellings(name: str, labels: Iterable[str], notes: Notes) -> None:
    spellings = defaultdict(list)
    for label in dict.fromkeys(labels):
        spellings[unicodedata.normalize("NFKC", label).casefold().rstrip(".")].append(label)
    if alike := [label for found in spellings.values() if len(found) > 1 for label in found]:
        notes.warn(
            f"{name!r} has labels that are nearly alike, and were kept apart: {listing(alike)}."
        )


def bad_cell(
    columns: Columns, j: int, bad: np.typing.NDArray[np.bool_], remedy: str, request: Request
) -> ValueError:
    """The error for the first of a column's cells that should be numbers and are not."""
    i, others = int(bad.argmax()), int(bad.sum()) - 1
    cell = columns.texts([j])[0][i]
    more = f" (nor are {others:,} more there)" if others else ""
    if any(parse(cell, Style(mark, grouped=True))[1] == NUMBER for mark in ".,"):
        naming = advice("name the decimal mark with {decimal:.} or {decimal:,}, ")
        remedy = ("it has the other decimal mark; " if request.decimal else naming) + remedy
    return ValueError(
        f"{columns.place(i, j)}: {cell[:60]!r} is not a number{more}; " + remedy + "."
    )


def is_code(columns: Columns, j: int, cells: list[str]) -> bool:
    """Whether a column is digits of one width with leading zeros, as 007 and 112 are."""
    return are_fixed_width_codes(_filled(cells, columns.kinds[:, j]))


def _is_plainly_numeric(columns: Columns, j: int) -> bool:
    kinds = columns.kinds[:, j]
    return (
        columns.types.get(columns.names[j]) != "categorical"
        and not columns.is_padded(j)
        and bool(((kinds == NUMBER) | (kinds == MISSING)).all())
        and not (np.abs(columns.values[:, j]) >= _EXACT).any()
    )


def _numbers(values: np.typing.NDArray[np.float64]) -> np.typing.NDArray[np.generic]:
    whole = ((values % 1 == 0) & (np.abs(values) < _EXACT)).all()
    return values.astype(np.int64 if whole else np.float64)


def _is_numeric(columns: Columns, j: int, cells: list[str], request: Request, notes: Notes) -> bool:
    """Whether a mixed column is numeric. A typo in the response or a covariate is an error."""
    name, kinds = columns.names[j], columns.kinds[:, j]
    declared, used = columns.types.get(name), name in request.required
    bad = (kinds == LIMIT) | (kinds > MISSING)
    if declared == "categorical":
        return False
    if not bad.any():
        if declared == "numeric" or not all(cell.isdigit() for cell in _filled(cells, kinds)):
            return True
        if name == request.response and not (columns.is_padded(j) and is_code(columns, j, cells)):
            return True
        (notes.warn if used else notes.add)(f"{name!r} holds codes such as 007, kept as text.")
        return False
    if used and (declared == "numeric" or _has_typos(columns, j, cells)):
        remedy = "correct it, or if these are labels, start each with a letter"
        if is_control(cell := cells[bad.argmax()]):
            remedy = "leave such samples out with " + dropping(name, [cell])
        elif not any(map(str.isdigit, cell)):
            remedy = "if it is missing give " + option("missing_values", cell) + "; else " + remedy
        raise bad_cell(columns, j, bad, remedy, request)
    if used and (kinds == NUMBER).any():
        notes.warn(f"{name!r} mixes numbers and text, and was read as labels.")
    return False


def _filled(cells: list[str], kinds: np.typing.NDArray[np.uint8]) -> list[str]:
    return [cell for cell, kind in zip(cells, kinds, strict=True) if kind != MISSING]


def _has_typos(columns: Columns, j: int, cells: list[str]) -> bool:
    """Tell mistyped numbers from labels such as 1, 2 and control, which are few and repeat."""
    kinds = columns.kinds[:, j]
    if 2 * (kinds == TEXT).sum() > (kinds != MISSING).sum():
        # Mostly text, unless it is negative numbers as accountants write them: (1.5) or 1.5-.
        return all(_ACCOUNTING.fullmatch(cell) for cell in _filled(cells, kinds))
    times = Counter(_filled(cells, kinds))
    if not any(character.isdigit() for label in times for character in label):
        return False  # labels such as "+" and "-"
    odd = (LIMIT, ABOVE, MALFORMED)
    malformed = [cell for cell, kind in zip(cells, kinds, strict=True) if kind in odd]
    if malformed:
        # "<50" and ">50" are labels.
        bands = all(cell.startswith(tuple("<>≤≥")) for cell in malformed)
        return bool((kinds < LIMIT).any()) or not bands
    if (columns.values[kinds < LIMIT, j] % 1 != 0).any():
        return True
    times = Counter({cell: n for cell, n in times.items() if not is_control(cell)})
    texts = [cell for cell, kind in zip(cells, kinds, strict=True) if kind == TEXT]
    lone_text = any(times[cell] == 1 for cell in texts)
    return lone_text or 2 * len(times) > times.total()
