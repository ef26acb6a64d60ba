"""A p-value for the whole procedure.

scikit-learn's ``permutation_test_score`` does not serve: it permutes within groups
only, which changes nothing where a subject has one response, and knows no covariates.
"""

from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from plspb._checks.run import Inspection, run_checks
from plspb._data.dataset import Dataset
from plspb._designs.shuffle import Shuffle
from plspb._model.options import Options
from plspb._selection.size import choose_size
from plspb._selection.verdict import Permutations
from plspb._studies.refits import Drawing, as_in_release, check_groups, model_options, spawn_seeds
from plspb._studies.result import Result
from plspb._support.arguments import check_whole
from plspb._support.arrays import TIE, Floats
from plspb._support.messages import TooFewSamplesError, count, notify
from plspb._support.parallel import run_tasks
from plspb._support.progress import showing_progress, step
from plspb._support.text import figure, paragraph
from plspb._tasks.base import find_metric
from plspb._tasks.metric import Metric


@dataclass(frozen=True, eq=False, repr=False)
class PermutationTest(Result):
    """What `permutation_test` returns.

    Attributes
    ----------
    p_value : float
        The share of responses, the real one included, with at least the real one's gain.
        Where both have an AUC of 1, the Brier score decides.
        If the test stopped early, the share of the permutations that were run.
    gain : float
        The baseline's cross-validated error less the model's, at the size chosen.
    null_gains : array
        The same for each permutation that was run.
    metric : {"rmsep", "auc", "misclassification"}
    scheme : str
        What was permuted, in words.
    notes : list of str
    """

    p_value: float
    gain: float
    null_gains: Floats
    metric: str
    scheme: str
    notes: list[str]
    _label: str
    _reach: float

    def _lines(self) -> list[str]:
        n = len(self.null_gains)
        floor = ", the smallest possible" if self.p_value <= 1 / (n + 1) else ""
        gains = (
            f"The gain over the baseline in cross-validated {self._label} is "
            f"{figure(self.gain)}; the best permutation's is {figure(self.null_gains.max())}."
        )
        heading = f"Permutation test: p = {self.p_value:.3g}{floor} with {count(n, 'permutation')}"
        return [heading, paragraph(f"{gains} {self.scheme}")]


def permutation_test(
    estimator: Any,
    X: Any,
    y: Any,
    *,
    groups: Any = None,
    n_permutations: int = 199,
    stop_after: int | None = None,
    metric: str | None = None,
    random_state: Any = 0,
    n_jobs: int | None = None,
    progress: bool | None = None,
    legacy: str | None = None,
) -> PermutationTest:
    """Test whether the parts predict the response, beyond any covariates.

    Each permutation repeats the whole procedure: zero replacement, search,
    cross-validation and the choice of size. Whole groups exchange their responses
    where each group has one; otherwise responses move within and between groups, or if paired
    only within. Where a check offers a challenge, such as equal sequencing depth, the test is
    run under it.

    Parameters
    ----------
    estimator : one of this package's regressors or classifiers
        Only its options are used. One with ``cv=None`` gets 5 folds.
    X : table of shape (n_samples, n_columns)
        Non-negative parts, and any covariates: pandas, NumPy, SciPy sparse or polars.
    y : array of shape (n_samples,)
        The response. A Series is matched to a DataFrame by its labels.
    groups : array of shape (n_samples,), optional
        The subject of each sample. A subject's samples always stay together.
    n_permutations : int, default 199
        The smallest p-value is 1 / (n_permutations + 1).
    stop_after : int, optional
        Stop once this many permutations have gained as much as the real response. The p-value
        is then their share, and is as valid (Besag and Clifford, 1991). 10 is usual.
    metric : {"rmsep", "auc", "misclassification"}, optional
        The measure of the gain: by default the RMSEP, or for classes the AUC.
    random_state : int or None, default 0
        The seed. The same seed gives the same result.
    n_jobs : int, optional
        The number of joblib workers; -1 for all cores. It never changes the result.
    progress : bool, optional
        Show a progress bar on long runs. By default, in a terminal or a notebook.
    legacy : {"0.2"}, optional
        Give the p-values of that release. CHANGELOG.md says where they differ.

    References
    ----------
    Besag and Clifford (1991). Sequential Monte Carlo p-values. Biometrika 78(2): 301-304.

    Examples
    --------
    >>> from plspb import PLSPBRegressor, datasets, permutation_test
    >>> soils = datasets.load_soils()
    >>> model = PLSPBRegressor(max_balances=3, n_repeats=1)
    >>> permutation_test(model, soils.X, soils.y, n_permutations=19).p_value
    0.05
    """
    options = as_in_release(model_options(estimator), legacy)
    check_whole("n_permutations", n_permutations, 1)
    check_whole("stop_after", stop_after, 1, None)
    data = options.read(X, y, groups)
    check_groups(estimator, data)
    with showing_progress(progress):
        inspection, drawing = run_checks(data, options.checks), Drawing(random_state, n_jobs)
        return permutations_in(
            options, data, inspection, n_permutations, stop_after, metric, drawing, not legacy
        )


class _Gain(NamedTuple):
    gain: float
    baseline: float
    brier: float | None  # only of a perfect AUC

    def is_as_good_as(self, real: "_Gain", break_ties: bool) -> bool:
        """A few samples are often ranked perfectly by chance, but seldom with a wide margin."""
        if break_ties and self.brier is not None and real.brier is not None:
            return self.brier <= real.brier + TIE
        return self.gain >= real.gain - TIE * real.baseline


def permutations_in(
    options: Options,
    data: Dataset,
    inspection: Inspection,
    n_permutations: int,
    stop_after: int | None,
    metric: str | None,
    drawing: Drawing,
    break_ties: bool = True,
) -> PermutationTest:
    options = options.sized(cv=5 if options.size.cv is None else options.size.cv, n_jobs=1)
    options.check(data)
    task = data.schema.task
    judged = task.measures[0] if metric is None else find_metric(task, metric)
    _check_can_permute(data)
    notes = data.zero_notes(data.prepare().replacement)
    notes += [check.message for check in inspection.checks]
    notify(notes)
    if inspection.challenge:
        data = inspection.challenge.apply(data)
    data = data.for_refits()
    shuffle, seeds = data.samples.shuffle(), spawn_seeds(drawing.random_state, n_permutations)
    shared = options, data, shuffle, judged
    with step(1 / (n_permutations + 1)):
        real = _gain(None, *shared)

    def n_as_good(null: list[_Gain]) -> int:
        return sum(own.is_as_good_as(real, break_ties) for own in null)

    def should_stop(null: list[_Gain]) -> bool:
        return stop_after is not None and n_as_good(null) == stop_after

    null = run_tasks(
        _gain, seeds, *shared, n_jobs=drawing.n_jobs, label="permutations", until=should_stop
    )
    gains, scheme = np.array([own.gain for own in null]), _describe(shuffle)
    p_value = (n_as_good(null) + 1) / (n_permutations + 1)
    if should_stop(null):
        p_value = n_as_good(null) / len(null)
        scheme += f" The test stopped once {count(n_as_good(null), 'permutation')} did as well."
    return PermutationTest(
        p_value, real.gain, gains, judged.name, scheme, notes, judged.label, shuffle.reach()
    )


def _check_can_permute(data: Dataset) -> None:
    if not data.samples.shuffle().reach():
        raise TooFewSamplesError(
            "No permutation changes the response: it does not vary among samples with the same "
            "group and like covariates. Use fewer covariates."
        )


def permutations_of(test: PermutationTest) -> Permutations:
    return Permutations(test.p_value, len(test.null_gains), test._reach)


def _describe(shuffle: Shuffle) -> str:
    return {
        "": f"The response was permuted {shuffle.where}.",
        "strata": f"The response was permuted {shuffle.where} with like covariates.",
        "residuals": f"The response's residuals on the covariates were permuted {shuffle.where}.",
    }[shuffle.exchange.by]


def _gain(
    seed: int | None, options: Options, data: Dataset, shuffle: Shuffle, metric: Metric
) -> _Gain:
    """With the response permuted by ``seed``."""
    if seed is not None:
        data = replace(data, samples=data.samples.with_response(shuffle.draw(seed)))
    size = replace(deepcopy(options.size), calibrate=False)
    run, score = choose_size(options.search, size, data)[1], data.samples.task.proper_score
    baseline, error = run.curve(metric).error
    baseline = min(baseline, 0.5) if metric.by_fold else baseline
    brier = float(run.curve(score).error[1]) if score and metric.by_fold and error < TIE else None
    return _Gain(float(baseline - error), float(baseline), brier)
