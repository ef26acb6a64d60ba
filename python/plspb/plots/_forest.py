"""Estimates with their intervals: of markers, and of held-out cohorts."""

from typing import Any

import numpy as np
import pandas as pd

from plspb._support.arguments import check_whole
from plspb._support.messages import count
from plspb.plots._canvas import (
    Axes,
    canvas_of_rows,
    despine,
    footnote,
    legend,
    literal,
    max_letters,
)
from plspb.plots._colours import DENOMINATOR, GREY, INK, NUMERATOR, series_style
from plspb.plots._inputs import check_frame
from plspb.plots._names import measure_label, short, shorten, tick_labels

_MOST_WITHOUT_MARKERS = 10


def marker_effects(
    table: pd.DataFrame,
    *,
    by_cohort: pd.DataFrame | None = None,
    label: str = "log2 effect",
    max_parts: int = 25,
    ax: Axes | None = None,
) -> Axes:
    """The strongest markers' effects with their 95% intervals. Without markers, the nearest parts.

    Parameters
    ----------
    table : DataFrame, one row a part
        As `plspb.find_markers` gives it.
    by_cohort : DataFrame, parts × cohorts, optional
        Each cohort's own effect, drawn under the common one.
    label : str
        Of the axis.
    max_parts : int, default 25
        The most parts to show; fewer if ``ax`` is too low for them.
    ax : Axes, optional
    """
    check_frame(
        table, "table", "find_markers(...).table", ["effect", "low", "high", "p_value", "marker"]
    )
    check_whole("max_parts", max_parts, 1)
    n_markers, n_judged = int(table["marker"].sum()), int(table["p_value"].count())
    if not n_judged:
        raise ValueError("No part was tested, so there is no effect to draw.")
    wanted = min(max_parts, n_markers or min(_MOST_WITHOUT_MARKERS, n_judged))
    ax, n_rows = canvas_of_rows(ax, wanted, pitch=0.18 if by_cohort is None else 0.28)
    strongest = np.lexsort((-table["effect"].abs(), table["p_value"]))[:n_rows]
    places = strongest[np.argsort(-table["effect"].to_numpy()[strongest], kind="stable")]
    shown = table.iloc[places]
    colours = np.where(shown["marker"], np.where(shown["effect"] > 0, NUMERATOR, DENOMINATOR), GREY)
    names = tick_labels(ax, shown.index)
    if "class" in shown:
        names = [
            f"{n} ({literal(short(c, 14))})" for n, c in zip(names, shown["class"], strict=True)
        ]
    _draw_intervals(ax, shown["effect"], shown, colours, names)
    ax.axvline(0, color=INK, linewidth=0.8)
    if by_cohort is not None:
        _draw_cohorts(ax, by_cohort.iloc[places])
    ax.set_xlabel(literal(label[0].upper() + label[1:] if label[:3] != "log" else label))
    if not n_markers:
        footnote(ax, ["No part is a marker. These have the smallest p-values."])
    elif n_markers > n_rows:
        footnote(ax, [f"Not shown: {count(n_markers - n_rows, 'weaker marker')}."])
    return ax


def cohorts(by_cohort: pd.DataFrame, *, ax: Axes | None = None) -> Axes:
    """A forest plot: the model's score in each held-out cohort, with its 95% interval.

    Parameters
    ----------
    by_cohort : DataFrame, one row a cohort
        As `plspb.nested_cv` gives it.
    ax : Axes, optional
    """
    columns = ["n", "measure", "model", "low", "high", "baseline", "in_mean"]
    check_frame(by_cohort, "by_cohort", "nested_cv(...).by_cohort", columns)
    ax, _ = canvas_of_rows(ax, len(by_cohort), pitch=0.3)
    pairs = zip(tick_labels(ax, by_cohort.index), by_cohort["n"], strict=True)
    names, rows = [f"{name} (n = {n:,})" for name, n in pairs], np.arange(len(by_cohort))
    colours = np.where(by_cohort["in_mean"], INK, GREY)
    points = _draw_intervals(ax, by_cohort["model"], by_cohort, colours, names)
    baselines = ax.scatter(by_cohort["baseline"], rows, marker="|", s=120, color=DENOMINATOR)
    mean = by_cohort.loc[by_cohort["in_mean"], "model"].mean()
    line = ax.axvline(mean, color=NUMERATOR, linestyle="--", linewidth=1)
    legend(ax, [(points, "model"), (line, f"mean, {mean:.2f}"), (baselines, "baseline")])
    measure = measure_label(by_cohort["measure"].iloc[0])
    ax.set_xlabel(f"{measure} in the held-out cohort")
    if not by_cohort["in_mean"].all():
        footnote(ax, ["Cohorts in grey, or with no point, are too small or uniform for the mean."])
    return ax


def _draw_intervals(
    ax: Axes, centres: pd.Series, ends: pd.DataFrame, colours: Any, names: list[str]
) -> Any:
    rows = np.arange(len(names))
    ax.hlines(rows, ends["low"], ends["high"], colors=colours, linewidth=1.4)
    points = ax.scatter(centres, rows, c=colours, s=22, zorder=3)
    ax.set_yticks(rows, names, fontsize="small")
    ax.set_ylim(len(rows) - 0.3, -0.6)
    ax.tick_params(axis="y", length=0)
    despine(ax)
    return points


def _draw_cohorts(ax: Axes, effects: pd.DataFrame) -> None:
    rows, entries = np.arange(len(effects)) + 0.36, []
    for i, name in enumerate(shorten(effects.columns, max_letters(ax, 0.3))):
        own = effects.iloc[:, i]
        points = ax.scatter(own, rows, s=11, alpha=0.8, linewidths=0, **series_style(i))
        entries.append((points, name))
    legend(ax, entries, "cohort")
