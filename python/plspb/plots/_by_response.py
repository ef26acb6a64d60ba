"""The markers' own values against the response, and a balance over time."""

from typing import Any

import numpy as np
import pandas as pd

from plspb._support.arguments import check_whole
from plspb._support.arrays import Floats
from plspb.plots._canvas import (
    Axes,
    canvas,
    canvas_of_rows,
    despine,
    legend,
    literal,
    max_letters,
)
from plspb.plots._colours import FAINT, INK, series_style
from plspb.plots._inputs import (
    check_frame,
    classes_of,
    codes_of,
    column_for,
    finite,
    in_classes,
)
from plspb.plots._names import short, shorten, tick_labels
from plspb.plots._samples import jitter, response_title

_TIME_BINS = 8


def marker_values(
    values: pd.DataFrame, observed: Any, *, max_parts: int = 8, ax: Axes | None = None
) -> Axes:
    """The strongest markers' values in each class, or in each third of a numeric response.

    Parameters
    ----------
    values : DataFrame, samples × markers
    observed : array of shape (n_samples,)
        Both as `plspb.find_markers` gives them.
    max_parts : int, default 8
    ax : Axes, optional
    """
    check_frame(values, "values", "find_markers(...).values")
    check_whole("max_parts", max_parts, 1)
    response = in_classes(column_for(observed, "observed", values))
    classes = classes_of(response)
    codes, height = codes_of(response, classes), 0.8 / len(classes)
    wanted = min(max_parts, values.shape[1])
    ax, n_rows = canvas_of_rows(ax, wanted, pitch=0.12 + 0.17 * len(classes))
    table = values.iloc[:, :n_rows] - values.iloc[:, :n_rows].median()
    entries = []
    for i, name in enumerate(shorten(classes, max_letters(ax, 0.3))):
        own, middles = table[codes == i], np.arange(n_rows) - 0.4 + height * (i + 0.5)
        rows = middles + 0.7 * height * jitter(len(own))[:, None]
        size = 4 if len(table) > 300 else 9
        style: dict[str, Any] = series_style(i) | {"s": size, "alpha": 0.6, "linewidths": 0}
        entries.append((ax.scatter(own.to_numpy().ravel(), rows.ravel(), **style), name))
        ax.vlines(
            own.median(), middles - height / 2, middles + height / 2, color=INK, linewidth=1.8
        )
    ax.set_yticks(range(n_rows), tick_labels(ax, table.columns), fontsize="small")
    ax.set_ylim(n_rows - 0.5, -0.5)
    ax.set_xlabel("log2 amount, relative to the reference and to the median")
    ax.tick_params(axis="y", length=0)
    despine(ax)
    legend(ax, entries, response_title(response, 24))
    return ax


def trajectories(
    values: Any, times: Any, y: Any, groups: Any, *, window: Any = None, ax: Axes | None = None
) -> Axes:
    """A balance over time: a thin line for each subject, and a thick one for each class's mean.

    Parameters
    ----------
    values : array of shape (n_samples,)
        The balance in each sample: a column of ``model.transform_samples(X)``.
    times, y, groups : arrays of shape (n_samples,)
        Each sample's time, response and subject. A numeric response is cut into thirds.
    window : (start, end), optional
        Shaded. A model has it as ``window_``.
    ax : Axes, optional
    """
    balance = column_for(values, "values")
    named = {"times": times, "y": y, "groups": groups}
    time, response, subject = (column_for(own, name, values) for name, own in named.items())
    response, x, up = in_classes(response), finite(time, "times"), finite(balance, "values")
    classes, subjects = classes_of(response), pd.factorize(subject)[0]
    codes, entries = codes_of(response, classes), list[tuple[Any, str]]()
    ax = canvas(ax, 6.6, 4.0)
    alpha = float(np.clip(8 / (subjects.max() + 1), 0.07, 0.4))
    for i, name in enumerate(shorten(classes, max_letters(ax, 0.3))):
        own, style = np.flatnonzero(codes == i), series_style(i)
        own = own[np.lexsort((x[own], subjects[own]))]
        breaks = np.flatnonzero(np.diff(subjects[own])) + 1
        thin = (np.insert(column[own], breaks, np.nan) for column in (x, up))
        ax.plot(*thin, color=style["color"], linewidth=0.7, alpha=alpha, marker=".", markersize=2)
        (line,) = ax.plot(*binned_means(x, up, own), linewidth=2.2, zorder=3, **style)
        entries.append((line, name))
    if window is not None:
        shade = ax.axvspan(*window, color=FAINT, alpha=0.25, linewidth=0, zorder=0)
        entries.append((shade, "window"))
    ax.set_xlabel(literal(short("Time" if time.name is None else time.name, 40)))
    ax.set_ylabel(literal(short("Balance" if balance.name is None else balance.name, 40)))
    despine(ax)
    legend(ax, entries, response_title(response, 24))
    return ax


def binned_means(x: Floats, up: Floats, rows: Any) -> tuple[Floats, Floats]:
    """Of some rows, in spans of time that hold like numbers of all samples."""
    bins = np.quantile(x, np.linspace(0, 1, _TIME_BINS + 1)[1:-1]).searchsorted(x[rows])
    means = pd.DataFrame({"x": x[rows], "up": up[rows]}).groupby(bins).mean()
    return means["x"].to_numpy(), means["up"].to_numpy()
