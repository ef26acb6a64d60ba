"""mothur's shared file: label, Group, numOtus, then the counts."""

from plspb._files.names import not_found
from plspb._files.opening.rows import DELIMITER, Rows, cells_of, first_cell
from plspb._files.request import Notes, Request
from plspb._files.vocabulary import RANKS
from plspb._support.messages import listing
from plspb._support.wording import advice


def rearrange(rows: Rows, request: Request, notes: Notes) -> Rows:
    if not any(map(_is_header, rows.rows[:10])):
        return rows
    summing = (request.rank or "").lower() in RANKS  # A taxonomic rank is not a mothur label.
    table = _one_label(rows, None if summing else request.rank, notes)
    table.sheet = rows.sheet
    table.options = {
        "rank": request.rank if summing else None,
        "id_column": None if request.id_column == "Group" else request.id_column,
    }
    return table


def _is_header(row: str) -> bool:
    start = DELIMITER.join(cells_of(row[:80])[:3]).lower()
    return start.startswith(f"label{DELIMITER}group{DELIMITER}num")


def _one_label(rows: Rows, wanted: str | None, notes: Notes) -> Rows:
    """A plain table of the samples under one label; each label clusters the same reads anew."""
    blocks = _blocks(rows, notes)
    if not blocks:
        raise ValueError(f"{rows.source} has a header but no samples; export it again.")
    label = next(iter(blocks)) if wanted is None else wanted
    if label not in blocks:
        raise not_found([label], list(blocks), "rank", rows.source)
    notes.add(f"{rows.source} is a mothur shared file, read at label {label!r}.")
    if others := [other for other in blocks if other != label]:
        notes.warn(
            f"Kept label {label!r} and left out {listing(others)}; " + advice("{rank} chooses.")
        )
    (line, header), *body = blocks[label]
    stated = cells_of(body[0][1])[2:3]
    names = cells_of(header)[3:]
    if stated and stated[0].isdigit() and others:
        names = names[: int(stated[0])]  # one header may serve labels of several widths
    table = Rows(rows.source, rows.separator)
    table.append(line, DELIMITER.join(["sample", *names]))
    for line, row in body:
        cells = row.split(DELIMITER)
        table.append(line, DELIMITER.join(cells[1:2] + cells[3:]))
    return table


def _blocks(rows: Rows, notes: Notes) -> dict[str, list[tuple[int, str]]]:
    """Each label's header and rows, with their line numbers."""
    blocks: dict[str, list[tuple[int, str]]] = {}
    header = None
    for line, row in zip(rows.lines, rows.rows, strict=True):
        if _is_header(row):
            header = (line, row)
        elif header:
            blocks.setdefault(first_cell(row), [header]).append((line, row))
        else:
            notes.add(f"{rows.at(line)} stands above the header and was skipped.")
    return blocks
