"""Survival of samples with a low and a high predicted risk."""

from typing import Any

import numpy as np
import pandas as pd

from plspb._support.arrays import Floats
from plspb._support.events import read_events, survival_columns
from plspb._support.messages import count
from plspb.plots._canvas import Axes, canvas, despine, legend, literal, points
from plspb.plots._colours import GREY, series_style
from plspb.plots._inputs import column_for, finite
from plspb.plots._names import short

LEVELS = {
    2: ("Low", "High"),
    3: ("Low", "Middle", "High"),
    4: ("Lowest", "Low", "High", "Highest"),
}
_DASHES = ("-", "--", "-.", ":")


def kaplan_meier(observed: Any, risk: Any, *, n_curves: int = 3, ax: Axes | None = None) -> Axes:
    """Kaplan-Meier curves of samples cut into equal shares by risk, with the numbers at risk.

    Ticks mark censored times. Give held-out risks: a model's risks for its own training
    samples separate the curves even on noise.

    Parameters
    ----------
    observed : DataFrame with the columns ``time`` and ``event``, or scikit-survival's array
    risk : array of shape (n_samples,)
        Such as ``predicted`` of `plspb.nested_cv`. A Series is matched by its labels.
    n_curves : {2, 3, 4}, default 3
        Samples of equal risk stay together, which can leave fewer.
    ax : Axes, optional
    """
    if n_curves not in LEVELS:
        raise ValueError(f"n_curves must be 2, 3 or 4, not {n_curves!r}.")
    time, event = survival_columns(observed)
    times = column_for(time, "The time")
    y = read_events(times, column_for(event, "The event", time))
    risks = finite(column_for(risk, "risk", time), "risk")
    ax = canvas(ax, 6.4, 3.9 + 0.2 * n_curves)
    name = "time" if times.name is None else times.name
    ax.set(xlabel=literal("Time" if name == "time" else short(name, 40)), ylim=(0, 1.03))
    ax.set(ylabel="Share without the event", xlim=(0, 1.02 * y[:, 0].max() or 1))
    curves = by_risk(y, risks, n_curves)
    entries = [
        (_draw(ax, own, i), f"{LEVELS[n_curves][i]}: {count(int(own[:, 1].sum()), 'event')}")
        for i, own in curves.items()
    ]
    legend(ax, entries, "Predicted risk")
    _numbers_at_risk(ax, curves, LEVELS[n_curves])
    despine(ax)
    return ax


def by_risk(y: Floats, risks: Floats, n_curves: int) -> dict[int, Floats]:
    """The times and events of each share of the samples, from the lowest risks."""
    level = np.quantile(risks, np.arange(1, n_curves) / n_curves).searchsorted(risks)
    return {i: y[level == i] for i in np.unique(level).tolist()}


def estimate(y: Floats) -> tuple[Floats, Floats]:
    """Each distinct time, and the share that is still without the event after it."""
    table = pd.Series(y[:, 1]).groupby(y[:, 0]).agg(["sum", "size"])
    at_risk = table["size"].to_numpy()[::-1].cumsum()[::-1]
    return table.index.to_numpy(), np.cumprod(1 - table["sum"].to_numpy() / at_risk)


def _draw(ax: Axes, y: Floats, index: int) -> Any:
    times, survival = estimate(y)
    colour, censored = series_style(index)["color"], np.isin(times, y[y[:, 1] == 0, 0])
    (line,) = ax.step([0, *times], [1, *survival], where="post", color=colour, ls=_DASHES[index])
    ax.scatter(times[censored], survival[censored], marker="|", s=30, color=colour, linewidths=0.8)
    return line


def _numbers_at_risk(ax: Axes, curves: dict[int, Floats], names: tuple[str, ...]) -> None:
    ticks = [tick for tick in ax.get_xticks() if 0 <= tick <= ax.get_xlim()[1]]
    ax.set_xticks(ticks)

    def write(text: str, time: float, row: int, shift: float = 0, **style: Any) -> None:
        offset = (shift * points("small"), -(0.6 + 1.35 * row) * points("small"))
        under: Any = ("data", ax.xaxis.label)
        style |= {"va": "top", "size": "small", "annotation_clip": False}
        ax.annotate(text, (time, 0), offset, xycoords=under, textcoords="offset points", **style)

    write("Number at risk", 0, 0, -0.8, color=GREY)
    for row, (index, y) in enumerate(curves.items(), start=1):
        write(names[index], 0, row, -1.8, ha="right", color=series_style(index)["color"])
        for tick in ticks:
            write(f"{(y[:, 0] >= tick).sum():,}", tick, row, ha="center", gid="at-risk")
