"""Nightingale's sheet of results: two rows of names, units and success rates, then the samples."""

from dataclasses import replace

from plspb._files.opening.rows import DELIMITER, Rows
from plspb._files.request import Export, Notes, Request, export_options

_NOT_SAMPLES = {"", "unit", "success %", "group", "subgroup"}
_DERIVED_UNITS = {"%", "ratio", "nm", "degree"}
_NOT_GIVEN = ("TAG", "NDEF")  # a value that quality control rejected, and an undefined ratio


def rearrange(rows: Rows, request: Request, notes: Notes) -> Rows:
    start = rows.find(lambda cells: _ids_at(cells) is not None)
    if start is None or rows.find(lambda cells: "success %" in map(str.lower, cells)) is None:
        return rows
    header, above, units = (rows.padded(i) for i in (start, max(0, start - 1), start + 1))
    ids = _ids_at(header) or 0
    # The flags before the ids are named in the row of long names.
    header[:ids] = [" ".join(name.split()) for name in above[:ids]]
    table = replace(rows, rows=[], lines=[], types=dict.fromkeys(header[:ids], ""))
    table.append(rows.lines[start], DELIMITER.join(header))
    for i in range(start + 1, len(rows.rows)):
        if rows.padded(i)[ids].lower() not in _NOT_SAMPLES:
            table.append(rows.lines[i], rows.rows[i])
    derived = [name for name, unit in zip(header, units, strict=True) if unit in _DERIVED_UNITS]
    export = Export((header[ids],), set_aside={"derived measure": derived})
    table.options = export_options("Nightingale", "rows", rows.lines[start], export)
    table.options["missing_values"] = (*request.missing_values, *_NOT_GIVEN)
    notes.add(f"{rows.source} is a Nightingale report; its rows of units and rates are not data.")
    return table


def _ids_at(cells: list[str]) -> int | None:
    names = [cell.lower().replace(" ", "") for cell in cells]
    return names.index("sampleid") if "sampleid" in names else None
