"""The Metabolomics Workbench's mwTab: a table and its samples' factors, among other sections."""

import re
from collections.abc import Iterator
from dataclasses import replace

from plspb._files.names import make_distinct
from plspb._files.opening.encoding import open_text
from plspb._files.opening.rows import DELIMITER, Rows, cells_of, first_cell
from plspb._files.opening.sheets import candidates
from plspb._files.opening.source import File
from plspb._files.request import Export, Notes, Request, export_options
from plspb._support import limits
from plspb._support.messages import listing
from plspb._support.wording import advice, option

Factors = dict[str, dict[str, str]]  # by sample
_START = re.compile(r"(MS_METABOLITE|NMR_METABOLITE|NMR_BINNED)_DATA_START")


def recognises(file: File) -> bool:
    return file.start.startswith(b"#METABOLOMICS WORKBENCH")


def read(file: File, request: Request, notes: Notes) -> Rows:
    """The table, with a row above its header for each factor."""
    table, factors = _choose_analysis(file, request, notes)
    samples = cells_of(table.rows[0].rstrip(DELIMITER))[1:]
    body = list(zip(table.lines, table.rows, strict=True))[1:]
    if body and first_cell(body[0][1]) == "Factors":
        for sample, cell in zip(samples, cells_of(body.pop(0)[1])[1:], strict=False):
            factors[sample] = _pairs(cell, "|", ":") | factors.get(sample, {})
    options = export_options("mwTab", "columns", table.lines[0], Export())
    rows = Rows(file.source, "\t", sheet=table.sheet, options=options)
    for name in dict.fromkeys(name for sample in samples for name in factors.get(sample, ())):
        cells = [factors.get(sample, {}).get(name) or "NA" for sample in samples]
        rows.append(table.lines[0] - 1, DELIMITER.join([name, *cells]))
    rows.append(table.lines[0], DELIMITER.join(["metabolite", *samples]))
    for line, row in body:  # blank cells at the end of a line are often cut off
        rows.append(line, row + DELIMITER * (len(samples) - row.count(DELIMITER)))
    notes.add(f"{file.source} is an mwTab file; its factors are metadata.")
    return rows


def _choose_analysis(file: File, request: Request, notes: Notes) -> tuple[Rows, Factors]:
    """A study's download holds all its analyses, such as both polarities, one after another."""
    found = list(_analyses(file, request, notes))
    names = make_distinct([str(table.sheet) for table, _ in found])
    chosen = candidates(dict.fromkeys(names, True), request, file.source)[0]
    if request.sheet is None and len(names) > 1:
        others = f"Read analysis {chosen!r} of {file.source}, not {listing(names[1:])}; "
        notes.warn(others + option(request.sheet_option, ...) + " chooses.")
    return found[names.index(chosen)]


def _analyses(file: File, request: Request, notes: Notes) -> Iterator[tuple[Rows, Factors]]:
    table, inside, name, n_tables = Rows(file.source, "\t"), False, "analysis", 0
    factors: Factors = {}
    with open_text(file, request, notes) as text:
        for number, line in enumerate(text, start=1):
            row = line.rstrip("\n").replace("\t", DELIMITER)
            key = first_cell(row)
            if inside and key.endswith("_DATA_END") and table.rows:
                yield replace(table, sheet=name), dict(factors)
                table, inside, n_tables = Rows(file.source, "\t"), False, n_tables + 1
            elif inside:
                table.append(number, row)
                limits.check_grid_size(len(table.rows), table.width, file.source)
            elif key == "SUBJECT_SAMPLE_FACTORS":
                _, subject, sample, listed, more, *_ = cells_of(row + DELIMITER * 4)
                factors[sample] = {} if subject in ("", "-") else {"Subject": subject}
                factors[sample] |= _pairs(more, ";", "=") | _pairs(listed, "|", ":")
            elif stated := re.search(r"ANALYSIS_ID[:\s]+(AN\d+)", line):
                name = stated[1]
            inside = inside or bool(_START.fullmatch(key))
    if inside:
        raise ValueError(f"{file.source}: the table is empty or cut short; download it again.")
    if not n_tables:
        raise ValueError(
            f"{file.source} is an mwTab file with no table in it; give the study's results file, "
            + advice("and its samples' factors as {metadata}.")
        )


def _pairs(cell: str, between: str, within: str) -> dict[str, str]:
    """The names and values in a cell such as ``Diet:fat | Sex:male``."""
    pairs = (item.partition(within) for item in cell.split(between))
    return {name.strip(): value.strip() for name, found, value in pairs if found}
