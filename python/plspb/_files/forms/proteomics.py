"""The protein tables of MaxQuant (proteinGroups.txt) and DIA-NN (pg_matrix.tsv)."""

import re

from plspb._files import vocabulary
from plspb._files.opening.rows import Rows, cells_of
from plspb._files.request import Export, Notes, Request, export_options
from plspb._support.messages import listing
from plspb._support.wording import advice

_IDS = re.compile(r"(Majority.p|P)rotein.IDs|Protein\.Group")  # R writes a dot for a space.
_MEASURES = ("LFQ intensity", "Reporter intensity corrected", "Intensity", "iBAQ")  # best first
_DIANN_ANNOTATIONS = re.compile(
    r"Protein\.(Group|Ids|Names)|Genes|First\.Protein\.Description|N\.(\w+\.)?Sequences"
    r"|Proteotypic|(Stripped|Modified)\.Sequence|Precursor\.(Charge|Id)|"
)
# What is set aside, by the header of a column that flags it with "+", or by how its id starts.
_MARKS = {
    "decoy": re.compile(r"Reverse$|Decoy$|REV_|rev_"),
    "contaminant": re.compile(r"(Potential.c|C)ontaminant$|CON__|Cont_|contam_|cRAP-"),
    "site-only identification": re.compile(r"Only.identified.by.site$"),
}
Samples = dict[str, str]  # the id of the sample in each column


def rearrange(rows: Rows, request: Request, notes: Notes) -> Rows:
    start = rows.find(lambda cells: any(map(_IDS.fullmatch, cells[:2])))
    if start is None or request.samples_in == "rows":
        return rows
    header = cells_of(rows.rows[start])
    ids = "Precursor.Id" if "Precursor.Id" in header else next(filter(_IDS.fullmatch, header))
    if "Protein.Group" in header:
        vendor, samples = "DIA-NN", _diann_samples(header)
    else:
        vendor, samples = "MaxQuant", _maxquant_samples(header, request.measure, notes)
    if samples:
        named_by = request.id_column if request.id_column in header else ids
        export = Export((ids,), samples, _marked(header, rows.rows[start + 1 :], named_by))
        rows.options = export_options(vendor, "columns", rows.lines[start], export)
    return rows


def _diann_samples(header: list[str]) -> Samples:
    """Every column but the annotations. A long report has no column for each sample."""
    tests = (vocabulary.is_sample_header, vocabulary.is_file_header, vocabulary.is_value_header)
    if any(test(name) for test in tests for name in header):
        return {}
    return {name: name for name in header if not _DIANN_ANNOTATIONS.fullmatch(name)}


def _maxquant_samples(header: list[str], wanted: str | None, notes: Notes) -> Samples:
    offered = [name for name in _MEASURES if _columns_of(name, header)]
    if wanted is None and len(offered) > 1:
        others = f"Read MaxQuant's {offered[0]!r} columns, not {listing(offered[1:])}; "
        notes.warn(others + advice("{measure} chooses."))
    return _columns_of(wanted or offered[0], header) if wanted or offered else {}


def _columns_of(measure: str, header: list[str]) -> Samples:
    """The columns of a measure, without totals over the experiments such as "Intensity L"."""
    found, experiments = _after(measure, header), set(_after("Peptides", header).values())
    plain = [name for name in found if found[name] in experiments]
    labelled = [name for name in found if re.sub(r"^\w+[ .]", "", found[name]) in experiments]
    return {name: found[name] for name in plain or labelled or found}


def _after(prefix: str, header: list[str]) -> Samples:
    pattern = re.compile(re.escape(prefix).replace(r"\ ", "[ .]") + "[ .](.+)", re.IGNORECASE)
    return {name: hit[1] for name in header if (hit := pattern.fullmatch(name))}


def _marked(header: list[str], body: list[str], named_by: str | None) -> dict[str, list[str]]:
    marked: dict[str, list[str]] = {noun: [] for noun in _MARKS}
    ids = next(filter(_IDS.fullmatch, header))
    for row in body:
        cells = dict(zip(header, cells_of(row), strict=False))
        signs = [cells.get(ids, ""), *(name for name, cell in cells.items() if cell == "+")]
        for noun, mark in _MARKS.items():
            if any(map(mark.match, signs)):
                marked[noun].append(cells.get(str(named_by), ""))
    return marked
