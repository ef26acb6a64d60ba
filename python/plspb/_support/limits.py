"""The size limits, checked before memory is spent."""

from __future__ import annotations

from plspb._support.messages import count

MAX_CELLS = 250_000_000  # 2 GB as float64
MAX_LABELS = 5_000_000  # a row or a column costs far more than a cell
MAX_LONG_ROWS = 50_000_000  # of a file that may turn out to be a long table
MAX_BYTES = 2_000_000_000
_REMEDY = "drop rare parts or sum them to a higher rank first"


def check_dense_size(n_samples: int, n_parts: int, source: str) -> None:
    """Refuse a table that would be too large once dense; `source` names it in the message."""
    _check(int(n_samples), int(n_parts), ("sample", "part"), source, _REMEDY)


def check_grid_size(n_rows: int, n_columns: int, source: str, remedy: str = _REMEDY) -> None:
    """The same, before it is known which way round the table is."""
    _check(n_rows, n_columns, ("row", "column"), source, remedy)


def check_rows(n_rows: int, n_columns: int, source: str, remedy: str = _REMEDY) -> None:
    """The same for the rows of a file, of which a long table may have more than `MAX_LABELS`."""
    if too_many_rows(n_rows, n_columns):
        check_grid_size(n_rows, n_columns, source, remedy)


def too_many_rows(n_rows: int, n_columns: int) -> bool:
    return n_rows * n_columns > MAX_CELLS or n_rows > MAX_LONG_ROWS or n_columns > MAX_LABELS


def _check(n_rows: int, n_columns: int, nouns: tuple[str, str], source: str, remedy: str) -> None:
    if n_rows * n_columns > MAX_CELLS or max(n_rows, n_columns) > MAX_LABELS:
        cells = n_rows * n_columns
        raise ValueError(
            f"{source} has {count(n_rows, nouns[0])} × {count(n_columns, nouns[1])}, which is "
            f"{cells:,} cells ({8 * cells / 1e9:,.1f} GB in memory); the limit is {MAX_CELLS:,} "
            f"cells and {MAX_LABELS:,} on a side: {remedy}."
        )


def check_bytes(n_bytes: int, source: str) -> None:
    """Refuse a file, or its unpacked content, that is larger than the limit."""
    if n_bytes > MAX_BYTES:
        raise ValueError(
            f"{source} holds {n_bytes:,} bytes; the limit is {MAX_BYTES:,} bytes: {_REMEDY}."
        )
