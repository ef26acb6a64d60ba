"""Whether the same parts would come up again."""

from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from plspb import plots
from plspb._data.dataset import Dataset
from plspb._data.samples import Samples
from plspb._estimators.base import BalanceEstimator, options_of
from plspb._model.fitting import fit_balances
from plspb._model.options import Options
from plspb._model.record import FittedBalances
from plspb._studies.refits import Drawing, check_groups, for_subsets, spawn_seeds
from plspb._studies.result import Result
from plspb._support.arguments import check_share, check_whole
from plspb._support.arrays import Bools, Floats, Ints
from plspb._support.messages import TooFewSamplesError, count, notify
from plspb._support.parallel import run_tasks
from plspb._support.progress import showing_progress, step
from plspb._support.text import paragraph
from plspb._support.wording import option, phrase

USUAL_FRACTION = 0.8


@dataclass(frozen=True, eq=False, repr=False)
class Stability(Result):
    """What `stability` returns.

    Attributes
    ----------
    frequency : DataFrame, one row a part
        The share of subsamples in which the part is in the ``numerator`` or the
        ``denominator`` of the first balance, and in ``any`` chosen balance.
    agreement : float
        From 0 to 1: the mean Jaccard index of a subsample's first balance with the
        full fit's, a part counting as shared only if it is on the same side.
    n_resamples : int
    fraction : float
    notes : list of str
    """

    frequency: pd.DataFrame
    agreement: float
    n_resamples: int
    fraction: float
    notes: list[str]

    def plot(self, *, ax: Any = None) -> Any:
        """Draw how often the steadiest parts are on each side of the first balance."""
        return plots.stability(self.frequency, ax=ax)

    def _lines(self) -> list[str]:
        steadiness = self.frequency[["numerator", "denominator"]].max(axis=1).to_numpy()
        steadiest = self.frequency.iloc[np.argsort(-steadiness, kind="stable")[:10]]
        heading = (
            f"Stability over {count(self.n_resamples, 'subsample')} of {self.fraction:.0%}: the "
            f"first balance agrees {self.agreement:.0%} with the full fit. Its steadiest parts:"
        )
        table = steadiest.to_string(float_format="{:.0%}".format, index_names=False)
        return [paragraph(heading), "", table]


def stability(
    estimator: Any,
    X: Any,
    y: Any = None,
    *,
    groups: Any = None,
    n_resamples: int = 100,
    fraction: float = USUAL_FRACTION,
    random_state: Any = 0,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Stability:
    """Refit an estimator on subsamples, and count where each part ends up.

    Subsamples are drawn without replacement, within each class, and of whole groups.

    Parameters
    ----------
    estimator : any estimator of this package that finds balances
        Only its options are used.
    X : table of shape (n_samples, n_columns)
        Non-negative parts, and any covariates: pandas, NumPy, SciPy sparse or polars.
    y : array of shape (n_samples,)
        The response. A Series is matched to a DataFrame by its labels.
    groups : array of shape (n_samples,), optional
        The subject of each sample. A subject's samples always stay together.
    n_resamples : int, default 100
    fraction : float, default 0.8
        The share of samples, or groups, in a subsample. A smaller one is a harder test.
    random_state : int or None, default 0
        The seed. The same seed gives the same result.
    n_jobs : int, optional
        The number of joblib workers; -1 for all cores. It never changes the result.
    progress : bool, optional
        Show a progress bar on long runs. By default, in a terminal or a notebook.

    Examples
    --------
    >>> from plspb import PLSPB, datasets, stability
    >>> data = datasets.make_markers("one-block")
    >>> stability(PLSPB(2), data.X, data.y, n_resamples=10).frequency.loc["V1", "numerator"].item()
    1.0
    """
    if not isinstance(estimator, BalanceEstimator):
        kinds = phrase("PLSPB() or PLSPBRegressor()", r="the result of pls_balances() or plspb()")
        raise ValueError(
            "The estimator must be one of this package that finds balances, such as "
            + kinds
            + f", not {type(estimator).__name__}."
        )
    check_whole("n_resamples", n_resamples, 1)
    check_share("fraction", fraction)
    if fraction in (0, 1):
        raise ValueError(option("fraction") + f" must be above 0 and below 1, not {fraction}.")
    options = for_subsets(options_of(estimator))
    data = options.read(X, y, groups)
    check_groups(estimator, data)
    with showing_progress(progress):
        return stability_in(options, data, n_resamples, fraction, Drawing(random_state, n_jobs))


def stability_in(
    options: Options, data: Dataset, n_resamples: int, fraction: float, drawing: Drawing
) -> Stability:
    data, seeds = data.for_refits(), spawn_seeds(drawing.random_state, n_resamples)
    subsamples = [_subsample(data.samples, fraction, seed) for seed in seeds]
    with step(1 / (n_resamples + 1)):
        full = fit_balances(deepcopy(options), data)
    notify(full.notes)
    refits = run_tasks(_refit, subsamples, options, data, n_jobs=drawing.n_jobs, label="stability")
    reference = _first_signs(full)
    signs = np.array([signs for signs, _ in refits])
    if not full.task.response.oriented:
        # Here nothing ties a side to the response as a whole, and a flip is no disagreement.
        signs *= np.where(signs @ reference < 0, -1, 1)[:, None]
    used = np.array([used for _, used in refits])
    shares = {"numerator": signs > 0, "denominator": signs < 0, "any": used}
    frequency = pd.DataFrame(
        {name: np.mean(hits, axis=0) for name, hits in shares.items()},
        index=data.schema.parts.rename("part"),
    )
    shared, either = signs * reference > 0, (signs != 0) | (reference != 0)
    agreement = float(np.mean(shared.sum(axis=1) / either.sum(axis=1)))
    return Stability(frequency, agreement, n_resamples, fraction, full.notes)


def _subsample(samples: Samples, fraction: float, seed: int) -> Ints:
    random, stratum = np.random.default_rng(seed), samples.design.unit_strata(samples.strata)
    chosen = []
    for label in np.unique(stratum):
        members = np.flatnonzero(stratum == label)
        # Leave one out where rounding would keep all, but keep two to cross-validate on.
        size = max(2, min(round(fraction * len(members)), len(members) - 1))
        chosen.append(random.permutation(members)[:size])
    rows = np.flatnonzero(np.isin(samples.design.units, np.concatenate(chosen)))
    if len(rows) == len(samples):
        raise TooFewSamplesError(
            "Subsamples would not differ from the whole table: stability needs more than two "
            "samples, or groups, of one class."
        )
    return rows


def _refit(rows: Ints, options: Options, data: Dataset) -> tuple[Floats, Bools]:
    found = fit_balances(deepcopy(options), data.take(rows))
    return _first_signs(found), np.isin(np.arange(len(data.schema.parts)), found.used)


def _first_signs(found: FittedBalances) -> Floats:
    first = found.contrasts.select(slice(1))
    return np.asarray(np.sign(first.coefficients(len(found.schema.parts))[0]))
