"""A fitted model on samples whose response is known, and which had no part in the fit."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from plspb._checks.base import Check
from plspb._checks.run import run_checks
from plspb._data.dataset import Dataset
from plspb._data.new_samples import NewSamples
from plspb._data.samples import Samples
from plspb._data.scale import Scale
from plspb._data.training import Preparation, Training
from plspb._data.zeros import ZeroRule
from plspb._designs.choose import joined
from plspb._designs.folds import Fold
from plspb._designs.grouped import varies_within
from plspb._model.record import FittedModel
from plspb._selection.assessment import assess, follow_up, verdict_on
from plspb._selection.crossval import CrossValidation
from plspb._selection.verdict import Verdict
from plspb._studies.held_out import HeldOut
from plspb._studies.refits import beside_baseline
from plspb._studies.result import Result
from plspb._support.columns import as_column
from plspb._support.messages import TooFewSamplesError, count, listing
from plspb._support.text import figure, paragraph, sentences
from plspb._support.wording import option
from plspb._words import tasks, verdict
from plspb._words.measures import describe_cohorts, describe_measures

# The checks that bear on a model that is fitted already, and those that also need all its parts.
_CHECKS = "curve", "times", "repeats", "few-groups", "skewed"
_CHECKS_OF_WHOLE_TABLES = "total", "detection"
_LEAST_UNITS = 4
_FEW_PARTS = 6  # in a balance, whose value new counts can then meet by chance
_FEW_DETECTED = 2
_NOT_NEW = (
    "Some of these samples trained the model: they meet the ends of its training range exactly. "
    "The figures therefore flatter it. Give only samples that had no part in the fit."
)
_UNGROUPED = (
    "The model was fitted with groups, but these samples were taken as independent. If subjects "
    "recur, the intervals are too narrow: give " + option("groups", ...) + "."
)
PROVISO = (
    "This is a validation only if none of these samples, or their subjects, trained the model."
)


@dataclass(frozen=True, eq=False, repr=False)
class SecondCohort(Result):
    """What `validate` returns.

    Attributes
    ----------
    verdict : {"better", "unclear", "no better", "unknown"}
        Against a baseline that is fitted to these samples. "unknown" where some trained the model.
    checks : list
        What could mislead in these samples. Each has a ``kind`` and a ``message``.
    observed, predicted, probabilities, positive, by_cohort
        As in `NestedCV`.
    absent : DataFrame
        For each part of the balances that the table lacked, its ``balance``, its ``side``, and its
        ``share`` of the balance's weight.
    notes : list of str
    """

    verdict: str
    checks: list[Check]
    observed: pd.Series | pd.DataFrame
    predicted: pd.Series
    probabilities: pd.DataFrame | None
    positive: Any
    by_cohort: pd.DataFrame | None
    absent: pd.DataFrame
    notes: list[str]
    _model: FittedModel
    _held_out: HeldOut
    _verdict: Verdict

    def summary(self) -> pd.DataFrame:
        """One row a measure: the ``model``'s value, its 95% interval, and the ``baseline``'s."""
        return self._held_out.summary()

    @property
    def _baseline(self) -> str:
        """It learns from these samples, which if anything favours it."""
        return f"{tasks.baseline(self._model.schema)}, as fitted to these samples"

    @property
    def _in_training(self) -> str:
        if (assessment := self._model.assessment) is None:
            return ""
        first = assessment.measures[0]
        return f"In training, the cross-validated {first.label} was {figure(first.value)}."

    def _lines(self) -> list[str]:
        schema, held_out = self._model.schema, self._held_out
        samples = count(len(held_out.ids), schema.design.words.observation)
        how = f"Validation on {samples}.", schema.design.words.limit, self._in_training, PROVISO
        return [
            paragraph(verdict.describe(self._verdict, schema, held_out.assessment)),
            *describe_measures(held_out.assessment, self._baseline, intervals=True),
            *describe_cohorts(self.by_cohort, schema),
            paragraph(sentences(*how), "  "),
        ]


def judge_on(
    model: FittedModel, new: NewSamples, y: Any, absent: pd.DataFrame, metadata: pd.DataFrame
) -> SecondCohort:
    data = replace(_read(model, new, y), metadata=metadata)
    samples, is_whole_table = data.samples, len(new.given.parts) == len(model.schema.parts)
    wanted = (*_CHECKS, *_CHECKS_OF_WHOLE_TABLES) if is_whole_table else _CHECKS
    kinds = [kind for kind in model.options.checks if kind.name in wanted]
    training = Training(samples, model.replacement, samples.logs(model.replacement))
    inspection = run_checks(data, kinds, training)
    run = _run(model, samples, data)
    assessment, checks = follow_up(assess(run), inspection, data, partial(_run, model, samples))
    if overlap := _meets_bounds(model, samples):
        checks.append(Check("repeats", _NOT_NEW, undermines=True))
    if model.n_groups and new.facts.column("groups") is None:
        checks.append(Check("repeats", _UNGROUPED))
    held_out = HeldOut.of(run, data.ids, assessment)
    decided = verdict_on(assessment, checks, overlap=overlap)
    return SecondCohort(
        verdict=decided.level,
        checks=checks,
        observed=held_out.as_given,
        predicted=held_out.predicted,
        probabilities=held_out.probabilities,
        positive=model.task.response.interest,
        by_cohort=held_out.by_cohort,
        absent=absent,
        notes=_offset(held_out),
        _model=model,
        _held_out=held_out,
        _verdict=decided,
    )


def _read(model: FittedModel, new: NewSamples, y: Any) -> Dataset:
    ids, design = new.given.ids, new.samples.design
    align = partial(as_column, ids=ids, labelled=new.labelled, what="response")
    response = model.task.read_new(y, align)
    if varies_within(response, design.observations).any():
        raise ValueError(
            "The model needs one response for each subject, but here it varies within them."
        )
    if not design.n_groups and (groups := new.facts.column("groups")) is not None:
        design = joined(design, pd.factorize(groups)[0])
    if design.n_units < _LEAST_UNITS + len(model.schema.named_covariates):
        units = count(design.n_units, design.words.unit)
        raise TooFewSamplesError(f"{units} cannot show how well a model predicts.")
    samples = replace(new.samples, given_y=response, design=design)
    if design.block_names is not None and not len(design.scored_blocks(model.task, samples.y)):
        raise ValueError(
            f"The response varies within none of the cohorts {listing(design.block_names)}, so no "
            "validation can tell it from the cohort. Give a cohort in which it does."
        )
    schema = replace(model.schema, scale=Scale.of(new.given.values, new.given.margins()[1]))
    return Dataset(samples, design.label(ids), schema, Preparation(ZeroRule()))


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


def _offset(held_out: HeldOut) -> list[str]:
    """Another laboratory's calibration can hide a model that ranks the samples well."""
    if held_out.task.strata(held_out.y) is not None or held_out.by_cohort is not None:
        return []
    errors = held_out.model[:, 0] - held_out.y
    if abs(errors.mean()) <= errors.std():
        return []
    return [
        f"The predictions are off by {figure(errors.mean())} on average, which is most of their "
        f"error. Without that offset, the RMSEP would be {figure(errors.std())}."
    ]


def _meets_bounds(model: FittedModel, samples: Samples) -> bool:
    """A model keeps no samples, but it does keep the lowest and highest value of each balance."""
    if model.bounds is None:
        return False
    bounds = model.bounds[:, len(model.schema.terms) :]
    used = model.contrasts.coefficients(len(model.schema.parts)) != 0
    n_parts, detected = used.sum(axis=1), (samples.values > 0).astype(float)
    # Zeros are replaced alike, so samples with few detected parts share values by chance. One
    # match of a long balance is enough, so there they must be the balance's own parts.
    n_detected = np.where(n_parts > _FEW_PARTS, detected @ used.T, detected.sum(axis=1)[:, None])
    informative = samples.design.mean_of_rows(n_detected) > _FEW_DETECTED
    meets = np.abs(model.values(samples)[:, None] - bounds) < 1e-9
    met = np.asarray((meets & informative[:, None]).any(axis=0))
    return bool(met[:, n_parts > _FEW_PARTS].any() or met.sum() >= max(2, met.size / 2))
