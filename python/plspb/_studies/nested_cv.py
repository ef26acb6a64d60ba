"""The error of the whole procedure, on samples that had no say in the choice of size."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from plspb._checks.base import Check
from plspb._checks.run import Inspection, run_checks
from plspb._data.dataset import Dataset
from plspb._model.options import Options
from plspb._selection.assessment import Assessment, assess, follow_up, measure, verdict_on
from plspb._selection.crossval import CrossValidation, cross_validate
from plspb._selection.plan import plan_folds, plan_study
from plspb._studies.held_out import HeldOut
from plspb._studies.refits import (
    Drawing,
    WholeModel,
    as_in_release,
    check_groups,
    for_subsets,
    model_options,
)
from plspb._studies.result import Result
from plspb._support.messages import notify
from plspb._support.progress import showing_progress, step
from plspb._support.text import paragraph
from plspb._words import tasks, verdict
from plspb._words.measures import describe_cohorts, describe_measures


@dataclass(frozen=True, eq=False, repr=False)
class NestedCV(Result):
    """What `nested_cv` returns.

    Attributes
    ----------
    error, spread, baseline : float
        The model's error, its spread over repeats, and the baseline's error.
    metric : {"rmsep", "misclassification", "concordance"}
        For survival the error is 1 − Harrell's C.
    verdict : {"better", "unclear", "no better"}
        "better" needs a gain over the baseline of two standard errors; for classes, in AUC.
    auc, r2 : float or None
        For classes and for a number, the mean over repeats.
    concordance, robust_error : float or None
        Harrell's C for survival; the robust RMSEP for a regression with ``robust=True``.
    error_interval, auc_interval, r2_interval, concordance_interval : pair of floats, or None
        95% intervals for what the model would score on new samples.
    checks : list
        As a model's ``checks_``.
    observed : Series or DataFrame
        For survival, ``time`` and ``event``. A paired number is less its group's mean.
    predicted : Series
        Each sample's prediction by models that did not see it, averaged over repeats.
    probabilities : DataFrame or None
        For classes, samples × classes, averaged likewise.
    positive : label or None
        Of two classes, the one that the sensitivity is about. `plots.roc` takes it.
    by_cohort : DataFrame or None
        With ``cohorts``, a row for each held-out cohort: its size ``n``, the ``measure`` (AUC, R²
        or C), the ``model``'s value with its 95% interval (``low``, ``high``), the ``baseline``'s,
        and whether it is ``in_mean``. Their spread shows how a new cohort may do.
    design : str
        The outer folds, in words.
    notes : list of str
    """

    error: float
    spread: float
    baseline: float
    metric: str
    verdict: str
    auc: float | None
    observed: pd.Series | pd.DataFrame
    predicted: pd.Series
    probabilities: pd.DataFrame | None
    design: str
    notes: list[str]
    error_interval: tuple[float, float] | None
    auc_interval: tuple[float, float] | None
    r2: float | None
    r2_interval: tuple[float, float] | None
    checks: list[Check]
    concordance: float | None
    concordance_interval: tuple[float, float] | None
    robust_error: float | None
    positive: Any
    by_cohort: pd.DataFrame | None
    _held_out: HeldOut
    _text: str

    def summary(self) -> pd.DataFrame:
        """One row a measure: the ``model``'s value, its 95% interval, and the ``baseline``'s."""
        return self._held_out.summary()

    def _lines(self) -> list[str]:
        return [self._text]


def nested_cv(
    estimator: Any,
    X: Any,
    y: Any,
    *,
    groups: Any = None,
    cv: Any = 5,
    n_repeats: int = 3,
    random_state: Any = 0,
    n_jobs: int | None = None,
    progress: bool | None = None,
    legacy: str | None = None,
) -> NestedCV:
    """Estimate a model's error by refitting it, choice of size included, in outer folds.

    The error in a model's own ``cv_results_`` comes from the folds that chose its
    size, and is a little optimistic. This is the one to publish.

    Parameters
    ----------
    estimator : one of this package's regressors, classifiers or survival models
        Only its options are used.
    X : table of shape (n_samples, n_columns)
        Non-negative parts, and any covariates: pandas, NumPy, SciPy sparse or polars.
    y : array of shape (n_samples,)
        The response. A Series is matched to a DataFrame by its labels.
    groups : array of shape (n_samples,), optional
        The subject of each sample. A subject's samples always stay together.
    cv : int or splitter, default 5
        The outer folds.
    n_repeats : int, default 3
        How often they are drawn.
    random_state : int or None, default 0
        The seed. The same seed gives the same result.
    n_jobs : int, optional
        The number of joblib workers; -1 for all cores. It never changes the result.
    progress : bool, optional
        Show a progress bar on long runs. By default, in a terminal or a notebook.
    legacy : {"0.2"}, optional
        Give the intervals of that release. CHANGELOG.md says where they differ.

    Examples
    --------
    >>> from plspb import PLSPBRegressor, datasets, nested_cv
    >>> soils = datasets.load_soils()
    >>> nested_cv(PLSPBRegressor(n_repeats=2), soils.X, soils.y, n_repeats=1).verdict
    'better'
    """
    options = as_in_release(for_subsets(model_options(estimator)), legacy)
    data = options.read(X, y, groups)
    check_groups(estimator, data)
    with showing_progress(progress):
        inspection, drawing = run_checks(data, options.checks), Drawing(random_state, n_jobs)
        return nested_in(options, data, inspection, cv, n_repeats, drawing)


def nested_in(
    options: Options,
    data: Dataset,
    inspection: Inspection,
    cv: Any,
    n_repeats: int,
    drawing: Drawing,
) -> NestedCV:
    # A challenge may draw the folds again, so neither the splits nor the seed may be used up.
    cv = list(cv) if isinstance(cv, Iterator) else cv
    seed = deepcopy(drawing.random_state)
    folds, plan, notes = plan_study(data, cv, n_repeats, drawing.random_state)
    notify([*notes, *(check.message for check in inspection.checks)])

    def run_on(changed: Dataset) -> CrossValidation:
        samples, label = changed.for_refits().samples, "nested cross-validation"
        same = samples.design is data.samples.design
        own = folds if same else plan_folds(samples, cv, n_repeats, deepcopy(seed))
        method = WholeModel(options, changed.schema, changed.preparation)
        return cross_validate(
            method, samples, own, np.arange(2), n_jobs=drawing.n_jobs, label=label
        )

    with step(0.5 if inspection.challenge or inspection.probes else 1):
        run = run_on(data)
    assessment, checks = follow_up(assess(run), inspection, data, run_on)
    notify(check.message for check in checks if check not in inspection.checks)
    return _collect(run, assessment, data, f"nested {plan}", checks, notes)


def held_out_of(nested: NestedCV) -> HeldOut:
    return nested._held_out


def _collect(
    run: CrossValidation,
    assessment: Assessment,
    data: Dataset,
    plan: str,
    checks: list[Check],
    notes: list[str],
) -> NestedCV:
    task, measures = data.schema.task, {m.name: m for m in assessment.measures}
    held_out = HeldOut.of(run, data.ids, assessment)
    error = measure(run, task.metrics[0]._replace(complement=False))
    auc, r2, c, robust = map(measures.get, ("auc", "r2", "concordance", "robust-rmsep"))
    decided = verdict_on(assessment, checks)
    text = [
        paragraph(verdict.describe(decided, data.schema, assessment)),
        *describe_measures(assessment, tasks.baseline(data.schema), intervals=True),
        *describe_cohorts(held_out.by_cohort, data.schema),
        paragraph(f"By {plan}.", "  "),
    ]
    return NestedCV(
        error=error.value,
        spread=error.spread,
        baseline=error.baseline,
        metric=error.name,
        verdict=decided.level,
        auc=auc.value if auc else None,
        observed=held_out.as_given,
        predicted=held_out.predicted,
        probabilities=held_out.probabilities,
        design=plan,
        notes=notes,
        error_interval=error.interval,
        auc_interval=auc.interval if auc else None,
        r2=r2.value if r2 else None,
        r2_interval=r2.interval if r2 else None,
        checks=checks,
        concordance=c.value if c else None,
        concordance_interval=c.interval if c else None,
        robust_error=robust.value if robust else None,
        positive=task.response.interest,
        by_cohort=held_out.by_cohort,
        _held_out=held_out,
        _text="\n".join(text),
    )
