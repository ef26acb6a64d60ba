"""A fitted model on samples whose response is known, and which had no part in the fit."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from plspb._checks.base import Check
from plspb._checks.run import CHECKS, run_checks
from plspb._data.dataset import Dataset
from plspb._data.samples import Samples
from plspb._data.training import Preparation, Training
from plspb._data.zeros import ZeroRule
from plspb._designs.folds import Fold
from plspb._designs.grouped import joined
from plspb._model.record import FittedModel
from plspb._selection.assessment import assess, follow_up, verdict_on
from plspb._selection.crossval import CrossValidation
from plspb._selection.verdict import Verdict
from plspb._studies.held_out import HeldOut
from plspb._studies.refits import beside_baseline
from plspb._support.columns import as_column
from plspb._support.messages import TooFewSamplesError, collecting_notes, count
from plspb._support.wording import option
from plspb._words import tasks

# The checks that bear on a model that is fitted already. The first two need all of its parts.
_OF_NEW_SAMPLES = "total", "detection", "curve", "few-groups", "rare-class", "skewed"
_LEAST_UNITS = 4
_FEW_PARTS = 6  # of which new counts can meet a training value by chance
_FEW_DETECTED = 2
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
    def verdict(self) -> Verdict:
        return verdict_on(self.held_out.assessment, self.checks, overlap=self.overlaps)

    @property
    def baseline(self) -> str:
        """It learns from these samples, which if anything favours it."""
        return f"{tasks.baseline(self.model.schema)}, as fitted to these samples"


def validate(model: FittedModel, X: Any, y: Any, groups: Any, ids: pd.Index) -> SecondCohort:
    with collecting_notes():  # the predictions have raised them
        new = model.read_new(X, "The model", groups)
    response = model.task.read_new(y, lambda column: as_column(column, ids, True, "response"))
    design = new.samples.design
    if groups is not None and not design.n_groups:
        design = joined(design, pd.factorize(as_column(groups, ids, True, "grouping"))[0])
    samples = replace(new.samples, given_y=response, design=design)
    if design.n_units < _LEAST_UNITS + samples.covariates.shape[1]:
        units = count(design.n_units, design.words.unit)
        raise TooFewSamplesError(f"{units} cannot show how well a model predicts.")
    data = Dataset(samples, ids, model.schema, Preparation(ZeroRule()))
    wanted = _OF_NEW_SAMPLES[0 if len(new.given.parts) == len(model.schema.parts) else 2 :]
    training = Training(samples, model.replacement, samples.logs(model.replacement))
    inspection = run_checks(data, [kind for kind in CHECKS if kind.name in wanted], training)
    run = _run(model, samples, data)
    assessment, checks = follow_up(assess(run), inspection, data, partial(_run, model, samples))
    if overlaps := _meets_bounds(model, samples):
        checks.append(Check("repeats", _NOT_NEW, True))
    if model.n_groups and groups is None:
        checks.append(Check("repeats", _UNGROUPED))
    return SecondCohort(model, HeldOut.of(run, ids, assessment), checks, overlaps)


def _run(model: FittedModel, given: Samples, data: Dataset) -> CrossValidation:
    """As a single fold, so that the measures are those of cross-validation.

    ``data`` holds the ``given`` samples, or what a challenge has made of them.
    """
    samples, covariates = data.samples, given.given_covariates
    if model.schema.adjust_total and not data.schema.adjust_total:  # all totals are now the same
        values = covariates.values.copy()
        values[:, -1] = values[:, -1].mean()
        covariates = replace(covariates, values=values)
    predictions = model.forecast(replace(samples, given_covariates=covariates))
    forecast, rows = beside_baseline(samples, samples, predictions, 0), np.arange(len(samples))
    return CrossValidation(samples, [Fold(0, rows[:0], rows)], np.arange(2), [forecast], 0.0)


def _meets_bounds(model: FittedModel, samples: Samples) -> bool:
    """A model keeps no samples, but it does keep the lowest and highest value of each balance."""
    if model.bounds is None:
        return False
    bounds = model.bounds[:, len(model.schema.terms) :]
    used = model.contrasts.coefficients(len(model.schema.parts)) != 0
    n_parts, n_detected = used.sum(axis=1), (samples.values > 0) @ used.T.astype(float)
    # Zeros are replaced alike, so samples with few detected parts share values by chance.
    telling = samples.design.mean_of_rows(n_detected) >= np.minimum(n_parts, _FEW_DETECTED + 1)
    meets = np.abs(model.values(samples)[:, None] - bounds) < 1e-9
    met = (meets & telling[:, None]).any(axis=0)
    return bool(met[:, n_parts > _FEW_PARTS].any() or met.sum() >= max(2, met.size / 2))
