"""A p-value for the whole procedure.

scikit-learn's ``permutation_test_score`` does not serve: it permutes within groups
only, which changes nothing where a subject has one response, and knows no covariates.
"""

from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from plspb._data.dataset import Dataset
from plspb._model.fitting import fit_balances
from plspb._model.options import Options
from plspb._selection.size import validate
from plspb._studies.refits import model_options, spawn_seeds
from plspb._studies.result import Result
from plspb._studies.shuffles import Shuffle, plan_shuffle
from plspb._support.arguments import check_whole
from plspb._support.arrays import TIE, Floats
from plspb._support.docs import documented
from plspb._support.messages import count, notify
from plspb._support.parallel import run_tasks, showing_progress
from plspb._support.text import figure, paragraph


@dataclass(frozen=True, eq=False, repr=False)
class PermutationTest(Result):
    """What `permutation_test` returns.

    Attributes
    ----------
    p_value : float
        The share of responses, the real one included, with at least the real one's gain.
    gain : float
        The baseline's cross-validated error less the model's, at the size chosen.
    null_gains : array
        The same for each permutation.
    metric : {"rmsep", "misclassification"}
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

    def _lines(self) -> list[str]:
        n = len(self.null_gains)
        floor = ", the smallest possible" if self.p_value * (n + 1) < 1.5 else ""
        gains = (
            f"The gain over the baseline in cross-validated {self._label} is "
            f"{figure(self.gain)}; the best permutation's is {figure(self.null_gains.max())}."
        )
        heading = f"Permutation test: p = {self.p_value:.3g}{floor} with {count(n, 'permutation')}"
        return [heading, paragraph(f"{gains} {self.scheme}")]


@documented
def permutation_test(
    estimator: Any,
    X: Any,
    y: Any,
    *,
    groups: Any = None,
    n_permutations: int = 199,
    random_state: Any = 0,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> PermutationTest:
    """Test whether the parts predict the response, beyond any covariates.

    Each permutation repeats the whole procedure: zero replacement, search,
    cross-validation and the choice of size. Whole groups exchange their responses
    where each group has one; otherwise responses move within groups.

    Parameters
    ----------
    estimator : one of this package's regressors or classifiers
        Only its options are used. One with ``cv=None`` gets 5 folds.
    $X
    $y
    $groups
    n_permutations : int, default 199
        The smallest p-value is 1 / (n_permutations + 1).
    $running
    $progress

    Examples
    --------
    >>> from plspb import PLSPBRegressor, datasets, permutation_test
    >>> soils = datasets.load_soils()
    >>> model = PLSPBRegressor(max_balances=3, n_repeats=1)
    >>> permutation_test(model, soils.X, soils.y, n_permutations=19).p_value
    0.05
    """
    options = model_options(estimator)
    check_whole("n_permutations", n_permutations, 1)
    options = options.sized(cv=5 if options.size.cv is None else options.size.cv, n_jobs=1)
    data = options.read(X, y, groups)
    shuffle = plan_shuffle(data.samples)
    if not shuffle.can_move():
        raise ValueError(
            "No permutation changes the response: it does not vary among samples with the same "
            "group and like covariates. Use fewer covariates."
        )
    with showing_progress(progress):
        model = fit_balances(deepcopy(options), data)
        notify(model.notes)
        seeds, label = spawn_seeds(random_state, n_permutations), "permutations"
        null = run_tasks(_null_gain, seeds, options, data, shuffle, n_jobs=n_jobs, label=label)
    assert model.validation
    evidence, metric = model.validation.evidence, model.task.metric()
    gain, gains = evidence.baseline - evidence.error, np.array(null)
    p_value = (int((gains >= gain - TIE * evidence.baseline).sum()) + 1) / (n_permutations + 1)
    return PermutationTest(
        p_value, gain, gains, metric.name, shuffle.description, model.notes, metric.label
    )


def _null_gain(seed: int, options: Options, data: Dataset, shuffle: Shuffle) -> float:
    permuted = replace(data, samples=replace(data.samples, y=shuffle.draw(seed)))
    evidence = validate(options.search, deepcopy(options.size), permuted)[1].evidence
    return evidence.baseline - evidence.error
