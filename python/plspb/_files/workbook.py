"""The rows of one sheet of an xlsx workbook."""

from __future__ import annotations

import contextlib
import datetime
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any, BinaryIO

from plspb._files.names import not_found
from plspb._files.request import Notes, Request
from plspb._files.rows import JOINT, Rows, width_of
from plspb._files.source import import_extra
from plspb._support import limits
from plspb._support.messages import listing
from plspb._support.wording import advice

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, SyntaxError, TypeError)
_REMEDY = "delete stray cells and formatting outside the table, or drop rare parts"


def read_workbook(stream: BinaryIO, source: str, request: Request, notes: Notes) -> Rows:
    """The requested sheet, or else the first visible one that holds a table."""
    with _open(stream, source) as book:
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        for title in _candidates(sheets, request.sheet, source):
            rows = _read_sheet(sheets[title], f"{source} (sheet {title!r})", request.decimal)
            if request.sheet is not None or sum(width_of(row) > 1 for row in rows.rows) > 1:
                break
        else:
            raise ValueError(
                source + advice(": no visible sheet holds a table; name one with {sheet}.")
            )
    others = [name for name in sheets if name != title]
    if others and request.sheet is None:
        notes.warn(
            f"Read sheet {title!r} of {source}, not {listing(others)}; "
            + advice("{sheet} chooses.")
        )
    else:
        notes.add(f"Read sheet {title!r} of {source}.")
    return rows


@contextlib.contextmanager
def _open(stream: BinaryIO, source: str) -> Iterator[Any]:
    try:
        _check_archive(stream, source)
        openpyxl = import_extra("openpyxl", source)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles it cannot keep
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            with contextlib.closing(book):
                yield book
    except _DAMAGE as error:
        raise ValueError(f"{source} is a damaged workbook; save it again as xlsx.") from error


def _check_archive(stream: BinaryIO, source: str) -> None:
    with zipfile.ZipFile(stream) as archive:
        members = archive.infolist()
    if not any(re.fullmatch(r"xl/workbook.*\.xml", member.filename) for member in members):
        raise ValueError(
            f"{source} is a zip archive but no xlsx workbook; unpack it (a QIIME 2 artifact with "
            "`qiime tools export`), or save the table as CSV or xlsx."
        )
    limits.check_bytes(sum(member.file_size for member in members), f"{source}, unpacked,")


def _candidates(sheets: dict[str, Any], wanted: str | int | None, source: str) -> list[str]:
    if wanted is None:
        return [title for title, sheet in sheets.items() if sheet.sheet_state == "visible"]
    titles = {str(number): title for number, title in enumerate(sheets, start=1)}
    titles |= {title: title for title in sheets if isinstance(wanted, str)}
    if str(wanted) not in titles:
        raise not_found([str(wanted)], list(sheets), "sheet", source)
    return [titles[str(wanted)]]


def _read_sheet(sheet: Any, source: str, decimal: str | None) -> Rows:
    limits.check_grid_size(sheet.max_row or 0, sheet.max_column or 0, source, _REMEDY)
    sheet.reset_dimensions()  # some programs declare fewer cells than they write
    rows = Rows(source, None)
    for number, cells in enumerate(sheet.iter_rows(), start=1):
        texts = ("" if cell.value is None else _text(cell, decimal or ".") for cell in cells)
        rows.append(number, JOINT.join(texts).rstrip(JOINT))
        limits.check_grid_size(len(rows.rows), rows.width, source, _REMEDY)
    return rows


def _text(cell: Any, decimal: str) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime):
        return value.isoformat(sep=" ").removesuffix(" 00:00:00")
    if not isinstance(value, int | float):
        return str(value)
    text = repr(value).removesuffix(".0")
    if text.isdigit() and not cell.number_format.strip("0"):
        return text.zfill(len(cell.number_format))  # 7 shown as 007
    return text.replace(".", decimal)
