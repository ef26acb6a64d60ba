"""The results that a report shows, gathered from the studies."""

import copy
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import pandas as pd
from joblib import effective_n_jobs
from sklearn.utils import check_random_state

from plspb._checks.base import Check
from plspb._checks.run import Inspection, run_checks
from plspb._data.dataset import Dataset
from plspb._data.samples import Samples
from plspb._designs.folds import units_by_stratum
from plspb._estimators.base import record_of
from plspb._model.fitting import fit_without_verdict
from plspb._model.options import Options
from plspb._model.parts import PartFacts, part_facts
from plspb._model.record import FittedModel
from plspb._report.training import in_training_order, read_as_fitted
from plspb._searches.pls import PLSSearch
from plspb._searches.short import ShortSearch
from plspb._selection.assessment import Assessment, verdict_on
from plspb._selection.plan import folds_to_choose, make_folds
from plspb._selection.size import RULES, SizeOptions
from plspb._selection.verdict import Verdict
from plspb._studies.held_out import HeldOut
from plspb._studies.loadings import loadings_in
from plspb._studies.markers import Markers, markers_in
from plspb._studies.nested_cv import NestedCV, held_out_of, nested_in
from plspb._studies.permutation import PermutationTest, permutations_in, permutations_of
from plspb._studies.refits import LISTED_FOLDS, Drawing, for_subsets, model_options
from plspb._studies.stability import USUAL_FRACTION, Stability, stability_in
from plspb._support.arguments import check_whole, is_whole
from plspb._support.messages import TooFewSamplesError, collecting_notes, count
from plspb._support.progress import step
from plspb._support.wording import option

Study = TypeVar("Study")
MOST_COLUMNS = 6  # of balances, and of loadings, in the heat map
STOP_AFTER = 10
# Within the outer folds. More change neither error nor verdict beyond their noise: see
# benchmarks/inner_repeats.py.
MOST_INNER_REPEATS = 2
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

    @property
    def drawing(self) -> Drawing:
        return Drawing(self.random_state, self.n_jobs)


@dataclass(frozen=True)
class Attempt(Generic[Study]):
    """A study that the samples do not allow has no result, and says why."""

    result: Study | None
    why_not: str = ""


@dataclass(frozen=True, eq=False)
class Findings:
    model: FittedModel
    nested: Attempt[NestedCV]
    permutation: Attempt[PermutationTest]
    stability: Attempt[Stability]
    markers: Attempt[Markers]
    signature: FittedModel | None  # whose parts are few: the model itself, or a short one beside it
    checks: list[Check]
    data: Dataset
    parts: PartFacts
    loadings: pd.DataFrame
    settings: Settings

    @property
    def held_out(self) -> HeldOut | None:
        return held_out_of(self.nested.result) if self.nested.result else None

    @property
    def assessment(self) -> Assessment | None:
        return self.held_out.assessment if self.held_out else None

    @property
    def verdict(self) -> Verdict:
        test = self.permutation.result
        return verdict_on(self.assessment, self.checks, permutations_of(test) if test else None)


def gather(estimator: Any, X: Any, y: Any, groups: Any, settings: Settings) -> Findings:
    """The shares of the progress bar are about those of the fits that each study takes."""
    options, model = model_options(estimator), record_of(estimator)
    # The first balances do not depend on the size, so a subsample need not choose one.
    at_its_size = options.sized(cv=None, n_balances=len(model.contrasts), n_jobs=1)
    with collecting_notes():  # the fit has raised them, and the page lists them
        X = in_training_order(model, X)
        data = read_as_fitted(model, X, y, groups).for_refits()
        # Anew, as a model from an older release holds fewer checks. Its fit has run any probes.
        inspection = run_checks(data, options.checks)._replace(probes=[])
        with step(0.34 if inspection.challenge else 0.21):
            nested = _nested(options, data, inspection, settings)
        with step(0.46 if inspection.challenge else 0.56):
            permutation = _permutations(options, data, inspection, settings)
        with step(0.09):
            resampling = settings.n_resamples, USUAL_FRACTION, settings.drawing
            steady = _attempt(lambda: stability_in(at_its_size, data, *resampling))
        signature = _attempt(lambda: _signature(model, data, settings)).result
        markers = _attempt(lambda: markers_in(data, options))
    training = data.prepare()
    return Findings(
        model=model,
        nested=nested,
        permutation=permutation,
        stability=steady,
        markers=markers,
        signature=signature,
        checks=list(dict.fromkeys([*inspection.checks, *model.checks])),
        data=data,
        loadings=loadings_in(data, training, min(len(model.contrasts), MOST_COLUMNS)),
        parts=part_facts(data, X, training),
        settings=settings,
    )


def inner_repeats(size: SizeOptions) -> int:
    return min(size.n_repeats, MOST_INNER_REPEATS)


def _nested(
    options: Options, data: Dataset, inspection: Inspection, settings: Settings
) -> Attempt[NestedCV]:
    if isinstance(options.size.cv, Iterable):
        return Attempt(None, LISTED_FOLDS)
    options = for_subsets(options).sized(n_repeats=inner_repeats(options.size))

    def run() -> NestedCV:
        _check_nesting(options.size, data.samples, settings)
        n_repeats = settings.n_repeats
        return nested_in(options, data, inspection, _OUTER_FOLDS, n_repeats, settings.drawing)

    return _attempt(run)


def _check_nesting(size: SizeOptions, samples: Samples, settings: Settings) -> None:
    design, stratum = samples.design, samples.task.response.stratum
    if size.cv is not None and units_by_stratum(design.units, samples.strata).min() < 3:
        units = count(3, design.words.unit) + (f" of each {stratum}" if stratum else "")
        raise TooFewSamplesError(f"Folds within folds need at least {units}.")
    outer = make_folds(samples, _OUTER_FOLDS, settings.n_repeats, settings.random_state)
    if min(_fewest_to_learn_from(size, samples.take(fold.train)) for fold in outer) < 2:
        raise TooFewSamplesError("Some folds would have fewer than 2 samples to learn from.")


def _fewest_to_learn_from(size: SizeOptions, samples: Samples) -> int:
    if not is_whole(size.cv, 2) or len(samples) < 2:
        return len(samples)
    drawing = size.cv, size.n_repeats, copy.deepcopy(size.random_state)
    inner = folds_to_choose(samples, *drawing) or make_folds(samples, *drawing)
    return min(len(fold.train) for fold in inner)


def _permutations(
    options: Options, data: Dataset, inspection: Inspection, settings: Settings
) -> Attempt[PermutationTest]:
    """The test holds for any statistic, so one draw of the folds will do."""
    if not settings.n_permutations:
        return Attempt(None, option("n_permutations") + " is 0.")
    once = options.sized(n_repeats=1)
    return _attempt(
        lambda: permutations_in(
            once, data, inspection, settings.n_permutations, STOP_AFTER, None, settings.drawing
        )
    )


def _signature(model: FittedModel, data: Dataset, settings: Settings) -> FittedModel | None:
    """What to measure. Beside the paper's balances, that takes the short search."""
    search, size = model.options.search, model.options.size
    if not isinstance(search, PLSSearch):
        return model if search.is_short or search.sole_balance else None
    rule = size.n_balances if size.n_balances in RULES else "1se"  # a number suits one search only
    cv = _OUTER_FOLDS if size.cv is None else size.cv
    short = replace(model.options, search=ShortSearch())
    own = short.sized(n_balances=rule, cv=cv, n_jobs=settings.n_jobs)
    own.check(data)
    with step(0.06):
        return fit_without_verdict(copy.deepcopy(own), data)


def _attempt(study: Callable[[], Study]) -> Attempt[Study]:
    try:
        return Attempt(study())
    except TooFewSamplesError as error:
        return Attempt(None, error.args[0] if len(error.args) == 1 else str(error))
