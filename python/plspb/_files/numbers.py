"""Turning cells into numbers, blanks and detection limits."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plspb._files.rows import JOINT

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
_CODE = re.compile(r"\x000[0-9]+(?=\x00|$)")
OTHER_MARK = {".": ",", ",": "."}


class Style(NamedTuple):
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
            parsed = [parse(cells[j], style) for j in odd]
            values[i, odd] = [value for value, _ in parsed]
            kinds[i, odd] = [kind for _, kind in parsed]
        joined, column, seen = JOINT + row.replace(" ", ""), 0, 0
        for code in _CODE.finditer(joined):
            column, seen = column + joined.count(JOINT, seen, code.start()), code.start()
            if kinds[i, column] == NUMBER:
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
    marks = " \xa0\u202f\u2009'\u2019" + (OTHER_MARK[style.decimal] if style.grouped else "")
    text = text.replace("−", "-")
    if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{marks}]\d{{3}})+([{style.decimal}]\d*)?", text):
        text = re.sub(f"[{marks}]", "", text)
    if style.decimal == ",":
        text = text.replace(".", "x").replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) else math.nan
