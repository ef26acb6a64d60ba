"""How often parts are chosen: over subsamples, and over simulated tables."""

from typing import Any

import numpy as np
import pandas as pd

from plspb._support.arguments import check_whole
from plspb._support.arrays import Bools, Floats
from plspb._support.messages import count
from plspb.plots._canvas import Axes, canvas, canvas_of_rows, despine, footnote, legend
from plspb.plots._colours import DENOMINATOR, FAINT, INK, NUMERATOR, SERIES, swatch
from plspb.plots._inputs import check_frame, positions_of, shares
from plspb.plots._names import name_columns, tick_labels

_ROW_HEIGHT = 1.3  # the distance between two methods' zero lines, in units of 100%


def stability(frequency: pd.DataFrame, *, max_parts: int = 30, ax: Axes | None = None) -> Axes:
    """How often the most stable parts are on each side of the first balance.

    Parameters
    ----------
    frequency : DataFrame, one row a part
        The shares ``numerator`` and ``denominator``, as `plspb.stability` gives them.
    max_parts : int, default 30
        The most parts to show; fewer if ``ax`` is too low for them.
    ax : Axes, optional
    """
    sides = ["numerator", "denominator"]
    check_frame(frequency, "frequency", "stability(...).frequency", sides)
    check_whole("max_parts", max_parts, 1)
    above, below = shares(frequency[sides], "frequency").T
    highest_share = np.maximum(above, below)
    ax, n_rows = canvas_of_rows(ax, min(max_parts, max(1, int((highest_share > 0).sum()))))
    ranked = _most_stable(highest_share, above >= below)
    shown, hidden = ranked[:n_rows], ranked[n_rows:]
    shown = shown[np.argsort((below - above)[shown], kind="stable")]
    rows, labels = np.arange(n_rows), tick_labels(ax, frequency.index)
    ax.barh(rows, above[shown], color=NUMERATOR, label="numerator")
    ax.barh(rows, -below[shown], color=DENOMINATOR, label="denominator")
    ax.set_yticks(rows, [labels[i] for i in shown], fontsize="small")
    ax.set_ylim(n_rows - 0.4, -0.6)
    _label_sides(ax)
    if len(hidden):
        most = highest_share[hidden].max()
        how = f"of which the steadiest reaches {most:.0%}" if most else "never in this balance"
        footnote(ax, [f"Not shown: {count(len(hidden), 'part')}, {how}."])
    return ax


def inclusion(inclusion: pd.DataFrame, *, markers: Any = None, ax: Axes | None = None) -> Axes:
    """For each method, the share of simulation runs in which a part is in the first balance.

    Parameters
    ----------
    inclusion : DataFrame, methods × parts
        As `plspb.simulation_study` gives it.
    markers : list of parts, optional
        The parts that truly drive the response, to set off in colour.
    ax : Axes, optional
    """
    check_frame(inclusion, "inclusion", "simulation_study(...).inclusion")
    table, parts = shares(inclusion, "inclusion"), inclusion.columns
    marked = np.isin(np.arange(len(parts)), positions_of(markers, parts, "markers"))
    ax = canvas(ax, 6.4, 1.4 + 0.85 * len(table))
    bottoms = _ROW_HEIGHT * np.arange(len(table))[::-1]
    for row, bottom in zip(table, bottoms, strict=True):
        _draw_method(ax, row, bottom, marked if markers is not None else ~marked)
    _label_methods(ax, bottoms, inclusion.index)
    named = np.unique(np.linspace(0, len(parts) - 1, min(len(parts), 12)).round().astype(int))
    labels = tick_labels(ax, parts, 0.22)
    name_columns(ax, named.tolist(), [labels[i] for i in named], 0.85)
    ax.set_xlim(-0.5, len(parts) - 0.5)
    ax.set_xlabel(
        "Part" if len(named) == len(parts) else f"Part ({len(named)} of {len(parts):,} named)"
    )
    if markers is not None:
        legend(ax, [(swatch(SERIES[0]), "marker"), (swatch(SERIES[1]), "other part")])
    return ax


def _most_stable(highest_share: Floats, above: Bools) -> Any:
    """By descending share. Ties alternate between the sides, so that both are shown."""
    index = pd.Series(above).groupby([highest_share, above]).cumcount().to_numpy()
    return np.lexsort((index, -highest_share))


def _label_sides(ax: Axes) -> None:
    ax.axvline(0, color=INK, linewidth=0.8)
    ax.set_xlim(-1.03, 1.03)
    ax.set_xticks([-1, -0.5, 0, 0.5, 1], ["100%", "50%", "0", "50%", "100%"], fontsize="small")
    ax.set_xlabel("Share of subsamples")
    ax.tick_params(axis="y", length=0)
    despine(ax)
    ax.spines["left"].set_visible(False)
    top = ax.secondary_xaxis("top")
    top.set_xticks([-0.52, 0.52], ["denominator", "numerator"], fontsize="small")
    top.tick_params(length=0)
    top.spines["top"].set_visible(False)
    for text, colour in zip(top.get_xticklabels(), (DENOMINATOR, NUMERATOR), strict=True):
        text.set_color(colour)


def _draw_method(ax: Axes, row: Floats, bottom: float, marked: Bools) -> None:
    edges = np.arange(len(row) + 1) - 0.5
    for which, colour in ((~marked, SERIES[1]), (marked, SERIES[0])):
        if which.any():
            # The outline keeps one part among thousands visible.
            heights = np.where(which, bottom + row, np.nan)
            steps = ax.stairs(heights, edges, baseline=bottom, fill=True, color=colour)
            steps.set(edgecolor=colour, linewidth=0.5)
    ax.axhline(bottom + 1, color=FAINT, linewidth=0.5, zorder=0)


def _label_methods(ax: Axes, bottoms: Floats, methods: pd.Index) -> None:
    ax.set_yticks(np.add.outer(bottoms, [0, 1]).ravel(), ["0", "100%"] * len(bottoms), size="small")
    ax.set_ylim(-0.03, bottoms[0] + _ROW_HEIGHT)
    ax.set_ylabel("Runs with the part in\nthe first balance" if len(bottoms) > 1 else "Runs")
    for bottom, name in zip(bottoms, tick_labels(ax, methods, 0.7), strict=True):
        ax.text(
            0.01,
            bottom + 1.03,
            name,
            transform=ax.get_yaxis_transform(),
            va="bottom",
            size="small",
        )
    despine(ax)
