"""What worker processes need when R, not Python, is the main program."""

import atexit
import gc
import os
import sys
import sysconfig
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from joblib import executor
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
def releasing_temporary_folders() -> Iterator[None]:
    """joblib releases some folders only when Python exits, which never happens inside R.

    Its resource tracker would report them as leaked when R quits. Their managers are recorded as
    they are made, because joblib keeps no reference to those that it does not use.
    """
    make_manager = getattr(executor, "TemporaryResourcesManager", None)
    if make_manager is None:
        yield
        return
    managers = []

    def make_and_record(*arguments: Any, **options: Any) -> Any:
        managers.append(make_manager(*arguments, **options))
        return managers[-1]

    executor.TemporaryResourcesManager = make_and_record
    try:
        yield
    finally:
        executor.TemporaryResourcesManager = make_manager
        for manager in managers:
            for release in getattr(manager, "_finalizers", {}).values():
                release()
                atexit.unregister(release)


@contextmanager
def leaving_nothing_running() -> Iterator[None]:
    """No worker or thread of a request outlives it.

    R forks (as in mclapply) and quits without telling Python. A fork would wait for ever on
    threads that it does not have, and workers would be orphaned.
    """
    pool, interval = _pool(), tqdm.monitor_interval
    tqdm.monitor_interval = 0  # otherwise even a hidden bar starts a lasting thread
    if not hasattr(tqdm, "_lock"):
        # From Python 3.14, its default lock is a semaphore that is reported as leaked when R quits.
        tqdm.set_lock(threading.RLock())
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
