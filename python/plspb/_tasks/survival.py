"""A time to an event: Cox regression. ``y`` has two columns, the time and the event as 0 or 1."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from plspb._support.arrays import Bools, Floats, Ints
from plspb._support.columns import name_of
from plspb._support.events import read_events, survival_columns
from plspb._support.messages import count, listing
from plspb._support.wording import option
from plspb._tasks.base import Align, Exchange, Linear, Metric, Misfit, Task
from plspb._tasks.concordance import concordance, discordant_pairs
from plspb._tasks.cox import Hazard, baseline_hazard, cox_slopes, expected_events
from plspb._tasks.like_covariates import like_covariates

_LEAST_EVENTS = 2
# Fewer censored samples are no stratum of their own, or they would limit the number of folds.
_LEAST_CENSORED = 10
# A hazard ratio between two samples of over exp(this) is no estimate.
_RUNAWAY = 10


def _discordant(predictions: Floats, y: Floats) -> tuple[Floats, Floats]:
    return discordant_pairs(predictions[..., 0], y)


CONCORDANCE = Metric(
    "concordance", "Harrell's C", _discordant, by_fold=True, share=True, complement=True
)


@dataclass(frozen=True, eq=False)
class Survival(Task):
    response: str | None = "survival"
    columns: tuple[str, ...] = ()  # the user's names for the time and the event

    kind, stratum, pictures = "survival", "outcome", ("kaplan_meier",)
    metrics, baseline = (CONCORDANCE,), "the same risk for all"
    can_pair = predicts_target = False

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
        return Survival(columns=(name_of(time) or "time", name_of(event) or "event")), values

    def under(self, paired: bool, robust: bool) -> Task:
        if paired:
            raise ValueError(
                option("paired", True) + " cannot go with survival, as a time to an event is no "
                "change within a group. Give " + option("groups", ...) + " alone."
            )
        return super().under(paired, robust)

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

    def lone_stratum(self, code: int) -> tuple[str, str]:
        return ("Censoring" if code else "The event"), "Add groups, or check their column."

    def most_terms(self, y: Floats) -> int:
        """With fewer than two events for each slope, the fit seldom converges."""
        return int(y[:, 1].sum()) // 2

    def hazard(self, scores: Floats, y: Floats) -> Hazard:
        return baseline_hazard(scores[:, 0], y)

    def faults(self, terms: Floats, y: Floats, names: list[str]) -> list[str]:
        (slopes,), converged = cox_slopes(terms, y, np.array([len(names)]))
        if converged:
            return []
        reach = np.abs(slopes) * np.ptp(terms, axis=0)
        runaway = np.compress(reach >= min(_RUNAWAY, reach.max()), names)
        return [
            f"The Cox model did not converge: the hazard ratios of {listing(runaway)} grow without "
            "limit, as where a level has no events or the terms order all events rightly. Risks "
            "still rank the samples, but do not report those ratios or the survival curves. Merge "
            "rare levels, or use fewer covariates or balances."
        ]

    def exchange(self, y: Floats, covariates: Floats, blocks: Ints) -> Exchange:
        risks = covariates @ _slopes(covariates, y)
        blocks = blocks * len(y) + like_covariates(covariates, risks[None])
        sentence = "Times and events were permuted together, {} with like covariates."
        return Exchange(0 * y, y, blocks, sentence)

    def extremes(self, y: Floats) -> Floats:
        """Cox's model sees only the order of the times, so none is extreme by itself."""
        return np.zeros(len(y))

    def misfit(self, fitted: Floats, y: Floats, covariates: Floats, kept: Bools) -> Misfit:
        """The chance of an event by a sample's time, as a normal deviate.

        A censored sample can have lasted too long, but never too short.
        """
        terms = np.hstack((covariates, fitted))
        risks = (terms - terms[kept].mean(axis=0)) @ _slopes(terms[kept], y[kept])
        times, cumulative, _ = baseline_hazard(risks[kept], y[kept])
        if not len(times):
            return Misfit(np.zeros(len(y)), np.zeros(len(y), dtype=bool))
        expected = np.interp(y[:, 0], times, cumulative) * np.exp(risks.clip(-50, 50))
        deviates = -ndtri(np.exp(-expected).clip(1e-15, 1 - 1e-15))
        deviates = np.where(y[:, 1] == 1, deviates, deviates.clip(min=0))
        return Misfit(deviates, np.ones(len(y), dtype=bool))

    def observed(self, y: Floats) -> Any:
        """The outcome alone, by which pictures tell the samples apart."""
        return np.where(y[:, 1] == 1, "event", "censored")

    def labelled(self, y: Floats, ids: pd.Index) -> pd.DataFrame:
        return pd.DataFrame({"time": y[:, 0], "event": y[:, 1].astype(int)}, index=ids)

    def residuals(self, predictions: Floats, y: Floats) -> Floats:
        """Martingale residuals."""
        return (y[:, 1] - expected_events(predictions[:, 0], y))[:, None]

    def ask(self, estimator: Any, X: pd.DataFrame, y: Floats, new: pd.DataFrame) -> Floats:
        """In scikit-survival's form."""
        outcome = np.rec.fromarrays((y[:, 1], y[:, 0]), dtype=[("event", bool), ("time", float)])
        return super().ask(estimator, X, np.asarray(outcome), new)

    def tally(self, y: Floats) -> str:
        n_events = int(y[:, 1].sum())
        return f"{count(n_events, 'event')}, {len(y) - n_events:,} censored"

    @property
    def response_columns(self) -> tuple[str, ...]:
        return self.columns

    @property
    def target_name(self) -> str:
        return "the excess of events over those expected"

    @property
    def description(self) -> str:
        return f"Cox regression of {self.name} ({listing(self.columns)})"

    @property
    def score_meaning(self) -> str:
        return "the log of the hazard, relative to the mean training sample's"

    def direction(self, means: Floats | None, names: list[str]) -> str:
        return self._rises_with("a higher hazard, and so an earlier event")

    def fit_sentence(self, balances: str) -> str:
        return (
            "For the search, survival was represented by the martingale residuals of the model "
            f"without balances. We fitted a Cox proportional hazards model on {balances}, with "
            "Efron's rule for ties."
        )


def _slopes(terms: Floats, y: Floats) -> Floats:
    slopes: Floats = cox_slopes(terms, y, np.array([terms.shape[1]]))[0][0]
    return slopes
