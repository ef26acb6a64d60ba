"""Finding the header and the body among titles, comments and footnotes."""

from collections import Counter
from statistics import median_high

from plspb._files import vocabulary
from plspb._files.opening.rows import DELIMITER, Rows, cells_of, first_cell, width_of
from plspb._files.parsing.extra_rows import ExtraRows, header_below, id_rows, is_class_row
from plspb._files.parsing.numbers import mostly_numbers
from plspb._files.request import Notes, Request
from plspb._support.messages import count, listing
from plspb._support.wording import advice


def split_header(
    rows: Rows, request: Request, notes: Notes, *, metadata: bool
) -> tuple[list[str], Rows, ExtraRows]:
    """The column names, the rows below them and the rows above, all of the header's width."""
    if request.header_row is not None and not metadata:
        start = _named_header(rows, int(request.header_row))
    else:
        start = _find_header(rows)
        _check_names(rows, start)
        start = start if metadata else header_below(rows, start)
    above = _rows_above(rows, start, notes, keep=not metadata)
    body = _without_remarks(rows, start + 1, notes)
    if not body.rows:
        raise ValueError(f"{rows.source} has no rows below its header; give a table with samples.")
    header = cells_of(rows.rows[start])
    if rows.separator is None:
        header += [""] * (body.width - len(header))
    elif _lacks_first_field(header, body, notes):
        notes.add(f"The header of {rows.source} is one field short, as R writes it.")
        header.insert(0, "")
    _pad_rows(body, header, notes, short_rows=metadata or bool(request.export.samples))
    extra = ExtraRows([(cells + [""] * len(header))[: len(header)] for cells in above])
    free = not metadata and request.header_row is None and request.samples_in != "rows"
    if free and not id_rows(extra) and is_class_row(header, request.non_parts):
        extra.above.append(header)
        extra.numbered = True
        header = ["part", *(name and f"column {j}" for j, name in enumerate(header[1:], 2))]
    return header, body, extra


def _named_header(rows: Rows, line: int) -> int:
    if line not in rows.lines:
        raise ValueError(f"{rows.at(line)} is blank or absent; " + advice("check {header_row}."))
    return rows.lines.index(line)


def _filled(row: str) -> list[int]:
    return [position for position, cell in enumerate(cells_of(row)) if cell]


def _find_header(rows: Rows) -> int:
    sample = [_filled(row) for row in rows.rows[:60] if not first_cell(row).startswith("#")]
    sample = [filled for filled in sample or map(_filled, rows.rows[:60]) if len(filled) > 1]
    if sample:
        usual_count = median_high(map(len, sample))
        last_column = median_high(filled[-1] for filled in sample)
        for position, row in enumerate(rows.rows):
            below = rows.rows[position + 1] if position + 1 < len(rows.rows) else ""
            if _is_header(row, below, usual_count, last_column):
                return position
    raise ValueError(
        f"{rows.source} holds no table; it needs a header and two columns or more (if cells run "
        + advice("together, give {separator}).")
    )


def _is_header(row: str, below: str, usual_count: int, last_column: int) -> bool:
    """A typical row has `usual_count` filled cells, and the last is at `last_column`."""
    filled, first = _filled(row), first_cell(row)
    if not filled:
        return False
    # A row of numbers is not a header, even if its first cell is "sample_id".
    ids_below = vocabulary.is_id_header(first_cell(below)) and not mostly_numbers(cells_of(below))
    if filled[-1] < last_column and ids_below and len(_filled(below)) > len(filled):
        return False
    if len(filled) > 1 and (vocabulary.is_sample_header(first) or vocabulary.is_part_header(first)):
        # "Samples: 12" above a table is a remark.
        is_wide = 2 * len(filled) > usual_count or filled[-1] >= last_column
        return is_wide and not first.endswith(":")
    if first.startswith("#"):
        return (
            len(filled) > 1
            and filled[-1] >= last_column
            and (vocabulary.is_id_header(first) or not ids_below)
        )
    return filled[-1] >= last_column - 1 and (2 * len(filled) > usual_count or usual_count == 2)


def _is_remark(row: str) -> bool:
    return first_cell(row).startswith("#") or len(_filled(row)) < 2


def _check_names(rows: Rows, start: int) -> None:
    """Refuse a row of data that was taken for the header, because that lacks many names."""
    if all(map(_is_remark, rows.rows[:start])):
        return
    header = cells_of(rows.rows[start])
    if mostly_numbers(header) and header[0] and not vocabulary.is_id_header(header[0]):
        raise ValueError(
            f"{rows.at(rows.lines[start])} holds numbers, and no line above names all its "
            + advice("columns; give every column a name, or the header's line as {header_row}.")
        )


def _rows_above(rows: Rows, start: int, notes: Notes, *, keep: bool) -> list[list[str]]:
    """The rows above the header that are wide enough to be sample metadata."""
    last_column = _filled(rows.rows[start])[-1]
    kept: list[list[str]] = []
    skipped: list[list[str]] = []
    for row in rows.rows[:start]:
        wide = keep and not _is_remark(row) and 2 * _filled(row)[-1] > last_column
        (kept if wide else skipped).append(cells_of(row))
    note_skipped(skipped, rows.source, notes)
    return kept


def note_skipped(above: list[list[str]], source: str, notes: Notes) -> None:
    if not above:
        return
    texts = [" ".join(filter(None, cells))[:40] for cells in above]
    lines = f"Skipped {count(len(above), 'line')} above the header of {source}: {listing(texts)}"
    if all(_is_remark(DELIMITER.join(cells)) for cells in above):
        notes.add(f"{lines}.")
    else:
        notes.warn(lines + advice("; {header_row} names another header."))


def _without_remarks(rows: Rows, start: int, notes: Notes) -> Rows:
    """The rows from `start` on, without comments and without footnotes at the end."""
    end = len(rows.rows)
    while end > start + 1 and len(_filled(rows.rows[end - 1])) < 2:
        end -= 1
    width = width_of(rows.rows[start - 1])
    body, remarks = Rows(rows.source, rows.separator, types=rows.types), []
    for position in range(start, len(rows.rows)):
        row, first = rows.rows[position], first_cell(rows.rows[position])
        comment = first.startswith("#") and not first.startswith("#q2:")
        if position >= end or (comment and (width_of(row) < width or len(_filled(row)) < 2)):
            remarks.append(" ".join(filter(None, cells_of(row)))[:40])
        else:
            body.append(rows.lines[position], row)
    if remarks:
        notes.warn(
            f"Left out {count(len(remarks), 'line')} of {rows.source} as comments or for having "
            f"no values: {listing(remarks)}."
        )
    return body


def _lacks_first_field(header: list[str], body: Rows, notes: Notes) -> bool:
    usual_count = Counter(map(width_of, body.rows)).most_common(1)[0][0]
    if usual_count != len(header) + 1:
        return False
    blank_ends = 0 if header[-1] else 1  # a separator may end every line, the header too
    ends = (row.rsplit(DELIMITER, 1 + blank_ends)[1:2] for row in body.rows)
    if any(cell.strip() for end in ends for cell in end):
        return True
    if not vocabulary.is_id_header(header[0]):
        notes.warn(
            f"The rows of {body.source} end in a blank cell that the header lacks; names were "
            f"given from the left, so {header[0]!r} is the first column."
        )
    return False


def _pad_rows(body: Rows, header: list[str], notes: Notes, short_rows: bool) -> None:
    width = len(header)
    named = max(position for position, name in enumerate(header) if name) + 1
    short = []
    for i, row in enumerate(body.rows):
        found = width_of(row)
        if found == width:
            continue
        if found < named and body.separator and not row.startswith("#q2:"):
            short.append(body.lines[i])
        cells = row.split(DELIMITER)
        if (short and not short_rows) or any(cell.strip() for cell in cells[width:]):
            raise ValueError(
                f"{body.at(body.lines[i])} has {count(found, 'cell')} but the header has {width}; "
                "look for a lost cell, an unquoted separator or a file cut short, or give "
                + advice("{separator}.")
            )
        body.rows[i] = DELIMITER.join(cells[:width] + [""] * (width - found))
    if short:
        notes.warn(f"{body.source}: cells missing at the end of line {listing(short)} are blank.")
