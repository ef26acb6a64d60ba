"""One balance as a fraction of names."""

from typing import Any

import numpy as np
import pandas as pd

from plspb._core.balances import Balances, contrasts_of
from plspb._support.arguments import check_whole
from plspb._support.arrays import Ints
from plspb._support.messages import count
from plspb.plots._canvas import (
    Axes,
    axes_size,
    canvas,
    canvas_of_rows,
    is_resizable,
    literal,
    max_letters,
    set_size,
)
from plspb.plots._colours import DENOMINATOR, GREY, INK, NUMERATOR
from plspb.plots._inputs import check_balances, position_of, positions_of
from plspb.plots._names import short, shorten, text_width

_WIDTH, _INDENT = 6.4, 0.03
_MOST_COLUMNS, _FEWEST_ROWS = 5, 4
_LONGEST = 40  # letters of a name; two such fit side by side
_SPARE_ROWS = 5  # the two headings, and the space around the line


def balance_parts(
    balances: Balances,
    balance: int | str = 0,
    *,
    order: Any = None,
    max_rows: int = 15,
    ax: Axes | None = None,
) -> Axes:
    """The parts of one balance by name: its numerator above the line, its denominator below.

    Parameters
    ----------
    balances : Balances
    balance : int or str, default 0
        Its position or name.
    order : list of parts, optional
        Parts to name first, such as the most stable. The others follow in the table's order.
    max_rows : int, default 15
        The most rows on one side, each of up to five names; fewer if ``ax`` is too low.
    ax : Axes, optional
    """
    check_balances(balances)
    check_whole("max_rows", max_rows, 1)
    position, parts = position_of(balance, balances.names), pd.Index(balances.parts)
    first = positions_of(order, parts, "order")
    sides = [_reorder(side, first) for side in contrasts_of(balances).sides(position)]
    given, ax = ax, canvas(ax, _WIDTH, 3)
    labels = shorten(parts, min(_LONGEST, max_letters(ax, 0.98)))
    names = [[labels[i] for i in side[: max_rows * _MOST_COLUMNS]] for side in sides]
    n_columns = _count_columns(ax, names[0] + names[1])
    wanted = [min(max_rows, _count_rows(len(side), n_columns)) for side in sides]
    rows = _fit_rows(ax, wanted, resize=given is None)
    title = short(balances.names[position], 20)
    for i, (word, colour) in enumerate((("numerator", NUMERATOR), ("denominator", DENOMINATOR))):
        top = (-rows[0] - 1.5, 0.5)[i]
        heading = f"{title} {word}: {count(len(sides[i]), 'part')}"
        ax.text(_INDENT, top + 0.5, literal(heading), color=colour, weight="bold", va="center")
        ax.plot([0.005] * 2, [top, top + rows[i] + 1.1], color=colour, lw=4, solid_capstyle="butt")
        _write_names(ax, names[i], len(sides[i]), top + 1.65, (rows[i], n_columns), word)
    ax.axhline(0, color=INK, linewidth=1.2)
    ax.set(xlim=(0, 1), ylim=(rows[1] + 1.8, -rows[0] - 1.8))
    ax.set_axis_off()
    return ax


def _reorder(side: Ints, first: Ints) -> Ints:
    return np.concatenate((first[np.isin(first, side)], side[~np.isin(side, first)]))


def _count_columns(ax: Axes, names: list[str]) -> int:
    widest = max(map(text_width, [*names, "and 10,000 more"])) + 8
    # With no tick labels, a layout engine widens the Axes by a quarter.
    figure: Any = ax.figure.figure
    width = axes_size(ax)[0] * (1.2 if figure.get_layout_engine() else 1)
    return int(np.clip(width // widest, 1, _MOST_COLUMNS))


def _count_rows(n_cells: int, n_columns: int) -> int:
    return max(-(-n_cells // n_columns), min(n_cells, _FEWEST_ROWS))


def _fit_rows(ax: Axes, wanted: list[int], resize: bool) -> list[int]:
    """The rows of each side. Where room is short, the longer side is cut first."""
    if resize or is_resizable(ax):
        set_size(ax, _WIDTH, 0.18 * (sum(wanted) + _SPARE_ROWS))
        return wanted
    free = canvas_of_rows(ax, sum(wanted) + _SPARE_ROWS, pitch=0.16)[1] - _SPARE_ROWS
    others = wanted[::-1]
    return [max(1, min(n, max(free // 2, free - m))) for n, m in zip(wanted, others, strict=True)]


def _write_names(
    ax: Axes, names: list[str], total: int, top: float, shape: tuple[int, int], side: str
) -> None:
    n_rows, n_columns = shape
    if total > n_rows * n_columns:
        names = names[: n_rows * n_columns - 1]
    cells = [(name, INK) for name in names]
    if len(names) < total:
        cells.append((f"and {total - len(names):,} more", GREY))
    for i, (text, colour) in enumerate(cells):
        x, y = _INDENT + (1 - _INDENT) * (i // n_rows) / n_columns, top + i % n_rows
        ax.text(x, y, literal(text), color=colour, size="small", va="center_baseline", gid=side)
