"""The Metabolomics Workbench's mwTab: a table and its samples' factors, among other sections."""

import re

from plspb._files.encoding import open_text
from plspb._files.request import Notes, Request
from plspb._files.rows import JOINT, Rows, cells_of, first_cell
from plspb._files.source import File
from plspb._support import limits
from plspb._support.wording import advice

_START = re.compile(r"(MS_METABOLITE|NMR_METABOLITE|NMR_BINNED)_DATA_START")


def recognises(file: File) -> bool:
    return file.start.startswith(b"#METABOLOMICS WORKBENCH")


def read(file: File, request: Request, notes: Notes) -> Rows:
    """The table, with a row above its header for each factor."""
    table, facts = _sections(file, request, notes)
    samples = cells_of(table.rows[0].rstrip(JOINT))[1:]
    body = list(zip(table.lines, table.rows, strict=True))[1:]
    if body and first_cell(body[0][1]) == "Factors":
        for sample, cell in zip(samples, cells_of(body.pop(0)[1])[1:], strict=False):
            facts[sample] = _pairs(cell, "|", ":") | facts.get(sample, {})
    settled = {"header_row": table.lines[0], "samples_in": "columns", "why_so": "as mwTab has them"}
    rows = Rows(file.source, "\t", settled=settled)
    for name in dict.fromkeys(name for sample in samples for name in facts.get(sample, ())):
        cells = [facts.get(sample, {}).get(name) or "NA" for sample in samples]
        rows.append(table.lines[0] - 1, JOINT.join([name, *cells]))
    rows.append(table.lines[0], JOINT.join(["metabolite", *samples]))
    for line, row in body:  # blank cells at the end of a line are often cut off
        rows.append(line, row + JOINT * (len(samples) - row.count(JOINT)))
    notes.add(f"{file.source} is an mwTab file; its factors are metadata.")
    return rows


def _sections(file: File, request: Request, notes: Notes) -> tuple[Rows, dict[str, dict[str, str]]]:
    table, inside = Rows(file.source, "\t"), False
    facts: dict[str, dict[str, str]] = {}
    with open_text(file, request, notes) as text:
        for number, line in enumerate(text, start=1):
            row = line.rstrip("\n").replace("\t", JOINT)
            key = first_cell(row)
            if inside and key.endswith("_DATA_END") and table.rows:
                return table, facts
            if inside:
                table.append(number, row)
                limits.check_grid_size(len(table.rows), table.width, file.source)
            elif key == "SUBJECT_SAMPLE_FACTORS":
                _, subject, sample, factors, more, *_ = cells_of(row + JOINT * 4)
                facts[sample] = {} if subject in ("", "-") else {"Subject": subject}
                facts[sample] |= _pairs(more, ";", "=") | _pairs(factors, "|", ":")
            inside = inside or bool(_START.fullmatch(key))
    if inside:
        raise ValueError(f"{file.source}: the table is empty or cut short; download it again.")
    raise ValueError(
        f"{file.source} is an mwTab file with no table in it; give the study's results file, "
        + advice("and its samples' factors as {metadata}.")
    )


def _pairs(cell: str, between: str, within: str) -> dict[str, str]:
    """From the likes of ``Diet:fat | Sex:male``."""
    pairs = (item.partition(within) for item in cell.split(between))
    return {name.strip(): value.strip() for name, found, value in pairs if found}
