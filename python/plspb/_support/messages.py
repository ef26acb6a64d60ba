"""Wording shared by errors, notices and summaries."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

import numpy as np


class PLSPBWarning(UserWarning):
    """Something was done to the data or the design that the user should know of."""


class TooFewSamplesError(ValueError):
    """The samples, groups or members of a class are too few for what was asked."""


_collected: ContextVar[list[str] | None] = ContextVar("notes", default=None)


@contextmanager
def collecting_notes() -> Iterator[list[str]]:
    """Gather notes in a list in place of raising them. Safe in threads, unlike catch_warnings."""
    notes: list[str] = []
    token = _collected.set(notes)
    try:
        yield notes
    finally:
        _collected.reset(token)


def notify(notes: Iterable[str]) -> None:
    """Raise each note as a warning that points at the caller's own line."""
    if (collected := _collected.get()) is not None:
        collected.extend(notes)
        return
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("plspb", "sklearn"):
        frame, level = frame.f_back, level + 1
    for note in notes:
        warnings.warn(note, PLSPBWarning, stacklevel=level)


def quote(name: object) -> str:
    """A name or a value as the user would type it."""
    return repr(name.item() if isinstance(name, np.generic) else name)


def listing(names: Iterable[object], most: int = 5) -> str:
    """The first few names, and how many more there are."""
    every = list(names)
    shown = ", ".join(map(quote, every[:most]))
    return shown if len(every) <= most else f"{shown} and {len(every) - most:,} more"


def count(number: int, noun: str) -> str:
    """``1 part``, ``2 parts``, ``3 classes``."""
    plural = f"{noun}es" if noun.endswith("s") else f"{noun}s"
    return f"{number:,} {noun if number == 1 else plural}"
