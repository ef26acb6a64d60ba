"""The pictures of a fit, each with the words that explain it, by section of the page."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from plspb import plots
from plspb._core.balances import Balances
from plspb._model.record import FittedModel
from plspb._report.findings import MOST_COLUMNS, Findings
from plspb._report.pictures import Sketch, by_sample
from plspb._report.predictions import prediction_sketches
from plspb._selection.size import RULES
from plspb._support.arrays import FLAT, Floats, centre
from plspb._support.text import sentences
from plspb.plots._names import short
from plspb.plots._signature import signature

_SAME_SAMPLES = (
    "were chosen for their fit to these same samples, so the pattern looks stronger than it would "
    "in new ones, and noise gives one too."
)
_MOST_ROWS, _MOST_MARKERS = 60, 8


def sketches(found: Findings) -> dict[str, list[Sketch]]:
    held_out = found.held_out
    return {
        "markers": [*_markers(found)],
        "prediction": [*prediction_sketches(held_out, found.model.schema)] if held_out else [],
        "balances": [*_over_time(found), *_values(found), *_structure(found)],
        "additions": [*_sizes(found.model)],
        "signature": [_heat_map(found, found.signature)] if found.signature else [],
        "stability": [*_stability(found)],
        "data": [*_outliers(found.model)],
    }


def _sizes(model: FittedModel) -> Iterator[Sketch]:
    if model.options.search.sole_balance or model.validation is None:
        return
    curve, size = model.validation.curve, len(model.contrasts)
    caption = "Lower is better; the band is one spread."
    if model.options.size.n_balances in RULES:
        caption += " These folds chose the number, so their error there is not the one to report."
    label = model.validation.metric.error_label
    # A search can end short of the size that was asked for, and the curve need not hold that.
    chosen, table = size if size in curve.sizes else None, curve.to_frame()
    draw = partial(plots.error_curves, table, chosen=chosen, label=label[0].upper() + label[1:])
    yield Sketch("errors", "Error against the number of balances", caption, draw, table)


def _heat_map(found: Findings, model: FittedModel) -> Sketch:
    samples = found.data.samples
    members = model.balances.to_frame()
    members = members.assign(strength=-found.parts.table["r"].abs().loc[members["part"]].to_numpy())
    sides = members.groupby(["balance", "side"], sort=False).ngroup()
    members = members.iloc[np.lexsort((members["strength"], sides))[:_MOST_ROWS]]
    clr = centre(samples.logs(model.replacement))
    clr = clr[:, model.schema.parts[model.replacement.kept].get_indexer(members["part"])]
    scores = (clr - clr.mean(axis=0)) / clr.std(axis=0).clip(FLAT)
    forecast, kind = _forecast(found, model)
    response = model.task.response
    if response.oriented:
        key = forecast[:, -1] * response.sign
    else:  # by the likeliest class, and within it by its probability
        key = forecast.argmax(axis=1) + forecast.max(axis=1)
    order = np.argsort(key, kind="stable")
    table = pd.DataFrame(scores, found.data.ids, found.parts.labels(members["part"])).iloc[order]
    observed = _response(found).iloc[order]
    how = f"by rising {kind} prediction" if response.oriented else f"by {kind} prediction"
    if response.interest is not None:
        how += f" of {short(response.interest, 24)}"
    caption = sentences(
        f"Green is more of a part than its mean, and purple less. The parts {_SAME_SAMPLES}",
        model.schema.design.words.caption,
        "The order also follows the covariates." if model.schema.adjusted_for else "",
        f"Only the first {_MOST_ROWS} parts are shown." if len(model.used) > _MOST_ROWS else "",
    )
    draw = partial(signature, members, table, observed, how)
    numbers = by_sample(pd.concat([observed, table], axis=1))
    return Sketch("signature", "The signature's parts across the samples", caption, draw, numbers)


def _forecast(found: Findings, model: FittedModel) -> tuple[Floats, str]:
    if found.held_out and model is found.model:
        return found.held_out.model, "held-out"
    return model.forecast(found.data.samples), "fitted"


def _markers(found: Findings) -> Iterator[Sketch]:
    if (markers := found.markers.result) is None or not markers._list.n_judged:
        return
    labels = found.parts.table["label"]
    table, each = markers.table.rename(index=labels), markers.by_cohort
    caption = sentences(
        "Lines are 95% intervals. The strongest of many parts owe some of their effect to chance.",
        "" if each is None else "An effect replicates where the cohorts' points lie on one side.",
    )
    draw = partial(plots.marker_effects, table, by_cohort=each, label=markers._label)
    yield Sketch("marker-effects", "The markers' effects", caption, draw, markers.summary())
    if markers.found:
        values = markers.values.iloc[:, :_MOST_MARKERS].rename(columns=labels)
        unadjusted = "Nothing here is adjusted for covariates or cohorts."
        caption = sentences(
            "Bars are medians. Zeros are drawn just under a part's smallest value.",
            found.model.schema.design.words.caption,
            unadjusted if found.model.schema.terms else "",
        )
        numbers = by_sample(pd.concat([markers.observed, values], axis=1))
        draw = partial(plots.marker_values, values, markers.observed)
        yield Sketch("marker-values", "The strongest markers", caption, draw, numbers)


def _over_time(found: Findings) -> Iterator[Sketch]:
    samples, design = found.data.samples, found.data.samples.design
    if design.times is None:
        return
    rows, name = design.observations, str(found.model.schema.design_columns["sampled_at"])
    response = _response(found).iloc[rows].reset_index(drop=True)
    value = pd.Series(found.model.values_by_row(samples)[:, 0], name=found.model.balances.names[0])
    columns = value, pd.Series(design.times, name=name), response, pd.Series(found.data.ids[rows])
    caption = f"Thin lines are subjects, and thick ones means. The balances {_SAME_SAMPLES}"
    draw = partial(plots.trajectories, *columns, window=design.window)
    numbers = pd.concat(columns, axis=1)
    yield Sketch("trajectories", "The first balance over time", caption, draw, numbers)


def _response(found: Findings) -> pd.Series:
    return found.model.task.response.for_plots(found.data.samples.y, found.data.ids)


def _values(found: Findings) -> Iterator[Sketch]:
    model, samples, response = found.model, found.data.samples, _response(found)
    values = model.values(samples)
    table = pd.DataFrame(values, found.data.ids, model.balances.names)
    numbers = by_sample(pd.concat([response, table], axis=1))
    caption = sentences(
        f"The balances {_SAME_SAMPLES}",
        model.schema.design.words.caption,
        "Nothing here is adjusted for the covariates." if model.schema.adjusted_for else "",
    )
    boxes = " Boxes mark the quartiles and the median." if model.task.response.stratum else ""
    title = f"The first balance and {model.task.response.name}"
    draw = partial(plots.balance_values, table, response)
    yield Sketch("first-balance", title, caption + boxes, draw, numbers.iloc[:, :2])
    if len(model.contrasts) > 1:
        title, both = "Samples on the first two balances", partial(plots.samples, table, response)
        yield Sketch("samples", title, caption, both, numbers.iloc[:, :3])


def _structure(found: Findings) -> Iterator[Sketch]:
    model = found.model
    labels = pd.Index(found.parts.labels(model.schema.parts))
    balances = Balances(model.contrasts, labels, model.strength)
    loadings = found.loadings.set_axis(labels, axis=1) if len(found.loadings) else None
    signs = model.balances[:MOST_COLUMNS].signs
    yield Sketch(
        "loadings",
        "Balances beside PLS loadings",
        "Ordinary PLS gives every part a weight (left, each column scaled to its largest). "
        "A balance puts a part in its numerator or its denominator, or leaves it out (right).",
        partial(plots.heatmap, balances, loadings=loadings, max_balances=MOST_COLUMNS),
        pd.concat([found.loadings.T, signs.T], axis=1).rename_axis("part"),
    )
    if len(balances) > 1 and model.options.search.forms_tree:
        yield Sketch(
            "tree",
            "The balances as a tree",
            "Each named fork is a balance. Grey forks join parts that no balance shown divides.",
            partial(plots.tree, balances),
            model.balances.to_frame(),
        )


def _stability(found: Findings) -> Iterator[Sketch]:
    if (steady := found.stability.result) is None:
        return
    frequency = steady.frequency.loc[found.parts.table.index]
    caption = "How often a part was on each side. Parts that tie stand in the order of r."
    draw = partial(plots.stability, frequency.set_axis(found.parts.table["label"]))
    yield Sketch("stability", "Stability of the first balance", caption, draw, frequency)


def _outliers(model: FittedModel) -> Iterator[Sketch]:
    if (scores := model.outlier_scores) is not None:
        caption = (
            "To the right, unusual parts. Above or below, a response that does not fit them. "
            "These samples did not train the model, but count in every error above."
        )
        draw, numbers = partial(plots.outliers, scores), by_sample(scores)
        yield Sketch("outliers", "Samples set aside", caption, draw, numbers)
