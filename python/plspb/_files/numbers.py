"""Turning cells into numbers: decimal marks, blanks and detection limits."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from plspb._files.request import Notes
from plspb._files.rows import JOINT, Rows

# The kinds of cell. CODE is a whole number with a leading zero; the value of LIMIT is its
# limit; FLAWED stands in a number's place but is none, as "n.d." or "12%" do.
NUMBER, CODE, LIMIT, MISSING, FLAWED, TEXT = range(6)

_MISSING = {"", "NA", "N/A", "n/a", "na", "NaN", "nan", "NAN", "#N/A", "<NA>", "NULL", "null"}
_FLAWED = re.compile(
    r"[<>≤≥~].*|[-–—.?*]+|#.*[!?]|[+-]?inf(inity)?|n\.?[adq]\.?|b\.?d\.?l?\.?|b?l?lo[dq]|trace"
    r"|missing|unknown|not (detected|collected|provided|applicable)"
    r"|[$€£]? ?[+-]?\d*([.,]\d{3})*[.,]?\d+(e[+-]?\d+)? ?[%*$€£]?",
    re.IGNORECASE,
)
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_CODE = re.compile(r"\x00 *0\d+ *(?=\x00|$)")
_OTHER = {".": ",", ",": "."}


@dataclass(frozen=True)
class Style:
    """The decimal mark, and whether the other mark is known to separate thousands."""

    decimal: str = "."
    grouped: bool = False


def parse_rows(
    rows: Sequence[str], width: int, style: Style
) -> tuple[NDArray[np.float64], NDArray[np.uint8]]:
    """The value (NaN if it has none) and the kind of every cell."""
    values = np.empty((len(rows), width))
    kinds = np.full(values.shape, NUMBER, dtype=np.uint8)
    for i, row in enumerate(rows):
        values[i] = _plain_numbers(row, style.decimal)
        if odd := np.flatnonzero(~np.isfinite(values[i])).tolist():
            cells = row.split(JOINT)
            values[i, odd], kinds[i, odd] = zip(*(parse(cells[j], style) for j in odd), strict=True)
        joined, column, seen = JOINT + row, 0, 0
        for code in _CODE.finditer(joined):
            column, seen = column + joined.count(JOINT, seen, code.start()), code.start()
            kinds[i, column] = CODE
    return values, kinds


def _plain_numbers(row: str, decimal: str) -> list[float]:
    """The fast path: what `float` takes, and NaN for the rest."""
    row = row.replace("_", "x")  # float("1_0") is 10
    if decimal == ",":
        row = row.replace(".", "x").replace(",", ".")
    pending = map(float, row.split(JOINT))
    values: list[float] = []
    while True:
        try:
            values.extend(pending)  # keeps what came before a failure, and resumes after it
        except ValueError:
            values.append(math.nan)
        else:
            return values


@lru_cache(maxsize=4096)
def parse(cell: str, style: Style) -> tuple[float, int]:
    """The value and the kind of one cell."""
    cell = cell.strip()
    if cell in _MISSING:
        return math.nan, MISSING
    below = cell.startswith(("<", "≤"))
    value = _number(re.sub(r"^(<=?|≤)\s*", "", cell), style)
    if math.isfinite(value) and (value > 0 or not below):
        return value, LIMIT if below else NUMBER
    return math.nan, FLAWED if _FLAWED.fullmatch(cell) else TEXT


def _number(text: str, style: Style) -> float:
    marks = " \xa0\u202f\u2009'\u2019" + (_OTHER[style.decimal] if style.grouped else "")
    text = text.replace("−", "-")
    if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{marks}]\d{{3}})+([{style.decimal}]\d*)?", text):
        text = re.sub(f"[{marks}]", "", text)
    if style.decimal == ",":
        text = text.replace(".", "x").replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) else math.nan


def find_style(body: Rows, notes: Notes, fallback: str | None = None) -> Style:
    """The decimal mark that the cells prove; `fallback` serves where they prove none."""
    style = _proven_style(body)
    if style is None:
        style = _doubtful_style(body, notes, fallback)
    if style.decimal == ",":
        notes.add(f"Numbers in {body.source} have a decimal comma.")
    if style.grouped:
        notes.add(f"In {body.source}, {_OTHER[style.decimal]!r} separates thousands.")
    return style


def _find(body: Rows, mark: str, pattern: str, first: bool = True) -> list[tuple[int, str]]:
    """The line and text of each row's first cell that holds `mark` and fits `pattern`."""
    compiled = re.compile(rf"\x00 *[<≤]? *[+−-]?({pattern}) *(?=\x00|$)")
    found = []
    for line, row in zip(body.lines, body.rows, strict=True):
        start = 0 if first else row.find(JOINT)
        if row.find(mark, start) >= 0 and (hit := compiled.search(JOINT + row if first else row)):
            found.append((line, hit[1]))
    return found


def _grouping(mark: str) -> str:
    """1,234.5 or 1,234,567, which can be read in one way only."""
    group = rf"[{mark}]\d{{3}}"
    return rf"[1-9]\d{{0,2}}{group}(?:(?:{group})+|(?:{group})*[{_OTHER[mark]}]\d+)"


def _fraction(mark: str) -> str:
    """Any number with a decimal mark, other than the likes of 1,234."""
    return rf"(?![1-9]\d{{0,2}}[{mark}]\d{{3}} *(?:\x00|$))\d*[{mark}]\d+(?:[eE][+-]?\d+)?"


def _proven_style(body: Rows) -> Style | None:
    for first in (False, True):  # ids such as 2.1 have a say only if no other cell has
        grouped = {mark: _find(body, _OTHER[mark], _grouping(_OTHER[mark]), first) for mark in ".,"}
        votes = {
            mark: len(_find(body, mark, _fraction(mark), first)) + len(grouped[mark])
            for mark in ".,"
        }
        mark = max(votes, key=votes.__getitem__)
        if votes[mark]:
            # A sheet's own numbers come with a point, which is never grouping.
            return Style(mark, bool(grouped[mark]) and (mark == "." or bool(body.separator)))
    return None


def _doubtful_style(body: Rows, notes: Notes, fallback: str | None) -> Style:
    for mark in ",.":
        found = _find(body, mark, rf"[1-9]\d{{0,2}}[{mark}]\d{{3}}", first=mark == ",")
        if not found or (mark == "." and body.separator in (",", None)):
            continue
        if fallback:
            return Style(fallback, grouped=True)
        line, cell = found[0]
        if mark == "," or body.separator == ";":
            raise ValueError(
                f"{body.at(line)}: {cell!r} may be {cell.replace(mark, '')} or a fraction; "
                'name the decimal mark with decimal="." or decimal=",".'
            )
        notes.warn(
            f"{body.at(line)}: {cell!r} was read as a fraction; if the point separates "
            'thousands, give decimal=",".'
        )
    return Style()
