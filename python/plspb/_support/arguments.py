"""Checks of the options that users set."""

from collections.abc import Collection
from dataclasses import fields
from numbers import Integral, Real
from typing import Any, NoReturn, TypeVar

import numpy as np

from plspb._support.messages import quote
from plspb._support.wording import Message, literal, option

Options = TypeVar("Options")


def options_from(kind: type[Options], estimator: object, **given: Any) -> Options:
    """The dataclass ``kind``, with each field that the estimator has an option for."""
    names = [field.name for field in fields(kind)]  # type: ignore[arg-type]
    return kind(**{n: getattr(estimator, n) for n in names if hasattr(estimator, n)} | given)


def is_whole(value: Any, least: int) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= least


def check_choice(name: str, value: Any, choices: Collection[Any]) -> None:
    if not any(isinstance(value, str | bool | np.bool_) and value == c for c in choices):
        first, *others = map(_typed, choices)
        _refuse(name, Message("one of ", first, *(", " + other for other in others)), value)


def check_whole(name: str, value: Any, least: int, *others: str | None) -> None:
    """A whole number from ``least``, or one of ``others``."""
    if not (is_whole(value, least) or (isinstance(value, str | None) and value in others)):
        alternatives = (" or " + _typed(other) for other in others)
        _refuse(name, Message(f"a whole number of at least {least}", *alternatives), value)


def check_share(name: str, value: Any) -> None:
    if not (isinstance(value, Real) and 0 <= float(value) <= 1):
        _refuse(name, "a share from 0 to 1 (0.1 for 10%)", value)


def check_positive(name: str, value: Any, where: str = "") -> None:
    if not (isinstance(value, Real) and 0 < float(value) < np.inf):
        _refuse(name, f"a positive number{where}", value)


def _refuse(name: str, wanted: str, value: Any) -> NoReturn:
    raise ValueError(option(name) + " must be " + wanted + ", not " + _typed(value) + ".")


def _typed(value: Any) -> str:
    return literal(value) if isinstance(value, bool | float | None) else quote(value)
