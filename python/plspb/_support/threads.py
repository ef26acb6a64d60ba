"""How many threads BLAS, and passes over a large table, may use."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

from plspb._support.arrays import Floats, tiles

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


def map_tiles(job: Callable[[slice, slice], object], table: Floats) -> None:
    """Run ``job(rows, columns)`` for each of the table's `tiles`, in any order.

    A large table gets as many threads as BLAS may use, and so follows the limits that
    the environment, threadpoolctl and joblib set.
    """
    n_threads = 1
    if table.size >= _CELLS_FOR_THREADS:
        n_threads = min((pool.get_num_threads() or 1 for pool in _pools()), default=1)
    if n_threads == 1:
        for tile in tiles(table):
            job(*tile)
    else:
        with ThreadPoolExecutor(n_threads) as team:
            list(team.map(lambda tile: job(*tile), tiles(table)))


@cache
def _pools() -> Any:
    return ThreadpoolController().select(user_api="blas").lib_controllers
