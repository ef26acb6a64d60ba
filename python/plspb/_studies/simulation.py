"""The simulation study of the paper."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from plspb import plots
from plspb._data.options import TableOptions
from plspb._data.reading import read_training
from plspb._markers.table import list_markers
from plspb._searches.base import Search
from plspb._selection.crossval import Curve
from plspb._selection.plan import make_folds
from plspb._studies.compare import run_methods, stack
from plspb._studies.contenders import DEFAULT_METHODS, name_methods
from plspb._studies.refits import spawn_seeds
from plspb._studies.result import Result, table_text
from plspb._support.arguments import check_whole
from plspb._support.arrays import Bools, Floats
from plspb._support.parallel import run_tasks
from plspb._support.progress import showing_progress
from plspb._support.text import paragraph
from plspb._tasks.regression import Regression
from plspb.datasets import make_markers


@dataclass(frozen=True, eq=False, repr=False)
class SimulationStudy(Result):
    """What `simulation_study` returns.

    Attributes
    ----------
    errors : DataFrame
        ``method``, ``size``, and the mean (``error``) and standard deviation
        (``spread``) of the RMSEP over the runs.
    inclusion : DataFrame, methods × parts
        The share of runs in which a part is in the first balance. Ordinary PLS,
        which has no balance, has no row.
    markers : list of str
        The parts that carry the signal.
    found : Series
        For each part, the share of runs in which `find_markers` lists it.
    design : str
    n_runs : int
    """

    errors: pd.DataFrame
    inclusion: pd.DataFrame
    markers: list[str]
    design: str
    n_runs: int
    found: pd.Series | None = None

    def summary(self) -> pd.DataFrame:
        """The paper's Table 1: the first balance's RMSEP, and the markers and noise in it."""
        table = self.errors[self.errors["size"] == 1].drop(columns="size").set_index("method")
        table["markers"] = self.inclusion[self.markers].mean(axis=1)
        table["noise"] = self.inclusion.drop(columns=self.markers).mean(axis=1)
        return table.reset_index()

    def plot(self, *, ax: Any = None) -> Any:
        """Draw error against size for each method."""
        return plots.error_curves(self.errors, label="RMSEP", ax=ax)

    def _lines(self) -> list[str]:
        heading = (
            f"Design {self.design!r}, mean of {self.n_runs} runs: the 5-fold RMSEP of the first "
            "balance, and the shares of the markers and of the noise parts that it holds. The "
            "last row has the shares that find_markers lists."
        )
        rows = self.summary().to_dict("records")
        if self.found is not None:
            shares = {"markers": self.found[self.markers], "noise": self.found.drop(self.markers)}
            rows.append({"method": "find_markers"} | {k: own.mean() for k, own in shares.items()})
        return [paragraph(heading), "", table_text(pd.DataFrame(rows))]


def simulation_study(
    design: str = "one-block",
    *,
    n_runs: int = 100,
    methods: Any = DEFAULT_METHODS,
    max_balances: int = 99,
    random_state: Any = 0,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> SimulationStudy:
    """Run the paper's study: each run draws a new table and cross-validates it in 5 folds.

    Parameters
    ----------
    design : {"one-block", "equal-blocks", "unequal-blocks"}
        See `datasets.make_markers`.
    n_runs : int, default 100
    methods : list or mapping
        As in `compare`.
    max_balances : int, default 99
        The largest size that is tried.
    random_state : int or None, default 0
        The seed. The same seed gives the same result.
    n_jobs : int, optional
        The number of joblib workers; -1 for all cores. It never changes the result.
    progress : bool, optional
        Show a progress bar on long runs. By default, in a terminal or a notebook.

    References
    ----------
    Nesrstová et al. (2023). Principal balances of compositional data for regression and
    classification using partial least squares. Journal of Chemometrics 37(12): e3518.

    Examples
    --------
    >>> simulation_study("one-block", n_runs=2, max_balances=3).inclusion.shape
    (3, 100)
    """
    check_whole("n_runs", n_runs, 1)
    check_whole("max_balances", max_balances, 1)
    named, example = name_methods(methods), make_markers(design)
    seeds = spawn_seeds(random_state, n_runs)
    with showing_progress(progress):
        runs = run_tasks(_run, seeds, design, named, max_balances, n_jobs=n_jobs, label=design)
    curves = {name: _over_runs([errors[name] for errors, _, _ in runs]) for name in named}
    shares = {name: np.mean([used[name] for _, used, _ in runs], axis=0) for name in runs[0][1]}
    inclusion = pd.DataFrame(shares, index=example.X.columns).T.rename_axis("method")
    found = pd.concat([listed for _, _, listed in runs], axis=1).mean(axis=1).rename("found")
    return SimulationStudy(stack(curves), inclusion, example.markers, design, n_runs, found)


def _run(
    seed: int, design: str, named: Mapping[str, Any], max_balances: int
) -> tuple[dict[str, Floats], dict[str, Bools], pd.Series]:
    table = make_markers(design, random_state=seed)
    data = read_training(table.X, table.y, None, TableOptions(), Regression())
    folds = make_folds(data.samples, 5, 1, seed)
    runs = run_methods(named, data, folds, max_balances, TableOptions(), n_jobs=1)
    training = data.prepare()
    used = {
        name: search.coefficients(training, 1)[0] != 0
        for name, search in named.items()
        if isinstance(search, Search) and search.finds_balances
    }
    listed = list_markers(data, (), seed=seed).table["marker"]
    return {name: run.curve().error for name, run in runs.items()}, used, listed


def _over_runs(errors: list[Floats]) -> pd.DataFrame:
    spread = np.std(errors, axis=0, ddof=min(1, len(errors) - 1))
    return Curve(np.arange(len(spread)), np.mean(errors, axis=0), spread).to_frame()
