"""What a command prints of a table that it has read: the parts, and the notes."""

from __future__ import annotations

import re
from typing import TextIO

from plspb._files.table import Table
from plspb._support.messages import count
from plspb._support.text import name_lines, paragraph
from plspb._support.wording import spell
from plspb.plots._names import short, shorten

_MOST_NAMES, _NAMES_AT_EACH_END = 200, 15
_LONGEST_NAME = 36
_LONG_QUOTE = re.compile(rf"(?<!\w)'([^'\s]{{{_LONGEST_NAME + 1},}})'")


def show_reading(table: Table, notes: list[str], stream: TextIO, verbose: bool = True) -> None:
    """Name the first and the last parts, so that an age or a latitude among them is seen."""
    parts = [table.labels.get(part, part) for part in table.X]
    if verbose:
        n_shown = len(parts) if len(parts) <= _MOST_NAMES else _NAMES_AT_EACH_END
        lines = [
            *(paragraph(spell(note, "cli")) for note in notes),
            _ends("Parts: ", parts, n_shown, None),
        ]
    else:
        lead = f"Read {count(len(table.X), 'sample')} and {count(len(parts), 'part')}: "
        tries = [_ends(lead, parts, n, _LONGEST_NAME) for n in range(_NAMES_AT_EACH_END, 0, -1)]
        doubts = [note for note in notes if note in table.notices or note not in table.notes]
        lines = [next((own for own in tries if "\n" not in own), tries[-1]), *map(_brief, doubts)]
    print(*lines, sep="\n", end="\n\n", file=stream, flush=True)


def _brief(note: str) -> str:
    """With long names cut."""
    said = spell(note, "cli")
    return paragraph(_LONG_QUOTE.sub(lambda name: repr(short(name[1], _LONGEST_NAME)), said))


def _ends(lead: str, parts: list[str], n_each: int, width: int | None) -> str:
    """Stray columns tend to be the first or the last."""
    if len(parts) > 2 * n_each:
        parts = [*parts[:n_each], "...", *parts[-n_each:]]
    return name_lines(lead, parts if width is None else shorten(parts, width), None)
