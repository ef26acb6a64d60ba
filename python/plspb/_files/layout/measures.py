"""Choosing one measure where a sample has several columns, such as its area and its height."""

import re
from collections import Counter

from plspb._files import vocabulary
from plspb._files.parsing.grid import Grid
from plspb._files.request import Notes
from plspb._support.messages import listing
from plspb._support.wording import advice, option

# In order of preference.
_MEASURES = ("area", "height", "num", "count", "counts", "reads", "abundance", "intensity", "frac")


def one_measure(grid: Grid, columns: list[int], wanted: str | None, notes: Notes) -> list[int]:
    """Those of the `columns` that hold the samples' amounts, if their names show it."""
    names = {j: grid.header[j] for j in columns}
    if wanted is not None and (block := _block(grid, columns, wanted)):
        return block
    found = {word: stems for word in _MEASURES if (stems := _stems(names, word))}
    if wanted is not None:
        if not (stems := _stems(names, wanted)):
            raise ValueError(
                f"{grid.source}: no column ends or starts in {wanted!r}, given in "
                + advice("{measure}; ")
                + f"the columns are {listing(names.values())}."
            )
        return list(stems)
    for word, stems in found.items():
        samples = set(stems.values())
        others = [other for other in found if other != word and samples <= {*found[other].values()}]
        if others:
            notes.warn(
                f"Each sample has several columns in {grid.source}, and {word!r} was read; "
                + option("measure", others[0])
                + " takes another."
            )
        files = [j for j, stem in stems.items() if vocabulary.is_raw_file(stem)]
        if others or (grid.has_parts_in_rows and (files or 2 * len(stems) > len(names))):
            return files if 2 * len(files) > len(stems) else list(stems)
    files = [j for j in columns if vocabulary.is_raw_file(names[j])]
    return files if grid.has_parts_in_rows and 2 * len(files) > len(columns) else []


def _block(grid: Grid, columns: list[int], title: str) -> list[int]:
    """The columns under a title that spans them, where each block has the same samples."""
    times = Counter(grid.header)
    for cells in grid.extra.above:
        spans = list(cells)
        for j in range(1, len(spans)):
            spans[j] = spans[j] or spans[j - 1]
        if block := [j for j in columns if spans[j] == title and times[grid.header[j]] > 1]:
            return block
    return []


def _stems(names: dict[int, str], word: str) -> dict[int, str]:
    """What is left of each name that has the word at an end: "S1" of "S1 Peak area"."""
    word = rf"(?:peak[ _.]?)?{re.escape(word)}"
    pattern = re.compile(rf"(.+?)[ _.:-]+{word}|{word}[ _.:-]+(.+)", re.IGNORECASE)
    hits = {j: pattern.fullmatch(name) for j, name in names.items()}
    return {j: hit[1] or hit[2] for j, hit in hits.items() if hit}
