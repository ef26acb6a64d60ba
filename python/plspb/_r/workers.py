"""What worker processes need when R, not Python, is the main program."""

import multiprocessing.util
import os
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager

from joblib.externals import loky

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


def stop() -> bool:
    """End idle workers, if there are any and this loky lets us find them."""
    if executor := getattr(getattr(loky, "reusable_executor", None), "_executor", None):
        getattr(executor, "terminate", executor.shutdown)(kill_workers=True)
    return bool(executor)


def leave() -> None:
    """R quits without Python's exit handlers, which would end the workers and free their locks."""
    if stop() and (finalize := getattr(multiprocessing.util, "_run_finalizers", None)):
        finalize(0)
