"""Recognising a long table, with a row for each sample and part, and finding its three columns.

Repeated measures, with a row for each subject and visit, have the same structure. So a table is
long only if one column of numbers varies from row to row, or if its headers say so.
"""

import re
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from plspb._files import vocabulary
from plspb._files.layout.ids import NO_IDS
from plspb._files.names import as_names, matched, not_found
from plspb._files.opening.rows import Rows, cells_of
from plspb._files.opening.sheets import frame_rows
from plspb._files.parsing.numbers import SHORT_BLANKS
from plspb._files.request import Notes, Request
from plspb._support.arrays import Ints
from plspb._support.messages import listing
from plspb._support.wording import advice

_MOST_COLUMNS = 2000
_MOST_UNNAMED_COLUMNS = 60  # A wider table is examined only if a header announces amounts.
_CELLS_EXAMINED = 500_000
_BLANKS = {"", *SHORT_BLANKS}
_NUMBER = re.compile(r"[<>≤≥]?\s*[+−-]?[.,]?\d[\d.,'\s]*([eE][+-]?\d+)?")


class Roles(NamedTuple):
    """The positions of the columns that give each row's sample, part and amount."""

    sample: list[int]
    part: list[int]
    value: int


class _Keys(NamedTuple):
    """The likeliest columns of samples and parts, and the numbers that vary within both."""

    sample: int
    part: int
    measures: list[int]
    interchangeable: bool


def _rows_to_examine(n_rows: int, n_columns: int) -> Ints:
    """All rows of a small table, or a fixed random sample of a large one."""
    size = min(n_rows, max(2000, _CELLS_EXAMINED // n_columns))
    return np.sort(np.random.default_rng(0).choice(n_rows, size, replace=False))


def find_roles(header: list[str], body: Rows, request: Request, notes: Notes) -> Roles | None:
    """The columns of a long table, or None if the table is wide."""
    sample = _positions(request.sample_column, header, "sample_column", body.source)
    part = _positions(request.part_column, header, "part_column", body.source)
    values = _positions(as_names(request.value_column), header, "value_column", body.source)
    guessed = False
    if not (sample and part and values):
        if not request.is_long and (not may_be_long(header) or _is_said_wide(header, request)):
            return None
        rows = [body.rows[i] for i in _rows_to_examine(len(body.rows), len(header))]
        keys = _find_keys(header, rows, len(body.rows), request)
        if keys is None and not request.is_long:
            return None
        if keys is None or keys.interchangeable:
            raise ValueError(
                f"{body.source} seems to have a row for each sample and part, but its columns "
                + advice("are unclear; give {sample_column}, {part_column} and {value_column}. ")
                + advice("If each row is a sample, give {samples_in:rows} instead.")
            )
        guessed = not sample and _sample_rank(header[keys.sample]) < 2
        guessed |= not part and _part_rank(header[keys.part]) < 2
        sample, part = sample or [keys.sample], part or [keys.part]
        values = values or [_value_column(header, keys.measures, body.source)]
    samples, parts, amounts = (listing(header[j] for j in own) for own in (sample, part, values))
    found = f"{body.source} is a long table: "
    found += f"samples in {samples}, parts in {parts}, amounts in {amounts}."
    if guessed:
        notes.warn(found + advice(" If not, give {sample_column} and {part_column}."))
    else:
        notes.add(found)
    return Roles(sample, part, values[0])


def is_long(frame: pd.DataFrame) -> bool:
    """Whether a frame has a row for each sample and part, so that `read_table` pivots it."""
    if frame.empty or not may_be_long(list(map(str, frame.columns))):
        return False
    header, *rows = frame_rows(frame.iloc[_rows_to_examine(*frame.shape)], "", None).rows
    return bool(rows and _find_keys(cells_of(header), rows, len(frame), Request()))


def _find_keys(header: list[str], rows: list[str], n_rows: int, request: Request) -> _Keys | None:
    """The keys of a long table, from some of its `n_rows` rows; None if it is wide."""
    cells = _Cells(header, rows, n_rows)
    samples = [j for j, name in enumerate(header) if name in request.sample_column]
    samples = samples or [j for j, name in enumerate(header) if name == request.id_column]
    parts = [j for j, name in enumerate(header) if name in request.part_column]
    if not request.is_long and cells.has_row_ids():
        return None
    free = [j for j in cells.possible_keys() if header[j] != request.value_column]
    required = [j for j, name in enumerate(header) if name in request.required]
    free.sort(key=lambda j: (len(header[j]), header[j]))  # Ties must not depend on column order.
    pairs = [pair for pair in product(samples or free, parts or free) if cells.are_crossed(*pair)]
    scores = {(s, p): cells.score(s, p, required) for s, p in pairs}
    if not scores:
        return cells.single_sample()
    s, p = max(scores, key=scores.__getitem__)
    measures = [j for j in cells.measures(s, p) if j not in (*samples, *parts, *required)]
    if request.is_long or len(measures) == 1 or cells.headers_say_long(s, p, measures):
        return _Keys(s, p, measures, scores.get((p, s)) == scores[s, p])
    return None


class _Cells:
    """Some rows of a table, with each column coded by its distinct cells."""

    def __init__(self, header: list[str], rows: list[str], n_rows: int) -> None:
        self.header, self.n, self.share = header, len(rows), len(rows) / n_rows
        columns = np.array([cells_of(row) for row in rows], dtype=object).T
        self.codes, levels = zip(*map(pd.factorize, columns), strict=True)
        self.n_levels = list(map(len, levels))
        self.numeric = [_is_numeric(own[:200]) for own in levels]

    def n_pairs(self, a: int, b: int) -> int:
        return len(pd.unique(self.codes[a] * self.n + self.codes[b]))

    def determines(self, key: int, j: int) -> bool:
        return self.n_pairs(key, j) == self.n_levels[key]

    def are_crossed(self, a: int, b: int) -> bool:
        return self.n_pairs(a, b) > max(self.n_levels[a], self.n_levels[b])

    def repeats(self, j: int) -> bool:
        """Whether a fifth of the table's rows repeat a cell. A sample of rows shows fewer."""
        return self.n - self.n_levels[j] >= 0.2 * self.n * self.share

    def has_row_ids(self) -> bool:
        """Whether a column gives each row its own sample or part, as in a wide table."""
        ranks = list(map(_sample_rank, self.header))
        has_amounts = any(map(vocabulary.is_value_header, self.header))
        if has_amounts and any(rank == 2 and self.repeats(j) for j, rank in enumerate(ranks)):
            return False  # A laboratory's database numbers its results too.
        labels = [j for j in range(len(ranks)) if ranks[j] or not self.numeric[j]]
        labels += [j for j, name in enumerate(self.header) if vocabulary.is_part_header(name)]
        return not all(map(self.repeats, labels))

    def possible_keys(self) -> list[int]:
        """The columns that could name samples or parts. Numbers must be named so, or balanced."""
        return [
            j
            for j, name in enumerate(self.header)
            if self.n_levels[j] > 1 and self.repeats(j)
            if _sample_rank(name) or _part_rank(name) or not self.numeric[j] or self._balanced(j)
        ]

    def _balanced(self, j: int) -> bool:
        return not np.ptp(np.bincount(self.codes[j]))

    def score(self, s: int, p: int, required: list[int]) -> tuple[int, ...]:
        """Customary names count first, then how nearly the pair identifies a row."""
        sample, part = _sample_rank(self.header[s]), _part_rank(self.header[p])
        explains = all(self.determines(s, j) for j in required)
        n_numeric = self.numeric[s] + self.numeric[p]
        names = sample == 2, part > 0, sample > 0
        return *names, self.n_pairs(s, p), sample + part, explains, -n_numeric

    def headers_say_long(self, s: int, p: int, measures: list[int]) -> bool:
        """Two customary headers are needed. Site, Species and Area are common in wide tables."""
        names, rank = [self.header[j] for j in measures], _part_rank(self.header[p])
        has_amounts = any(map(vocabulary.is_value_header, names))
        if _sample_rank(self.header[s]) == 2:
            return has_amounts or bool(rank and measures)
        is_generic = any(name.lower() in ("value", "result", "abundance") for name in names)
        return has_amounts and not self.numeric[p] and rank >= (1 if is_generic else 3)

    def single_sample(self) -> _Keys | None:
        """The keys of a long table of one sample, which only its headers can show."""
        columns = list(enumerate(self.header))
        samples = [j for j, name in columns if _sample_rank(name) == 2 and self.n_levels[j] == 1]
        parts = [j for j, name in columns if _part_rank(name) > 1 and self.n_levels[j] == self.n]
        values = [
            j for j, name in columns if vocabulary.is_value_header(name) and self.n_levels[j] > 1
        ]
        if not (samples and parts and values):
            return None
        best = max(parts, key=lambda j: _part_rank(self.header[j]))
        return _Keys(samples[0], best, values, interchangeable=False)

    def measures(self, s: int, p: int) -> list[int]:
        return [
            j
            for j, name in enumerate(self.header)
            if self.numeric[j] and not (self.determines(s, j) or self.determines(p, j))
            if not (name == "X" or vocabulary.is_unnamed(name) or vocabulary.is_id_header(name))
        ]


def _is_said_wide(header: list[str], request: Request) -> bool:
    named = matched([name for name in request.parts or () if name != "*"], header)
    return bool(request.samples_in) or request.id_column == NO_IDS or len(named) > 1


def may_be_long(header: list[str]) -> bool:
    """Whether a table with this header is worth examining at all."""
    if len(header) <= _MOST_UNNAMED_COLUMNS:
        return len(header) > 2
    return len(header) <= _MOST_COLUMNS and any(map(vocabulary.is_value_header, header))


def _is_numeric(levels: Iterable[str]) -> bool:
    kinds = [_NUMBER.fullmatch(cell) is not None for cell in levels if cell not in _BLANKS]
    return 2 * sum(kinds) > len(kinds)


def _sample_rank(name: str) -> int:
    """2 if a header surely means samples, 1 if it may, and otherwise 0."""
    if vocabulary.is_sample_header(name) or vocabulary.is_file_header(name):
        return 2
    return int(vocabulary.is_subject_header(name) or vocabulary.is_run_header(name))


def _part_rank(name: str) -> int:
    """From 3 if a header surely means parts, to 0 if nothing suggests it."""
    if vocabulary.is_part_header(name) or vocabulary.is_analyte_header(name):
        return 3
    return 2 if vocabulary.is_variable_header(name) else int(vocabulary.is_name_header(name))


def _positions(names: tuple[str, ...], header: list[str], given_in: str, source: str) -> list[int]:
    if missing := [name for name in names if name not in header]:
        raise not_found(missing, header, given_in, source)
    return [header.index(name) for name in names]


def _value_column(header: list[str], measures: list[int], source: str) -> int:
    # Olink's other columns, such as Count, are steps on the way to NPX.
    found = [j for j in measures if header[j] == "NPX"]
    found = found or [j for j in measures if vocabulary.is_value_header(header[j])] or measures
    if len(found) != 1:
        names = listing([header[j] for j in found] or header, 8)
        raise ValueError(
            f"{source} has a row for each sample and part, and the amounts may be in any of "
            + f"{names}; name one with "
            + advice("{value_column}.")
        )
    return found[0]
