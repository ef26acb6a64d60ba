"""Pictures of held-out predictions. A task names those that suit it."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd

from plspb import plots
from plspb._data.schema import Schema
from plspb._report.pictures import Sketch, by_sample
from plspb._studies.held_out import HeldOut
from plspb._support.messages import quote
from plspb._support.text import sentences
from plspb._words.tasks import words_of
from plspb.plots._probabilities import calibration_points, precision_points, roc_points

_THIN_LINE = "The thin line is the covariates alone: only the gap is due to the parts."
# What a caption adds where the predictions also rest on covariates.
_ADJUSTED = {
    "predictions": "The covariates alone give part of this agreement, or all of it.",
    "kaplan_meier": "The covariates alone give part of the gap between them, or all of it.",
    "confusion": "The covariates have a share in these calls.",
    "roc": _THIN_LINE,
    "precision_recall": _THIN_LINE,
}


def prediction_sketches(held_out: HeldOut, schema: Schema) -> Iterator[Sketch]:
    names = words_of(held_out.task).pictures
    if (each := held_out.by_cohort) is not None and len(each) > 1:
        caption = "Lines are 95% intervals. The spread among cohorts shows how a new one may do."
        yield Sketch("cohorts", "Each held-out cohort", caption, partial(plots.cohorts, each), each)
        # These would rank samples of different cohorts against each other, as no measure does.
        names = tuple(name for name in names if name not in ("roc", "precision_recall"))
    for name in names:
        title, caption, *rest = _PICTURES[name](held_out, bool(schema.adjusted_for))
        caption = sentences(caption, _ADJUSTED.get(name, "") if schema.adjusted_for else "")
        yield Sketch(name.replace("_", "-"), title, caption, *rest)


def _predictions(held_out: HeldOut, adjusted: bool) -> tuple[Any, ...]:
    caption = sentences("The line marks equality.", held_out.design.words.caption)
    draw = partial(plots.predictions, held_out.observed, held_out.predicted)
    return "Predicted against observed", caption, draw, _each_sample(held_out)


def _kaplan_meier(held_out: HeldOut, adjusted: bool) -> tuple[Any, ...]:
    caption = "Kaplan-Meier curves of the samples in thirds by risk. Ticks mark censored times."
    draw = partial(plots.kaplan_meier, held_out.observed, held_out.predicted)
    return "Survival by held-out risk", caption, draw, _each_sample(held_out)


def _confusion(held_out: HeldOut, adjusted: bool) -> tuple[Any, ...]:
    caption = "Numbers of samples, each put in its likeliest class. The diagonal is correct."
    observed, predicted = held_out.observed.rename("observed"), held_out.predicted
    draw = partial(plots.confusion, held_out.observed, predicted)
    counts = pd.crosstab(observed.array, predicted.array, rownames=["observed"])
    return "Confusion matrix", caption, draw, counts.add_prefix("predicted ")


def _roc(held_out: HeldOut, adjusted: bool) -> tuple[Any, ...]:
    caption = _about(held_out)
    caption += " The curve pools all samples, so its AUC can differ from the one above."
    return "ROC curve", caption, *_curve(plots.roc, roc_points, held_out, adjusted)


def _precision_recall(held_out: HeldOut, adjusted: bool) -> tuple[Any, ...]:
    caption = (
        f"{_about(held_out)} Precision is the share of calls that are right. It is "
        "lower wherever the class is rarer than in these samples."
    )
    both = _curve(plots.precision_recall, precision_points, held_out, adjusted)
    return "Precision and recall", caption, *both


def _calibration(held_out: HeldOut, adjusted: bool) -> tuple[Any, ...]:
    caption = (
        f"{_about(held_out)} Points on the diagonal mean that probabilities can be taken at "
        "their word, which says nothing of a signal. Bars are 95% intervals for independent "
        "samples."
    )
    given = held_out.observed, held_out.probabilities
    draw = partial(plots.calibration, *given, positive=held_out.task.response.interest)
    return "Calibration", caption, draw, calibration_points(*given, held_out.task.response.interest)


def _curve(plot: Any, points: Any, held_out: HeldOut, adjusted: bool) -> tuple[Any, pd.DataFrame]:
    response, given = held_out.task.response, (held_out.observed, held_out.probabilities)
    baseline = response.probabilities(held_out.baseline, held_out.ids) if adjusted else None
    options = {"positive": response.interest, "baseline": baseline}
    return partial(plot, *given, **options), points(*given, **options)


def _about(held_out: HeldOut) -> str:
    interest = held_out.task.response.interest
    return "Each class against the rest." if interest is None else f"For {quote(interest)}."


def _each_sample(held_out: HeldOut) -> pd.DataFrame:
    table = pd.DataFrame(held_out.observed).rename(columns={0: "observed"})
    table.insert(table.shape[1], "predicted", held_out.model[:, 0], allow_duplicates=True)
    table.insert(table.shape[1], "baseline", held_out.baseline[:, 0], allow_duplicates=True)
    return by_sample(table)


_PICTURES = {
    "predictions": _predictions,
    "kaplan_meier": _kaplan_meier,
    "confusion": _confusion,
    "roc": _roc,
    "precision_recall": _precision_recall,
    "calibration": _calibration,
}
