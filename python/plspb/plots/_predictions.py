"""Predictions beside what was observed."""

from typing import Any

import numpy as np

from plspb._support.arrays import Ints
from plspb.plots._canvas import Axes, axes_size, canvas, despine, literal, points
from plspb.plots._colours import GREY, INK, SERIES
from plspb.plots._inputs import classes_of, codes_of, column_for, finite, is_classes
from plspb.plots._names import name_columns, short, tick_labels
from plspb.plots._samples import dots


def predictions(observed: Any, predicted: Any, *, ax: Axes | None = None) -> Axes:
    """Predicted against observed values, with the line on which they are equal.

    Parameters
    ----------
    observed, predicted : arrays of shape (n_samples,)
        Such as those of `plspb.nested_cv`. Two Series are matched by their labels.
    ax : Axes, optional
    """
    truth = column_for(observed, "observed")
    if is_classes(truth):
        raise ValueError("observed holds classes, not numbers. Use confusion or roc.")
    x = finite(truth, "observed")
    y = finite(column_for(predicted, "predicted", observed), "predicted")
    ax = canvas(ax, 4.4, 4.2)
    ax.scatter(x, y, color=SERIES[0], **dots(len(x)))
    limits = [min(x.min(), y.min()), max(x.max(), y.max())]
    ax.plot(limits, limits, color=GREY, linestyle="--", linewidth=1, zorder=0)
    name = "" if truth.name is None else " " + literal(short(truth.name, 28))
    ax.set(xlabel=f"Observed{name}", ylabel=f"Predicted{name}", aspect="equal")
    despine(ax)
    return ax


def confusion(observed: Any, predicted: Any, *, ax: Axes | None = None) -> Axes:
    """The number of samples of each class that were given each class, shaded by row.

    Parameters
    ----------
    observed, predicted : arrays of shape (n_samples,)
        Such as those of `plspb.nested_cv`. Two Series are matched by their labels.
    ax : Axes, optional
    """
    from matplotlib.colors import LinearSegmentedColormap

    truth, guess = column_for(observed, "observed"), column_for(predicted, "predicted", observed)
    if any(column.dtype.kind == "f" and (column % 1 != 0).any() for column in (truth, guess)):
        raise ValueError("observed and predicted must be classes. For numbers, use predictions.")
    classes = list(dict.fromkeys([*classes_of(truth), *classes_of(guess)]))
    counts = np.zeros((len(classes), len(classes)), dtype=int)
    np.add.at(counts, (codes_of(truth, classes), codes_of(guess, classes)), 1)
    side = min(3.2 + 0.25 * len(classes), 12)
    ax = canvas(ax, side + 0.5, side)
    shade = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    colours = LinearSegmentedColormap.from_list("shade", ["white", SERIES[0]])
    ax.imshow(shade, cmap=colours, vmin=0, vmax=1, interpolation="nearest", aspect="auto")
    _write_counts(ax, counts, shade > 0.55)
    labels = tick_labels(ax, classes, 0.35)
    name_columns(ax, range(len(classes)), labels, 0.75)
    ax.set_yticks(range(len(classes)), labels, fontsize="small")
    name = "class" if truth.name is None else literal(short(truth.name, 20))
    ax.set(xlabel=f"Predicted {name}", ylabel=f"Observed {name}")
    return ax


def _write_counts(ax: Axes, counts: Ints, dark: Any) -> None:
    cell = 0.8 * min(axes_size(ax)) / len(counts)
    size = min(points("medium"), cell / (0.7 * max(2, len(str(counts.max())))))
    for (i, j), number in np.ndenumerate(counts):
        if number or len(counts) <= 10:  # among many classes, zeros would bury the rest
            colour = "white" if dark[i, j] else INK
            ax.text(j, i, str(number), ha="center", va="center", color=colour, fontsize=size)
