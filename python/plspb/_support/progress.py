"""One progress bar for a whole job. Each step of the job fills a share of it."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from tqdm import tqdm

_SECONDS_BEFORE_BAR = 2.0
_FORMAT = "{desc} {percentage:3.0f}%|{bar}| {elapsed} so far, about {remaining} left"


class _Span(NamedTuple):
    """The stretch of the bar that the work in hand may fill. A hidden job has no bar."""

    bar: Any
    start: float = 0.0
    end: float = 1.0

    def reach(self, position: float) -> None:
        if self.bar is not None:
            self.bar.update(max(0.0, min(position, self.end) - self.bar.n))

    @property
    def position(self) -> float:
        return self.start if self.bar is None else float(self.bar.n)


_span: ContextVar[_Span | None] = ContextVar("progress", default=None)


@contextmanager
def showing_progress(show: bool | None) -> Iterator[None]:
    """Begin a job. None leaves it to an enclosing job, or to whether a person watches."""
    if _span.get() is not None and show is not False:
        yield
    elif not (_is_watched() if show is None else show):
        with _within(_Span(None)):  # even a hidden bar would take a lock, which forks share
            yield
    else:
        settings = {"bar_format": _FORMAT, "smoothing": 0, "miniters": 0, "leave": False}
        with tqdm(total=1, delay=_SECONDS_BEFORE_BAR, **settings) as bar, _within(_Span(bar)):
            yield


@contextmanager
def step(share: float) -> Iterator[None]:
    """Work that takes about this share of the enclosing step or job."""
    with showing_progress(None):
        outer = _span.get() or _Span(None)
        start = outer.position
        own = _Span(outer.bar, start, min(outer.end, start + share * (outer.end - outer.start)))
        with _within(own):
            yield
        own.reach(own.end)


@contextmanager
def counting(n_tasks: int, label: str) -> Iterator[Callable[[int], None]]:
    """Tasks that fill what is left of the step. Gives what to call with the number done."""
    with showing_progress(None):
        span = _span.get() or _Span(None)
        start = span.position
        if span.bar is not None:
            span.bar.set_description_str(label, refresh=False)
        yield lambda n_done: span.reach(start + (span.end - start) * n_done / n_tasks)


@contextmanager
def _within(span: _Span) -> Iterator[None]:
    token = _span.set(span)
    try:
        yield
    finally:
        _span.reset(token)


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or bool(getattr(sys.stderr, "isatty", bool)())
