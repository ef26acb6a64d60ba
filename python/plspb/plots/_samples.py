"""The samples on their balances."""

from typing import Any

import numpy as np
import pandas as pd

from plspb._support.arrays import Floats
from plspb.plots._canvas import (
    Axes,
    canvas,
    canvas_of_rows,
    colorbar,
    despine,
    legend,
    literal,
    max_letters,
)
from plspb.plots._colours import DENOMINATOR, INK, NUMERATOR, SERIES, series_style
from plspb.plots._inputs import classes_of, codes_of, column_for, finite, is_classes, position_of
from plspb.plots._names import short, shorten, tick_labels

_GOLDEN = (5**0.5 - 1) / 2


def balance_values(values: Any, y: Any, *, balance: int | str = 0, ax: Axes | None = None) -> Axes:
    """One balance's values against the response: a scatter, or points and a box for each class.

    Parameters
    ----------
    values : table of shape (n_samples, n_balances), or one column
        What an estimator's ``transform`` gives. A DataFrame's columns name the balances.
    y : array of shape (n_samples,)
        Numbers, or classes as text, booleans or a Categorical.
    balance : int or str, default 0
        Its position or name.
    ax : Axes, optional
    """
    table = _as_values(values)
    column = table.iloc[:, position_of(balance, list(table.columns))]
    response, x = _as_response(y, table, values), column.to_numpy()
    if is_classes(response):
        ax = _draw_classes(ax, x, response)
    else:
        ax = canvas(ax, 5.2, 3.9)
        ax.scatter(x, response, color=SERIES[0], **dots(len(x)))
    ax.set_xlabel(literal(short(column.name, 40)))
    ax.set_ylabel(literal(response_title(response, 30)))
    _point_to_sides(ax)
    despine(ax)
    return ax


def samples(
    values: Any, y: Any = None, *, balances: tuple[Any, Any] = (0, 1), ax: Axes | None = None
) -> Axes:
    """The samples on two balances, coloured by the response.

    Parameters
    ----------
    values : table of shape (n_samples, n_balances)
        What an estimator's ``transform`` gives. A DataFrame's columns name the balances.
    y : array of shape (n_samples,), optional
        Numbers, or classes as text, booleans or a Categorical.
    balances : pair of positions or names, default (0, 1)
    ax : Axes, optional
    """
    table = _as_values(values)
    if table.shape[1] < 2:
        raise ValueError("values holds 1 balance, and this plot needs 2. Use balance_values.")
    if not isinstance(balances, tuple | list) or len(balances) != 2:
        raise ValueError(f"balances must be a pair of positions or names, not {balances!r}.")
    pair = table.iloc[:, [position_of(balance, list(table.columns)) for balance in balances]]
    response = None if y is None else _as_response(y, table, values)
    ax = canvas(ax, 5.8, 4.2)
    across, up = pair.to_numpy().T
    if response is None:
        ax.scatter(across, up, color=SERIES[0], **dots(len(up)))
    elif is_classes(response):
        _scatter_classes(ax, across, up, response)
    else:
        cloud = ax.scatter(across, up, c=response.to_numpy(float), cmap="viridis", **dots(len(up)))
        colorbar(ax, cloud, literal(response_title(response, 40)))
    ax.set_xlabel(literal(short(pair.columns[0], 30)))
    ax.set_ylabel(literal(short(pair.columns[1], 30)))
    despine(ax)
    return ax


def dots(n: int) -> dict[str, Any]:
    """The style of points: smaller and fainter where there are many."""
    many = n > 500
    return {"s": 8 if many else 24, "alpha": 0.5 if many else 0.85, "linewidths": 0}


def jitter(n: int) -> Floats:
    """From −½ to ½. The golden ratio spreads them evenly, and needs no random numbers."""
    return np.asarray((0.5 + _GOLDEN * np.arange(n)) % 1 - 0.5)


def _as_values(values: Any) -> pd.DataFrame:
    numbers = finite(values, "values")
    if numbers.ndim not in (1, 2) or not numbers.size:
        raise ValueError(f"values must be samples × balances, but has shape {numbers.shape}.")
    numbers = numbers.reshape(len(numbers), -1)
    if isinstance(values, pd.Series):
        values = values.to_frame("Balance" if values.name is None else values.name)
    if isinstance(values, pd.DataFrame):
        return pd.DataFrame(numbers, values.index, values.columns)
    names = [f"PB{i + 1}" for i in range(numbers.shape[1])]
    return pd.DataFrame(numbers, columns=names if np.ndim(values) == 2 else ["Balance"])


def _as_response(y: Any, table: pd.DataFrame, values: Any) -> pd.Series:
    labelled = isinstance(values, pd.DataFrame | pd.Series)
    response = column_for(y, "y", table if labelled else table.to_numpy())
    if not is_classes(response):
        finite(response, "y")
    return response


def response_title(response: pd.Series, width: int) -> str:
    unnamed = "Class" if is_classes(response) else "Response"
    return short(unnamed if response.name is None else response.name, width)


def _draw_classes(ax: Axes | None, x: Floats, response: pd.Series) -> Axes:
    classes = classes_of(response)
    codes = codes_of(response, classes)
    ax, _ = canvas_of_rows(ax, len(classes), width=5.8, pitch=0.7 if len(classes) < 7 else 0.35)
    for i in range(len(classes)):
        own = x[codes == i]
        ax.scatter(own, i + 0.5 * jitter(len(own)), **series_style(i), **dots(len(x)))
        low, median, high = np.quantile(own, [0.25, 0.5, 0.75])
        ax.barh(i, high - low, 0.66, low, fill=False, edgecolor=INK, linewidth=0.8)
        ax.vlines(median, i - 0.33, i + 0.33, color=INK, linewidth=2)
    ax.use_sticky_edges = False
    ax.set_yticks(range(len(classes)), tick_labels(ax, classes, 0.4), fontsize="small")
    ax.set_ylim(-0.6, len(classes) - 0.4)
    return ax


def _scatter_classes(ax: Axes, across: Floats, up: Floats, response: pd.Series) -> None:
    classes = classes_of(response)
    codes, width = codes_of(response, classes), max_letters(ax, 0.35)
    entries = [
        (ax.scatter(across[codes == i], up[codes == i], **series_style(i), **dots(len(up))), name)
        for i, name in enumerate(shorten(classes, width))
    ]
    legend(ax, entries, response_title(response, width))


def _point_to_sides(ax: Axes) -> None:
    """Mark under the axis label the directions of the numerator and the denominator."""
    style: dict[str, Any] = {"xycoords": ax.xaxis.label, "textcoords": "offset points"}
    style |= {"va": "top", "size": "small", "annotation_clip": False}
    ax.annotate("← denominator", (0.5, 0), (-5, -2), ha="right", color=DENOMINATOR, **style)
    ax.annotate("numerator →", (0.5, 0), (5, -2), ha="left", color=NUMERATOR, **style)
