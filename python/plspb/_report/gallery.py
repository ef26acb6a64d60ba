"""The report's pictures, each with the words that explain it."""

from __future__ import annotations

import base64
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import pandas as pd

from plspb import plots
from plspb._core.metrics import LABELS, default_metric
from plspb._report.figures import DPI, figure_bytes
from plspb._report.findings import MOST_COLUMNS, Findings, is_selbal

_PIXELS_PER_INCH = 110  # at which a figure's text matches the page's


@dataclass(frozen=True)
class Picture:
    title: str
    caption: str
    source: str
    width: int
    height: int

    @classmethod
    def of(cls, title: str, caption: str, draw: Callable[..., object]) -> Picture:
        png = figure_bytes(draw)
        width, height = (n * _PIXELS_PER_INCH // DPI for n in struct.unpack(">II", png[16:24]))
        source = "data:image/png;base64," + base64.b64encode(png).decode("ascii")
        return cls(title, caption, source, width, height)


def prediction_pictures(found: Findings) -> list[Picture]:
    return [*_held_out(found), *_sizes(found)]


def balance_pictures(found: Findings) -> list[Picture]:
    return [*_values(found), *_structure(found)]


def stability_pictures(found: Findings) -> list[Picture]:
    if found.stability is None:
        return []
    caption = "How often each part was on each side of the first balance, steadiest parts only."
    return [Picture.of("Stability of the first balance", caption, found.stability.plot)]


def _held_out(found: Findings) -> Iterator[Picture]:
    nested = found.nested
    if nested is None:
        return
    how = "Each sample is predicted by models that did not see it, averaged over the repeats"
    if nested.probabilities is None:
        draw = partial(plots.predictions, nested.observed, nested.predicted)
        yield Picture.of("Predicted against observed", f"{how}. The line marks equality.", draw)
        return
    observed = nested.observed.astype(pd.CategoricalDtype(found.schema.classes))
    how += ", so the numbers can differ a little from those at the top."
    each = " Each class is set against the rest." * (nested.probabilities.shape[1] > 2)
    yield Picture.of("ROC curve", how + each, partial(plots.roc, observed, nested.probabilities))
    yield Picture.of(
        "Confusion matrix",
        "Numbers of samples, from the same predictions. The diagonal is correct.",
        partial(plots.confusion, observed, nested.predicted),
    )


def _sizes(found: Findings) -> Iterator[Picture]:
    model = found.model
    if is_selbal(model) or model._design is None:
        return
    caption = f"By {model._design}; the band is one spread."
    if isinstance(model.n_balances, str):
        caption += (
            " These folds chose the number of balances, so their error at that number is "
            "optimistic, and is not the one to report."
        )
    label = LABELS[default_metric(found.schema.classes is not None)]
    label = label[0].upper() + label[1:]
    # A search can end short of the size that was asked for, and the curve need not hold that.
    chosen = model.n_balances_ if model.n_balances_ in model.cv_results_["size"].tolist() else None
    draw = partial(plots.error_curves, model.cv_results_, chosen=chosen, label=label)
    yield Picture.of("Error against the number of balances", caption, draw)


def _values(found: Findings) -> Iterator[Picture]:
    caption = (
        "The balances were chosen for their fit to these same samples, so the pattern looks "
        "stronger than it would in new ones."
    )
    if found.schema.classes is not None:
        caption += " Boxes mark the quartiles and the median."
    if found.schema.covariates:
        caption += " Nothing here is adjusted for the covariates."
    draw = partial(plots.balance_values, found.values, found.response)
    yield Picture.of(f"The first balance and {found.name}", caption, draw)
    if found.model.n_balances_ > 1:
        draw = partial(plots.samples, found.values, found.response)
        yield Picture.of("Samples on the first two balances", "One point a sample.", draw)


def _structure(found: Findings) -> Iterator[Picture]:
    balances = found.model.balances_
    loadings = found.loadings if len(found.loadings) else None
    yield Picture.of(
        "Balances beside PLS loadings",
        "Ordinary PLS gives every part a weight (left, each column scaled to its largest). "
        "A balance puts a part in its numerator or its denominator, or leaves it out (right).",
        partial(plots.heatmap, balances, loadings=loadings, max_balances=MOST_COLUMNS),
    )
    if len(balances) > 1 and not found.model.deflate:
        yield Picture.of(
            "The balances as a tree",
            "Each named fork is a balance. Grey forks join parts that no balance shown divides.",
            partial(plots.tree, balances),
        )
