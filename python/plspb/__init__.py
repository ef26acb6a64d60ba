"""PLS principal balances: a few readable log-ratios that explain a response."""

import importlib as _importlib
from typing import TYPE_CHECKING

from plspb._version import __version__

if TYPE_CHECKING:
    from plspb import datasets, plots
    from plspb._core.balances import Balances
    from plspb._core.logratio import closure, clr, pivot_coordinates, pivot_inverse
    from plspb._estimators.models import PLSPBClassifier, PLSPBRegressor
    from plspb._estimators.selbal import SelbalClassifier, SelbalRegressor
    from plspb._estimators.survival import PLSPBSurvival
    from plspb._estimators.transformers import PCAPB, PLSPB
    from plspb._estimators.zero_replacer import ZeroReplacer
    from plspb._files.read import read_table
    from plspb._files.table import Table
    from plspb._report.page import report
    from plspb._report.validation import validate
    from plspb._saving import load, save
    from plspb._studies.compare import Comparison, compare
    from plspb._studies.loadings import pls_loadings
    from plspb._studies.markers import Markers, find_markers
    from plspb._studies.nested_cv import NestedCV, nested_cv
    from plspb._studies.permutation import PermutationTest, permutation_test
    from plspb._studies.second_cohort import SecondCohort
    from plspb._studies.simulation import SimulationStudy, simulation_study
    from plspb._studies.stability import Stability, stability
    from plspb._support.messages import PLSPBWarning, TooFewSamplesError
del TYPE_CHECKING

__all__ = [
    "PCAPB",
    "PLSPB",
    "Balances",
    "Comparison",
    "Markers",
    "NestedCV",
    "PLSPBClassifier",
    "PLSPBRegressor",
    "PLSPBSurvival",
    "PLSPBWarning",
    "PermutationTest",
    "SecondCohort",
    "SelbalClassifier",
    "SelbalRegressor",
    "SimulationStudy",
    "Stability",
    "Table",
    "TooFewSamplesError",
    "ZeroReplacer",
    "__version__",
    "closure",
    "clr",
    "compare",
    "datasets",
    "find_markers",
    "load",
    "nested_cv",
    "permutation_test",
    "pivot_coordinates",
    "pivot_inverse",
    "plots",
    "pls_loadings",
    "read_table",
    "report",
    "save",
    "simulation_study",
    "stability",
    "validate",
]

# A name is imported at its first use: `plspb --help` must not wait for scikit-learn.
_HOMES = {
    "_core.balances": ("Balances",),
    "_core.logratio": ("closure", "clr", "pivot_coordinates", "pivot_inverse"),
    "_estimators.models": ("PLSPBClassifier", "PLSPBRegressor"),
    "_estimators.selbal": ("SelbalClassifier", "SelbalRegressor"),
    "_estimators.survival": ("PLSPBSurvival",),
    "_estimators.transformers": ("PCAPB", "PLSPB"),
    "_estimators.zero_replacer": ("ZeroReplacer",),
    "_files.read": ("read_table",),
    "_files.table": ("Table",),
    "_report.page": ("report",),
    "_report.validation": ("validate",),
    "_saving": ("load", "save"),
    "_studies.compare": ("Comparison", "compare"),
    "_studies.loadings": ("pls_loadings",),
    "_studies.markers": ("Markers", "find_markers"),
    "_studies.nested_cv": ("NestedCV", "nested_cv"),
    "_studies.permutation": ("PermutationTest", "permutation_test"),
    "_studies.second_cohort": ("SecondCohort",),
    "_studies.simulation": ("SimulationStudy", "simulation_study"),
    "_studies.stability": ("Stability", "stability"),
    "_support.messages": ("PLSPBWarning", "TooFewSamplesError"),
}


def __getattr__(name: str) -> object:
    if name in ("datasets", "plots"):
        return _importlib.import_module(f"plspb.{name}")
    for home, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(_importlib.import_module(f"plspb.{home}"), name)
            return globals()[name]
    raise AttributeError(f"module 'plspb' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
