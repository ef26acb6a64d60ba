"""Whether a model predicts better than its baseline, and how well: from held-out predictions.

Standard errors are over samples, or groups. The spread over repeats cannot stand in for them:
repeats share their samples, and so their luck.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri, stdtr, stdtrit

from plspb._checks.base import Check
from plspb._selection.crossval import CrossValidation
from plspb._selection.folds import most_folds
from plspb._support.arrays import Floats
from plspb._tasks.base import Metric

VERDICTS = ("no better", "unclear", "better")
# Each sample is tested once but trains the other folds' models, so the samples' losses are not
# independent (Bates, Hastie and Tibshirani, 2024). Standard errors grow by this; the figure is
# from benchmarks/verdict.py. A squared error's verdict needs none: a model of noise loses by it.
_SHARED_TRAINING = 1.5
# The final model trains on more samples than a fold's, and tends to err less. The good end of a
# squared error's interval lies this much further out; from the same benchmark.
_MORE_TRAINING = 1.5
_LITTLE_ROOM, _NEARLY_PERFECT = 0.25, 0.05  # as 1 − AUC
_LEAST_FREEDOM = 9  # fewer units can separate by chance
_ONE_IN_TEN = 1.28  # noise loses nothing by ranks, so it would reach a z of 1 too often


@dataclass(frozen=True)
class Evidence:
    """The error beside the baseline's. ``z`` is the gain in standard errors, made normal."""

    error: float
    spread: float
    baseline: float
    z: float
    least_z: float = 1.0  # that is worth a permutation test

    @property
    def verdict(self) -> str:
        if self.error + self.spread >= self.baseline or self.z < self.least_z:
            return "no better"
        return "better" if self.z >= 2 else "unclear"


@dataclass(frozen=True)
class Measure:
    """A metric as people read it, with its 95% interval."""

    name: str
    label: str
    value: float
    spread: float
    baseline: float
    interval: tuple[float, float] | None


@dataclass(frozen=True)
class Assessment:
    """The evidence rests on the first of the measures."""

    evidence: Evidence
    measures: list[Measure]
    beyond_totals: "Assessment | None" = None  # where the totals go with the response

    def verdict(self, checks: Sequence[Check] = ()) -> str:
        """The weakest that the evidence gives, and that the checks allow."""
        verdicts = [self.evidence.verdict, *("unclear" for check in checks if check.undermines)]
        if self.beyond_totals:
            verdicts.append(self.beyond_totals.verdict())
        return min(verdicts, key=VERDICTS.index)


def assess(run: CrossValidation, shrinkage: float = 1.0) -> Assessment:
    """Of a run with two sizes. The shrinkage was learned on it, so has no say in the verdict."""
    shown, metrics = run.shrunk(shrinkage), run.samples.task.measures
    return Assessment(weigh(run, metrics[0]), [measure(shown, metric) for metric in metrics])


def weigh(run: CrossValidation, metric: Metric) -> Evidence:
    curve, ((baseline, model), weights) = run.curve(metric), run.terms(metric)
    error, spread, level = float(curve.error[1]), float(curve.spread[1]), float(curve.error[0])
    if metric.by_fold:
        if level > 0.5:  # covariates that rank worse than chance must not flatter the model
            baseline, level = weights / 2, 0.5
        gain, uncertainty = _ratio(run, baseline - model, weights, metric)
    else:
        gains = baseline - model
        gain, uncertainty = gains.mean(), gains.std(ddof=1) / np.sqrt(len(gains))
    t = gain / max(uncertainty, 1e-9 * abs(gain), 1e-300)
    freedom = _degrees_of_freedom(run, metric)
    z = float(np.clip(-ndtri(stdtr(freedom, -t)), -40, 40))
    # Near their ceiling, ranks have no room to show a gain, however far apart the classes are.
    at_ceiling = level < _LITTLE_ROOM or (error < _NEARLY_PERFECT and freedom >= _LEAST_FREEDOM)
    if metric.by_fold and at_ceiling and (score := run.samples.task.proper_score):
        z = max(z, weigh(run, score).z)
    return Evidence(error, spread, level, z, _ONE_IN_TEN if metric.by_fold else 1.0)


def measure(run: CrossValidation, metric: Metric) -> Measure:
    curve, ((_, model), weights) = run.curve(metric), run.terms(metric)
    ratio, uncertainty = _ratio(run, model, weights, metric)
    margin = stdtrit(_degrees_of_freedom(run, metric), 0.975) * uncertainty * np.array([-1, 1])
    if metric.share:  # as wide as the verdict's test, so that the two agree
        ends = (ratio + margin).clip(0, 1)
    else:  # a squared error is skewed, and nearer to normal on the log scale
        ends = ratio * np.exp(margin * [_MORE_TRAINING, 1] / (ratio or 1))
    ends = np.sqrt(ends) if metric.root else ends
    error = curve.error[1]
    numbers = np.array([error, curve.error[0], min(ends[0], error), max(ends[1], error)])
    value, baseline, *interval = (1 - numbers if metric.complement else numbers).tolist()
    spread = float(curve.spread[1])
    return Measure(
        metric.name, metric.label, value, spread, baseline, (min(interval), max(interval))
    )


def _ratio(
    run: CrossValidation, losses: Floats, weights: Floats, metric: Metric
) -> tuple[float, float]:
    """The ratio of the sums over units, and its standard error."""
    total, n = weights.sum() or np.nan, len(weights)
    ratio = losses.sum() / total
    squares = ((losses - ratio * weights) ** 2).sum() * n / max(n - 1, 1)
    # A pair is counted at both of its samples, and moves with either (DeLong et al., 1988).
    squares *= (1 + metric.by_fold) ** 2
    if metric.share:  # no mistake among a few units is no certainty: let one more go wrong
        squares += np.quantile(weights, 0.95) ** 2
    shared = _SHARED_TRAINING if run.folds[1:] else 1.0  # a lone test set trains no model
    return float(ratio), float(shared * np.sqrt(squares) / total)


def _degrees_of_freedom(run: CrossValidation, metric: Metric) -> int:
    """With few units the standard error is itself uncertain. Ranks hang on the rarest stratum."""
    n_units = int(run.samples.units.max()) + 1
    return max(1, min(n_units, 2 * most_folds(run.samples) if metric.by_fold else n_units) - 1)
