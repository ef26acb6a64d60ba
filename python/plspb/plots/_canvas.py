"""What every plot shares: its Axes, their size, the legend and the footnote."""

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from plspb.plots._colours import GREY

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
else:  # matplotlib is imported at the first call
    Axes = Any

# The gid of a Figure that a plot may resize although it did not make it.
RESIZABLE = "plspb-resizable"


def canvas(ax: Axes | None, width: float, height: float) -> Axes:
    """``ax``, or a new Axes of this size in inches at 10-point text."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(layout="constrained").add_subplot()
    elif not is_resizable(ax):
        return ax
    set_size(ax, width, height)
    return ax


def set_size(ax: Axes, width: float, height: float) -> None:
    scale = points("medium") / 10
    figure: Any = ax.figure
    figure.set_size_inches(width * scale, height * scale)


def canvas_of_rows(
    ax: Axes | None, wanted: int, *, width: float = 6.4, pitch: float = 0.18
) -> tuple[Axes, int]:
    """An Axes, and how many of the ``wanted`` lines of text fit on it. A resizable one grows."""
    if ax is None or is_resizable(ax):
        return canvas(ax, width, max(2.2, 1.1 + pitch * wanted)), wanted
    fit = (axes_size(ax)[1] - 2 * points("medium")) / (pitch * 6.6 * points("medium"))
    return ax, max(1, min(wanted, int(fit)))


def is_resizable(ax: Axes) -> bool:
    return ax.figure.get_gid() == RESIZABLE


def points(size: str) -> float:
    """A relative font size, such as "small", under the user's style."""
    from matplotlib.font_manager import FontProperties

    return FontProperties(size=size).get_size_in_points()


def axes_size(ax: Axes) -> tuple[float, float]:
    """The width and height of the Axes in points, before any layout has moved it."""
    box, whole = ax.get_position(original=True), ax.figure.bbox
    scale = 72 / ax.figure.dpi
    return box.width * whole.width * scale, box.height * whole.height * scale


def max_letters(ax: Axes, share: float) -> int:
    """About how many small letters fit in a share of the Axes' width."""
    return max(12, int(share * axes_size(ax)[0] / (0.58 * points("small"))))


def literal(text: object) -> str:
    """Text that matplotlib will not read as mathematics."""
    from matplotlib import rcParams

    parsed = rcParams["text.parse_math"] or rcParams["text.usetex"]
    return str(text).replace("$", r"\$") if parsed else str(text)


def despine(ax: Axes) -> None:
    ax.spines[["top", "right"]].set_visible(False)


def legend(ax: Axes, entries: Sequence[tuple[Any, str]], title: str | None = None) -> None:
    """A legend beside the Axes, where it hides no data."""
    per_column = max(4, int(axes_size(ax)[1] / (1.5 * points("small"))))
    box = ax.legend(
        [handle for handle, _ in entries],
        [""] * len(entries),  # given here, a label that starts with "_" would be dropped
        title=None if title is None else literal(title),
        loc="upper left",
        bbox_to_anchor=(1.01, 1),
        borderaxespad=0,
        frameon=False,
        fontsize="small",
        title_fontsize="small",
        alignment="left",
        ncols=-(-len(entries) // per_column),
    )
    for text, (_, label) in zip(box.get_texts(), entries, strict=True):
        text.set_text(literal(label))


def colorbar(ax: Axes, mappable: Any, label: str, height: float = 1.0) -> Any:
    """A colour bar that belongs to the Axes, so that it takes no room from its neighbours."""
    bar = ax.figure.colorbar(mappable, cax=ax.inset_axes((1.03, 1 - height, 0.04, height)))
    bar.set_label(label, fontsize="small")
    bar.ax.tick_params(labelsize="small")
    return bar


def footnote(ax: Axes, sentences: Sequence[str], share: float = 0.65) -> None:
    """Say under the Axes what it does not show, within a share of its width."""
    if not sentences:
        return
    ax.annotate(
        literal(textwrap.fill(" ".join(sentences), max_letters(ax, share * 1.1))),
        (0.5, 0),
        xycoords=("axes fraction", ax.xaxis.label),
        xytext=(0, -4),
        textcoords="offset points",
        ha="center",
        va="top",
        fontsize="small",
        color=GREY,
        annotation_clip=False,
        gid="footnote",
    )
