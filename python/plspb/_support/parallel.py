"""Many fits through joblib, with a progress bar."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from contextvars import ContextVar
from itertools import takewhile
from typing import Any, TypeVar

from joblib import Parallel, delayed
from tqdm import tqdm

from plspb._support.messages import collecting_notes, notify
from plspb._support.threads import one_thread

Result = TypeVar("Result")

_progress: ContextVar[bool | None] = ContextVar("progress", default=None)
_SECONDS_BEFORE_BAR = 2.0


@contextmanager
def showing_progress(show: bool | None) -> Iterator[None]:
    """Show or hide progress bars. None leaves it to the caller, or to whether a person watches."""
    token = _progress.set(_progress.get() if show is None else show)
    try:
        yield
    finally:
        _progress.reset(token)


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
    A note that tasks raise reaches the caller once, from any worker.
    ``until`` sees the results so far, in order, and ends the list where it first holds.
    """
    enough = False
    # Tasks that have begun are left to finish: to cancel them, joblib would kill its workers.
    wanted = takewhile(lambda _: not enough, tasks)
    calls = (delayed(_run_alone)(function, task, *shared) for task in wanted)
    bar = tqdm(
        total=len(tasks), desc=label, leave=False, delay=_SECONDS_BEFORE_BAR, disable=not _watched()
    )
    results = []
    notes: dict[str, None] = {}
    # The limit is also set out here, as threads would race to restore it.
    with bar, one_thread(), closing(_start(calls, n_jobs)) as finished:
        for result, noted in finished:
            if not enough:
                results.append(result)
                notes |= dict.fromkeys(noted)
                enough = bool(until and until(results))
                bar.update()
    notify(notes)
    return results


def _start(calls: Iterator[Any], n_jobs: int | None) -> Any:
    try:
        parallel = Parallel(n_jobs=n_jobs, return_as="generator")
    except ValueError:  # a backend that cannot stream its results
        return (result for result in Parallel(n_jobs=n_jobs)(calls))
    return parallel(calls)


def _run_alone(function: Callable[..., Result], *arguments: Any) -> tuple[Result, list[str]]:
    """One BLAS thread: no oversubscription, and the same rounding for any ``n_jobs``."""
    with one_thread(), showing_progress(False), collecting_notes() as notes:
        return function(*arguments), notes


def _watched() -> bool:
    show = _progress.get()
    if show is not None:
        return show
    return "ipykernel" in sys.modules or bool(getattr(sys.stderr, "isatty", bool)())
