"""How many balances to keep."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from plspb._data.dataset import Dataset
from plspb._searches.base import Search
from plspb._selection.crossval import Curve, Evidence, cross_validate, sizes_to_try
from plspb._selection.methods import SearchMethod
from plspb._selection.plan import FoldPlan, plan_folds
from plspb._support.arguments import check_whole
from plspb._support.wording import literal, option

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

    def __post_init__(self) -> None:
        check_whole("max_balances", self.max_balances, 1)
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
    evidence: Evidence
    plan: FoldPlan


def validate(search: Search, options: SizeOptions, data: Dataset) -> tuple[int, Validation]:
    """Cross-validate every size. Also returns the size to keep."""
    samples, asked = data.samples, options.n_balances
    folds = plan_folds(samples, options.cv, options.n_repeats, options.random_state)
    sizes = sizes_to_try(samples, data.zeros, folds, search.most_balances(options.max_balances))
    if asked not in RULES:
        sizes = np.union1d(sizes, [asked])
    method = SearchMethod(data.zeros, search)
    run = cross_validate(method, samples, folds, sizes, n_jobs=options.n_jobs)
    curve = run.curve()
    place = curve.choose(asked) if asked in RULES else int(sizes.searchsorted(asked))
    plan = FoldPlan.of(samples, folds)
    return int(sizes[place]), Validation(curve, run.evidence(curve, place), plan)
