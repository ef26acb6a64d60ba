"""The results that a report shows, gathered from the studies."""

import copy
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import pandas as pd
from joblib import effective_n_jobs
from sklearn.base import clone
from sklearn.utils import check_random_state

from plspb._data.dataset import Dataset
from plspb._data.samples import Samples
from plspb._estimators.base import record_of
from plspb._model.record import FittedModel
from plspb._report.training import in_training_order, read_as_fitted
from plspb._selection.folds import make_folds, units_by_stratum
from plspb._studies.loadings import pls_loadings
from plspb._studies.nested_cv import NestedCV, nested_cv
from plspb._studies.refits import model_options
from plspb._studies.stability import Stability, stability
from plspb._support.arguments import check_whole, is_whole
from plspb._support.messages import PLSPBWarning

Study = TypeVar("Study")
MOST_COLUMNS = 6  # of balances, and of loadings, in the heat map
_OUTER_FOLDS = 5


@dataclass(frozen=True, eq=False)
class Findings:
    """A study that the samples do not allow is None, with the reason in ``why_no_…``."""

    model: FittedModel
    values: pd.DataFrame
    response: pd.Series
    loadings: pd.DataFrame
    nested: NestedCV | None
    why_no_nested: str
    stability: Stability | None
    why_no_stability: str
    grouped: bool
    has_zeros: bool
    has_limits: bool
    seed: Any

    @property
    def verdict(self) -> str:
        return "unknown" if self.nested is None else self.nested.verdict


def gather(
    estimator: Any, X: Any, y: Any, *, n_resamples: int = 100, n_repeats: int = 3, **running: Any
) -> Findings:
    running = {"groups": None, "random_state": 0, "n_jobs": None} | running
    model_options(estimator)
    model: FittedModel = record_of(estimator)
    _check_options(n_resamples, n_repeats, running)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PLSPBWarning)  # the fit raised them; the page lists them
        X = in_training_order(model, X)
        data = read_as_fitted(model, X, y, running["groups"])
        fixed = _at_its_size(estimator, model)
        n_components = min(len(model.contrasts), MOST_COLUMNS)
        return Findings(
            model,
            pd.DataFrame(
                model.values(data.samples.values, data.samples.groups), columns=model.balances.names
            ),
            _response(data),
            pls_loadings(fixed, X, y, n_components=n_components, groups=running["groups"]),
            *_attempt(lambda: _nested(estimator, data, X, y, n_repeats=n_repeats, **running)),
            *_attempt(lambda: stability(fixed, X, y, n_resamples=n_resamples, **running)),
            grouped=running["groups"] is not None,
            has_zeros=data.count_zeros(model.replacement) > 0,
            has_limits=data.zeros.limits is not None,
            seed=running["random_state"],
        )


def _check_options(n_resamples: int, n_repeats: int, running: dict[str, Any]) -> None:
    """Refuse here what `_attempt` would blame on the samples."""
    check_whole("n_resamples", n_resamples, 1)
    check_whole("n_repeats", n_repeats, 1)
    check_random_state(running["random_state"])
    effective_n_jobs(running["n_jobs"])


def _at_its_size(estimator: Any, model: FittedModel) -> Any:
    """The first balance does not depend on the size, so a subsample need not choose one."""
    size = {} if model.options.search.sole_balance else {"n_balances": len(model.contrasts)}
    return clone(estimator).set_params(cv=None, **size)


def _nested(model: Any, data: Dataset, X: Any, y: Any, **options: Any) -> NestedCV:
    if model.cv is not None and units_by_stratum(data.samples).min() < 3:
        units = "samples" if options["groups"] is None else "groups"
        each = f" of each {stratum}" if (stratum := data.schema.task.stratum) else ""
        raise ValueError(f"Folds within folds need at least 3 {units}{each}.")
    outer = make_folds(data.samples, _OUTER_FOLDS, options["n_repeats"], options["random_state"])
    if min(_fewest_to_learn_from(model, data.samples.take(fold.train)) for fold in outer) < 2:
        raise ValueError("Some folds would have fewer than 2 samples to learn from.")
    return nested_cv(model, X, y, cv=_OUTER_FOLDS, **options)


def _fewest_to_learn_from(model: Any, samples: Samples) -> int:
    if not is_whole(model.cv, 2) or len(samples) < 2:
        return len(samples)
    inner = make_folds(samples, model.cv, model.n_repeats, copy.deepcopy(model.random_state))
    return min(len(fold.train) for fold in inner)


def _attempt(study: Callable[[], Study]) -> tuple[Study | None, str]:
    try:
        return study(), ""
    except ValueError as error:  # too few samples, groups or members of a class
        return None, str(error)


def _response(data: Dataset) -> pd.Series:
    task = data.schema.task
    kind = None if task.classes is None else pd.CategoricalDtype(task.classes)
    return pd.Series(task.observed(data.samples.y), name=task.response, dtype=kind)
