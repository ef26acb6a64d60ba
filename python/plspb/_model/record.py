"""The record of a fit: all that the summary, studies, report, R and a saved file know of it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from plspb._checks import logged
from plspb._checks.base import Check
from plspb._checks.outliers import far_outside
from plspb._core.balances import Balances, in_order
from plspb._core.contrasts import Contrasts
from plspb._data.new_samples import NewSamples, read_new
from plspb._data.samples import Samples
from plspb._data.schema import Schema
from plspb._data.zeros import Replacement
from plspb._markers.table import MarkerList
from plspb._model.options import Options
from plspb._selection.assessment import Assessment, verdict_on
from plspb._selection.size import RULES, Validation
from plspb._selection.verdict import Verdict
from plspb._support.arguments import check_choice
from plspb._support.arrays import Floats, Ints
from plspb._support.messages import count, notify
from plspb._support.wording import option
from plspb._tasks.base import Task
from plspb._tasks.cox import Hazard


@dataclass(frozen=True, eq=False)
class FittedZeros:
    schema: Schema
    n_samples: int
    replacement: Replacement
    missing: str
    zeros_announced: bool
    notes: list[str]

    @property
    def task(self) -> Task:
        return self.schema.task

    @property
    def used(self) -> Ints:
        """The parts that new samples must have."""
        return self.replacement.kept

    def read_new(self, X: Any, owner: str, groups: Any = None) -> NewSamples:
        new = read_new(X, groups, self.schema, self.replacement, self.missing, self.used, owner)
        # Where the training table had zeros, the fit has already said how they are treated.
        if new.n_zeros and not self.zeros_announced:
            said = f"Replaced {count(new.n_zeros, 'zero')} in the new samples by the rule "
            notify([said + option("zeros", self.replacement.rule) + "."])
        return new


@dataclass(frozen=True, eq=False)
class FittedBalances(FittedZeros):
    options: Options
    contrasts: Contrasts  # over all parts, kept or not
    strength: Floats
    steps: tuple[list[Any], Floats] | None  # of a stepwise search: its parts, and their accuracy
    validation: Validation | None
    n_groups: int | None
    outlier_scores: pd.DataFrame | None  # of a robust fit: distance, residual and set_aside

    @property
    def outliers(self) -> list[Any]:
        """The labels of the samples that were set aside."""
        scores = self.outlier_scores
        return [] if scores is None else list(scores.index[scores["set_aside"]].tolist())

    @cached_property
    def balances(self) -> Balances:
        return Balances(self.contrasts, self.schema.parts, self.strength)

    @cached_property
    def labelled(self) -> Balances:
        """The balances, with readable labels for parts that have one."""
        return Balances(self.contrasts, self.schema.labelled_parts, self.strength)

    @cached_property
    def used(self) -> Ints:
        return self.contrasts.used()

    @property
    def shrinkage(self) -> float:
        return self.validation.shrinkage if self.validation else 1.0

    @property
    def choice(self) -> str:
        """How the balances came to be kept."""
        rule = RULES.get(self.options.size.n_balances, "as asked")
        return self.options.search.sole_balance or rule

    def values(self, samples: Samples) -> Floats:
        """Observations × balances."""
        return self.contrasts.restrict(self.replacement.kept).apply(samples.logs(self.replacement))

    def values_by_row(self, samples: Samples) -> Floats:
        logs = self.replacement.logs(samples.values)
        return self.contrasts.restrict(self.replacement.kept).apply(logs)


@dataclass(frozen=True, eq=False)
class FittedModel(FittedBalances):
    intercept: Floats  # one for each score
    slopes: Floats  # scores × (covariates, then balances)
    class_means: Floats | None  # classes × balances
    bounds: Floats | None  # the lowest and the highest training value of each slope's term
    tally: list[int]  # the samples by class or outcome
    checks: list[Check]
    stand_ins: dict[Any, list[Any]]  # for each part of a short model
    hazard: Hazard | None  # of a survival model, at a risk of 0
    markers: MarkerList | None = None  # of a cross-validated model
    ranking: list[int] = field(default_factory=list)  # the parts in use, by falling correlation

    @cached_property
    def ranked(self) -> Balances:
        """The labelled balances, with the strongest parts first."""
        return in_order(self.labelled, self.ranking)

    @property
    def assessment(self) -> Assessment | None:
        return self.validation.assessment if self.validation else None

    @property
    def verdict(self) -> Verdict | None:
        return verdict_on(self.assessment, self.checks) if self.assessment else None

    def read_new(self, X: Any, owner: str, groups: Any = None) -> NewSamples:
        new = super().read_new(X, owner, groups)
        if self.bounds is not None:
            terms = np.hstack((new.samples.covariates, self.values(new.samples)))
            names = [*self.schema.terms, *self.balances.names]
            ids = new.samples.design.label(new.given.ids)
            notify(far_outside(terms, self.bounds, self.n_samples, ids, names))
        if not any(check.kind == logged.KIND for check in self.checks):
            notify(logged.in_new_samples(new.given, self.schema))
        return new

    @property
    def covariate_slopes(self) -> Floats:
        return self.slopes[:, : len(self.schema.terms)]

    @property
    def balance_slopes(self) -> Floats:
        return self.slopes[:, len(self.schema.terms) :]

    @cached_property
    def part_slopes(self) -> Floats:
        return self.contrasts.combine(self.balance_slopes, len(self.schema.parts))

    def scores(self, samples: Samples) -> Floats:
        own = samples.logs(self.replacement) @ self.part_slopes[:, self.replacement.kept].T
        return np.asarray(own + samples.covariates @ self.covariate_slopes.T + self.intercept)

    def forecast(self, samples: Samples) -> Floats:
        """Observations × the task's outputs."""
        return self.task.link(self.scores(samples))

    def hazard_ratios(self) -> pd.DataFrame | None:
        """Of a survival model: for one unit of each term, and for twice a balance's ratio."""
        if self.hazard is None:
            return None
        above, below = np.diff(self.contrasts.edges, axis=0)
        doubling = np.log(2) * np.sqrt(above * below / (above + below))
        steps = np.append(np.full(len(self.schema.terms), np.nan), doubling)
        slopes = self.coefficients()["coefficient"].iloc[1:]
        logs = pd.DataFrame({"hazard_ratio": slopes, "per_doubling": slopes * steps})
        with np.errstate(over="ignore"):  # where the fit did not converge
            return np.exp(logs)

    def proportional_hazards(self) -> pd.Series | None:
        if self.hazard is None:
            return None
        terms = pd.Index([*self.schema.terms, *self.balances.names, "(all)"], name="term")
        return pd.Series(self.hazard.proportional or np.nan, terms, name="p_value")

    def coefficients(self, of: str = "balances") -> pd.DataFrame:
        check_choice("of", of, ("balances", "parts"))
        names, slopes = self.balances.names, self.balance_slopes
        if of == "parts":
            names, slopes = self.balances.parts, self.part_slopes
        table = np.column_stack((self.intercept, self.covariate_slopes, slopes)).T
        columns = ["coefficient"] if table.shape[1] == 1 else self.task.response.classes
        terms = pd.Index(["(intercept)", *self.schema.terms, *names], name="term")
        return pd.DataFrame(table, index=terms, columns=columns)
