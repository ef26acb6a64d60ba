"""A time to an event: Cox regression. ``y`` has two columns, the time and the event as 0 or 1."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import ndtri

from plspb._support.arrays import Bools, Floats, Ints
from plspb._support.columns import name_of
from plspb._support.events import read_events, survival_columns
from plspb._support.messages import count
from plspb._tasks.base import Align, Exchange, Linear, Misfit, Task
from plspb._tasks.concordance import concordance, discordant_pairs
from plspb._tasks.cox import Hazard, baseline_hazard, cox_slopes, expected_events
from plspb._tasks.like_covariates import like_covariates
from plspb._tasks.metric import Metric
from plspb._tasks.response import Response, TimeToEvent

_LEAST_EVENTS = 2
# Fewer censored samples are no stratum of their own, or they would limit the number of folds.
_LEAST_CENSORED = 10


def _discordant(predictions: Floats, y: Floats) -> tuple[Floats, Floats]:
    return discordant_pairs(predictions[..., 0], y)


CONCORDANCE = Metric(
    "concordance", "Harrell's C", _discordant, by_fold=True, share=True, complement=True
)


@dataclass(frozen=True, eq=False)
class Survival(Task):
    response: Response = field(default_factory=TimeToEvent)

    kind, metrics, predicts_target = "survival", (CONCORDANCE,), False

    def read(self, y: Any, align: Align) -> tuple[Task, Floats]:
        time, event = map(align, survival_columns(y))
        values = read_events(time, event)
        if (n_events := int(values[:, 1].sum())) < _LEAST_EVENTS:
            raise ValueError(
                f"The samples have {count(n_events, 'event')}, too few to learn from. Check that "
                "the event is 1 or true where it happened, and 0 or false where it is censored."
            )
        if np.isnan(concordance(np.zeros(len(values)), values)):
            raise ValueError(
                "All events are at the last time, so no sample outlasts another. Check that the "
                "time is the right column."
            )
        names = name_of(time) or "time", name_of(event) or "event"
        return Survival(TimeToEvent(names=names)), values

    def fit(self, covariates: Floats, values: Floats, y: Floats, sizes: Ints) -> Linear:
        """The intercept gives the mean training sample a risk of 0."""
        terms = np.hstack((covariates, values))
        slopes = cox_slopes(terms, y, covariates.shape[1] + sizes)[0][..., None]
        return Linear(-terms.mean(axis=0) @ slopes, slopes)

    def target(self, y: Floats, covariates: Floats) -> Floats:
        """The martingale residuals of the model that holds the covariates alone."""
        return (y[:, 1] - expected_events(covariates @ _slopes(covariates, y), y))[None]

    def strata(self, y: Floats) -> Ints:
        censored = y[:, 1] == 0
        return np.where(censored & (censored.sum() >= min(_LEAST_CENSORED, len(y) / 2)), 1, 0)

    def most_terms(self, y: Floats) -> int:
        """With fewer than two events for each slope, the fit seldom converges."""
        return int(y[:, 1].sum()) // 2

    def hazard(self, scores: Floats, y: Floats) -> Hazard:
        return baseline_hazard(scores[:, 0], y)

    def exchange(self, y: Floats, covariates: Floats, blocks: Ints) -> Exchange:
        risks = covariates @ _slopes(covariates, y)
        blocks = blocks * len(y) + like_covariates(covariates, risks[None])
        return Exchange(np.zeros_like(y), y, blocks, "strata")

    def misfit(self, fitted: Floats, y: Floats, covariates: Floats, kept: Bools) -> Misfit:
        """The chance of an event by a sample's time, as a normal deviate.

        A censored sample can have lasted too long, but never too short.
        """
        terms = np.hstack((covariates, fitted))
        risks = (terms - terms[kept].mean(axis=0)) @ _slopes(terms[kept], y[kept])
        times, cumulative, *_ = baseline_hazard(risks[kept], y[kept])
        if not len(times):
            return Misfit(np.zeros(len(y)), np.zeros(len(y), dtype=bool))
        expected = np.interp(y[:, 0], times, cumulative) * np.exp(risks.clip(-50, 50))
        deviates = -ndtri(np.exp(-expected).clip(1e-15, 1 - 1e-15))
        deviates = np.where(y[:, 1] == 1, deviates, deviates.clip(min=0))
        return Misfit(deviates, np.ones(len(y), dtype=bool))

    def residuals(self, predictions: Floats, y: Floats) -> Floats:
        """Martingale residuals."""
        return (y[:, 1] - expected_events(predictions[:, 0], y))[:, None]


def _slopes(terms: Floats, y: Floats) -> Floats:
    slopes: Floats = cox_slopes(terms, y, np.array([terms.shape[1]]))[0][0]
    return slopes
