"""Methods side by side, on the same folds."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from plspb import plots
from plspb._checks.run import run_checks
from plspb._data.dataset import Dataset
from plspb._data.options import TableOptions
from plspb._data.reading import read_training
from plspb._designs.folds import Fold
from plspb._searches.base import Search
from plspb._selection.crossval import CrossValidation, cross_validate, sizes_to_try
from plspb._selection.plan import FoldPlan, plan_study
from plspb._studies.contenders import DEFAULT_METHODS, make_method, name_methods
from plspb._studies.result import Result, table_text
from plspb._support.arguments import check_whole
from plspb._support.messages import notify
from plspb._support.progress import showing_progress, step
from plspb._support.text import paragraph
from plspb._tasks.base import find_metric
from plspb._tasks.infer import Inferred
from plspb._tasks.metric import Metric
from plspb._words import tasks
from plspb._words.summary import describe_table


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Result):
    """What `compare` returns.

    Attributes
    ----------
    errors : DataFrame
        ``method``, ``size``, ``error`` and ``spread``; size 0 is the baseline.
        With ``metric="auc"`` the error is 1 − AUC, and ``auc`` is a further column; likewise
        ``concordance`` for survival. A robust regression adds ``robust_error`` and its spread.
    metric : str
    notes : list of str
    """

    errors: pd.DataFrame
    metric: str
    notes: list[str]
    _chosen: pd.DataFrame
    _heading: str
    _label: str

    def summary(self) -> pd.DataFrame:
        """One row a method, at the size that the one-standard-error rule picks.

        ``n_parts`` is the mean over folds; ``seconds`` is their summed time.
        """
        return self._chosen.copy()

    def plot(self, *, ax: Any = None) -> Any:
        """Draw error against size for each method."""
        chosen = dict(zip(self._chosen["method"], self._chosen["size"], strict=True))
        return plots.error_curves(self.errors, chosen=chosen, label=self._label, ax=ax)

    def _lines(self) -> list[str]:
        return [self._heading, "", table_text(self._chosen)]


def compare(
    X: Any,
    y: Any,
    *,
    methods: Any = DEFAULT_METHODS,
    max_balances: int = 20,
    max_parts: int | None = None,
    cv: Any = 5,
    n_repeats: int = 10,
    groups: Any = None,
    random_state: Any = 0,
    n_jobs: int | None = None,
    metric: str | None = None,
    task: str = "auto",
    covariates: Any = None,
    categorical: Any = None,
    curved: Any = None,
    adjust_total: bool = False,
    paired: bool = False,
    cohorts: Any = None,
    sampled_at: Any = None,
    window: Any = None,
    robust: bool = False,
    zeros: str = "replace",
    pseudocount: float = 1.0,
    detection_limits: Any = None,
    min_prevalence: float = 0.0,
    missing: str = "error",
    progress: bool | None = None,
) -> Comparison:
    """Cross-validate several methods on the same folds, with the same zero handling.

    Parameters
    ----------
    X : table of shape (n_samples, n_columns)
        Non-negative parts, and any covariates: pandas, NumPy, SciPy sparse or polars.
    y : array of shape (n_samples,)
        The response. A Series is matched to a DataFrame by its labels.
    methods : list or mapping, default ("pls-pb", "pca-pb", "pls", "selbal-native")
        Those names, "pls-pb-short", "pls-pb-deflated", "lasso" (on the clr), "selbal" (the
        original, in R), a `Balances` of your own,
        or a scikit-learn estimator, which gets the positive parts after zero
        replacement and then the covariates. Label one as a pair ``(name, method)``.
        Where the default's native selbal cannot run, it is left out with a notice.
    max_balances : int, default 20
        The largest size that is tried.
    max_parts : int, optional
        The most parts in a balance of "pls-pb-short", by default 6. Giving it adds that method.
    cv : int or splitter, default 5
        The number of folds, lowered with a notice if a class or the groups are too few; or a
        scikit-learn splitter, or a list of (train, test) rows.
    n_repeats : int, default 10
        How often the folds are drawn, when ``cv`` is a number.
    groups : array of shape (n_samples,), or column name, optional
        The subject of each sample. A subject's samples always stay together.
    random_state : int or None, default 0
        The seed. The same seed gives the same result.
    n_jobs : int, optional
        The number of joblib workers; -1 for all cores. It never changes the result.
    metric : {"rmsep", "robust-rmsep", "misclassification", "auc", "concordance"}, optional
        By default the first that suits the response.
    task : {"auto", "regression", "classification", "survival"}, default "auto"
        "auto" takes text, categories, booleans and 0/1 for classes, and no other numbers; and a
        table with the columns ``time`` and ``event`` for survival.
    covariates : list of column names, optional
        Columns of X, numeric or categorical, to adjust for. They are not parts.
    categorical : list of column names, optional
        Covariates whose numbers are codes, such as batches 1 to 4. Text always is.
    curved : list of column names, optional
        Numeric covariates to fit by a natural cubic spline, and not by a straight line.
    adjust_total : bool, default False
        Adjust for the log of each sample's total, such as its sequencing depth.
    cohorts, sampled_at, window : optional
        As for `PLSPBRegressor`.
    paired : bool, default False
        Study the change within groups: each group's mean is subtracted from its samples' logs,
        covariates and numeric response. It needs ``groups``, for new samples too.
    robust : bool, default False
        Set aside training samples whose composition or response is far out, anew in each fold. Test
        samples all count, and a regression gives a robust RMSEP beside the plain one.
    zeros : {"replace", "minimum", "pseudocount", "bayes", "error"}, default "replace"
        "replace" makes a zero 0.65 × its part's detection limit or smallest positive training
        value; in counts, that value is a proportion of the sample's total. "minimum" takes no
        account of the total. "pseudocount" adds to every cell, "bayes" estimates zeros from counts,
        and "error" refuses them.
    pseudocount : float, default 1
        What ``zeros="pseudocount"`` adds.
    detection_limits : mapping of part to limit, or one number, optional
        For ``zeros="replace"``. By default, those that `read_table` found.
    min_prevalence : float, default 0
        Leave out parts that are positive in a smaller share of the training samples.
    missing : {"error", "not-detected", "impute"}, default "error"
        Refuse a missing cell; take it for a zero; or give it its part's typical training ratio to
        the sample's known parts.
    progress : bool, optional
        Show a progress bar on long runs. By default, in a terminal or a notebook.

    Examples
    --------
    >>> from plspb import compare, datasets
    >>> soils = datasets.load_soils()
    >>> result = compare(soils.X, soils.y, methods=["pls-pb", "pls"], n_repeats=2)
    >>> result.summary()["method"].tolist()
    ['pls-pb', 'pls']
    """
    options = TableOptions(
        covariates=covariates,
        categorical=categorical,
        curved=curved,
        adjust_total=adjust_total,
        groups=groups if isinstance(groups, str) else None,
        paired=paired,
        cohorts=cohorts,
        sampled_at=sampled_at,
        window=window,
        robust=robust,
        missing=missing,
        zeros=zeros,
        pseudocount=pseudocount,
        detection_limits=detection_limits,
        min_prevalence=min_prevalence,
    )
    check_whole("max_balances", max_balances, 1)
    named = name_methods(methods, max_parts)
    data = read_training(X, y, groups, options, Inferred(task))
    measure = _metric(data, metric)
    folds, plan, notes = plan_study(data, cv, n_repeats, random_state)
    if methods is DEFAULT_METHODS and not _can_run(named["selbal-native"], data):
        del named["selbal-native"]
        notes.append(
            "Left out the native selbal, which takes a number, or two classes without covariates."
        )
    notes = [*(check.message for check in run_checks(data).checks), *notes]
    notify(notes)
    with showing_progress(progress):
        runs = run_methods(named, data, folds, max_balances, options, n_jobs)
    return _collect(runs, measure, notes, data, plan)


def _can_run(search: Search, data: Dataset) -> bool:
    try:
        search.check(data.schema)
    except ValueError:
        return False
    return True


def _metric(data: Dataset, name: str | None) -> Metric:
    task = data.schema.task
    if name is not None:
        return find_metric(task, name)
    if data.samples.design.block_names is not None:
        return task.measures[0]
    return next((metric for metric in task.metrics if metric.plain), task.metrics[0])


def run_methods(
    named: Mapping[str, Any],
    data: Dataset,
    folds: list[Fold],
    max_balances: int,
    options: TableOptions,
    n_jobs: int | None,
) -> dict[str, CrossValidation]:
    data = data.for_refits()
    sizes = sizes_to_try(data.samples, data.zeros, folds, max_balances)
    # Made first, so that a mistake in the last method costs no waiting.
    made = {name: make_method(name, given, data, sizes, options) for name, given in named.items()}
    runs = {}
    for name, (method, own) in made.items():
        with step(1 / len(made)):
            runs[name] = cross_validate(method, data.samples, folds, own, n_jobs=n_jobs, label=name)
    return runs


def _collect(
    runs: Mapping[str, CrossValidation],
    metric: Metric,
    notes: list[str],
    data: Dataset,
    plan: FoldPlan,
) -> Comparison:
    curves, chosen = {}, []
    for name, run in runs.items():
        curve = run.curve(metric)
        curves[name] = curve.beside(run.plain_curve(metric))
        if metric.complement:
            curves[name][metric.name] = 1 - curve.error
        place = curve.choose("1se")
        baseline = curves[name]["error"][0]
        cost = {"baseline": baseline, "n_parts": run.n_parts()[place], "seconds": run.seconds}
        chosen.append({"method": name} | curves[name].to_dict("records")[place] | cost)
    shown = metric.plain or metric
    heading = _heading(data, plan, shown, metric)
    return Comparison(
        stack(curves), shown.name, notes, pd.DataFrame(chosen), heading, shown.error_label
    )


def stack(curves: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """One long table, with the method as its first column."""
    return pd.concat(curves, names=["method"]).reset_index("method").reset_index(drop=True)


def _heading(data: Dataset, plan: FoldPlan, metric: Metric, chooser: Metric) -> str:
    by = "" if chooser is metric else f" on the {chooser.label} beside it"
    lines = (
        f"Comparison of methods: {tasks.description(data.schema)}",
        describe_table(data.schema, len(data.samples.amounts)),
        f"Error: {metric.error_label} by {plan}, at the size that the one-standard-error rule "
        f"picks{by}. Baseline: {tasks.baseline(data.schema)}.",
    )
    return "\n".join(map(paragraph, lines))
