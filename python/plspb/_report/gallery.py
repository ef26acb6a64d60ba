"""The report's pictures, each with the words that explain it."""

from __future__ import annotations

import base64
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from plspb import plots
from plspb._report.figures import DPI, figure_bytes
from plspb._report.findings import MOST_COLUMNS, Findings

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
    return [*_held_out(found), *_sizes(found), *_outliers(found)]


def balance_pictures(found: Findings) -> list[Picture]:
    return [*_values(found), *_structure(found)]


def stability_pictures(found: Findings) -> list[Picture]:
    if found.stability is None:
        return []
    caption = "How often each part was on each side of the first balance, steadiest parts only."
    return [Picture.of("Stability of the first balance", caption, found.stability.plot)]


def _held_out(found: Findings) -> Iterator[Picture]:
    if (nested := found.nested) is None:
        return
    how = "Each sample is predicted by models that did not see it, averaged over the repeats"
    observed = nested.observed
    if found.model.task.classes is not None:
        observed = observed.astype(found.response.dtype)
    each = "" if found.model.task.oriented else " Each class is set against the rest."
    pictures = {
        "predictions": ("Predicted against observed", f"{how}. The line marks equality."),
        "roc": ("ROC curve", f"{how}, so the numbers can differ a little from those above.{each}"),
        "confusion": ("Confusion matrix", "Numbers of samples. The diagonal is correct."),
        "kaplan_meier": ("Survival by predicted risk", f"{how}. Ticks mark censored times."),
    }
    for name in found.model.task.pictures:
        shown = nested.probabilities if name == "roc" else nested.predicted
        yield Picture.of(*pictures[name], partial(getattr(plots, name), observed, shown))


def _sizes(found: Findings) -> Iterator[Picture]:
    model = found.model
    if model.options.search.sole_balance or model.validation is None:
        return
    curve, size = model.validation.curve, len(model.contrasts)
    caption = f"By {model.validation.plan}; the band is one spread."
    if isinstance(model.options.size.n_balances, str):
        caption += (
            " These folds chose the number of balances, so their error at that number is "
            "optimistic, and is not the one to report."
        )
    label = model.validation.metric.error_label
    label = label[0].upper() + label[1:]
    # A search can end short of the size that was asked for, and the curve need not hold that.
    chosen = size if size in curve.sizes else None
    draw = partial(plots.error_curves, curve.to_frame(), chosen=chosen, label=label)
    yield Picture.of("Error against the number of balances", caption, draw)


def _outliers(found: Findings) -> Iterator[Picture]:
    if (scores := found.model.outlier_scores) is not None:
        caption = "To the right, unusual parts. Above or below, a response that does not fit them."
        yield Picture.of("Samples set aside", caption, partial(plots.outliers, scores))


def _values(found: Findings) -> Iterator[Picture]:
    caption = (
        "The balances were chosen for their fit to these same samples, so the pattern looks "
        "stronger than it would in new ones."
    )
    if found.model.task.stratum:
        caption += " Boxes mark the quartiles and the median."
    if found.model.schema.covariates:
        caption += " Nothing here is adjusted for the covariates."
    draw = partial(plots.balance_values, found.values, found.response)
    yield Picture.of(f"The first balance and {found.model.task.name}", caption, draw)
    if len(found.model.contrasts) > 1:
        draw = partial(plots.samples, found.values, found.response)
        yield Picture.of("Samples on the first two balances", "One point a sample.", draw)


def _structure(found: Findings) -> Iterator[Picture]:
    balances = found.model.balances
    loadings = found.loadings if len(found.loadings) else None
    yield Picture.of(
        "Balances beside PLS loadings",
        "Ordinary PLS gives every part a weight (left, each column scaled to its largest). "
        "A balance puts a part in its numerator or its denominator, or leaves it out (right).",
        partial(plots.heatmap, balances, loadings=loadings, max_balances=MOST_COLUMNS),
    )
    if len(balances) > 1 and found.model.options.search.forms_tree:
        yield Picture.of(
            "The balances as a tree",
            "Each named fork is a balance. Grey forks join parts that no balance shown divides.",
            partial(plots.tree, balances),
        )
