"""The Metabolomics Workbench's mwTab: a table and its samples' factors, among other sections."""

import re

from plspb._files.opening.encoding import open_text
from plspb._files.opening.rows import DELIMITER, Rows, cells_of, first_cell
from plspb._files.opening.source import File
from plspb._files.request import Notes, Request
from plspb._support import limits
from plspb._support.wording import advice

_START = re.compile(r"(MS_METABOLITE|NMR_METABOLITE|NMR_BINNED)_DATA_START")


def recognises(file: File) -> bool:
    return file.start.startswith(b"#METABOLOMICS WORKBENCH")


def read(file: File, request: Request, notes: Notes) -> Rows:
    """The table, with a row above its header for each factor."""
    table, factors = _sections(file, request, notes)
    samples = cells_of(table.rows[0].rstrip(DELIMITER))[1:]
    body = list(zip(table.lines, table.rows, strict=True))[1:]
    if body and first_cell(body[0][1]) == "Factors":
        for sample, cell in zip(samples, cells_of(body.pop(0)[1])[1:], strict=False):
            factors[sample] = _pairs(cell, "|", ":") | factors.get(sample, {})
    options = {
        "header_row": table.lines[0],
        "samples_in": "columns",
        "orientation_reason": "as mwTab has them",
    }
    rows = Rows(file.source, "\t", options=options)
    for name in dict.fromkeys(name for sample in samples for name in factors.get(sample, ())):
        cells = [factors.get(sample, {}).get(name) or "NA" for sample in samples]
        rows.append(table.lines[0] - 1, DELIMITER.join([name, *cells]))
    rows.append(table.lines[0], DELIMITER.join(["metabolite", *samples]))
    for line, row in body:  # blank cells at the end of a line are often cut off
        rows.append(line, row + DELIMITER * (len(samples) - row.count(DELIMITER)))
    notes.add(f"{file.source} is an mwTab file; its factors are metadata.")
    return rows


def _sections(file: File, request: Request, notes: Notes) -> tuple[Rows, dict[str, dict[str, str]]]:
    table, inside = Rows(file.source, "\t"), False
    factors: dict[str, dict[str, str]] = {}
    with open_text(file, request, notes) as text:
        for number, line in enumerate(text, start=1):
            row = line.rstrip("\n").replace("\t", DELIMITER)
            key = first_cell(row)
            if inside and key.endswith("_DATA_END") and table.rows:
                return table, factors
            if inside:
                table.append(number, row)
                limits.check_grid_size(len(table.rows), table.width, file.source)
            elif key == "SUBJECT_SAMPLE_FACTORS":
                _, subject, sample, listed, more, *_ = cells_of(row + DELIMITER * 4)
                factors[sample] = {} if subject in ("", "-") else {"Subject": subject}
                factors[sample] |= _pairs(more, ";", "=") | _pairs(listed, "|", ":")
            inside = inside or bool(_START.fullmatch(key))
    if inside:
        raise ValueError(f"{file.source}: the table is empty or cut short; download it again.")
    raise ValueError(
        f"{file.source} is an mwTab file with no table in it; give the study's results file, "
        + advice("and its samples' factors as {metadata}.")
    )


def _pairs(cell: str, between: str, within: str) -> dict[str, str]:
    """The names and values in a cell such as ``Diet:fat | Sex:male``."""
    pairs = (item.partition(within) for item in cell.split(between))
    return {name.strip(): value.strip() for name, found, value in pairs if found}
