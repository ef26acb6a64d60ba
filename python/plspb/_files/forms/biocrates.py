"""Biocrates' exports from MetIDQ and WebIDQ: sample metadata up to the time, then metabolites."""

import math
import re
from dataclasses import replace

from plspb._files.opening.rows import DELIMITER, Rows, first_cell
from plspb._files.parsing.numbers import Style, parse
from plspb._files.request import Export, Notes, Request, export_options
from plspb._support.messages import count, listing
from plspb._support.wording import advice

Numbered = list[tuple[int, list[str]]]  # rows, each with its line
_MARKS = {"sample bar code", "sample type"}
_IDS = ("sample identification", "sample bar code")
_INDICATORS = "metabolism indicators"  # the class of sums and ratios
_NOT_CALCULATED = ("Infinity", "-Infinity", "∞")  # what a failed calibration gives
_CONTROL = re.compile(r"QC|Standard|Zero|Blank", re.IGNORECASE)


def rearrange(rows: Rows, request: Request, notes: Notes) -> Rows:
    start = rows.find(lambda cells: _MARKS.issubset(map(str.lower, cells)))
    if start is None:
        return rows
    header = rows.padded(start)
    position = {name.lower(): j for j, name in enumerate(header)}
    kind, last = position["sample type"], position.get("measurement time", 0)
    body = [(rows.lines[i], rows.padded(i)) for i in _first_table(rows, start, notes)]
    # Rows of classes, limits and the colours' legend come before the first sample.
    begun = [cells[position["sample bar code"]] or cells[kind] == "Sample" for _, cells in body]
    first = next((i for i, found in enumerate(begun) if found), len(body))
    about, samples = [cells for _, cells in body[:first]], body[first:]
    if header[kind] not in request.non_parts:
        samples = _without_controls(samples, kind, notes)
    top = [(rows.lines[start], cells) for cells in [header, *_limits(about, last)]]
    kept = [j for j, name in enumerate(header) if j <= last or not name.endswith(" Status")]
    table = replace(rows, rows=[], lines=[], types=dict.fromkeys(header[: last + 1], ""))
    for line, cells in top + samples:
        table.append(line, DELIMITER.join(cells[j] for j in kept))
    sums = [header[j] for cells in about for j in kept if cells[j].lower() == _INDICATORS]
    ids = tuple(header[position[name]] for name in _IDS if name in position)
    export = Export(ids, set_aside={"metabolism indicator": sums})
    table.options = export_options("Biocrates", "rows", rows.lines[start], export)
    table.options["missing_values"] = (*request.missing_values, *_NOT_CALCULATED)
    if about:
        notes.warn(
            f"The statuses and colours in {rows.source} are not read, so a number below the "
            "detection limit stays as it is."
        )
    return table


def _first_table(rows: Rows, start: int, notes: Notes) -> range:
    """A text export may hold a table for each of concentration, intensity, area and so on."""
    for end in range(start + 1, len(rows.rows)):
        if first_cell(rows.rows[end]).startswith(("#MetIDQ", "#WebIDQ")):
            notes.warn(f"{rows.at(rows.lines[end])} starts another table; only the first was read.")
            return range(start + 1, end)
    return range(start + 1, len(rows.rows))


def _without_controls(samples: Numbered, kind: int, notes: Notes) -> Numbered:
    controls = [cells[kind] for _, cells in samples if _CONTROL.match(cells[kind])]
    if controls:
        notes.warn(
            f"Left out {count(len(controls), 'control')} ({listing(dict.fromkeys(controls), 3)}); "
            + advice("{keep} can choose by the sample type.")
        )
    return [(line, cells) for line, cells in samples if not _CONTROL.match(cells[kind])]


def _limits(about: list[list[str]], last: int) -> list[list[str]]:
    """One row with the lowest of the plates' detection limits, if any are given."""

    def size(cell: str) -> float:
        value = parse(cell.replace(",", "."), Style())[0]
        return value if value > 0 else math.inf

    by_plate = [cells[last + 1 :] for cells in about if cells[last].startswith("LOD")]
    lowest = [min(cells, key=size) for cells in zip(*by_plate, strict=True)]
    return [["LOD", *[""] * last, *lowest]] if lowest else []
