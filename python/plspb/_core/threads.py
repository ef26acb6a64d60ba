"""How many threads BLAS may use."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

# Below this, a product is over before threads pay off, and on a busy machine they stall it.
_CELLS_FOR_THREADS = 2**23


def one_thread() -> AbstractContextManager[Any]:
    limit: AbstractContextManager[Any] = _pools().limit(limits=1)
    return limit


def threads_for(n_cells: int) -> AbstractContextManager[Any]:
    return one_thread() if n_cells < _CELLS_FOR_THREADS else nullcontext()


@cache
def _pools() -> Any:
    return ThreadpoolController().select(user_api="blas")
