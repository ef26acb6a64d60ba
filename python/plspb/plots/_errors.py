"""Error against size."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from plspb._support.messages import listing, quote
from plspb.plots._canvas import Axes, canvas, despine, legend, literal, max_letters
from plspb.plots._colours import GREY, series_style
from plspb.plots._inputs import check_frame, finite
from plspb.plots._names import shorten

# These methods keep their colours from one figure to the next.
_KNOWN = ("pls-pb", "pca-pb", "pls", "selbal-native", "pls-pb-deflated", "selbal", "pls-pb-short")
_MOST_MARKERS = 25


def error_curves(
    errors: pd.DataFrame,
    *,
    chosen: int | Mapping[Any, int] | None = None,
    label: str = "RMSEP",
    ax: Axes | None = None,
) -> Axes:
    """Cross-validated error against size, with a band of one spread, and the baseline.

    Parameters
    ----------
    errors : DataFrame
        ``size``, ``error``, ``spread`` and, for several methods, ``method``: a model's
        ``cv_results_`` or a study's ``errors``. Size 0 is the baseline. A method whose
        only other size is 1, such as selbal, is a level line.
    chosen : int or mapping of method to size, optional
        The size to mark with a ring.
    label : str, default "RMSEP"
        The name of the error. A classifier's is "Misclassification rate".
    ax : Axes, optional
    """
    curves = _curves(errors)
    marks = _marks(chosen, curves)
    ax = canvas(ax, 6.4, 3.7)
    largest = max(int(curve.index.max()) for curve in curves.values())
    ax.set_xlim(1 - (margin := max(0.5, largest / 40)), largest + margin)
    styles, entries = _styles(list(curves)), []
    names = dict(zip(curves, shorten(curves, max_letters(ax, 0.35)), strict=True))
    for method, curve in curves.items():
        entries.append((_draw_curve(ax, curve.loc[1:], styles[method], method), names[method]))
    entries += _draw_baselines(ax, curves, names)
    rings = [_draw_ring(ax, curves[m], size, styles[m]["color"]) for m, size in marks.items()]
    if rings:
        entries.append((_ring_handle(), "chosen size"))
    legend(ax, entries)
    _label_axes(ax, label, largest, components="pls" in curves)
    return ax


def _curves(errors: pd.DataFrame) -> dict[Any, pd.DataFrame]:
    columns = ["size", "error", "spread"]
    check_frame(errors, "errors", "a model's cv_results_ or a comparison's errors", columns)
    finite(errors[columns], "errors")
    table = errors if "method" in errors.columns else errors.assign(method="model")
    curves = {}
    for method, rows in table.groupby("method", sort=False, observed=True, dropna=False):
        if rows["size"].duplicated().any() or rows["size"].max() < 1:
            raise ValueError(
                f"errors must give {quote(method)} at least one size from 1, and each size once; "
                f"it has {listing(rows['size'])}."
            )
        curves[method] = rows.set_index("size").sort_index()
    return curves


def _marks(chosen: Any, curves: Mapping[Any, pd.DataFrame]) -> dict[Any, int]:
    if chosen is None:
        return {}
    marks = dict(chosen) if hasattr(chosen, "items") else dict.fromkeys(curves, chosen)
    for method, size in marks.items():
        if method not in curves:
            raise ValueError(f"chosen names {quote(method)}; the methods are {listing(curves)}.")
        if size not in (sizes := curves[method].loc[1:].index.tolist()):
            raise ValueError(
                f"chosen is {quote(size)} for {quote(method)}, whose sizes are {listing(sizes)}."
            )
    return marks


def _styles(methods: list[Any]) -> dict[Any, dict[str, Any]]:
    places = {method: _KNOWN.index(method) for method in methods if method in _KNOWN}
    free = (i for i in range(len(methods) + len(_KNOWN)) if i not in places.values())
    return {m: series_style(places[m] if m in places else next(free)) for m in methods}


def _draw_curve(ax: Axes, curve: pd.DataFrame, style: dict[str, Any], method: Any) -> Any:
    sizes = curve.index.to_numpy()
    error, spread = curve[["error", "spread"]].to_numpy(float).T
    if sizes.tolist() == [1]:
        sizes, error, spread = np.array(ax.get_xlim()), error.repeat(2), spread.repeat(2)
        style = style | {"marker": "", "linestyle": "-."}
    ax.fill_between(sizes, error - spread, error + spread, color=style["color"], alpha=0.15, lw=0)
    every = -(-len(sizes) // _MOST_MARKERS)
    return ax.plot(sizes, error, ms=3.5, markevery=every, label=literal(method), **style)[0]


def _draw_baselines(
    ax: Axes, curves: Mapping[Any, pd.DataFrame], names: Mapping[Any, str]
) -> list[tuple[Any, str]]:
    """One line, unless the methods were measured against different baselines."""
    levels = {m: float(curve.loc[0, "error"]) for m, curve in curves.items() if 0 in curve.index}
    lines = {f"baseline, {names[method]}": level for method, level in levels.items()}
    if levels and np.allclose(list(levels.values()), first := next(iter(levels.values())), atol=0):
        lines = {"baseline": first}
    line = partial(ax.plot, ax.get_xlim(), color=GREY, label="baseline")
    return [
        (line([level] * 2, ls=(0, (1 + i, 2)))[0], name)
        for i, (name, level) in enumerate(lines.items())
    ]


def _draw_ring(ax: Axes, curve: pd.DataFrame, size: int, colour: str) -> Any:
    ax.axvline(size, color=colour, linestyle="--", linewidth=0.8, alpha=0.7, zorder=1)
    error = curve.loc[size, "error"]
    return ax.plot(size, error, "o", ms=10, mfc="none", mew=1.5, color=colour, label="chosen")


def _ring_handle() -> Any:
    from matplotlib.lines import Line2D

    return Line2D([], [], linestyle="", marker="o", ms=9, mfc="none", mew=1.5, color=GREY)


def _label_axes(ax: Axes, label: str, largest: int, components: bool) -> None:
    from matplotlib.ticker import MaxNLocator

    locator = MaxNLocator(6, integer=True, steps=[1, 2, 5, 10])
    ticks = [t for t in locator.tick_values(0, largest) if max(1, largest / 12) < t <= largest]
    ax.set_xticks([1, *ticks])
    ax.set_xlabel("Number of balances" + (" or PLS components" if components else ""))
    ax.set_ylabel(literal(label))
    despine(ax)
