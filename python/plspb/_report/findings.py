"""The results that a report shows, gathered from the studies."""

import copy
import warnings
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

import pandas as pd
from joblib import effective_n_jobs
from sklearn.base import clone
from sklearn.utils import check_random_state

from plspb._checks.base import Check
from plspb._checks.run import run_checks
from plspb._data.dataset import Dataset
from plspb._data.samples import Samples
from plspb._designs.folds import units_by_stratum
from plspb._estimators.base import options_of, record_of
from plspb._model.fitting import fit_without_verdict
from plspb._model.parts import PartFacts, part_facts
from plspb._model.record import FittedModel
from plspb._report.training import in_training_order, read_as_fitted
from plspb._searches.choose import PLSOptions
from plspb._searches.short import USUAL_PARTS
from plspb._selection.assessment import Assessment, verdict_on
from plspb._selection.plan import make_folds
from plspb._selection.size import RULES
from plspb._selection.verdict import Verdict
from plspb._studies.held_out import HeldOut
from plspb._studies.loadings import pls_loadings
from plspb._studies.nested_cv import NestedCV, held_out_of, nested_cv
from plspb._studies.permutation import PermutationTest, permutation_test, permutations_of
from plspb._studies.refits import LISTED_FOLDS, model_options
from plspb._studies.stability import Stability, stability
from plspb._support.arguments import check_whole, is_whole
from plspb._support.messages import PLSPBWarning, TooFewSamplesError, count
from plspb._support.parallel import showing_progress
from plspb._support.wording import Message, option

Study = TypeVar("Study")
MOST_COLUMNS = 6  # of balances, and of loadings, in the heat map
STOP_AFTER = 10
# The model for comparison gets no verdict, and need not double the time that a report takes.
INNER_REPEATS = 2
_OUTER_FOLDS = 5


@dataclass(frozen=True)
class Settings:
    """The options of `report`."""

    n_resamples: int = 100
    n_repeats: int = 3
    n_permutations: int = 99
    random_state: Any = 0
    n_jobs: int | None = None

    def __post_init__(self) -> None:
        """Refuse a wrong option before any refit has run."""
        check_whole("n_resamples", self.n_resamples, 1)
        check_whole("n_repeats", self.n_repeats, 1)
        check_whole("n_permutations", self.n_permutations, 0)
        check_random_state(self.random_state)
        effective_n_jobs(self.n_jobs)


@dataclass(frozen=True)
class Attempt(Generic[Study]):
    """A study that the samples do not allow has no result, and says why."""

    result: Study | None
    why_not: str = ""


class Candidate(NamedTuple):
    """A model, and what its refits showed."""

    model: FittedModel
    nested: Attempt[NestedCV]
    stability: Attempt[Stability]
    asked_by: str = ""  # of the model for comparison: how to make it the main one

    @property
    def held_out(self) -> HeldOut | None:
        return held_out_of(self.nested.result) if self.nested.result else None


@dataclass(frozen=True, eq=False)
class Findings:
    main: Candidate  # the user's model: the verdict and the p-value are about this one alone
    other: Candidate | None
    permutation: Attempt[PermutationTest]
    checks: list[Check]
    data: Dataset
    parts: PartFacts
    loadings: pd.DataFrame
    settings: Settings

    @property
    def model(self) -> FittedModel:
        return self.main.model

    @property
    def candidates(self) -> list[Candidate]:
        return [self.main, *filter(None, [self.other])]

    @property
    def signature(self) -> Candidate | None:
        """The model whose parts are few enough to be shown one by one."""
        searches = ((own, own.model.options.search) for own in self.candidates)
        return next((own for own, s in searches if s.is_short or s.sole_balance), None)

    @property
    def assessment(self) -> Assessment | None:
        return self.main.held_out.assessment if self.main.held_out else None

    @property
    def verdict(self) -> Verdict:
        test = self.permutation.result
        return verdict_on(self.assessment, self.checks, permutations_of(test) if test else None)


def gather(estimator: Any, X: Any, y: Any, groups: Any, settings: Settings) -> Findings:
    model_options(estimator)
    model: FittedModel = record_of(estimator)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PLSPBWarning)  # the fit raised them; the page lists them
        X = in_training_order(model, X)
        data = read_as_fitted(model, X, y, groups)
        refits = _Refits(data, X, y, groups, settings)
        with showing_progress(None, "1/4"):
            main = refits.candidate(estimator, model)
        with showing_progress(None, "2/4"):
            permutation = refits.permutations(estimator)
        with showing_progress(None, "3/4"):
            other = _attempt(partial(refits.for_comparison, estimator, model)).result
        n_components = min(len(model.contrasts), MOST_COLUMNS)
        fixed = _at_its_size(estimator, model)
        loadings = pls_loadings(fixed, X, y, n_components=n_components, groups=groups)
    # Anew, as a model from an older release holds none. The model may know of more.
    anew = run_checks(data, model.options.checks).checks
    checks, parts = list(dict.fromkeys([*anew, *model.checks])), part_facts(data, X)
    return Findings(main, other, permutation, checks, data, parts, loadings, settings)


@dataclass(frozen=True, eq=False)
class _Refits:
    data: Dataset
    X: Any
    y: Any
    groups: Any
    settings: Settings

    def candidate(self, estimator: Any, model: FittedModel) -> Candidate:
        fixed, n_resamples = _at_its_size(estimator, model), self.settings.n_resamples
        listed = isinstance(estimator.cv, Iterable)
        nested = (
            Attempt(None, LISTED_FOLDS) if listed else _attempt(partial(self._nested, estimator))
        )
        steady = _attempt(partial(self._run, stability, fixed, n_resamples=n_resamples))
        return Candidate(model, nested, steady)

    def for_comparison(self, estimator: Any, model: FittedModel) -> Candidate | None:
        """The short signature beside the paper's balances, or these beside it."""
        if not isinstance(estimator, PLSOptions):
            return None
        max_parts = None if model.options.search.is_short else USUAL_PARTS
        changes = asdict(PLSOptions(max_parts=max_parts))
        if model.options.size.n_balances not in RULES:  # a number suits one search only
            changes["n_balances"] = "1se"
        if model.options.size.cv is None:
            changes["cv"] = _OUTER_FOLDS
        other = clone(estimator).set_params(**changes)
        options = options_of(other).sized(n_jobs=self.settings.n_jobs)
        fitted = fit_without_verdict(options, options.read(self.X, self.y, self.groups))
        other.set_params(n_repeats=min(other.n_repeats, INNER_REPEATS))
        return self.candidate(other, fitted)._replace(asked_by=_asked_by(estimator, changes))

    def permutations(self, estimator: Any) -> Attempt[PermutationTest]:
        """The test holds for any statistic, so one draw of the folds will do."""
        if not (n := self.settings.n_permutations):
            return Attempt(None, option("n_permutations") + " is 0.")
        once = clone(estimator).set_params(n_repeats=1)
        options = {"n_permutations": n, "stop_after": STOP_AFTER}
        return _attempt(partial(self._run, permutation_test, once, **options))

    def _nested(self, estimator: Any) -> NestedCV:
        samples, n_repeats = self.data.samples, self.settings.n_repeats
        design, stratum = samples.design, samples.task.response.stratum
        if estimator.cv is not None and units_by_stratum(design.units, samples.strata).min() < 3:
            units = count(3, design.words.unit) + (f" of each {stratum}" if stratum else "")
            raise TooFewSamplesError(f"Folds within folds need at least {units}.")
        outer = make_folds(samples, _OUTER_FOLDS, n_repeats, self.settings.random_state)
        if min(_fewest_to_learn_from(estimator, samples.take(fold.train)) for fold in outer) < 2:
            raise TooFewSamplesError("Some folds would have fewer than 2 samples to learn from.")
        return self._run(nested_cv, estimator, cv=_OUTER_FOLDS, n_repeats=n_repeats)

    def _run(self, study: Callable[..., Study], estimator: Any, **options: Any) -> Study:
        running = {"random_state": self.settings.random_state, "n_jobs": self.settings.n_jobs}
        return study(estimator, self.X, self.y, groups=self.groups, **running, **options)


def _asked_by(estimator: Any, changes: dict[str, Any]) -> Message:
    """All changes but that to a short search go back to a default."""
    steps = [
        "give " + option(name, new) if name == "max_parts" and new else "leave out " + option(name)
        for name, new in changes.items()
        if getattr(estimator, name) != new
    ]
    return Message(steps[0], *(" and " + step for step in steps[1:]))


def _at_its_size(estimator: Any, model: FittedModel) -> Any:
    """The first balances do not depend on the size, so a subsample need not choose one."""
    size = {} if model.options.search.sole_balance else {"n_balances": len(model.contrasts)}
    return clone(estimator).set_params(cv=None, **size)


def _fewest_to_learn_from(model: Any, samples: Samples) -> int:
    if not is_whole(model.cv, 2) or len(samples) < 2:
        return len(samples)
    inner = make_folds(samples, model.cv, model.n_repeats, copy.deepcopy(model.random_state))
    return min(len(fold.train) for fold in inner)


def _attempt(study: Callable[[], Study]) -> Attempt[Study]:
    try:
        return Attempt(study())
    except TooFewSamplesError as error:
        return Attempt(None, error.args[0] if len(error.args) == 1 else str(error))
