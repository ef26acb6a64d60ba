"""Excel 97 and OpenDocument workbooks, through python-calamine."""

from collections.abc import Iterator
from xml.etree import ElementTree

from plspb._files.opening.rows import Rows
from plspb._files.opening.sheets import REMEDY, cell_text, choose_sheet
from plspb._files.opening.source import File, import_extra
from plspb._files.request import Notes, Request
from plspb._support import limits

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def recognises(file: File) -> bool:
    return file.head.startswith(b"\xd0\xcf\x11\xe0") or "content.xml" in file.members


def read(file: File, request: Request, notes: Notes) -> Rows:
    calamine = import_extra("python_calamine", file.source)
    try:
        if file.members:
            _check_repeats(file)
        book = calamine.CalamineWorkbook.from_filelike(file.stream)

        def cells_in(title: str) -> Iterator[list[str]]:
            for cells in book.get_sheet_by_name(title).to_python(skip_empty_area=False):
                yield [cell_text(cell, request.decimal) for cell in cells]

        shown = calamine.SheetVisibleEnum.Visible
        visible = {sheet.name: sheet.visible == shown for sheet in book.sheets_metadata}
        return choose_sheet(file.source, visible, cells_in, request, notes)
    except (calamine.CalamineError, ElementTree.ParseError) as error:
        raise ValueError(
            f"{file.source} is a damaged, very old or password-protected workbook, or no workbook; "
            "save the table as CSV or plain xlsx."
        ) from error


def _check_repeats(file: File) -> None:
    """OpenDocument can repeat a cell a million times in a few bytes: measure before loading."""
    row = column = height = width = 0
    filled = False
    with file.archive() as archive, archive.open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            if element.tag in (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
                column += _repeats(element, "columns")
                if len(element) or any(key.endswith("value-type") for key in element.attrib):
                    width, filled = max(width, column), True
            elif element.tag == f"{_TABLE}table-row":
                row += _repeats(element, "rows")
                if filled:
                    height = row
                column, filled = 0, False
                limits.check_grid_size(height, width, file.source, REMEDY)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                row = height = width = 0


def _repeats(element: ElementTree.Element, axis: str) -> int:
    times = element.get(f"{_TABLE}number-{axis}-repeated", "1")
    return int(times) if times.isdecimal() else 1
