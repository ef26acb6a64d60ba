"""Excel workbooks, through openpyxl, which gives the format that shows 7 as 007."""

import contextlib
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

from plspb._files.opening.rows import Rows
from plspb._files.opening.sheets import REMEDY, cell_text, choose_sheet
from plspb._files.opening.source import File, import_extra
from plspb._files.request import Notes, Request
from plspb._support import limits

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, SyntaxError, TypeError)


def recognises(file: File) -> bool:
    return any(re.fullmatch(r"xl/workbook.*\.xml", member) for member in file.members)


def read(file: File, request: Request, notes: Notes) -> Rows:
    with _open(file) as book:

        def cells_in(title: str) -> Iterator[list[str]]:
            sheet, source = book[title], f"{file.source} (sheet {title!r})"
            limits.check_grid_size(sheet.max_row or 0, sheet.max_column or 0, source, REMEDY)
            sheet.reset_dimensions()  # some programs declare fewer cells than they write
            for cells in sheet.iter_rows():
                yield [_text(cell, request.decimal) for cell in cells]

        visible = {sheet.title: sheet.sheet_state == "visible" for sheet in book.worksheets}
        return choose_sheet(file.source, visible, cells_in, request, notes)


@contextlib.contextmanager
def _open(file: File) -> Iterator[Any]:
    openpyxl = import_extra("openpyxl", file.source)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about unsupported styles
            book = openpyxl.load_workbook(file.stream, read_only=True, data_only=True)
            with contextlib.closing(book):
                yield book
    except _DAMAGE as error:
        raise ValueError(f"{file.source} is a damaged workbook; save it again as xlsx.") from error


def _text(cell: Any, decimal: str | None) -> str:
    text = cell_text(cell.value, decimal)
    if text.isdigit() and not isinstance(cell.value, str) and not cell.number_format.strip("0"):
        return text.zfill(len(cell.number_format))  # 7 shown as 007
    return text
