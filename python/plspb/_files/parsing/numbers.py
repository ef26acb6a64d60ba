"""Turning cells into numbers, blanks and detection limits."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plspb._files.opening.rows import DELIMITER

# The kinds of cell. CODE is a whole number with a leading zero. LIMIT is not detected, and its
# value is the limit, if the cell gives one; that of ABOVE is its upper limit. MALFORMED is an
# attempt at a number, such as "-" or "12%".
NUMBER, CODE, LIMIT, MISSING, ABOVE, MALFORMED, TEXT = range(7)

SHORT_BLANKS = {"NA", "N/A", "n/a", "na", "NaN", "nan", "NAN", "#N/A", "<NA>", "NULL", "null"}
# The terms of the sequence archives (INSDC) for a value that is not known.
_NOT_GIVEN = re.compile(
    r"missing(:.*)?|restricted[ _]access"
    r"|not[ _.-](applicable|collected|provided|available|recorded|reported)",
    re.IGNORECASE,
)
_NOT_DETECTED = re.compile(  # in lower case, with no spaces, points, hyphens or stars
    r"n[dq]|n/[df]|bdl?|b?l?lo[dq]|bl[dq]|bql|bmdl|(not|non|un)detect(ed|able)?|notfound|nopeak"
    r"|[<≤][a-z]+|(below|under|lessthan)(the)?(l?lo[dqr]|[mil]?dl|[lm]?ld|[mp]?[rq]l|lq"
    r"|detection(limit)?|limit(of(detection|quanti(fic|t)ation))?)"
)
_WORD_AND_LIMIT = re.compile(r"([<≤]?[^\d<≤]+?) *[(:=<≤][ <≤]*([\d.,eE-]+) *\)?")  # <LOD (0.5)
_MALFORMED = re.compile(
    r"[<>≤≥~].*|[-–—.?*]+|#.*[!?]|[+-]?inf(inity)?|n\.?a\.?|[ni]\.[a-z]\.?|trace|unknown"
    r"|[$€£]? ?[+-]?\d*([.,]\d{3})*[.,]?\d+(e[+-]?\d+)? ?[%*$€£]?",
    re.IGNORECASE,
)
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_CODE = re.compile(r"\x000[0-9]+(?=\x00|$)")
OTHER_MARK = {".": ",", ",": "."}


class Style(NamedTuple):
    """The decimal mark, whether the other mark separates thousands, and a lab's own words."""

    decimal: str = "."
    grouped: bool = False
    words: tuple[tuple[str, int], ...] = ()  # each in lower case, with its kind

    def with_words(self, missing: Sequence[str], not_detected: Sequence[str] = ()) -> Style:
        kinds = dict.fromkeys(missing, MISSING) | dict.fromkeys(not_detected, LIMIT)
        return self._replace(words=tuple((word.strip().lower(), kinds[word]) for word in kinds))


def parse_rows(
    rows: Sequence[str], width: int, style: Style
) -> tuple[NDArray[np.float64], NDArray[np.uint8]]:
    """The value (NaN if it has none) and the kind of every cell."""
    values = np.empty((len(rows), width))
    kinds = np.full(values.shape, NUMBER, dtype=np.uint8)
    for i, row in enumerate(rows):
        values[i] = _plain_numbers(row, style.decimal)
        if odd := np.flatnonzero(~np.isfinite(values[i])).tolist():
            cells = row.split(DELIMITER)
            parsed = [parse(cells[j], style) for j in odd]
            values[i, odd] = [value for value, _ in parsed]
            kinds[i, odd] = [kind for _, kind in parsed]
        joined, column, seen = DELIMITER + row.replace(" ", ""), 0, 0
        for code in _CODE.finditer(joined):
            column, seen = column + joined.count(DELIMITER, seen, code.start()), code.start()
            if kinds[i, column] == NUMBER:
                kinds[i, column] = CODE
    for word, kind in style.words:  # codes such as -9999, however they are written
        if _PLAIN.fullmatch(word):
            coded = (values == float(word)) & (kinds < LIMIT)
            values[coded], kinds[coded] = math.nan, kind
    return values, kinds


def is_number(cell: str) -> bool:
    """Whether a cell is a number with either decimal mark."""
    return parse(cell.replace(",", "."), Style())[1] == NUMBER


def mostly_numbers(cells: Sequence[str]) -> bool:
    return 2 * sum(map(is_number, cells)) >= len(cells)


def _plain_numbers(row: str, decimal: str) -> list[float]:
    """The fast path: what `float` takes, and NaN for the rest."""
    row = row.replace("_", "x")  # float("1_0") is 10
    if decimal == ",":
        row = row.replace(".", "x").replace(",", ".")
    pending = map(float, row.split(DELIMITER))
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
    for word, kind in style.words:
        if cell.lower() == word:
            return math.nan, kind
    if not cell or cell in SHORT_BLANKS or _NOT_GIVEN.fullmatch(cell):
        return math.nan, MISSING
    if _says_not_detected(cell):
        return math.nan, LIMIT
    if (both := _WORD_AND_LIMIT.fullmatch(cell)) and _says_not_detected(both[1]):
        cell = f"<{both[2]}"
    kind = {"<": LIMIT, "≤": LIMIT, ">": ABOVE, "≥": ABOVE}.get(cell[0], NUMBER)
    value = _number(re.sub(r"^([<>]=?|[≤≥])\s*", "", cell), style)
    if math.isfinite(value) and (value > 0 or kind == NUMBER):
        return value, kind
    return math.nan, MALFORMED if _MALFORMED.fullmatch(cell) else TEXT


def _says_not_detected(words: str) -> bool:
    return bool(_NOT_DETECTED.fullmatch(re.sub(r"[\s._=*-]", "", words.lower())))


def _number(text: str, style: Style) -> float:
    marks = " \xa0\u202f\u2009'\u2019" + (OTHER_MARK[style.decimal] if style.grouped else "")
    text = text.replace("−", "-")
    if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{marks}]\d{{3}})+([{style.decimal}]\d*)?", text):
        text = re.sub(f"[{marks}]", "", text)
    if style.decimal == ",":
        text = text.replace(".", "x").replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) else math.nan
