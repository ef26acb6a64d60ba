"""Rows near the header that are not amounts: sample metadata, units and detection limits."""

from collections.abc import Collection
from dataclasses import dataclass, field

from plspb._files import vocabulary
from plspb._files.opening.rows import Rows, cells_of
from plspb._files.parsing.numbers import TEXT, Style, is_number, mostly_numbers, parse
from plspb._files.request import Notes
from plspb._support.messages import listing

_MOST_HEADER_ROWS = 60


@dataclass
class ExtraRows:
    """Rows of the header's width. `numbered` is true if the file lacks a header."""

    above: list[list[str]] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    limits: list[str] = field(default_factory=list)
    numbered: bool = False


def id_rows(extra: ExtraRows) -> list[list[str]]:
    """The rows above the header that may name the samples; an injection order does not."""
    titled = [cells for cells in extra.above if vocabulary.is_id_header(_title(cells))]
    texts = [cells for cells in extra.above if _all_text(cells) and not _few_values(cells)]
    return sorted(titled + texts, key=lambda cells: not vocabulary.is_sample_header(_title(cells)))


def has_titles(above: list[list[str]]) -> bool:
    """Whether the rows above the header start with a title, not with the first sample's value."""
    rows = [list(filter(None, cells)) for cells in above]
    if any(is_number(first) or first in rest for first, *rest in rows):
        return False
    return any(
        vocabulary.is_id_header(first) or _repeats(rest) or mostly_numbers(rest)
        for first, *rest in rows
    )


def start_of(cells: list[str]) -> int:
    """The position of a row's first filled cell."""
    return next((j for j, cell in enumerate(cells) if cell), 0)


def header_below(rows: Rows, start: int) -> int:
    """The true header, if the full row at `start` is only the first of several header rows."""
    top = cells_of(rows.rows[start])
    if vocabulary.is_part_header(top[0]) or vocabulary.is_sample_header(top[0]):
        return start
    others = list(map(cells_of, rows.rows[start + 1 : start + _MOST_HEADER_ROWS]))
    if _is_units(top) and len(others) > 1 and _all_text(others[0]):
        return start + 1
    step = _below_corner(top, others[:-1]) or _below_classes(top, others[:-1])
    return start + step


def _below_corner(top: list[str], others: list[list[str]]) -> int:
    """The distance to the header, where metadata rows leave a corner empty above annotations."""
    edge = start_of(top)
    step = next((i for i, cells in enumerate(others, 1) if start_of(cells) < edge), 0)
    if not step or _describes_columns(cells := others[step - 1]):
        return 0
    titles, names = list(filter(None, cells[: edge + 1])), cells[edge + 1 :]
    plain = step == 1 and edge - start_of(cells) == 1 and not _repeats(top)
    if plain or is_number(titles[0]):
        return 0
    customary = sum(
        vocabulary.is_id_header(name) or vocabulary.is_typical_annotation(name) for name in titles
    )
    if customary > 1:
        return step
    return step if _all_text(names) and (customary or len(titles) > 2 or _repeats(top)) else 0


def _below_classes(top: list[str], others: list[list[str]]) -> int:
    """The distance to the row of ids, where the top row holds classes or numbers."""
    edge = start_of(top)
    if vocabulary.is_sample_header(top[edge]) or vocabulary.is_part_header(top[edge]):
        return 0
    measured = top[0] and mostly_numbers(top[1:]) and not vocabulary.is_id_header(top[0])
    if not (_repeats(top) or measured):
        return 0
    distinct = [
        (step, cells)
        for step, cells in enumerate(others, 1)
        if len(cells) >= len(top) and not _repeats(cells) and not _describes_columns(cells)
    ]
    for step, cells in distinct:
        is_titled = vocabulary.is_id_header(cells[edge])
        if is_titled and (_few_values(top) or _all_text(cells[edge + 1 :])):
            return step
    return next((step for step, cells in distinct if _all_text(cells[edge + 1 :])), 0)


def is_class_row(cells: list[str], named: Collection[str]) -> bool:
    """Whether what stands in the header's place gives each column a class, not a name."""
    if not cells[0] or vocabulary.is_id_header(cells[0]) or not _few_values(cells):
        return False
    return _all_text(cells[1:]) or cells[0] in named or vocabulary.is_class_label(cells[0])


def _repeats(cells: list[str]) -> bool:
    filled = list(filter(None, cells))
    return len(set(filled)) < len(filled)


def _few_values(cells: list[str]) -> bool:
    filled = list(filter(None, cells[1:]))
    return len(filled) > 3 and 2 * len(set(filled)) <= len(filled)


def _all_text(cells: list[str]) -> bool:
    """Whether nearly all cells are text; a few names may be numbers."""
    filled = list(filter(None, cells))
    return sum(parse(cell, Style())[1] == TEXT for cell in filled) > 0.8 * len(filled)


def _is_units(cells: list[str]) -> bool:
    filled = list(filter(None, cells[1:]))
    return 2 * sum(map(vocabulary.is_unit, filled)) > len(filled)


def _title(cells: list[str]) -> str:
    """A row's first words, which stand where the ids do."""
    return next((cell for cell in cells if cell and not is_number(cell)), "")


def _describes_columns(cells: list[str]) -> bool:
    title = _title(cells)
    return vocabulary.is_limit(title) or vocabulary.is_method(title) or _is_units(cells)


def take_extra_rows(extra: ExtraRows, body: Rows, notes: Notes) -> None:
    """Move units, methods and detection limits out of the rows above, and off the body's ends."""
    # The method may differ from sample to sample; then its row is sample metadata and stays.
    taken = [c for c in extra.above if _is_units(c) or vocabulary.is_limit(_title(c))]
    extra.above = [cells for cells in extra.above if cells not in taken]
    for end in (0, -1):
        while len(body.rows) > 1 and _is_extra_row(body, end, alone=not taken):
            taken.append(cells_of(body.rows.pop(end)))
            del body.lines[end]
    # A limit of quantification is used only if there is no limit of detection.
    for cells in sorted(taken, key=lambda cells: "q" in _title(cells).lower()):
        title = _title(cells)
        if vocabulary.is_limit(title) and not extra.limits:
            extra.limits = cells
        elif _is_units(cells):
            extra.units = list(dict.fromkeys(filter(vocabulary.is_unit, cells)))
            notes.add(f"A row of {body.source} holds units, not data: {listing(extra.units)}.")
        else:
            notes.warn(f"Left out the row of {body.source} that starts {title!r}: it is no sample.")


def _is_extra_row(body: Rows, end: int, *, alone: bool) -> bool:
    """Whether the body's first or last row is about the columns."""
    cells, inner = cells_of(body.rows[end]), cells_of(body.rows[-2 if end else 1])
    title = _title(cells)
    if vocabulary.is_limit(title):
        # DL may be a class, which recurs, or someone's initials.
        initials = len(title) < 3 and _title(inner).isalpha()
        return not initials and sum(title in cells_of(r) for r in body.rows if title in r) == 1
    if vocabulary.is_method(title) and not _is_units(cells):
        # Alone, it may be metadata of samples in columns.
        return not alone or _describes_columns(inner)
    if _is_units(cells):
        return True
    nameless = not end and not cells[0].strip("-")
    is_text = _all_text(cells) or not "".join(cells).strip("-")
    return nameless and is_text and (mostly_numbers(inner[1:]) or _describes_columns(inner))
