"""How many balances to keep."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from plspb._data.dataset import Dataset
from plspb._searches.base import Search
from plspb._selection.assessment import Assessment
from plspb._selection.crossval import CrossValidation, Curve, cross_validate, sizes_to_try
from plspb._selection.methods import SearchMethod
from plspb._selection.plan import FoldPlan, folds_to_choose, plan_folds
from plspb._support.arguments import check_choice, check_whole
from plspb._support.wording import literal, option
from plspb._tasks.base import find_metric
from plspb._tasks.metric import Metric

RULES = {
    "1se": "chosen by the one-standard-error rule",
    "min": "chosen for the lowest cross-validated error",
}


@dataclass(frozen=True, eq=False)
class SizeOptions:
    n_balances: Any = 1  # a rule, a number, or None for all
    max_balances: int = 20
    cv: Any = None
    n_repeats: int = 10
    random_state: Any = 0
    n_jobs: int | None = None
    metric: str = "auto"
    calibrate: bool | None = None  # None leaves it to the search

    def __post_init__(self) -> None:
        check_whole("max_balances", self.max_balances, 1)
        if self.calibrate is not None:
            check_choice("calibrate", self.calibrate, (True, False))
        if self.cv is None and self.n_balances in RULES:
            raise ValueError(
                option("n_balances", self.n_balances)
                + " needs cross-validation, but cv is "
                + literal(None)
                + ". Give a number of folds, or a fixed number of balances."
            )


class Validation(NamedTuple):
    """What a model keeps of its cross-validation."""

    curve: Curve
    metric: Metric  # of the curve
    size: int
    plan: FoldPlan
    shrinkage: float
    assessment: Assessment | None = None  # a refit within a study needs none
    alone: tuple[float, ...] = ()  # of short balances, what each scores by itself
    plain: Curve | None = None  # where the curve is of a robust metric
    tested: FoldPlan | None = None  # the folds of the assessment, if they did not choose the size


def choose_size(
    search: Search, options: SizeOptions, data: Dataset, to_judge: bool = True
) -> tuple[Validation, CrossValidation]:
    """Cross-validate every size. The run that is returned holds the baseline and the chosen one.

    ``to_judge`` asks for that run on the design's test folds, should others choose the size.
    """
    samples, task, asked = data.for_refits().samples, data.schema.task, options.n_balances
    metric = _metric(search, options.metric, data)
    drawing = options.cv, options.n_repeats, options.random_state
    own_folds = folds_to_choose(samples, *drawing)
    folds = own_folds or plan_folds(samples, *drawing)
    most = search.most_balances(options.max_balances, task)
    sizes = sizes_to_try(samples, data.zeros, folds, most)
    if asked not in RULES:
        sizes = np.union1d(sizes, [asked])
    method = SearchMethod(data.preparation, search)
    run = cross_validate(method, samples, folds, sizes, n_jobs=options.n_jobs)
    curve, plain = run.curve(metric), run.plain_curve(metric)
    run = run.at(curve.choose(asked) if asked in RULES else int(sizes.searchsorted(asked)))
    shrinks = search.shrinks if options.calibrate is None else options.calibrate
    shrinkage = run.shrinkage() if shrinks else 1.0
    plan = FoldPlan.of(samples, folds)
    chosen = Validation(curve, metric, int(run.sizes[1]), plan, shrinkage, plain=plain)
    if not (own_folds and to_judge):
        return chosen, run
    folds = plan_folds(samples, *drawing)
    run = cross_validate(method, samples, folds, run.sizes, n_jobs=options.n_jobs)
    return chosen._replace(tested=FoldPlan.of(samples, folds)), run


def _metric(search: Search, name: str, data: Dataset) -> Metric:
    task = data.schema.task
    check_choice("metric", name, ["auto", *(metric.name for metric in task.metrics)])
    if name != "auto":
        return find_metric(task, name)
    # The misclassification rate depends on an intercept, which a held-out block does not share.
    has_blocks = data.samples.design.block_names is not None
    return task.measures[0] if has_blocks else search.metric(task, data.samples.y)
