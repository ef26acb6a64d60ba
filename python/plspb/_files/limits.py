"""The size limits, checked before memory is spent."""

from __future__ import annotations

from plspb._core.messages import count

MAX_CELLS = 250_000_000  # 2 GB as float64
MAX_BYTES = 2_000_000_000
_REMEDY = "drop rare parts or sum them to a higher rank first"


def check_dense_size(n_samples: int, n_parts: int, source: str) -> None:
    """Refuse a table that would be too large once dense; `source` names it in the message."""
    shape = f"{count(n_samples, 'sample')} × {count(n_parts, 'part')}"
    check_cells(int(n_samples) * int(n_parts), shape, source)


def check_cells(n_cells: int, shape: str, source: str) -> None:
    """Refuse more cells than the limit; `shape` says how they come about."""
    if n_cells > MAX_CELLS:
        raise ValueError(
            f"{source} has {shape}, which is {n_cells:,} cells ({8 * n_cells / 1e9:,.1f} GB in "
            f"memory); the limit is {MAX_CELLS:,} cells: {_REMEDY}."
        )


def check_bytes(n_bytes: int, source: str) -> None:
    """Refuse a file, or its unpacked content, that is larger than the limit."""
    if n_bytes > MAX_BYTES:
        raise ValueError(
            f"{source} holds {n_bytes:,} bytes; the limit is {MAX_BYTES:,} bytes: {_REMEDY}."
        )
