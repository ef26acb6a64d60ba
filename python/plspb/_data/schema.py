"""The form of the training table, which new samples must share."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from plspb._data.covariates import Covariate
from plspb._data.scale import Scale
from plspb._support.messages import listing
from plspb._tasks.base import Task


@dataclass(frozen=True, eq=False)
class Schema:
    columns: pd.Index
    named: bool
    parts: pd.Index
    covariates: list[Covariate]
    scale: Scale
    task: Task
    adjust_total: bool = False
    labels: dict[str, str] = field(default_factory=dict)  # readable names, for parts that have one

    @property
    def terms(self) -> list[str]:
        """The names of the model's columns before the balances."""
        own = [term for covariate in self.covariates for term in covariate.terms]
        return own + ["log(total)"] * self.adjust_total

    @property
    def covariate_names(self) -> list[Any]:
        return [covariate.column for covariate in self.covariates]

    @property
    def adjusted_for(self) -> str:
        """The covariates in words; empty without any."""
        own = [listing(self.covariate_names, 10)] * bool(self.covariates)
        return " and ".join(own + ["the samples' totals"] * self.adjust_total)

    @property
    def baseline(self) -> str:
        """The model without balances, in words."""
        used = ["the covariates"] * bool(self.covariates) + ["the totals"] * self.adjust_total
        return f"{' and '.join(used)} alone" if used else self.task.baseline

    @property
    def labelled_parts(self) -> pd.Index:
        return (
            self.parts.map(lambda part: self.labels.get(part, part)) if self.labels else self.parts
        )
