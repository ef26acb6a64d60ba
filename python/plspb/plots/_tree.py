"""The partition as a tree."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from plspb._core.balances import Balances
from plspb._support.arguments import check_whole
from plspb._support.messages import count
from plspb.plots._canvas import Axes, canvas_of_rows, footnote, literal
from plspb.plots._colours import DENOMINATOR, FAINT, GREY, NUMERATOR
from plspb.plots._hierarchy import Side, nest
from plspb.plots._inputs import check_balances
from plspb.plots._names import shorten, tick_labels


@dataclass
class _Layout:
    """``leaves`` holds the parts of each row; ``rows`` the rows directly under each side."""

    leaves: list[list[int]] = field(default_factory=list)
    rows: dict[int, range] = field(default_factory=dict)
    nodes: dict[int, tuple[float, float]] = field(default_factory=dict)

    @property
    def depth(self) -> float:
        return max(x for x, _ in self.nodes.values()) + 1


def tree(
    balances: Balances, *, max_balances: int = 15, max_names: int = 40, ax: Axes | None = None
) -> Axes:
    """Nested balances as a tree: at each fork the numerator goes up and the denominator down.

    A grey fork joins branches that none of the balances shown sets against each other.

    Parameters
    ----------
    balances : Balances
        A full basis or its first k. Deflated balances are not nested, and are refused.
    max_balances : int, default 15
        The most balances to show, from the first.
    max_names : int, default 40
        The most leaves to label; fewer if ``ax`` is too low for them. To fit, the
        largest groups of undivided parts become one leaf each.
    ax : Axes, optional
    """
    check_balances(balances)
    check_whole("max_balances", max_balances, 1)
    check_whole("max_names", max_names, 1)
    shown = balances[:max_balances]
    sides = nest(shown)
    unused, sides[-1].parts = len(sides[-1].parts), []
    wanted = len(lay_out(sides, max_names).leaves)
    ax, n_lines = canvas_of_rows(ax, min(wanted, max_names))
    layout = lay_out(sides, n_lines)
    named = len(layout.leaves) <= n_lines
    _draw_branches(ax, sides, layout, named)
    notes = []
    if len(shown) < len(balances):
        notes.append(f"The first {len(shown):,} of {len(balances):,} balances.")
    if unused:
        notes.append(f"Not shown: {count(unused, 'part')} in none of these balances.")
    if named:
        _write_names(ax, shown, layout)
    else:
        notes.append(f"{len(layout.leaves):,} leaves are too many to name.")
    _label_sides(ax)
    footnote(ax, notes)
    return ax


def lay_out(sides: list[Side], n_lines: int) -> _Layout:
    """Walk down the numerators first. A node lies on the border between its two sides."""
    folded, layout = _folded(sides, n_lines), _Layout()
    stack = [("side", len(sides) - 1, 0)]
    while stack:
        step, i, depth = stack.pop()
        if step == "node":
            layout.nodes[i] = depth, len(layout.leaves) - 0.5
            continue
        leaves = [sides[i].parts] if i in folded else [[part] for part in sides[i].parts]
        layout.rows[i] = range(len(layout.leaves), len(layout.leaves) + len(leaves))
        layout.leaves += leaves
        for j in reversed(sides[i].balances):
            stack += [
                (s, k, depth + 1) for s, k in (("side", 2 * j + 1), ("node", j), ("side", 2 * j))
            ]
    return layout


def _folded(sides: list[Side], n_lines: int) -> set[int]:
    """The sides whose own parts share one row, from the largest, until the rows fit."""
    excess, folded = sum(len(side.parts) for side in sides) - n_lines, set()
    for i in sorted(range(len(sides)), key=lambda i: -len(sides[i].parts)):
        if excess <= 0 or len(sides[i].parts) < 2:
            break
        folded.add(i)
        excess -= len(sides[i].parts) - 1
    return folded


def branches(
    sides: list[Side], layout: _Layout, end: float | None
) -> Iterator[tuple[str | None, list[tuple[float, float]]]]:
    """The lines of the tree, each with its side or, in a fork, None. Leaves reach to ``end``."""
    for i, side in enumerate(sides):
        x, y = layout.nodes.get(i // 2, (0, 0))  # the whole table has no balance
        tips: list[tuple[float, float]] = [(end or x + 1, row) for row in layout.rows[i]]
        tips += [layout.nodes[j] for j in side.balances]
        tip = tips[0]
        if len(tips) > 1:
            tip = x + 0.5, (min(t[1] for t in tips) + max(t[1] for t in tips)) / 2
            yield from ((None, [tip, (tip[0], t[1]), t]) for t in tips)
        if i // 2 in layout.nodes:
            yield ("numerator", "denominator")[i % 2], [(x, y), (x, tip[1]), tip]


def _draw_branches(ax: Axes, sides: list[Side], layout: _Layout, named: bool) -> None:
    from matplotlib.collections import LineCollection

    end = layout.depth
    lines = list(branches(sides, layout, end if named else None))
    forks = [line for side, line in lines if not side]
    arms = [line for side, line in lines if side]
    colours = [NUMERATOR if side == "numerator" else DENOMINATOR for side, _ in lines if side]
    width = 1.6 if len(layout.leaves) <= 100 else 0.5
    ax.add_collection(LineCollection(forks, colors=FAINT, linewidths=width))
    ax.add_collection(LineCollection(arms, colors=colours, linewidths=width, gid="sides"))
    left = 0.5 if len(sides[-1].balances) > 1 else 1
    ax.set(xlim=(left - 0.02 * end, end), ylim=(len(layout.leaves) - 0.5, -0.5))
    ax.set(xticks=[], yticks=[])
    ax.spines[:].set_visible(False)


def _write_names(ax: Axes, balances: Balances, layout: _Layout) -> None:
    names = tick_labels(ax, balances.parts, 0.5)
    labels = [
        count(len(leaf), "part") if len(leaf) > 1 else names[leaf[0]] for leaf in layout.leaves
    ]
    ax.yaxis.tick_right()
    ax.set_yticks(range(len(labels)), labels, fontsize="small")
    ax.tick_params(axis="y", length=0)
    for text, leaf in zip(ax.get_yticklabels(), layout.leaves, strict=True):
        if len(leaf) > 1:
            text.set(style="italic", color=GREY)
    for i, name in enumerate(shorten(balances.names, 12)):
        style: dict[str, Any] = {"va": "center_baseline", "size": "x-small", "weight": "bold"}
        ax.annotate(literal(name), layout.nodes[i], (3, 0), textcoords="offset points", **style)


def _label_sides(ax: Axes) -> None:
    for x, text, colour in ((0, "↑ numerator", NUMERATOR), (1, "↓ denominator", DENOMINATOR)):
        style: dict[str, Any] = {"color": colour, "size": "small", "ha": ("right", "left")[x]}
        ax.annotate(text, (0.5, 1), (12 * x - 6, 5), "axes fraction", "offset points", **style)
