"""Olink's wide export, which is refused: the general rules would take its assays for samples."""

from plspb._files.opening.rows import Rows
from plspb._files.request import Notes, Request


def rearrange(rows: Rows, request: Request, notes: Notes) -> Rows:
    is_wide = rows.find(lambda cells: cells[0] == "OlinkID" and "".join(cells[1:2])[:3] == "OID")
    if is_wide and request.header_row is None and request.samples_in is None:
        raise ValueError(
            f"{rows.source} is Olink's wide export; export it in long format, or save the result "
            "of read_NPX() of the R package OlinkAnalyze."
        )
    return rows
