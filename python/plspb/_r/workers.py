"""What worker processes need when R, not Python, is the main program."""

import gc
import os
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from joblib.externals import loky
from tqdm import tqdm

_SEARCH_PATH = "LD_LIBRARY_PATH"


@contextmanager
def own_library_first() -> Iterator[None]:
    """R puts the system's folder first, where a worker may find another Python's library."""
    before = os.environ.get(_SEARCH_PATH)
    if before and sys.platform == "linux":
        os.environ[_SEARCH_PATH] = f"{sysconfig.get_config_var('LIBDIR')}:{before}"
    try:
        yield
    finally:
        if before:
            os.environ[_SEARCH_PATH] = before


@contextmanager
def leaving_nothing_running() -> Iterator[None]:
    """No worker or thread of a request outlives it.

    R forks (as in mclapply) and quits without telling Python. A fork would wait for ever on
    threads that it does not have, and workers would be orphaned.
    """
    pool, interval = _pool(), tqdm.monitor_interval
    tqdm.monitor_interval = 0  # or each bar, even a hidden one, starts a thread that stays
    try:
        yield
    finally:
        tqdm.monitor_interval = interval
        if _pool() is not pool:
            stop()


def stop() -> None:
    """End idle workers, if there are any and this loky lets us find them."""
    if pool := _pool():
        getattr(pool, "terminate", pool.shutdown)(kill_workers=True)
        vars(loky.reusable_executor)["_executor"] = None
        del pool
        gc.collect()  # frees their locks, which would be reported as leaked


def _pool() -> Any:
    return getattr(getattr(loky, "reusable_executor", None), "_executor", None)
