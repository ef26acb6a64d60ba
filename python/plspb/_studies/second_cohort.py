"""A fitted model on samples whose response is known, and which had no part in the fit."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from plspb._checks import total
from plspb._checks.base import Check
from plspb._data.dataset import Dataset
from plspb._data.samples import Samples, Training
from plspb._data.zeros import ZeroRule
from plspb._model.record import FittedModel
from plspb._selection.crossval import CrossValidation
from plspb._selection.evidence import assess
from plspb._selection.folds import Fold
from plspb._studies.held_out import HeldOut
from plspb._studies.refits import beside_baseline
from plspb._support.arrays import Floats
from plspb._support.columns import as_column
from plspb._support.messages import collecting_notes, count
from plspb._support.wording import option

_LEAST_UNITS = 4
_FEW_PARTS = 6  # of which new counts can meet a training value by chance
_NOT_NEW = (
    "Some of these samples trained the model: they meet the ends of its training range exactly. "
    "The figures therefore flatter it. Give only samples that had no part in the fit."
)
_UNGROUPED = (
    "The model was fitted with groups, but these samples were taken as independent. If subjects "
    "recur, the intervals are too narrow: give " + option("groups", ...) + "."
)


@dataclass(frozen=True, eq=False)
class SecondCohort:
    model: FittedModel
    held_out: HeldOut
    checks: list[Check]
    overlaps: bool  # with the training samples, as far as can be told

    @property
    def verdict(self) -> str:
        return "unknown" if self.overlaps else self.held_out.assessment.verdict(self.checks)

    @property
    def baseline(self) -> str:
        """It learns from these samples, which if anything favours it."""
        return f"{self.model.schema.baseline}, as fitted to these samples"


def validate(model: FittedModel, X: Any, y: Any, groups: Any, ids: pd.Index) -> SecondCohort:
    with collecting_notes():  # the predictions have raised them
        new = model.read_new(X, "The model", groups)
    response = model.task.read_new(y, lambda column: as_column(column, ids, True, "response"))
    codes = None if groups is None else pd.factorize(as_column(groups, ids, True, "grouping"))[0]
    samples = Samples(new.parts, new.covariates, response, model.task, codes).centred()
    if (n_units := int(samples.units.max()) + 1) < _LEAST_UNITS + new.covariates.shape[1]:
        unit = "sample" if groups is None else "group"
        raise ValueError(f"{count(n_units, unit)} cannot show how well a model predicts.")
    run = _run(model, samples, samples.covariates)
    assessment, data = assess(run), Dataset(samples, ids, model.schema, ZeroRule())
    if len(new.given.parts) == len(model.schema.parts):  # a panel's totals are no depth
        training = Training(samples, model.replacement, samples.logs(model.replacement))
        if level := total.beyond_totals(data, list(total.look(data, training))):
            covariates = samples.covariates.copy()  # the total, if it is among them, is now one
            own = level.samples.covariates.shape[1]
            covariates[:, own:] = covariates[:, own:].mean(axis=0)
            beyond = assess(_run(model, level.samples, covariates))
            assessment = replace(assessment, beyond_totals=beyond)
    overlaps = _meets_bounds(model, model.values(samples.values, samples.groups))
    checks = [Check("repeats", _NOT_NEW, True)] * overlaps
    checks += [Check("repeats", _UNGROUPED)] * bool(model.n_groups and groups is None)
    return SecondCohort(model, HeldOut.of(run, ids, assessment), checks, overlaps)


def _run(model: FittedModel, samples: Samples, covariates: Floats) -> CrossValidation:
    """As a single fold, so that the measures are those of cross-validation."""
    predictions = model.forecast(samples.values, covariates, samples.groups)
    forecast, rows = beside_baseline(samples, samples, predictions, 0), np.arange(len(samples))
    return CrossValidation(samples, [Fold(0, rows[:0], rows)], np.arange(2), [forecast], 0.0)


def _meets_bounds(model: FittedModel, values: Floats) -> bool:
    """A model keeps no samples, but it does keep the lowest and highest value of each balance."""
    if model.bounds is None:
        return False
    bounds = model.bounds[:, len(model.schema.terms) :]
    met = np.abs(values[:, None] - bounds).min(axis=0) < 1e-9
    n_parts = np.diff(model.contrasts.edges, axis=0).sum(axis=0)
    return bool(met[:, n_parts > _FEW_PARTS].any() or met.sum() >= max(2, met.size / 2))
