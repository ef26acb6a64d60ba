"""The error of the whole procedure, on samples that had no say in the choice of size."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone

from plspb._core.metrics import default_metric, likeliest
from plspb._data.dataset import Dataset
from plspb._estimators.linear import BalanceModel
from plspb._model.summary import describe_evidence
from plspb._selection.crossval import CrossValidation, cross_validate
from plspb._selection.scheme import plan_study
from plspb._studies.contenders import OwnModel, check_refittable
from plspb._studies.result import Result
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
    check_model(estimator)
    data = read_for_refits(estimator, X, y, groups)
    folds, design, notes = plan_study(data, cv, n_repeats, random_state)
    notify(notes)
    method, label = OwnModel(estimator, data.schema, data.zeros), "nested cross-validation"
    with showing_progress(progress):
        run = cross_validate(method, data.samples, folds, np.arange(2), n_jobs=n_jobs, label=label)
    return _collect(run, data, f"nested {design}", notes)


def check_model(estimator: Any) -> None:
    if not isinstance(estimator, BalanceModel):
        raise ValueError(
            "The estimator must be a model of this package, such as PLSPBRegressor() or "
            f"PLSPBClassifier(), not {type(estimator).__name__}."
        )


def read_for_refits(estimator: Any, X: Any, y: Any, groups: Any) -> Dataset:
    """Validate once, for an estimator that will be fitted on subsets."""
    check_refittable(estimator)
    data: Dataset = clone(estimator)._read(X, y, groups)
    return data


def _collect(run: CrossValidation, data: Dataset, design: str, notes: list[str]) -> NestedCV:
    evidence = run.evidence(run.curve(), 1)
    rows = np.concatenate([rows for rows, _ in run.repeats])
    means = pd.DataFrame(np.vstack([pooled[1] for _, pooled in run.repeats])).groupby(rows).mean()
    tested, schema = means.index.to_numpy(), data.schema
    observed, predicted = data.samples.y[tested], means[0].to_numpy()
    ids, auc, probabilities = data.ids[tested], None, None
    if schema.classes is not None:
        observed = schema.classes[observed.astype(int)]
        predicted = schema.classes[likeliest(means.to_numpy())]
        probabilities = pd.DataFrame(means.to_numpy(), index=ids, columns=schema.classes)
        auc = 1 - float(run.curve("auc").error[1])
    return NestedCV(
        error=evidence.error,
        spread=evidence.spread,
        baseline=evidence.baseline,
        metric=default_metric(data.samples.n_classes),
        verdict=evidence.verdict,
        auc=auc,
        observed=pd.Series(observed, index=ids, name=schema.response),
        predicted=pd.Series(predicted, index=ids, name="predicted"),
        probabilities=probabilities,
        design=design,
        notes=notes,
        _text=describe_evidence(evidence, schema, design),
    )
