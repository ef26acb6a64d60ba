"""The arithmetic of one kind of response. `_words/tasks.py` has the sentences about each."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal, NamedTuple, Protocol

import numpy as np
import pandas as pd

from plspb._support.arguments import check_choice
from plspb._support.arrays import Bools, Floats, Ints
from plspb._support.deviations import deviations
from plspb._tasks.cox import Hazard
from plspb._tasks.metric import Metric
from plspb._tasks.response import Absent, Response

# Matches what the user gave to the table's samples.
Align = Callable[[Any], pd.Series]


class Linear(NamedTuple):
    """One linear model for each size."""

    intercept: Floats  # sizes × outputs
    slopes: Floats  # sizes × (covariates, then balances) × outputs

    def scores(self, covariates: Floats, values: Floats) -> Floats:
        return np.asarray(np.hstack((covariates, values)) @ self.slopes + self.intercept[:, None])


class Exchange(NamedTuple):
    """A permuted response is ``fixed`` plus ``movable``, permuted within ``blocks``."""

    fixed: Floats
    movable: Floats
    blocks: Ints
    by: Literal["residuals", "strata", ""] = ""  # how the tie to the covariates is kept


class Misfit(NamedTuple):
    """For each sample, its residual in robust deviations, and whether that can count against it."""

    residual: Floats
    doubtful: Bools


class Reader(Protocol):
    def read(self, y: Any, align: Align) -> tuple[Task, Floats]:
        """The task of this response, and its checked values."""


@dataclass(frozen=True, eq=False)
class Task:
    """The defaults suit a response that is one number. ``y`` has a row for each sample."""

    response: Response = field(default_factory=Response)

    kind: ClassVar[str]
    metrics: ClassVar[tuple[Metric, ...]]  # those that may choose the size
    proper_score: ClassVar[Metric | None] = None  # beside a verdict by ranks
    predicts_target: ClassVar[bool] = True  # a fit to the target is a prediction, by `from_target`

    def read(self, y: Any, align: Align) -> tuple[Task, Floats]:
        raise NotImplementedError

    def read_new(self, y: Any, align: Align) -> Floats:
        """The response of other samples, in the terms of this fitted task."""
        return self.read(y, align)[1]

    def fit(self, covariates: Floats, values: Floats, y: Floats, sizes: Ints) -> Linear:
        """Fit the covariates and the first k columns of ``values``, for each k in ``sizes``."""
        raise NotImplementedError

    def exchange(self, y: Floats, covariates: Floats, blocks: Ints) -> Exchange:
        """How to permute ``y`` and keep its tie to the covariates."""
        raise NotImplementedError

    def target(self, y: Floats, covariates: Floats) -> Floats:
        """What a search sees: one or more rows, with a value for each sample."""
        return y[None]

    def from_target(self, fitted: Floats) -> Floats:
        """Predictions from a least-squares fit to the target, which has a column for each row."""
        return fitted

    def link(self, scores: Floats) -> Floats:
        """Predictions from the scores of a linear model."""
        return scores

    def residuals(self, predictions: Floats, y: Floats) -> Floats:
        return y[:, None] - predictions

    def strata(self, y: Floats) -> Ints | None:
        """None for a number."""
        return None

    def most_terms(self, y: Floats) -> int:
        """The most slopes that these responses can bear."""
        return len(y)

    def hazard(self, scores: Floats, y: Floats) -> Hazard | None:
        return None

    def shrink(self, baseline: Floats, model: Floats, share: float) -> Floats:
        """Predictions whose scores go a ``share`` of the way from the baseline's to the model's."""
        return baseline + share * (model - baseline)

    def shrinkage(self, baseline: Floats, model: Floats, y: Floats) -> float:
        """The share at which these held-out predictions fit best."""
        return 1.0

    def misfit(self, fitted: Floats, y: Floats, covariates: Floats, kept: Bools) -> Misfit:
        """From a fit to the target of the ``kept`` samples, with a column for each of its rows."""
        residuals = self.target(y, covariates)[0] - fitted[:, 0]
        return Misfit(deviations(residuals), np.ones(len(y), dtype=bool))

    def with_robust_measures(self) -> Task:
        """This task with measures that outliers among the test samples cannot decide."""
        return self

    def auto_metric(self, y: Floats) -> Metric:
        """What chooses the size, unless the user says."""
        return self.metrics[0]

    @property
    def measures(self) -> tuple[Metric, ...]:
        """What results show. The verdict rests on the first."""
        return self.metrics


@dataclass(frozen=True, eq=False)
class NoResponse(Task):
    """For what is learned from the parts alone."""

    response: Response = field(default_factory=Absent)


def find_metric(task: Task, name: str) -> Metric:
    known = {metric.name: metric for metric in task.metrics}
    check_choice("metric", name, known)
    return known[name]


def balance_score(task: Task) -> Metric:
    """The measure by which single balances are set side by side: R² rather than the RMSEP."""
    return next((m for m in task.measures if m.complement or m.plain), task.measures[0])
