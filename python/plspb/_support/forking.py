"""Workers that are forks of this process, and so have its libraries and its table already.

joblib's workers each import scikit-learn first, which takes a quarter of a small report's time.
Only a program of our own may fork: a notebook or R has threads that a fork would lack.
"""

import multiprocessing
import os
import signal
import threading
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from typing import Any

_job: Callable[[Any], Any]  # in a worker


def in_forks(job: Callable[[Any], Any], tasks: Iterator[Any], n: int) -> Generator[Any, None, None]:
    """``map(job, tasks)`` on ``n`` workers, which take tasks only a few ahead of the results."""
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(n, multiprocessing.get_context("fork"), _begin, (job,)) as pool:
        try:
            with warnings.catch_warnings():  # BLAS has threads, and restarts them in a fork
                warnings.filterwarnings("ignore", ".*multi-threaded", DeprecationWarning)
                waiting = deque(pool.submit(_run, task) for task in islice(tasks, 2 * n))
            while waiting:
                yield waiting.popleft().result()
                waiting.extend(pool.submit(_run, task) for task in islice(tasks, 1))
        except BaseException:  # or an error or an interrupt would wait for the tasks in hand
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            raise


def _begin(job: Callable[[Any], Any]) -> None:
    global _job
    _job = job
    for ending in signal.SIGINT, signal.SIGHUP:  # a terminal sends these to all; the parent answers
        signal.signal(ending, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


def _run(task: Any) -> Any:
    return _job(task)
