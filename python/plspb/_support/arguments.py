"""Checks of the options that users set."""

from __future__ import annotations

from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

import numpy as np

from plspb._support.messages import listing, quote


def is_whole(value: Any, least: int) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= least


def check_choice(name: str, value: Any, choices: Collection[Any]) -> None:
    if not any(isinstance(value, str | bool | np.bool_) and value == c for c in choices):
        raise ValueError(f"{name} must be one of {listing(choices, 10)}, not {quote(value)}.")


def check_whole(name: str, value: Any, least: int, *others: str | None) -> None:
    """A whole number from ``least``, or one of ``others``."""
    if not (is_whole(value, least) or (isinstance(value, str | None) and value in others)):
        alternatives = "".join(f" or {other!r}" for other in others)
        raise ValueError(
            f"{name} must be a whole number of at least {least}{alternatives}, not {quote(value)}."
        )


def check_share(name: str, value: Any) -> None:
    if not (isinstance(value, Real) and 0 <= float(value) <= 1):
        raise ValueError(f"{name} must be a share from 0 to 1 (0.1 for 10%), not {quote(value)}.")


def check_positive(name: str, value: Any) -> None:
    if not (isinstance(value, Real) and 0 < float(value) < np.inf):
        raise ValueError(f"{name} must be a positive number, not {quote(value)}.")
