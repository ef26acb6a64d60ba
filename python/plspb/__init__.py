"""PLS principal balances: a few readable log-ratios that explain a response."""

from plspb import datasets, plots
from plspb._core.balances import Balances
from plspb._core.logratio import closure, clr, pivot_coordinates, pivot_inverse
from plspb._estimators.models import PLSPBClassifier, PLSPBRegressor
from plspb._estimators.selbal import SelbalClassifier, SelbalRegressor
from plspb._estimators.transformers import PCAPB, PLSPB
from plspb._estimators.zero_replacer import ZeroReplacer
from plspb._files.read import read_table
from plspb._files.table import Table
from plspb._report.page import report
from plspb._saving import load, save
from plspb._studies.compare import Comparison, compare
from plspb._studies.loadings import pls_loadings
from plspb._studies.nested_cv import NestedCV, nested_cv
from plspb._studies.permutation import PermutationTest, permutation_test
from plspb._studies.simulation import SimulationStudy, simulation_study
from plspb._studies.stability import Stability, stability
from plspb._support.messages import PLSPBWarning
from plspb._version import __version__

__all__ = [
    "PCAPB",
    "PLSPB",
    "Balances",
    "Comparison",
    "NestedCV",
    "PLSPBClassifier",
    "PLSPBRegressor",
    "PLSPBWarning",
    "PermutationTest",
    "SelbalClassifier",
    "SelbalRegressor",
    "SimulationStudy",
    "Stability",
    "Table",
    "ZeroReplacer",
    "__version__",
    "closure",
    "clr",
    "compare",
    "datasets",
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
]
