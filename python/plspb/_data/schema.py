"""The form of the training table, which new samples must share."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from plspb._data.covariates import LOG_TOTAL, Covariate
from plspb._data.scale import Scale
from plspb._designs.base import Design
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
    design: Design  # without its samples
    adjust_total: bool = False
    labels: dict[str, str] = field(default_factory=dict)  # readable names, for parts that have one
    design_columns: dict[str, Any] = field(default_factory=dict)  # by the option that names each

    @property
    def terms(self) -> list[str]:
        """The names of the model's columns before the balances."""
        kinds = [*self.covariates, LOG_TOTAL] if self.adjust_total else self.covariates
        return [term for covariate in kinds for term in covariate.terms]

    @property
    def named_covariates(self) -> list[Covariate]:
        """Those that the user gave as such, and so without the cohort."""
        return [covariate for covariate in self.covariates if covariate.known is None]

    @property
    def covariate_names(self) -> list[Any]:
        return [covariate.column for covariate in self.named_covariates]

    @property
    def adjusted_for(self) -> str:
        """The covariates in words; empty without any."""
        named = [listing(self.covariate_names, 10)] if self.named_covariates else []
        return " and ".join([*named, "the samples' totals"] if self.adjust_total else named)

    @property
    def labelled_parts(self) -> pd.Index:
        if not self.labels:
            return self.parts
        return self.parts.map(lambda part: self.labels.get(part, part))
