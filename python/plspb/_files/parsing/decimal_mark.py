"""Telling a decimal point from a decimal comma, and either from a thousands separator."""

import re
from collections.abc import Iterator
from itertools import islice

from plspb._files.opening.rows import DELIMITER, Rows, cells_of
from plspb._files.parsing.numbers import OTHER_MARK, Style
from plspb._files.request import Notes
from plspb._support.wording import advice

# Evidence from this many rows decides; a later cell that disagrees is an error.
_EVIDENCE_ROWS = 50


def find_style(body: Rows, notes: Notes, fallback: str | None = None) -> Style:
    """The decimal mark that the cells prove; `fallback` is used where they prove none."""
    if body.separator == "," and not any("," in row for row in body.rows):
        return Style()
    style = _proven_style(body) or _doubtful_style(body, notes, fallback)
    if style.decimal == ",":
        notes.add(f"Numbers in {body.source} have a decimal comma.")
    if style.grouped:
        notes.add(f"In {body.source}, {OTHER_MARK[style.decimal]!r} separates thousands.")
    return style


def _find(body: Rows, clue: str, pattern: str, first: bool) -> Iterator[tuple[int, str]]:
    """Each row's line and first cell that fits `pattern`; `clue` rules rows out quickly."""
    quick = re.compile(clue)
    whole = re.compile(rf"\x00 *[<≤]? *[+−-]?({pattern}) *(?=\x00|$)")
    for line, row in zip(body.lines, body.rows, strict=True):
        start = 0 if first else row.find(DELIMITER)
        if quick.search(row, start) and (hit := whole.search(DELIMITER + row if first else row)):
            yield line, hit[1]


def _ambiguous_number(mark: str) -> str:
    """A pattern for numbers such as 1,234, whose mark may be decimal or separate thousands."""
    return rf"[1-9]\d{{0,2}}[{mark}]\d{{3}}"


def _count_evidence(body: Rows, mark: str, first: bool) -> tuple[int, int]:
    """For a point: the number of rows with a cell like 0.5, and with one like 1,234.5."""
    other = OTHER_MARK[mark]
    fraction = rf"(?!{_ambiguous_number(mark)} *(?:\x00|$))\d*[{mark}]\d+(?:[eE][+-]?\d+)?"
    group = rf"[{other}]\d{{3}}"
    grouping = rf"{_ambiguous_number(other)}(?:(?:{group})+|(?:{group})*[{mark}]\d+)"
    fractions = islice(_find(body, f"[{mark}]", fraction, first), _EVIDENCE_ROWS)
    groupings = islice(_find(body, f"{group}[.,]", grouping, first), _EVIDENCE_ROWS)
    return len(list(fractions)), len(list(groupings))


def _proven_style(body: Rows) -> Style | None:
    for first in (False, True):  # The first column may hold ids such as 2.1, so it is tried last.
        votes = {mark: _count_evidence(body, mark, first) for mark in ".,"}
        mark = max(votes, key=lambda mark: sum(votes[mark]))
        if any(votes[mark]):
            # A sheet's own numbers come with a point, which is never grouping.
            return Style(mark, bool(votes[mark][1]) and (mark == "." or bool(body.separator)))
    return None


def _doubtful_style(body: Rows, notes: Notes, fallback: str | None) -> Style:
    marks = [","] if body.separator in (",", None) else [",", "."]
    for mark in marks:
        found = next(_find(body, f"[{mark}]", _ambiguous_number(mark), first=mark == ","), None)
        if found is None:
            continue
        if fallback:
            return Style(fallback, grouped=True)
        line, cell = found
        if mark == "," or body.separator == ";" or _points_among_counts(body):
            raise ValueError(
                f"{body.at(line)}: {cell!r} may be {cell.replace(mark, '')} or a fraction; "
                + advice("name the decimal mark with {decimal:.} or {decimal:,}.")
            )
        notes.warn(
            f"{body.at(line)}: {cell!r} was read as a fraction; if the point separates "
            + advice("thousands, give {decimal:,}.")
        )
    return Style()


def _points_among_counts(body: Rows) -> bool:
    """Whether a column has both 1.234 and 56, which three fixed decimals would not give."""
    pointed: set[int] = set()
    whole: set[int] = set()
    for row in body.rows:
        for j, cell in enumerate(cells_of(row)[1:]):
            if cell.replace(".", "").isdigit():
                (pointed if "." in cell else whole).add(j)
        if not pointed.isdisjoint(whole):
            return True
    return False
