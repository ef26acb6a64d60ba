"""The error of the whole procedure, on samples that had no say in the choice of size."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from plspb._data.dataset import Dataset
from plspb._model.summary import describe_evidence
from plspb._selection.crossval import CrossValidation, cross_validate
from plspb._selection.plan import plan_study
from plspb._studies.refits import WholeModel, for_subsets, model_options
from plspb._studies.result import Result
from plspb._support.arrays import means_by
from plspb._support.docs import documented
from plspb._support.messages import notify
from plspb._support.parallel import showing_progress


@dataclass(frozen=True, eq=False, repr=False)
class NestedCV(Result):
    """What `nested_cv` returns.

    Attributes
    ----------
    error, spread, baseline : float
        The model's error, its spread over repeats, and the baseline's error.
    metric : {"rmsep", "misclassification"}
    verdict : {"better", "unclear", "no better"}
        "better" needs a gain over the baseline of two standard errors.
    auc : float or None
        For classes, the mean over repeats.
    observed : Series
    predicted : Series
        Each sample's prediction by models that did not see it, averaged over repeats.
    probabilities : DataFrame or None
        For classes, samples × classes, averaged likewise.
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
    observed: pd.Series
    predicted: pd.Series
    probabilities: pd.DataFrame | None
    design: str
    notes: list[str]
    _text: str

    def _lines(self) -> list[str]:
        return [self._text]


@documented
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
) -> NestedCV:
    """Estimate a model's error by refitting it, choice of size included, in outer folds.

    The error in a model's own ``cv_results_`` comes from the folds that chose its
    size, and is a little optimistic. This is the one to publish.

    Parameters
    ----------
    estimator : one of this package's regressors or classifiers
        Only its options are used.
    $X
    $y
    $groups
    cv : int or splitter, default 5
        The outer folds.
    n_repeats : int, default 3
        How often they are drawn.
    $running
    $progress

    Examples
    --------
    >>> from plspb import PLSPBRegressor, datasets, nested_cv
    >>> soils = datasets.load_soils()
    >>> nested_cv(PLSPBRegressor(n_repeats=2), soils.X, soils.y, n_repeats=1).verdict
    'better'
    """
    options = for_subsets(model_options(estimator))
    data = options.read(X, y, groups)
    folds, plan, notes = plan_study(data, cv, n_repeats, random_state)
    notify(notes)
    method, label = WholeModel(options, data.schema, data.zeros), "nested cross-validation"
    with showing_progress(progress):
        run = cross_validate(method, data.samples, folds, np.arange(2), n_jobs=n_jobs, label=label)
    return _collect(run, data, f"nested {plan}", notes)


def _collect(run: CrossValidation, data: Dataset, plan: str, notes: list[str]) -> NestedCV:
    evidence, task = run.evidence(run.curve(), 1), data.schema.task
    rows = np.concatenate([rows for rows, _ in run.repeats])
    tested = np.unique(rows)
    means = means_by(np.vstack([pooled[1] for _, pooled in run.repeats]), rows)[tested]
    ids, areas = data.ids[tested], [run.curve(m) for m in task.metrics if m.name == "auc"]
    return NestedCV(
        error=evidence.error,
        spread=evidence.spread,
        baseline=evidence.baseline,
        metric=task.metric().name,
        verdict=evidence.verdict,
        auc=1 - float(areas[0].error[1]) if areas else None,
        observed=pd.Series(task.observed(data.samples.y[tested]), index=ids, name=task.response),
        predicted=pd.Series(task.predicted(means), index=ids, name="predicted"),
        probabilities=task.probabilities(means, ids),
        design=plan,
        notes=notes,
        _text=describe_evidence(evidence, data.schema, plan),
    )
