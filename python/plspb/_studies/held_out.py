"""Predictions for samples that a model has not seen, and what they say of it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from plspb._designs.base import Design
from plspb._selection.assessment import Assessment, by_block
from plspb._selection.crossval import CrossValidation
from plspb._support.arrays import Floats, means_by
from plspb._tasks.base import Task, balance_score


@dataclass(frozen=True, eq=False)
class HeldOut:
    """``model`` and ``baseline`` are samples × outputs, averaged over the repeats."""

    task: Task
    design: Design
    ids: pd.Index
    y: Floats
    baseline: Floats
    model: Floats
    assessment: Assessment
    by_cohort: pd.DataFrame | None

    @classmethod
    def of(cls, run: CrossValidation, ids: pd.Index, assessment: Assessment) -> "HeldOut":
        rows = np.concatenate([fold.test for fold in run.folds])
        pooled = np.concatenate([own.predictions for own in run.forecasts], axis=1)
        tested, samples = np.unique(rows), run.samples
        baseline, model = (means_by(own, rows)[tested] for own in pooled)
        task, design, y = samples.task, samples.design.take(tested), samples.y[tested]
        by_cohort = by_block(run, balance_score(task))
        return cls(task, design, ids[tested], y, baseline, model, assessment, by_cohort)

    def summary(self) -> pd.DataFrame:
        rows = [
            (m.name, m.value, *(m.interval or ()), m.baseline) for m in self.assessment.measures
        ]
        return pd.DataFrame(rows, columns=["measure", "model", "low", "high", "baseline"])

    @property
    def observed(self) -> pd.Series | pd.DataFrame:
        """Classes keep their order, and stay classes if they are numbers."""
        observed, classes = self.as_given, self.task.response.classes
        return observed if classes is None else observed.astype(pd.CategoricalDtype(classes))

    @property
    def as_given(self) -> pd.Series | pd.DataFrame:
        """The response in the form in which users give it."""
        return self.task.response.labelled(self.y, self.ids)

    @property
    def predicted(self) -> pd.Series:
        return pd.Series(self.task.response.predicted(self.model), index=self.ids, name="predicted")

    @property
    def probabilities(self) -> pd.DataFrame | None:
        return self.task.response.probabilities(self.model, self.ids)
