"""The covariance of a simulated design."""

from typing import Any

import numpy as np
import pandas as pd

from plspb.plots._canvas import Axes, canvas, colorbar, footnote
from plspb.plots._inputs import finite
from plspb.plots._names import name_columns, tick_labels

_MOST_NAMES = 8


def covariance(matrix: Any, *, ax: Axes | None = None) -> Axes:
    """A covariance matrix in colours, with zero as white.

    Parameters
    ----------
    matrix : square DataFrame or array
        Such as the ``covariance`` of `plspb.datasets.make_markers`.
    ax : Axes, optional
    """
    from matplotlib.colors import LinearSegmentedColormap

    values = finite(matrix, "matrix")
    if values.ndim != 2 or not 0 < len(values) == values.shape[1]:
        raise ValueError(f"matrix must be square, but has shape {values.shape}.")
    ax = canvas(ax, 5.2, 4.4)
    # The colours of numerator and denominator are avoided, since they would mislead here.
    colours = LinearSegmentedColormap.from_list("signs", ["#762A83", "white", "#1B7837"], N=255)
    limit = float(np.abs(values).max()) or 1.0
    # Smoothing would blend alternating signs into grey.
    image = ax.imshow(values, cmap=colours, vmin=-limit, vmax=limit, interpolation="none")
    ax.set_aspect("auto")  # around a fixed shape, the layout would cut off long names
    colorbar(ax, image, "Covariance")
    names = matrix.columns if isinstance(matrix, pd.DataFrame) else range(1, len(values) + 1)
    named = np.unique(np.linspace(0, len(values) - 1, _MOST_NAMES).round().astype(int)).tolist()
    labels = tick_labels(ax, names, 0.3)
    name_columns(ax, named, [labels[i] for i in named], 0.85)
    ax.set_yticks(named, [labels[i] for i in named], fontsize="small")
    if len(named) < len(values):
        footnote(ax, [f"{len(named)} of {len(values):,} coordinates are named."])
    return ax
