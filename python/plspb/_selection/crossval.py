"""Cross-validation of any method, at every size."""

import time
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from plspb._data.samples import Samples
from plspb._data.zeros import ZeroRule
from plspb._designs.base import renumber
from plspb._designs.folds import Fold
from plspb._selection.methods import Forecast, Method
from plspb._support.arrays import TIE, Floats, Ints, means_by, reuse_memory_for
from plspb._support.parallel import run_tasks
from plspb._tasks.metric import Metric


@dataclass(frozen=True, eq=False)
class Curve:
    """Error against size. The first size is 0, the baseline."""

    sizes: Ints
    error: Floats
    spread: Floats

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame({"size": self.sizes, "error": self.error, "spread": self.spread})

    def beside(self, plain: "Curve | None") -> pd.DataFrame:
        """As a table, in which a robust error stands beside the ``plain`` one."""
        if plain is None:
            return self.to_frame()
        return plain.to_frame().assign(robust_error=self.error, robust_spread=self.spread)

    def choose(self, rule: str) -> int:
        """The place of the smallest size from 1 that ``"1se"`` or ``"min"`` accepts."""
        error = self.error[1:]
        margin = self.spread[1:][error.argmin()] if rule == "1se" else 0
        allowed = error.min() * (1 + TIE) + margin
        return int((error <= allowed).argmax()) + 1


class UnitLosses(NamedTuple):
    """For each unit, summed over all the models that predicted it."""

    losses: Floats  # sizes × units
    weights: Floats
    n_independent: Floats


@dataclass(frozen=True, eq=False)
class CrossValidation:
    """What one method predicted for the test samples of each fold."""

    samples: Samples
    folds: list[Fold]
    sizes: Ints
    forecasts: list[Forecast]
    seconds: float  # summed over the folds, however many ran at once
    is_block: bool = False

    @cached_property
    def repeats(self) -> list[tuple[Ints, Floats]]:
        """The tested samples and their predictions, with each repeat's folds pooled."""
        rows: dict[int, list[Ints]] = {}
        predictions: dict[int, list[Floats]] = {}
        for fold, forecast in zip(self.folds, self.forecasts, strict=True):
            rows.setdefault(fold.repeat, []).append(fold.test)
            predictions.setdefault(fold.repeat, []).append(forecast.predictions)
        return [(np.concatenate(rows[r]), np.concatenate(predictions[r], axis=1)) for r in rows]

    def _pooled(self, metric: Metric) -> list[tuple[Ints, Floats]]:
        return [(rows, _floored(own, rows, self.samples, metric)) for rows, own in self.repeats]

    @cached_property
    def blocks(self) -> "list[CrossValidation]":
        """The run within each block over which measures are averaged. Most designs have one."""
        samples, design = self.samples, self.samples.design
        if self.is_block or design.block_names is None:
            return [self]
        runs = [self.within(block) for block in design.scored_blocks(samples.task, samples.y)]
        return [run for run in runs if run.folds] or [replace(self, is_block=True)]

    def within(self, block: int) -> "CrossValidation":
        """Of one block's samples. A number is predicted about the block's own mean."""
        members = np.flatnonzero(self.samples.design.blocks == block)
        samples = self.samples.with_values(np.empty((len(self.samples.amounts), 0))).take(members)
        folds, forecasts = [], []
        for fold, forecast in zip(self.folds, self.forecasts, strict=True):
            if (own := np.isin(fold.test, members)).any():
                folds.append(Fold(fold.repeat, members[:0], members.searchsorted(fold.test[own])))
                forecasts.append(Forecast(forecast.predictions[:, own], forecast.n_parts))
        if folds and samples.strata is None:
            pairs = zip(folds, forecasts, strict=True)
            errors = [own.predictions - samples.y[fold.test, None] for fold, own in pairs]
            offset = np.concatenate(errors, axis=1).mean(axis=1, keepdims=True)
            forecasts = [Forecast(own.predictions - offset, own.n_parts) for own in forecasts]
        return CrossValidation(samples, folds, self.sizes, forecasts, 0.0, is_block=True)

    def curve(self, metric: Metric | None = None) -> Curve:
        metric = metric or self.samples.task.metrics[0]
        by_block = [block._errors(metric) for block in self.blocks]
        by_repeat, by_fold = by_block[0]
        if len(by_block) > 1:
            each = pd.concat([pd.DataFrame(errors) for errors, _ in by_block]).dropna()
            by_repeat, by_fold = each.groupby(level=0).mean().to_numpy(), each.to_numpy()
            # That one block is harder than another is the same for all sizes.
            if len(self.sizes) > 2:
                by_fold = by_fold - by_fold[:, 1:].mean(axis=1, keepdims=True)
        repeated = len(by_repeat) > 1
        spread = by_repeat.std(axis=0, ddof=1) if repeated else _standard_error(by_fold)
        return Curve(self.sizes, by_repeat.mean(axis=0), spread)

    def _errors(self, metric: Metric) -> tuple[Floats, Floats]:
        """At each size: of each repeat, and of each fold where there is a single repeat."""
        if len(self.repeats) > 1 and not metric.by_fold:
            return self._by_repeat(metric), np.empty((0, len(self.sizes)))
        y, pairs = self.samples.y, zip(self.folds, self.forecasts, strict=True)
        by_fold = np.array([metric.error(own.predictions, y[fold.test]) for fold, own in pairs])
        defined = ~np.isnan(by_fold).any(axis=1)
        if not (metric.by_fold and defined.any()):
            return self._by_repeat(metric), by_fold[defined]
        repeats = renumber(np.array([fold.repeat for fold in self.folds])[defined])
        return means_by(by_fold[defined], repeats), by_fold[defined]

    def _by_repeat(self, metric: Metric) -> Floats:
        return np.array([metric.error(p, self.samples.y[rows]) for rows, p in self._pooled(metric)])

    def plain_curve(self, metric: Metric) -> Curve | None:
        """What a robust metric must be shown beside."""
        return self.curve(metric.plain) if metric.plain else None

    def n_parts(self) -> Floats:
        """For each size, the mean number of parts used."""
        mean: Floats = np.mean([forecast.n_parts for forecast in self.forecasts], axis=0)
        return mean

    def losses(self, metric: Metric) -> UnitLosses:
        """Each block has the same weight in all, as its measure has in their mean."""
        each = [block._losses(metric) for block in self.blocks]
        if len(each) == 1:
            return each[0]
        totals = [own.weights.sum() or 1 for own in each]
        return UnitLosses(
            np.hstack([own.losses / total for own, total in zip(each, totals, strict=True)]),
            np.hstack([own.weights / total for own, total in zip(each, totals, strict=True)]),
            np.hstack([own.n_independent for own in each]),
        )

    def _losses(self, metric: Metric) -> UnitLosses:
        units, y = self.samples.design.units, self.samples.y
        found = []
        if metric.by_fold:
            for fold, own in zip(self.folds, self.forecasts, strict=True):
                found.append((fold.test, *metric.terms(own.predictions, y[fold.test])))
        # A rank measure is pooled too if no fold holds a comparable pair.
        if not any(weights.any() for *_, weights in found):
            found = [(rows, *metric.terms(own, y[rows])) for rows, own in self._pooled(metric)]
        sums = np.zeros((units.max() + 1, len(self.sizes) + 1))
        for rows, losses, weights in found:
            np.add.at(sums, units[rows], np.vstack((losses, weights)).T)
        return UnitLosses(sums.T[:-1], sums.T[-1], self.samples.design.n_independent(y))

    def at(self, place: int) -> "CrossValidation":
        """The baseline and one size."""
        both = [0, place]
        forecasts = [Forecast(p[both], n[both], values) for p, n, values in self.forecasts]
        return replace(self, sizes=self.sizes[both], forecasts=forecasts)

    def alone(self, balance: int) -> "CrossValidation":
        """The baseline, and each fold's balance in this place by itself."""
        task, sizes, one = self.samples.task, np.arange(2), slice(balance, balance + 1)
        values = [own.values for own in self.forecasts if own.values]
        forecasts = [Forecast(own.predict(task, sizes, one), np.zeros(2)) for own in values]
        return replace(self, sizes=sizes, forecasts=forecasts)

    def shrinkage(self) -> float:
        """How far from the baseline towards the last size the held-out predictions are best."""
        pooled = np.concatenate([own.predictions for b in self.blocks for own in b.forecasts], 1)
        y = np.concatenate([b.samples.y[fold.test] for b in self.blocks for fold in b.folds])
        return self.samples.task.shrinkage(pooled[0], pooled[-1], y)

    def shrunk(self, share: float) -> "CrossValidation":
        if share == 1:
            return self
        forecasts = []
        for predictions, n_parts, _ in self.forecasts:
            baseline = predictions[:1]
            shrunk = self.samples.task.shrink(baseline, predictions[1:], share)
            forecasts.append(Forecast(np.concatenate((baseline, shrunk)), n_parts))
        return replace(self, forecasts=forecasts)


def cross_validate(
    method: Method,
    samples: Samples,
    folds: list[Fold],
    sizes: Ints,
    *,
    n_jobs: int | None = 1,
    label: str = "cross-validation",
) -> CrossValidation:
    results = run_tasks(_run_fold, folds, method, samples, sizes, n_jobs=n_jobs, label=label)
    forecasts = [forecast for forecast, _ in results]
    return CrossValidation(samples, folds, sizes, forecasts, sum(own for _, own in results))


def sizes_to_try(samples: Samples, zeros: ZeroRule, folds: list[Fold], most: int) -> Ints:
    """0, 1, … up to ``most``, while every training fold keeps a residual degree of freedom."""
    task = samples.task

    def room(rows: Ints) -> int:
        n_free = len(rows) - samples.design.take(rows).n_means - task.response.n_outputs - 1
        return min(n_free, task.most_terms(samples.y[rows]))

    free = min(room(fold.train) for fold in folds) - samples.covariates.shape[1]
    n_kept = len(samples.amounts.learn(zeros).kept)
    return np.arange(max(1, min(most, free, n_kept - 1)) + 1)


def _floored(predictions: Floats, rows: Ints, samples: Samples, metric: Metric) -> Floats:
    """With a baseline that is no worse than giving every sample the table's shares of the classes.

    Of classes about equal in size, a training fold's commonest is its test fold's rarest.
    A baseline fitted there does worse than chance, and noise would seem to beat it.
    """
    response, y = samples.task.response, samples.y
    if response.classes is None:
        return predictions
    floored = predictions.copy()
    floored[0] = np.divide(response.tally(y), len(y))
    if not samples.covariates.size:
        return floored
    own, floor = metric.error(np.array((predictions[0], floored[0])), y[rows])
    return floored if floor < own and not metric.of_one_class else predictions


def _run_fold(fold: Fold, method: Method, samples: Samples, sizes: Ints) -> tuple[Forecast, float]:
    reuse_memory_for(samples.amounts.table)
    began = time.perf_counter()
    forecast = method(*samples.split(fold), sizes)
    return forecast, time.perf_counter() - began


def _standard_error(values: Floats) -> Floats:
    if len(values) < 2:
        return np.zeros(values.shape[1:])
    error: Floats = values.std(axis=0, ddof=1) / np.sqrt(len(values))
    return error
