"""Predicted probabilities beside the observed classes: their numbers, then their pictures."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from sklearn.metrics import auc, precision_recall_curve, roc_curve

from plspb._support.arrays import Bools, Floats
from plspb._support.messages import count, listing, quote
from plspb.plots._canvas import Axes, canvas, despine, legend, max_letters
from plspb.plots._colours import GREY, series_style
from plspb.plots._inputs import classes_of, codes_of, column_for, shares
from plspb.plots._names import shorten

_DASHES = ("-", "--", "-.")
_SAMPLES_IN_A_BIN, _MOST_BINS = 15, 10
_Z = 1.96


class _Class(NamedTuple):
    """One class against the rest."""

    label: Any
    inside: Bools
    probability: Floats


def roc(
    observed: Any,
    probabilities: Any,
    *,
    positive: Any = None,
    baseline: Any = None,
    ax: Axes | None = None,
) -> Axes:
    """The ROC curve of one of two classes, or of each of several against the rest.

    Parameters
    ----------
    observed : array of shape (n_samples,)
        The classes.
    probabilities : table of shape (n_samples, n_classes)
        A DataFrame's columns name the classes. An array's follow the sorted classes, or a
        Categorical's order. For two classes, the last one's column alone will do.
    positive : label, optional
        The one class to draw. Of two, by default the last.
    baseline : table like ``probabilities``, optional
        Those of the covariates alone, which get a thin line.
    ax : Axes, optional
    """
    points = roc_points(observed, probabilities, positive, baseline)
    ax, entries = canvas(ax, 5.8, 3.8), []
    for name, curve, style in _curves(ax, points):
        false, true = 1 - curve["specificity"].to_numpy(), curve["sensitivity"].to_numpy()
        entries.append((ax.plot(false, true, **style)[0], f"{name}, AUC {roc_area(curve):.3f}"))
    (chance,) = ax.plot([0, 1], [0, 1], color=GREY, linestyle=":", linewidth=1)
    return _finish(ax, [*entries, (chance, "chance")], "1 − specificity", "Sensitivity")


def precision_recall(
    observed: Any,
    probabilities: Any,
    *,
    positive: Any = None,
    baseline: Any = None,
    ax: Axes | None = None,
) -> Axes:
    """Precision against recall for one class, or for each of several against the rest.

    Chance is the class's share of the samples, so this suits a rare class.

    Parameters
    ----------
    observed, probabilities, positive, baseline
        As in `roc`.
    ax : Axes, optional
    """
    points = precision_points(observed, probabilities, positive, baseline)
    ax, entries = canvas(ax, 5.8, 3.8), []
    for name, curve, style in _curves(ax, points):
        recall, precision = (curve[column].to_numpy() for column in ("recall", "precision"))
        (line,) = ax.step([0, *recall], [precision[0], *precision], where="pre", **style)
        entries.append((line, name))
        chance = ax.axhline(precision[-1], color=style["color"], linestyle=":", linewidth=1)
    ax.set_ylim(-0.05, 1.05)
    return _finish(ax, [*entries, (chance, "chance")], "Recall (sensitivity)", "Precision")


def calibration(
    observed: Any, probabilities: Any, *, positive: Any = None, ax: Axes | None = None
) -> Axes:
    """The observed share of a class against its predicted probability, in bins of equal size.

    Bars are 95% Wilson intervals, which take the samples as independent.

    Parameters
    ----------
    observed, probabilities, positive
        As in `roc`.
    ax : Axes, optional
    """
    points = calibration_points(observed, probabilities, positive)
    ax, entries = canvas(ax, 5.8, 3.8), []
    for index, (name, bins, style) in enumerate(_curves(ax, points)):
        ax.vlines(bins["predicted"], bins["low"], bins["high"], color=style["color"], alpha=0.4)
        style |= series_style(index)
        entries.append((ax.plot(bins["predicted"], bins["observed"], ms=4, **style)[0], name))
    (ideal,) = ax.plot([0, 1], [0, 1], color=GREY, linestyle=":", linewidth=1)
    return _finish(ax, [*entries, (ideal, "ideal")], "Predicted probability", "Observed share")


def roc_points(observed: Any, probabilities: Any, positive: Any, baseline: Any) -> pd.DataFrame:
    def curve(own: _Class) -> dict[str, Any]:
        false, true, threshold = roc_curve(own.inside, own.probability)
        return {"threshold": threshold, "specificity": 1 - false, "sensitivity": true}

    return _points(curve, observed, probabilities, positive, baseline)


def roc_area(curve: pd.DataFrame) -> float:
    return float(auc(1 - curve["specificity"], curve["sensitivity"]))


def precision_points(
    observed: Any, probabilities: Any, positive: Any, baseline: Any
) -> pd.DataFrame:
    def curve(own: _Class) -> dict[str, Any]:
        precision, recall, threshold = precision_recall_curve(own.inside, own.probability)
        # scikit-learn ends with a point at which no sample is positive, and precision is undefined.
        descending = threshold[::-1], recall[-2::-1], precision[-2::-1]
        return dict(zip(("threshold", "recall", "precision"), descending, strict=True))

    return _points(curve, observed, probabilities, positive, baseline)


def calibration_points(observed: Any, probabilities: Any, positive: Any) -> pd.DataFrame:
    def bins(own: _Class) -> dict[str, Any]:
        n_bins = np.clip(len(own.inside) // _SAMPLES_IN_A_BIN, 2, _MOST_BINS)
        edges = np.quantile(own.probability, np.arange(1, n_bins) / n_bins)
        place = np.unique(edges.searchsorted(own.probability), return_inverse=True)[1]
        n = np.bincount(place)
        predicted, share = (np.bincount(place, x) / n for x in (own.probability, own.inside))
        middle = (n * share + _Z**2 / 2) / (n + _Z**2)
        margin = _Z * np.sqrt(n * share * (1 - share) + _Z**2 / 4) / (n + _Z**2)
        ends = {"low": middle - margin, "high": middle + margin}
        return {"samples": n, "predicted": predicted, "observed": share, **ends}

    return _points(bins, observed, probabilities, positive, None)


def _points(
    measure: Any, observed: Any, probabilities: Any, positive: Any, baseline: Any
) -> pd.DataFrame:
    sources = {"model": probabilities} | ({} if baseline is None else {"baseline": baseline})
    frames = [
        pd.DataFrame({"source": source, "class": own.label, **measure(own)})
        for source, table in sources.items()
        for own in _against_the_rest(observed, table, positive)
    ]
    return pd.concat(frames, ignore_index=True)


def _against_the_rest(observed: Any, probabilities: Any, positive: Any) -> list[_Class]:
    table = shares(probabilities, "probabilities")
    if table.ndim not in (1, 2):
        raise ValueError(f"probabilities must be samples × classes, not shape {table.shape}.")
    table = np.column_stack((1 - table, table)) if table.ndim == 1 else table
    truth = column_for(observed, "observed", probabilities)
    classes = _classes(truth, probabilities, table.shape[1])
    codes = codes_of(truth, classes)
    every = [_Class(label, codes == i, table[:, i]) for i, label in enumerate(classes)]
    if positive is None:
        return every[1:] if len(classes) == 2 else every
    if positive not in classes:
        raise ValueError(f"positive must be one of {listing(classes)}, not {quote(positive)}.")
    return [every[classes.index(positive)]]


def _classes(truth: pd.Series, probabilities: Any, n_columns: int) -> list[Any]:
    present = classes_of(truth)
    classes = list(probabilities.columns) if isinstance(probabilities, pd.DataFrame) else present
    if len(present) < 2:
        raise ValueError(f"This curve needs 2 classes, and observed holds only {listing(present)}.")
    if n_columns != len(present) or set(classes) != set(present):
        got = count(n_columns, "column") if classes is present else f"columns {listing(classes)}"
        raise ValueError(
            f"probabilities must have one column for each observed class, {listing(present)}, "
            f"but has {got}."
        )
    return classes


def _curves(ax: Axes, points: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, dict[str, Any]]]:
    """The name, the points and the style of each curve."""
    classes = points["class"].unique().tolist()
    names = shorten(classes, max_letters(ax, 0.25))
    for (source, label), curve in points.groupby(["source", "class"], sort=False):
        index = classes.index(label)
        style = {"color": series_style(index)["color"], "linestyle": _DASHES[index % len(_DASHES)]}
        if source == "model":
            yield names[index], curve, style
        else:
            name = f"{names[index]}, baseline" if len(classes) > 1 else "baseline"
            yield name, curve, style | {"linewidth": 0.8, "alpha": 0.6}


def _finish(ax: Axes, entries: list[tuple[Any, str]], across: str, up: str) -> Axes:
    legend(ax, entries)
    ax.set(xlabel=across, ylabel=up)
    despine(ax)
    return ax
