"""The options that say what is done to a table before any search. Estimators inherit them."""

from dataclasses import dataclass
from typing import Any


@dataclass(kw_only=True, eq=False, repr=False)
class ZeroOptions:
    zeros: str = "replace"
    pseudocount: float = 1.0
    detection_limits: Any = None
    min_prevalence: float = 0.0
    missing: str = "error"


@dataclass(kw_only=True, eq=False, repr=False)
class TableOptions(ZeroOptions):
    covariates: Any = None
    categorical: Any = None
    curved: Any = None
    adjust_total: bool = False
    groups: Any = None
    paired: bool = False
    cohorts: Any = None
    sampled_at: Any = None
    window: Any = None
    robust: bool = False
