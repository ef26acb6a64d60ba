"""Why a robust fit set samples aside."""

import numpy as np
import pandas as pd

from plspb._support.deviations import FAR, MISFIT
from plspb.plots._canvas import Axes, canvas, despine, footnote, legend, literal
from plspb.plots._colours import FAINT, GREY, SERIES
from plspb.plots._inputs import check_frame, finite
from plspb.plots._names import shorten
from plspb.plots._samples import dots

_MOST_NAMES = 12
# Beyond this many deviations an axis turns logarithmic, so that an extreme sample hides no other.
_LINEAR = 5


def outliers(scores: pd.DataFrame, *, ax: Axes | None = None) -> Axes:
    """Each sample's distance from the bulk against its residual, both in robust deviations.

    To the right, a composition is unusual. Above or below, a response does not fit its
    composition. Samples that were set aside are named where there is room.

    Parameters
    ----------
    scores : DataFrame
        ``outlier_scores_`` of a fit with ``robust=True``.
    ax : Axes, optional
    """
    check_frame(scores, "scores", "outlier_scores_", ["distance", "residual", "set_aside"])
    x, y = finite(scores[["distance", "residual"]], "scores").T
    aside = scores["set_aside"].to_numpy(dtype=bool)
    ax = canvas(ax, 6.2, 4.2)
    kept = ax.scatter(x[~aside], y[~aside], color=SERIES[0], **dots(len(x)))
    left = ax.scatter(x[aside], y[aside], color=SERIES[3], marker="X", s=40, linewidths=0)
    limit = ax.axvline(FAR, color=FAINT, linestyle="--", linewidth=1, zorder=0)
    for level in (-MISFIT, MISFIT):
        ax.axhline(level, color=FAINT, linestyle="--", linewidth=1, zorder=0)
    for values, axis, scale in ((x, ax.xaxis, ax.set_xscale), (y, ax.yaxis, ax.set_yscale)):
        if np.abs(values).max() > 4 * _LINEAR:
            scale("symlog", linthresh=_LINEAR, linscale=1.5)
            ticks = np.append(MISFIT, 10.0 ** np.arange(1, np.log10(np.abs(values).max())))
            ticks = np.concatenate((-ticks[::-1], [0], ticks))
            ticks = ticks[(ticks >= min(values.min(), -MISFIT)) & (ticks <= max(values.max(), FAR))]
            axis.set_ticks(ticks, [f"{tick:g}".replace("-", "−") for tick in ticks])
            axis.set_ticks([], minor=True)
    ax.margins(0.12, 0.08)
    ax.autoscale_view()
    entries = (kept, f"kept ({(~aside).sum():,})"), (left, f"set aside ({aside.sum():,})")
    legend(ax, [*entries, (limit, "limits")])
    ax.set_xlabel("Distance from the typical composition (robust deviations)")
    ax.set_ylabel("Residual (robust deviations)")
    if unnamed := _name(ax, scores[aside]):
        footnote(ax, [f"Not named for lack of room: {unnamed:,}."])
    despine(ax)
    return ax


def _name(ax: Axes, aside: pd.DataFrame) -> int:
    """Name the furthest samples, each clear of the names before it. Returns how many are left."""
    places = aside[["distance", "residual"]].to_numpy()
    on_axes = (ax.transScale + ax.transLimits).transform(places)
    names, named = shorten(list(aside.index), 14), list[int]()
    for i in np.argsort(-np.abs(places).max(axis=1, initial=0)):
        crowded = (np.abs(on_axes[named] - on_axes[i]) < (0.02 * len(names[i]) + 0.03, 0.05)).all(1)
        if len(named) < _MOST_NAMES and not crowded.any():
            named.append(i)
            style = {"textcoords": "offset points", "size": "x-small", "color": GREY}
            ax.annotate(literal(names[i]), places[i], (0, 5), ha="center", **style)  # type: ignore[arg-type]
    return len(aside) - len(named)
