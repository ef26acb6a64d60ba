"""Splitting CSV, TSV and similar text into rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from plspb._files.opening.encoding import open_text
from plspb._files.opening.rows import DELIMITER, Rows
from plspb._files.opening.source import File
from plspb._files.request import Notes, Request
from plspb._support import limits
from plspb._support.wording import advice

_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_NUMBER = re.compile(r"\s*[<+-]?\d+([.,]\d+)?([eE][+-]?\d+)?\s*")


def read(file: File, request: Request, notes: Notes) -> Rows:
    with open_text(file, request, notes) as text:
        return _split_text(text, file.source, request.separator, notes)


def _split_text(text: Iterable[str], source: str, separator: str | None, notes: Notes) -> Rows:
    """Every row of a text, split by the given or the evident separator."""
    lines = _clean_lines(text, source)
    head = list(islice(lines, 200))
    if head and (declared := re.fullmatch(r'"?sep=(.)"?\s*', head[0])):  # Excel's hint
        separator, head[0] = separator or declared[1], "\n"
    separator = separator or _find_separator(head, source)
    notes.add(f"Cells of {source} are separated by {_NAMES.get(separator, repr(separator))}.")
    rows = Rows(source, separator)
    numbered = enumerate(chain(head, lines), start=1)
    for number, line in numbered:
        rest = (later for _, later in numbered)
        rows.append(number, _split(line, rest, separator, rows.at(number)))
        if rows.too_large:
            limits.check_grid_size(len(rows.rows) + sum(1 for _ in rest), rows.width, source)
    return rows


def _clean_lines(text: Iterable[str], source: str) -> Iterator[str]:
    for number, line in enumerate(text, start=1):
        if DELIMITER in line:
            raise ValueError(
                f"{source}, line {number}: this is not text; give a CSV, TSV, xlsx or BIOM file, "
                + advice("or name its encoding with {encoding}.")
            )
        yield line.lstrip("\ufeff")


def _split(line: str, rest: Iterator[str], separator: str, place: str) -> str:
    if separator == " ":
        line = line.strip(" \n") + "\n"
    elif '"' not in line:
        return line.rstrip("\n").replace(separator, DELIMITER)
    reader = csv.reader(
        chain([line], rest), delimiter=separator, skipinitialspace=True, strict=True
    )
    try:
        cells = next(reader)
    except csv.Error:
        cells = None
    if cells is None and line.startswith("#") and reader.line_num == 1:
        return line.rstrip("\n")
    if cells is None or (reader.line_num > 1 and _spans_rows(cells, separator)):
        raise ValueError(f'{place}: a quotation mark (") does not enclose one cell; correct it.')
    return DELIMITER.join(cells)


def _spans_rows(cells: list[str], separator: str) -> bool:
    """Two stray quotation marks can make one cell of several rows and still parse."""
    least = max(2, len(cells) - 1)
    return any("\n" in cell and cell.count(separator) >= least for cell in cells)


def _find_separator(head: list[str], source: str) -> str:
    filled = [line for line in head if line.strip()]
    if not filled:
        raise ValueError(f"{source} is empty; give a table with a header and a row per sample.")
    lines = ([line for line in filled if not line.startswith("#")] or filled)[:30]
    # Bars and spaces are common inside names, so they are a last resort.
    for candidates, least in (("\t;,", 0.7), ("\t;,| ", 0.0)):
        scores = {mark: _score(lines, mark) for mark in candidates}
        best = max(scores, key=scores.__getitem__)
        if scores[best] > least:
            return best
    raise ValueError(
        f"{source}: no separator splits its lines into columns; give a table of two columns or "
        + advice("more, or name the separator, as in {separator:;}.")
    )


def _score(lines: list[str], separator: str) -> float:
    """The share of lines of the usual width plus the share of cells that are numbers."""
    unquoted = (re.sub(r'"[^"]*"', "0", line) for line in lines)
    rows = [line.split() if separator == " " else line.split(separator) for line in unquoted]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0.0
    usual = max(widths, key=lambda width: (widths[width], width))
    fitting = widths[usual] + 0.5 * any(len(row) == usual - 1 for row in rows)  # R's header
    cells = [cell for row in rows for cell in row[:50]]
    return fitting / len(rows) + sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) / len(cells)
