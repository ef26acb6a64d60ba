"""Array types, and the tolerances that keep rounding noise from deciding."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]

# Two numbers within this share of each other are tied.
TIE = 1e-10
# A log-ratio that varies by less than this is constant.
FLAT = 1e-11
# Cells worked on at a time, so that temporary arrays stay in the processor's cache.
CACHE_CELLS = 2**17
# glibc's allocator adapts to blocks under 32 MiB only.
_LARGEST_REUSED_BYTES = 31 * 2**20


def blocks(length: int, width: int, scale: int = 1) -> Iterator[slice]:
    """Cut ``length`` rows of ``width`` cells into slices of ``scale`` × `CACHE_CELLS` cells."""
    step = max(1, scale * CACHE_CELLS // max(1, width))
    return (slice(start, start + step) for start in range(0, length, step))


def by_column(table: Floats) -> bool:
    """Whether a column lies together in memory, as in most DataFrames and all matrices from R."""
    return table.flags.f_contiguous and not table.flags.c_contiguous


def take_rows(table: Floats, rows: Ints) -> Floats:
    """``table[rows]`` in the table's own layout, which spares a transposition."""
    return np.asarray(table).T.take(rows, 1).T if by_column(table) else table[rows]


def reuse_memory_for(table: Floats) -> None:
    """Let a fold's few copies of ``table`` use the memory that the last fold freed.

    glibc keeps twice the largest block that it has unmapped, and gives the rest back. Faulting
    that in again for each fold can add a third to the time. The block here is never touched.
    A buffer of our own would not do: folds run side by side, in threads or on other machines.
    """
    np.empty(min(2 * table.nbytes, _LARGEST_REUSED_BYTES), np.uint8)


def tiles(table: Floats) -> Iterator[tuple[slice, slice]]:
    """Rows and columns of pieces that each lie together in memory and stay in the cache."""
    n_rows, n_columns = table.shape
    if by_column(table):
        return ((slice(None), some) for some in blocks(n_columns, n_rows, 4))
    return ((some, slice(None)) for some in blocks(n_rows, n_columns, 4))


def break_ties(ranked: Ints, tied: Bools, places: Ints | None = None) -> Ints:
    """Order each run of ``ranked`` whose neighbours are ``tied`` by index, or by ``places``."""
    if not np.count_nonzero(tied):
        return ranked
    run = np.concatenate(([0], (~tied).cumsum()))
    key = ranked if places is None else places[ranked]
    settled: Ints = ranked[(run * (key.max() + 1) + key).argsort()]
    return settled


def centre(rows: Floats) -> Floats:
    """Each row less its mean. `ndarray.mean` would take longer than the sum of a short row."""
    centred: Floats = rows - np.add.reduce(rows, -1, keepdims=True) / rows.shape[-1]
    return centred


def means_by(table: Floats, labels: Ints) -> Floats:
    """For each label from 0, the mean of its rows."""
    sums = np.zeros((labels.max() + 1, table.shape[1]))
    np.add.at(sums, labels, table)
    return np.asarray(sums / np.bincount(labels).clip(1)[:, None])


def first_rows(labels: Ints) -> Ints:
    """For each distinct label, in rising order, the first row that has it."""
    return np.unique(labels, return_index=True)[1]


def k_smallest(rows: Floats, k: int) -> tuple[Ints, Floats]:
    """The columns and the values of each row's ``k`` smallest cells, in rising order."""
    columns = np.argpartition(rows, k - 1, axis=1)[:, :k]
    rising = np.take_along_axis(rows, columns, 1).argsort(axis=1)
    columns = np.take_along_axis(columns, rising, 1)
    return columns, np.take_along_axis(rows, columns, 1)


def within(table: Floats, groups: Ints) -> Floats:
    """Each row less the mean of its group. What is constant in a group becomes exactly 0."""
    _, first, labels = np.unique(groups, return_index=True, return_inverse=True)
    columns = table[:, None] if table.ndim == 1 else table
    changes = columns - columns[first][labels]
    return (changes - means_by(changes, labels)[labels]).reshape(table.shape)


def last_row(rows: Floats) -> Floats:
    """The last row of a table; a vector is its own."""
    return rows if rows.ndim == 1 else rows[-1]


def squared_norms(rows: Floats) -> Floats:
    """The sum of squares of each row."""
    norms: Floats = np.einsum("ij,ij->i", rows, rows)
    return norms
