"""What worker processes need when R, not Python, is the main program."""

from __future__ import annotations

import multiprocessing.util
import os
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager

from joblib.externals.loky import reusable_executor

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


def stop() -> None:
    """End idle workers."""
    if executor := reusable_executor._executor:
        getattr(executor, "terminate", executor.shutdown)(kill_workers=True)


def leave() -> None:
    """R quits without Python's exit handlers, which would end the workers and free their locks."""
    if reusable_executor._executor:
        stop()
        vars(multiprocessing.util)["_run_finalizers"](0)
