"""How many workers a command takes when --n-jobs does not say. No result depends on it."""

from contextlib import AbstractContextManager, nullcontext
from typing import Any

from joblib import cpu_count, parallel_config

# A worker takes as long to start as this many cells take to be cross-validated.
_CELLS_WORTH_WORKERS = 10**6
# A worker holds the libraries and a few copies of the table. Together they stay under the last.
_LIBRARY_BYTES, _BYTES_FOR_A_CELL, _MOST_BYTES = 200 * 2**20, 48, 4 * 2**30


def all_cores(n_cells: int = 0) -> AbstractContextManager[Any]:
    """For work of many fits. An ``n_jobs`` that is given wins over this."""
    affordable = _MOST_BYTES // (_LIBRARY_BYTES + _BYTES_FOR_A_CELL * n_cells)
    n_jobs = min(cpu_count(), affordable)
    return parallel_config(n_jobs=n_jobs) if n_jobs > 1 else nullcontext()


def cores_if_large(n_cells: int) -> AbstractContextManager[Any]:
    return all_cores(n_cells) if n_cells >= _CELLS_WORTH_WORKERS else nullcontext()
