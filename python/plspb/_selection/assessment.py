"""From held-out predictions to the measures, their intervals and the evidence for a verdict."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from plspb._checks.base import Check
from plspb._checks.run import Inspection
from plspb._data.dataset import Dataset
from plspb._designs.folds import most_folds
from plspb._selection import verdict
from plspb._selection.crossval import CrossValidation, UnitLosses
from plspb._selection.verdict import Evidence, Permutations, Verdict
from plspb._support.arrays import Floats
from plspb._tasks.metric import Metric
from plspb._tasks.regression import R2

# The final model trains on more samples than a fold's, and tends to err less. The good end of a
# squared error's interval lies this much further out. It was set with benchmarks/verdict.py.
_MORE_TRAINING = 1.5
_CHANCE = 0.5  # the share of pairs that guessing puts in the wrong order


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
    challenged: Assessment | None = None  # the same under the checks' challenges
    condition: str = ""  # of a challenged assessment, as in "after equalising sequencing depth"


def verdict_on(
    assessment: Assessment | None,
    checks: Sequence[Check],
    permutations: Permutations | None = None,
    *,
    overlap: bool = False,
) -> Verdict:
    own = assessment.evidence if assessment else None
    challenged = assessment.challenged.evidence if assessment and assessment.challenged else None
    return verdict.decide(own, challenged, checks, permutations, overlap=overlap)


def assess(run: CrossValidation, shrinkage: float = 1.0) -> Assessment:
    """Of a run with two sizes. The shrinkage was learned on it, so the test does not use it."""
    shown, metrics = run.shrunk(shrinkage), run.samples.task.measures
    measures = [measure(shown, metric) for metric in metrics]
    evidence = replace(weigh(run, metrics[0]), beats_chance=_beats_chance(metrics[0], measures))
    return Assessment(evidence, measures)


def follow_up(
    assessment: Assessment,
    inspection: Inspection,
    data: Dataset,
    run_on: Callable[[Dataset], CrossValidation],
) -> tuple[Assessment, list[Check]]:
    """Run the checks' challenge and probes. ``run_on`` repeats what gave the assessment."""
    checks = list(inspection.checks)
    if challenge := inspection.challenge:
        again = assess(run_on(challenge.apply(data)))
        evidence = replace(again.evidence, conclusive=challenge.conclusive)
        again = replace(again, evidence=evidence, condition=challenge.condition)
        assessment = replace(assessment, challenged=again)
    if verdict_on(assessment, checks).level != "better":
        return assessment, checks
    for probe in inspection.probes:
        probed = weigh(run_on(probe.apply(data)), data.samples.task.measures[0])
        if verdict.is_gone(assessment.evidence, probed):
            checks.append(probe.check)
    return assessment, checks


def _beats_chance(first: Metric, measures: list[Measure]) -> bool:
    if first.by_fold:
        return measures[0].value > _CHANCE
    # The outliers that a robust measure caps would decide the R².
    return bool(first.plain) or all(own.value > 0 for own in measures if own.name == R2.name)


def weigh(run: CrossValidation, metric: Metric) -> Evidence:
    curve, units = run.curve(metric), run.losses(metric)
    baseline, model = units.losses
    level, error, spread = float(curve.error[0]), float(curve.error[1]), float(curve.spread[1])
    # The spread over blocks shows how a new block may do, and not how certain their mean is.
    if len(run.blocks) > 1:
        spread = 0.0
    freedom = _degrees_of_freedom(run, metric)
    if not metric.by_fold:
        z = verdict.gain_test(*verdict.mean_and_error(baseline - model), freedom)
        return Evidence(error, spread, level, z)
    if level > _CHANCE:  # covariates that rank worse than chance must not flatter the model
        baseline, level = units.weights * _CHANCE, _CHANCE
    z = verdict.gain_test(*_ratio(run, baseline - model, units, metric), freedom)
    # A proper score depends on the intercept, which a held-out block does not share.
    score = run.samples.task.proper_score if run.blocks == [run] else None
    # A pair is a comparison by itself, as two unpaired samples are.
    if score and verdict.ranks_at_ceiling(
        1 - level, 1 - error, freedom + run.samples.design.n_means
    ):
        z = max(z, weigh(run, score).z)
    return Evidence(error, spread, level, z, verdict.Z_UNCLEAR_BY_RANKS)


def measure(run: CrossValidation, metric: Metric) -> Measure:
    curve, units = run.curve(metric), run.losses(metric)
    ratio, uncertainty = _ratio(run, units.losses[1], units, metric)
    margin = stdtrit(_degrees_of_freedom(run, metric), 0.975) * uncertainty * np.array([-1, 1])
    if metric.share:  # as wide as the verdict's test, so that the two agree
        ends = (ratio + margin).clip(0, 1)
    else:  # a squared error is skewed, and nearer to normal on the log scale
        ends = ratio * np.exp(margin * [_MORE_TRAINING, 1] / (ratio or 1))
    ends = np.sqrt(ends) if metric.root else ends
    error = curve.error[1]
    numbers = np.array([error, curve.error[0], min(ends[0], error), max(ends[1], error)])
    # An R² of 0 must not show its rounding error.
    numbers = (1 - numbers).round(14) if metric.complement else numbers
    value, baseline, *interval = numbers.tolist()
    spread, low, high = float(curve.spread[1]), min(interval), max(interval)
    return Measure(metric.name, metric.label, value, spread, baseline, (low, high))


def by_block(run: CrossValidation, metric: Metric) -> pd.DataFrame | None:
    """A row for each block of the design. One in which the response does not vary has NaN."""
    design, y = run.samples.design, run.samples.y
    if design.block_names is None:
        return None
    rows = {}
    for block in np.unique(design.blocks):
        own, numbers = run.within(block), [np.nan] * 4
        if own.folds and np.ptp(own.samples.y, axis=0).any() and own.losses(metric).weights.any():
            found = measure(own, metric)
            numbers = [found.value, *(found.interval or ()), found.baseline]
        counted = block in design.scored_blocks(run.samples.task, y)
        rows[block] = len(own.samples), metric.name, *numbers, counted
    columns = ["n", "measure", "model", "low", "high", "baseline", "in_mean"]
    return pd.DataFrame(list(rows.values()), design.block_names[list(rows)], columns)


def _ratio(
    run: CrossValidation, losses: Floats, units: UnitLosses, metric: Metric
) -> tuple[float, float]:
    each = units.weights / units.n_independent
    added = float(np.quantile(each, 0.95)) if metric.share else 0.0  # of a large unit
    several = len(run.folds) > 1  # a lone test set trains no model
    return verdict.ratio_and_error(
        losses, units.weights, of_pairs=metric.by_fold, added=added, cross_validated=several
    )


def _degrees_of_freedom(run: CrossValidation, metric: Metric) -> int:
    """With few units the standard error is itself uncertain. Ranks depend on the rarest stratum."""
    design = run.samples.design
    n_units = design.n_units
    if metric.by_fold:
        n_units = min(n_units, 2 * most_folds(design.units, run.samples.strata))
    return max(1, n_units - 1)
