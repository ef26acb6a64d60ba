"""Names, labels and lineages of parts that have a row each, from the columns about them."""

import re
from collections import Counter
from dataclasses import replace

from plspb._files import vocabulary
from plspb._files.layout.columns import Columns, distinct_names
from plspb._files.lineages import join_ranks
from plspb._files.parsing.grid import Grid
from plspb._files.parsing.numbers import MISSING, TEXT
from plspb._files.request import Notes, Request
from plspb._support.messages import count, listing
from plspb._support.wording import advice

_NO_NAME = re.compile(r"|unknown|null|n/?a|w/o MS2:.*|no MS2:.*", re.IGNORECASE)


def name_parts(
    grid: Grid, ids: int, others: list[int], request: Request, notes: Notes
) -> dict[int, str]:
    """A distinct name for each row that can be given one."""
    names, peaks = grid.column(ids), _peaks(grid, others)
    times = Counter(names)
    # A peak's m/z and retention time are the same in every export, unlike its row number.
    unclear = [i for i, name in enumerate(names) if peaks[i] and (not name or times[name] > 1)]
    if unclear:
        shown = listing(dict.fromkeys(names[i] for i in unclear))
        for i in unclear:
            names[i] = f"{names[i]} ({peaks[i]})" if names[i] else peaks[i]
        notes.warn(
            f"Blank or repeated names in {grid.source} ({shown}) were made distinct, as in "
            f"{names[unclear[0]]!r}."
        )
    if blank := [grid.body.lines[i] for i, name in enumerate(names) if not name]:
        notes.warn(
            f"Left out {count(len(blank), 'row')} of {grid.source} with no name (line "
            f"{listing(blank)}); " + advice("{id_column} takes the names from another column.")
        )
    # A title over the names, on a row of its own, is not a part.
    empty = (grid.kinds == MISSING).sum(axis=1) >= len(grid.header) - len(others) - 1
    rows = [
        i
        for i, name in enumerate(names)
        if name and not (empty[i] and vocabulary.is_part_header(name))
    ]
    distinct = distinct_names([names[i] for i in rows], grid.source, request, notes)
    return dict(zip(rows, distinct, strict=True))


def _peaks(grid: Grid, others: list[int]) -> list[str]:
    """Each row's m/z and retention time, as in "m/z 130.2 RT 2.2"."""
    tests = {"m/z": vocabulary.is_mass, "RT": vocabulary.is_time, "shift": vocabulary.is_shift}
    places: list[list[str]] = [[] for _ in grid.body.rows]
    for word, test in tests.items():
        for j in [j for j in others if test(grid.header[j])][:1]:
            for i, cell in enumerate(grid.column(j)):
                value = grid.values[i, j]
                if grid.kinds[i, j] != MISSING:
                    places[i].append(f"{word} {value:.7g}" if value >= 0 else f"{word} {cell}")
    return [" ".join(place) for place in places]


def _find_labels(grid: Grid, parts: dict[int, str], ids: int, others: list[int]) -> dict[str, str]:
    """For parts named by a code: the name in another column, or the m/z and retention time."""
    if not others or vocabulary.is_name_header(grid.header[ids]):
        return {}
    has_text = (grid.kinds == TEXT).any(axis=0)
    named = [j for j in others if has_text[j] and vocabulary.is_name_header(grid.header[j])]
    named += [j for j in others if vocabulary.is_label_header(grid.header[j])]
    names = grid.column(named[0]) if named else [""] * len(grid.body.rows)
    peaks, labels = _peaks(grid, others), {}
    for i, part in parts.items():
        if not _NO_NAME.fullmatch(names[i]) and re.search(r"\d", part):
            labels[part] = names[i] if len(names[i]) <= 60 else names[i][:59] + "…"
        elif part.isdecimal() and peaks[i]:
            labels[part] = peaks[i]
    return labels


def annotate(
    columns: Columns, grid: Grid, parts: dict[int, str], ids: int, others: list[int]
) -> Columns:
    """The columns with the lineages, labels and detection limits in the parts' annotations."""
    stated = [j for j in others if vocabulary.is_limit(grid.header[j])][:1]
    return replace(
        columns,
        lineages=_find_lineages(grid, parts, [ids, *others], ids),
        labels=_find_labels(grid, parts, ids, others),
        limits={name: float(grid.values[i, j]) for j in stated for i, name in parts.items()},
    )


def _find_lineages(
    grid: Grid, parts: dict[int, str], others: list[int], ids: int
) -> dict[str, str]:
    """From a column of lineages, or else from a column for each rank."""
    whole = [j for j in others if j != ids and vocabulary.is_taxonomy(grid.header[j])]
    ranks = [j for j in others if vocabulary.is_rank(grid.header[j])]
    if whole:
        found = ["; ".join(filter(None, row)) for row in zip(*grid.columns(whole), strict=True)]
    elif len(ranks) > 2:  # lipids have a class and a species too
        titles = [grid.header[j] for j in ranks]
        found = [join_ranks(titles, row) for row in zip(*grid.columns(ranks), strict=True)]
    else:
        return {}
    return {part: found[i] for i, part in parts.items() if found[i]}
