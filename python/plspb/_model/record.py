"""The record of a fit: all that the summary, studies, report, R and a saved file know of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from plspb._core.balances import Balances
from plspb._core.contrasts import Contrasts
from plspb._data.dataset import Schema, read_new
from plspb._data.zeros import Replacement
from plspb._model.options import Options
from plspb._selection.size import RULES, Validation
from plspb._support.arguments import check_choice
from plspb._support.arrays import Floats
from plspb._support.messages import count, notify
from plspb._support.wording import option
from plspb._tasks.base import Task


@dataclass(frozen=True, eq=False)
class FittedZeros:
    schema: Schema
    n_samples: int
    replacement: Replacement
    zeros_announced: bool
    notes: list[str]

    @property
    def task(self) -> Task:
        return self.schema.task

    def read_new(self, X: Any, owner: str) -> tuple[Floats, Floats]:
        """The parts and the covariates of new samples."""
        cells, covariates = read_new(X, self.schema, self.replacement.rule, owner)
        # Where the training table had zeros, the fit has already said how they are treated.
        if not self.zeros_announced and (n_zeros := int((cells.values == 0).sum())):
            said = f"Replaced {count(n_zeros, 'zero')} in the new samples by the rule "
            notify([said + option("zeros", self.replacement.rule) + "."])
        return cells.values, covariates


@dataclass(frozen=True, eq=False)
class FittedBalances(FittedZeros):
    options: Options
    contrasts: Contrasts  # over all parts, kept or not
    strength: Floats
    steps: tuple[list[Any], Floats] | None  # of a stepwise search: its parts, and their accuracy
    validation: Validation | None

    @cached_property
    def balances(self) -> Balances:
        return Balances(self.contrasts, self.schema.parts, self.strength)

    @property
    def choice(self) -> str:
        """How the balances came to be kept."""
        rule = RULES.get(self.options.size.n_balances, "as asked")
        return self.options.search.sole_balance or rule

    def values(self, parts: Floats) -> Floats:
        return self.contrasts.restrict(self.replacement.kept).apply(self.replacement.logs(parts))


@dataclass(frozen=True, eq=False)
class FittedModel(FittedBalances):
    intercept: Floats  # one for each score
    slopes: Floats  # scores × (covariates, then balances)
    class_means: Floats | None  # classes × balances

    @property
    def covariate_slopes(self) -> Floats:
        return self.slopes[:, : len(self.schema.terms)]

    @property
    def balance_slopes(self) -> Floats:
        return self.slopes[:, len(self.schema.terms) :]

    @cached_property
    def part_slopes(self) -> Floats:
        return self.contrasts.combine(self.balance_slopes, len(self.schema.parts))

    def scores(self, parts: Floats, covariates: Floats) -> Floats:
        own = self.replacement.logs(parts) @ self.part_slopes[:, self.replacement.kept].T
        return np.asarray(own + covariates @ self.covariate_slopes.T + self.intercept)

    def forecast(self, parts: Floats, covariates: Floats) -> Floats:
        """Samples × the task's outputs."""
        return self.task.link(self.scores(parts, covariates))

    def coefficients(self, of: str = "balances") -> pd.DataFrame:
        check_choice("of", of, ("balances", "parts"))
        names, slopes = self.balances.names, self.balance_slopes
        if of == "parts":
            names, slopes = self.balances.parts, self.part_slopes
        table = np.column_stack((self.intercept, self.covariate_slopes, slopes)).T
        columns = ["coefficient"] if table.shape[1] == 1 else self.task.classes
        terms = pd.Index(["(intercept)", *self.schema.terms, *names], name="term")
        return pd.DataFrame(table, index=terms, columns=columns)
