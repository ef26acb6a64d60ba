"""What the forms of workbook share: choosing a sheet, and taking its cells as text."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping

import pandas as pd

from plspb._files.names import not_found
from plspb._files.opening.rows import DELIMITER, Rows, width_of
from plspb._files.request import Notes, Request
from plspb._support import limits
from plspb._support.arrays import blocks
from plspb._support.messages import listing
from plspb._support.wording import option

REMEDY = "delete stray cells and formatting outside the table, or drop rare parts"
_NUMBER = re.compile(r"(?:^|\x00) *<? *[\d.,]*\d(?:[eE][+-]?\d+)? *(?=\x00|$)")
_AUXILIARY_SHEET = re.compile(r"annotation|meta ?data|explanation|legend|read ?me", re.IGNORECASE)


def choose_sheet(
    source: str,
    visible: Mapping[str, bool],
    cells_in: Callable[[str], Iterable[Iterable[str]]],
    request: Request,
    notes: Notes,
) -> Rows:
    """The requested sheet, or else the first visible one with the best rating."""
    chooser, best = option(request.sheet_option, ...), None
    for title in candidates(visible, request, source):
        rows = sheet_rows(cells_in(title), f"{source} (sheet {title!r})")
        rows.sheet = title
        if request.sheet is None and sum(width_of(row) > 1 for row in rows.rows) < 2:
            continue
        rating = (request.rate_sheet or _holds_numbers)(rows)
        if best is None or rating > best[0]:
            best = rating, rows
        if rating == 1:
            break
    if best is None:
        raise ValueError(
            f"{source}: no visible sheet holds a table; name one with " + chooser + "."
        )
    rows = best[1]
    read = f"Read sheet {rows.sheet!r} of {source}"
    if request.sheet is None and (others := [name for name in visible if name != rows.sheet]):
        notes.warn(f"{read}, not {listing(others)}; " + chooser + " chooses.")
    else:
        notes.add(f"{read}.")
    return rows


def _holds_numbers(rows: Rows) -> float:
    numbers = any(len(_NUMBER.findall(row)) > 1 for row in rows.rows[:200])
    if not numbers:
        return 0.0
    return 0.5 if _AUXILIARY_SHEET.search(rows.sheet or "") else 1.0


def candidates(visible: Mapping[str, bool], request: Request, source: str) -> list[str]:
    wanted = request.sheet
    if wanted is None:
        return [title for title in visible if visible[title]]
    titles = {str(number): title for number, title in enumerate(visible, start=1)}
    titles |= {title: title for title in visible if isinstance(wanted, str)}
    if str(wanted) not in titles:
        raise not_found([str(wanted)], list(visible), request.sheet_option, source)
    return [titles[str(wanted)]]


def sheet_rows(cells: Iterable[Iterable[str]], source: str) -> Rows:
    rows = Rows(source, None)
    for number, texts in enumerate(cells, start=1):
        rows.append(number, DELIMITER.join(texts).rstrip(DELIMITER))
        limits.check_rows(len(rows.rows), rows.width, source, REMEDY)
    return rows


def with_index_as_column(frame: pd.DataFrame) -> pd.DataFrame:
    """An unnamed index of numbers is dropped: it is row positions, even after sorting."""
    named = any(name is not None for name in frame.index.names)
    if named or not pd.api.types.is_numeric_dtype(frame.index.dtype):
        return frame.reset_index(drop=frame.index.name in frame, names=None if named else [""])
    return frame


def frame_rows(frame: pd.DataFrame, source: str, decimal: str | None) -> Rows:
    """A data frame as the rows of a sheet."""
    if frame.empty:
        raise ValueError(f"{source} is empty; give a table with samples.")
    limits.check_rows(len(frame), frame.shape[1], source)
    frame = with_index_as_column(frame)
    rows = Rows(source, None, options={"header_row": 1})
    rows.types = dict.fromkeys(map(str, frame.select_dtypes("category")), "categorical")
    rows.append(1, DELIMITER.join(map(str, frame.columns)))
    for block in blocks(*frame.shape):
        cells = frame.iloc[block].astype(object)
        filled = cells.where(cells.notna(), "").to_numpy().tolist()
        for line, values in enumerate(filled, start=block.start + 2):
            rows.append(line, DELIMITER.join(cell_text(value, decimal) for value in values))
    return rows


def cell_text(value: object, decimal: str | None) -> str:
    """A typed cell as it would stand in a text file, with no digit lost."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return str(value).removesuffix(".0").replace(".", decimal or ".")
    if isinstance(value, datetime.datetime):
        return value.isoformat(sep=" ").removesuffix(" 00:00:00")
    return "" if value is None else str(value).replace(DELIMITER, "")
