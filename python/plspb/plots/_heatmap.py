"""The first balances beside the loadings that they simplify."""

from typing import Any

import numpy as np
import pandas as pd

from plspb._core.balances import Balances
from plspb._support.arguments import check_whole
from plspb._support.arrays import Bools, Floats, Ints
from plspb._support.messages import count
from plspb.plots._canvas import (
    Axes,
    axes_size,
    canvas,
    canvas_of_rows,
    colorbar,
    footnote,
    is_resizable,
    legend,
    points,
)
from plspb.plots._colours import DENOMINATOR, INK, NUMERATOR, sides_colormap, swatch
from plspb.plots._inputs import check_balances, check_frame, finite, positions_of
from plspb.plots._names import name_columns, text_width, tick_labels

_GAP = 0.4  # between the loadings and the balances, in columns
_UNNAMED_ROWS = 28  # the height, in lines of text, of a map whose rows are too many to name


def heatmap(
    balances: Balances,
    *,
    loadings: pd.DataFrame | None = None,
    highlight: Any = None,
    parts: Any = None,
    max_balances: int = 6,
    max_names: int = 65,
    ax: Axes | None = None,
) -> Axes:
    """The side that each part takes in the first balances, beside the PLS loadings.

    Parameters
    ----------
    balances : Balances
    loadings : DataFrame, components × parts, optional
        From `plspb.pls_loadings`. Each component is scaled to its largest magnitude.
    highlight : list of parts, optional
        Parts to frame, such as known markers.
    parts : list of parts, optional
        The rows, in order. By default highlighted parts come first, and the others
        are grouped by their sides.
    max_balances : int, default 6
        The most balances, and the most components, to show.
    max_names : int, default 65
        With more rows than this, or than fit on ``ax``, parts in none of the balances
        shown are left out, unless ``parts`` is given. If the rows are still too many, only
        the highlighted are named, or every so many of ``parts``.
    ax : Axes, optional
    """
    check_balances(balances)
    check_whole("max_balances", max_balances, 1)
    check_whole("max_names", max_names, 1)
    signs = balances[:max_balances].signs
    scaled = _scaled(loadings, signs.columns).iloc[:max_balances]
    marked = signs.columns.isin(signs.columns[positions_of(highlight, signs.columns, "highlight")])
    rows = _rows(signs, scaled, marked, parts)
    if parts is None and len(rows) > _name_limit(ax, max_names):
        rows = rows[(signs.any().to_numpy() | marked)[rows]]
    ax, lines = _canvas(ax, len(rows), max_names, len(signs) + len(scaled))
    edges, named = _row_edges(marked[rows], lines)
    if parts is not None and not named.any():  # Name every few rows of the user's own order.
        named = np.arange(len(rows)) % -(-2 * len(rows) // lines) == 0
    labels = tick_labels(ax, signs.columns, 0.45)
    _name_rows(ax, edges, named, [labels[i] for i in rows[named]], marked[rows])
    _draw_columns(ax, signs.iloc[:, rows], scaled.iloc[:, rows], edges)
    _frame(ax, edges, marked[rows])
    notes = _left_out(balances, len(signs), loadings, len(scaled))
    footnote(ax, notes + _unnamed(len(signs.columns), named, parts is None), 0.55)
    return ax


def _scaled(loadings: pd.DataFrame | None, parts: pd.Index) -> pd.DataFrame:
    if loadings is None:
        return pd.DataFrame(np.empty((0, len(parts))), columns=parts)
    check_frame(loadings, "loadings", "pls_loadings(...)")
    if len(loadings.columns) != len(parts) or not parts.isin(loadings.columns).all():
        raise ValueError(
            f"loadings must have one column for each of the balances' {count(len(parts), 'part')}. "
            "Compute both from the same table."
        )
    values = finite(loadings[parts], "loadings")
    largest = np.abs(values).max(axis=1, keepdims=True)
    return pd.DataFrame(values / np.where(largest, largest, 1), loadings.index, parts)


def _rows(signs: pd.DataFrame, scaled: pd.DataFrame, marked: Bools, parts: Any) -> Ints:
    if parts is None:
        keys = [~marked, *-signs.to_numpy(), *-scaled.to_numpy()[:1]]
        return np.asarray(np.lexsort(keys[::-1]))
    rows = positions_of(parts, signs.columns, "parts")
    if not len(rows):
        raise ValueError("parts is empty. Name at least one part, or leave it as None.")
    return rows


def _name_limit(ax: Axes | None, max_names: int) -> int:
    if ax is None or is_resizable(ax):
        return max_names
    return canvas_of_rows(ax, max_names, pitch=0.15)[1]


def _canvas(ax: Axes | None, n_rows: int, max_names: int, n_columns: int) -> tuple[Axes, int]:
    """The Axes, and the lines of text that fit beside it."""
    limit = _name_limit(ax, max_names)
    lines = n_rows if n_rows <= limit else min(limit, _UNNAMED_ROWS)
    height = 1.3 + 0.15 * (n_rows if n_rows <= limit else _UNNAMED_ROWS)
    return canvas(ax, max(5.2, 4.2 + 0.28 * n_columns), max(height, 2.8)), lines


def _row_edges(marked: Bools, lines: int) -> tuple[Floats, Bools]:
    """Where the rows begin and end, and which are named.

    Among too many rows, a few highlighted ones keep a line each and the others share the rest.
    """
    heights, named = np.ones(len(marked)), np.full(len(marked), len(marked) <= lines)
    if not named.all() and 0 < marked.sum() <= 0.75 * lines:
        named = marked
        heights[~marked] = (lines - marked.sum()) / (~marked).sum()
    return np.concatenate(([0], heights.cumsum())), named


def _name_rows(ax: Axes, edges: Floats, named: Bools, labels: list[str], marked: Bools) -> None:
    ax.set_yticks((edges[:-1] + edges[1:])[named] / 2, labels, fontsize="small")
    for text, bold in zip(ax.get_yticklabels(), marked[named], strict=True):
        text.set_fontweight("bold" if bold else "normal")
    ax.tick_params(length=0)
    ax.set_ylim(edges[-1], 0)
    if not named.any():
        ax.set_ylabel(count(len(named), "part"))


def _draw_columns(ax: Axes, signs: pd.DataFrame, scaled: pd.DataFrame, edges: Floats) -> None:
    start = len(scaled) + _GAP if len(scaled) else 0
    left, right = np.arange(len(scaled) + 1.0), start + np.arange(len(signs) + 1.0)
    style: dict[str, Any] = {"cmap": sides_colormap(), "vmin": -1, "vmax": 1}
    style["rasterized"] = len(edges) > 500  # or a vector file would hold every cell
    if len(scaled):
        mesh = ax.pcolormesh(left, edges, scaled.to_numpy().T, gid="loadings", **style)
        _draw_scale(ax, mesh)
    else:
        legend(ax, [(swatch(NUMERATOR), "numerator"), (swatch(DENOMINATOR), "denominator")])
    # The outline keeps one part among thousands visible.
    cells = np.ma.masked_equal(signs.to_numpy().T, 0)
    ax.pcolormesh(right, edges, cells, edgecolors="face", linewidth=0.4, gid="balances", **style)
    ax.vlines(np.concatenate((left[1:-1], right[1:-1])), 0, edges[-1], color="white", lw=1.5)
    if len(scaled):
        ax.vlines([left[-1], right[0]], 0, edges[-1], color=INK, linewidth=0.8)
    ax.set_xlim(0, right[-1])
    names = tick_labels(ax, [*scaled.index, *signs.index], 0.25)
    taken = max((text_width(text.get_text()) for text in ax.get_yticklabels()), default=0)
    centres = np.concatenate((left[:-1], right[:-1])) + 0.5
    name_columns(ax, centres.tolist(), names, 0.9 - taken / axes_size(ax)[0])


def _draw_scale(ax: Axes, mesh: Any) -> None:
    bar = colorbar(ax, mesh, "", min(1, 12 * points("medium") / axes_size(ax)[1]))
    bar.set_ticks(
        [-1, 0, 1], labels=["denominator;\nloading −max", "0", "numerator;\nloading +max"]
    )


def _frame(ax: Axes, edges: Floats, marked: Bools) -> None:
    from matplotlib.patches import Rectangle

    bounds = edges[np.flatnonzero(np.diff(marked, prepend=False, append=False))]
    for top, bottom in bounds.reshape(-1, 2):
        frame = Rectangle((0, top), ax.get_xlim()[1], bottom - top, gid="highlight", zorder=4)
        frame.set(fill=False, edgecolor="black", linewidth=1.6, clip_on=False)
        ax.add_patch(frame)


def _left_out(
    balances: Balances, n_balances: int, loadings: pd.DataFrame | None, n_components: int
) -> list[str]:
    totals = {"balances": len(balances), "components": 0 if loadings is None else len(loadings)}
    return [
        f"The first {shown} of {total:,} {noun}."
        for shown, (noun, total) in zip((n_balances, n_components), totals.items(), strict=True)
        if shown < total
    ]


def _unnamed(n_parts: int, named: Bools, unused: bool) -> list[str]:
    notes = []
    if hidden := n_parts - len(named):
        reason = " in none of these balances" if unused else ""
        notes.append(f"Not shown: {count(hidden, 'part')}{reason}.")
    if not named.all():
        notes.append(f"{count(int((~named).sum()), 'part')} drawn without names.")
    return notes
