"""How many threads BLAS may use."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

# Below this, a product is over before threads pay off, and on a busy machine they stall it.
_CELLS_FOR_THREADS = 2**23


@contextmanager
def one_thread() -> Iterator[None]:
    # threadpoolctl's own limit() describes each library first, which a 1 ms fit would notice.
    before = [(pool, n) for pool in _pools() if (n := pool.get_num_threads() or 1) > 1]
    for pool, _ in before:
        pool.set_num_threads(1)
    try:
        yield
    finally:
        for pool, n_threads in before:
            pool.set_num_threads(n_threads)


def threads_for(n_cells: int) -> AbstractContextManager[Any]:
    return one_thread() if n_cells < _CELLS_FOR_THREADS else nullcontext()


@cache
def _pools() -> Any:
    return ThreadpoolController().select(user_api="blas").lib_controllers
