"""Many fits through joblib."""

import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from contextvars import ContextVar
from itertools import takewhile
from typing import Any, TypeVar

from joblib import effective_n_jobs
from sklearn.utils.parallel import Parallel, delayed

from plspb._support.forking import in_forks
from plspb._support.messages import collecting_notes, notify
from plspb._support.progress import counting, showing_progress
from plspb._support.threads import one_thread

Result = TypeVar("Result")


_forking = ContextVar("forking", default=False)


@contextmanager
def forking() -> Iterator[None]:
    """Let workers be forks of this process, where that is safe: on Linux."""
    token = _forking.set(sys.platform == "linux")
    try:
        yield
    finally:
        _forking.reset(token)


def run_tasks(
    function: Callable[..., Result],
    tasks: Sequence[Any],
    *shared: Any,
    n_jobs: int | None,
    label: str,
    until: Callable[[list[Result]], bool] | None = None,
) -> list[Result]:
    """``[function(task, *shared) for task in tasks]``.

    joblib hands large arrays in ``shared`` to its workers once, not with each task.
    scikit-learn's configuration reaches them too.
    A note that tasks raise reaches the caller once, from any worker.
    ``until`` sees the results so far, in order, and ends the list where it first holds.
    """
    enough = False
    # Tasks that have begun are left to finish: to cancel them, joblib would kill its workers.
    wanted = takewhile(lambda _: not enough, tasks)
    started = _start(function, wanted, shared, n_jobs, len(tasks))
    results = []
    notes: dict[str, None] = {}
    # The limit is also set out here, as threads would race to restore it.
    with counting(len(tasks), label) as advance, one_thread(), closing(started) as finished:
        for result, noted in finished:
            if not enough:
                results.append(result)
                notes |= dict.fromkeys(noted)
                enough = bool(until and until(results))
                advance(len(results))
    notify(notes)
    return results


def _start(
    function: Callable[..., Any], tasks: Iterator[Any], shared: Any, n_jobs: int | None, most: int
) -> Generator[Any, None, None]:
    if _forking.get() and (n := min(effective_n_jobs(n_jobs), most)) > 1:
        yield from in_forks(lambda task: _run_alone(function, task, *shared), tasks, n)
        return
    try:
        parallel = Parallel(n_jobs=n_jobs, return_as="generator")
    except ValueError:  # a backend that cannot stream its results
        parallel = Parallel(n_jobs=n_jobs)
    yield from parallel(delayed(_run_alone)(function, task, *shared) for task in tasks)


def _run_alone(function: Callable[..., Result], *arguments: Any) -> tuple[Result, list[str]]:
    """One BLAS thread: no oversubscription, and the same rounding for any ``n_jobs``."""
    with one_thread(), showing_progress(False), collecting_notes() as notes:
        return function(*arguments), notes
