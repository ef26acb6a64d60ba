"""The response, as numbers or as class codes."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from plspb._support.arguments import check_choice
from plspb._support.arrays import Floats
from plspb._support.columns import as_numbers, encode, is_numeric
from plspb._support.frames import sorted_levels
from plspb._support.messages import count, listing, quote

TASKS = ("auto", "regression", "classification")


def infer_task(column: pd.Series, task: str = "auto") -> str:
    """Text, categories, booleans and 0/1 are classes. All other numbers are measurements."""
    check_choice("task", task, TASKS)
    if task != "auto":
        return task
    if is_numeric(column) and not (column.values[0] in (0, 1) and column.isin((0, 1)).all()):
        return "regression"
    return "classification"


def is_bare_measurement(y: Any, n_samples: int) -> bool:
    """Whether ``y`` is fit for regression as it is, and no message will need its labels."""
    bare = type(y) is np.ndarray and y.shape == (n_samples,) and y.dtype == float
    return bare and y.item(0) not in (0, 1) and _varies(y)


def read_numbers(column: pd.Series) -> Floats:
    y = as_numbers(column, "The response", "Correct it, or use classification for classes.")
    if not _varies(y):
        raise ValueError(
            f"The response is constant ({y[0]:g} in every sample), so there is nothing to "
            "explain. Check that it is the right column."
        )
    return y


def read_classes(column: pd.Series, order: Any = None) -> tuple[Floats, NDArray[Any]]:
    """Each sample's class code, and the classes: sorted, unless their ``order`` is given."""
    if column.dtype.kind == "f":
        _refuse_measurements(as_numbers(column, "The response", "Correct it."))
    levels = sorted_levels(column)
    if len(levels) < 2:
        raise ValueError(
            f"The response has only one class, {quote(levels[0])}, so there is nothing to tell "
            "apart. Include samples of another class."
        )
    if order is not None:
        if sorted(map(str, order)) != sorted(map(str, levels)):
            raise ValueError(
                f"classes must list each class of the response once ({listing(levels)}), "
                f"but is {listing(order)}."
            )
        levels = sorted(levels, key=lambda level: [*map(str, order)].index(str(level)))
    return encode(column, levels, "The response").astype(float), label_array(levels)


def label_array(levels: list[Any]) -> NDArray[Any]:
    return np.asarray(pd.Series(levels).to_numpy())


def _varies(y: Floats) -> bool:
    """By more than rounding noise. False with a missing or an infinite value."""
    lowest, highest = float(y.min()), float(y.max())
    return highest - lowest > 1e-14 * max(highest, -lowest)


def _refuse_measurements(y: Floats) -> None:
    distinct = len(np.unique(y))
    if (y % 1).any() and distinct > max(2, len(y) // 4):
        raise ValueError(
            f"Unknown label type: the response is continuous, with {count(distinct, 'value')} in "
            f"{count(len(y), 'sample')}. Use regression, or cut it into classes."
        )
