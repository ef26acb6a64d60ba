"""The parts of a short signature across the samples."""

import numpy as np
import pandas as pd

from plspb.plots._canvas import Axes, canvas, colorbar, despine, literal
from plspb.plots._colours import DENOMINATOR, INK, NUMERATOR, SERIES, series_style
from plspb.plots._inputs import classes_of, codes_of, is_classes
from plspb.plots._names import short, shorten

_LIMIT = 2.5  # standard deviations at which the colours end
_ROW = 0.17  # inches


def signature(
    members: pd.DataFrame, scores: pd.DataFrame, observed: pd.Series, order: str, *, ax: Axes
) -> Axes:
    """A heat map under the observed response.

    ``members`` has the ``balance`` and the ``side`` of each column of ``scores``, whose rows are
    the samples in the order to draw. ``order`` describes that order in words.
    """
    n_samples, n_parts = scores.shape
    lanes = len(classes_of(observed)) if is_classes(observed) else 4
    ax = canvas(ax, 8, 1 + _ROW * (max(n_parts, 5) + lanes))
    style = {"vmin": -_LIMIT, "vmax": _LIMIT, "aspect": "auto", "interpolation": "none"}
    image = ax.imshow(scores.to_numpy().T, cmap="PRGn", **style)  # type: ignore[arg-type]
    colorbar(ax, image, "clr, in standard deviations", min(1, 10 / n_parts))
    _name_rows(ax, members, shorten(scores.columns, 36))
    ax.set(xticks=[], xlabel=literal(f"{n_samples:,} samples, {order}"))
    row = 1 / max(n_parts, 5)
    _draw_observed(ax.inset_axes((0, 1 + row / 2, 1, lanes * row), xlim=ax.get_xlim()), observed)
    return ax


def _name_rows(ax: Axes, members: pd.DataFrame, names: list[str]) -> None:
    above = (members["side"] == "numerator").to_numpy()
    labels = [
        literal(f"{name}  {balance}{'+' if up else '−'}")
        for name, balance, up in zip(names, members["balance"], above, strict=True)
    ]
    ax.set_yticks(range(len(labels)), labels, fontsize="small")
    ax.tick_params(length=0)
    for text, up in zip(ax.get_yticklabels(), above, strict=True):
        text.set_color(NUMERATOR if up else DENOMINATOR)
    for start in np.flatnonzero(~members["balance"].duplicated())[1:]:
        ax.axhline(start - 0.5, color=INK, linewidth=0.8)


def _draw_observed(ax: Axes, observed: pd.Series) -> None:
    places = np.arange(len(observed))
    if is_classes(observed):
        classes = classes_of(observed)
        codes = codes_of(observed, classes)
        for i in range(len(classes)):
            ax.vlines(places[codes == i], i - 0.4, i + 0.4, color=series_style(i)["color"])
        ax.set_yticks(range(len(classes)), [literal(name) for name in shorten(classes, 30)])
    else:
        ax.scatter(places, observed, s=6, color=SERIES[0], linewidths=0)
        ax.margins(y=0.1)
    name = "response" if observed.name is None else short(observed.name, 40)
    ax.set_title(literal(f"Observed {name}"), fontsize="small", pad=3)
    ax.tick_params(labelsize="small", bottom=False, labelbottom=False)
    despine(ax)
