"""The table of featureCounts: six columns about each gene, then one for each alignment file."""

from plspb._files.opening.rows import Rows, cells_of
from plspb._files.request import Export, Notes, Request, export_options

_ANNOTATIONS = ["Geneid", "Chr", "Start", "End", "Strand", "Length"]


def rearrange(rows: Rows, request: Request, notes: Notes) -> Rows:
    start = rows.find(lambda cells: cells[:6] == _ANNOTATIONS)
    if start is not None:
        export = Export(("Geneid",), {name: name for name in cells_of(rows.rows[start])[6:]})
        rows.options = export_options("featureCounts", "columns", rows.lines[start], export)
    return rows
