"""The data for those of R's plots that cannot be drawn from a fit's fields alone."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from plspb._core.balances import Balances
from plspb._support.messages import count
from plspb.plots._by_response import binned_means
from plspb.plots._hierarchy import nest
from plspb.plots._inputs import in_classes
from plspb.plots._probabilities import roc_area, roc_points
from plspb.plots._survival import LEVELS, by_risk, estimate
from plspb.plots._tree import branches, lay_out


def tree(balances: Balances, n_balances: int, n_rows: int) -> dict[str, Any]:
    """The tree of `plots.tree`, as tables of segments, balances and leaves."""
    shown = balances[:n_balances]
    sides, parts = nest(shown), shown.parts
    unused, sides[-1].parts = len(sides[-1].parts), []
    layout = lay_out(sides, n_rows)
    segments = [
        (*start, *stop, side)
        for side, line in branches(sides, layout, layout.depth)
        for start, stop in pairwise(line)
    ]
    nodes = [(shown.names[i], *place) for i, place in layout.nodes.items()]
    leaves = [
        (None if len(leaf) > 1 else parts[leaf[0]], len(leaf), layout.depth, row)
        for row, leaf in enumerate(layout.leaves)
    ]
    notes = {
        f"The first {len(shown):,} of {len(balances):,} balances.": len(shown) < len(balances),
        f"Not shown: {count(unused, 'part')} in none of them.": unused > 0,
        f"{len(leaves):,} leaves are too many to name.": len(leaves) > n_rows,
    }
    return {
        "branches": pd.DataFrame(segments, columns=["depth", "row", "to_depth", "to_row", "side"]),
        "nodes": pd.DataFrame(nodes, columns=["balance", "depth", "row"]),
        "leaves": pd.DataFrame(leaves, columns=["part", "n_parts", "depth", "row"]),
        "caption": " ".join(note for note, holds in notes.items() if holds) or None,
    }


def roc(
    observed: list[str], probabilities: pd.DataFrame, positive: str | None = None
) -> pd.DataFrame:
    """The curve of the ``positive`` of two classes, or of each of several against the rest."""
    points = roc_points(pd.Series(observed, probabilities.index), probabilities, positive, None)
    areas = {name: roc_area(curve) for name, curve in points.groupby("class")}
    return points[["class", "specificity", "sensitivity"]].assign(auc=points["class"].map(areas))


def as_factor(response: pd.Series) -> pd.Series:
    """Classes as they are, and a number in thirds."""
    return in_classes(response).astype("category").cat.remove_unused_categories()


def mean_trajectories(points: pd.DataFrame) -> pd.DataFrame:
    """The thick lines of `plots.trajectories`, for each ``balance`` and ``class``."""
    means = {}
    for balance, own in points.groupby("balance", observed=True):
        times, values = own["time"].to_numpy(dtype=float), own["value"].to_numpy()
        for name, rows in own.groupby("class", observed=True).indices.items():
            means[balance, name] = pd.DataFrame(np.transpose(binned_means(times, values, rows)))
    table = pd.concat(means).droplevel(-1).reset_index()
    return table.set_axis(["balance", "class", "time", "value"], axis=1)


def kaplan_meier(observed: pd.DataFrame, risk: list[float]) -> dict[str, Any]:
    """The curves of `plots.kaplan_meier`, each from time 0, and the times of its samples."""
    curves, samples = [], []
    for level, y in by_risk(observed.to_numpy(dtype=float), np.array(risk), 3).items():
        (times, survival), name = estimate(y), {"risk": LEVELS[3][level]}
        censored = [False, *np.isin(times, y[y[:, 1] == 0, 0])]
        steps = {"time": [0, *times], "survival": [1, *survival], "censored": censored}
        curves.append(pd.DataFrame(name | steps))
        samples.append(pd.DataFrame(name | {"time": y[:, 0]}))
    tables = {"curves": curves, "samples": samples}
    return {name: pd.concat(own, ignore_index=True) for name, own in tables.items()}
