"""Which method predicts best, under nested cross-validation.

    python benchmarks/accuracy.py [--table FILE RESPONSE]... [--exclude NAME]... [--n-jobs N]

It runs on the shipped data and on each table given. Every method chooses its own
complexity inside each outer training fold, and all see the same outer folds.
"""

from __future__ import annotations

import argparse
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, ClassifierMixin, RegressorMixin
from sklearn.cross_decomposition import PLSRegression
from sklearn.linear_model import LassoCV
from sklearn.model_selection import GridSearchCV, KFold, StratifiedKFold
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

import plspb


class Scored(BaseEstimator):
    """A rival on the clr, tuned by squared error, as for a number."""

    def __init__(self, method: str) -> None:
        self.method = method

    def fit_scores(self, X: pd.DataFrame, y: np.ndarray, folds: Any) -> None:
        splits = list(folds(5, shuffle=True, random_state=0).split(X, y))
        if self.method == "lasso":
            tuned = LassoCV(cv=splits, eps=1e-2, max_iter=20_000)
        else:
            sizes = {"n_components": range(1, min(11, X.shape[1], len(X) // 2))}
            scoring = "neg_mean_squared_error"
            tuned = GridSearchCV(PLSRegression(scale=False), sizes, cv=splits, scoring=scoring)
        self.scores_ = make_pipeline(FunctionTransformer(plspb.clr), tuned).fit(X.to_numpy(), y)

    def scores(self, X: pd.DataFrame) -> np.ndarray:
        return self.scores_.predict(X.to_numpy()).reshape(-1, 1)


class RivalRegressor(RegressorMixin, Scored):
    def fit(self, X: pd.DataFrame, y: np.ndarray) -> RivalRegressor:
        self.fit_scores(X, y, KFold)
        return self

    def predict(self, X: pd.DataFrame) -> np.ndarray:
        return self.scores(X)[:, 0]


class RivalClassifier(ClassifierMixin, Scored):
    """Two classes as 0/1. Only the ranking is used, for the AUC."""

    def fit(self, X: pd.DataFrame, y: np.ndarray) -> RivalClassifier:
        self.fit_scores(X, y, StratifiedKFold)
        return self

    def predict_proba(self, X: pd.DataFrame) -> np.ndarray:
        return np.hstack((1 - self.scores(X), self.scores(X)))


def contest(X: pd.DataFrame, y: pd.Series, groups: Any, n_jobs: int) -> pd.Series:
    classes = y.dtype.kind not in "fi"
    if classes and y.nunique() > 2:
        raise SystemExit(f"{y.name} has more than two classes, which selbal does not take.")
    ours = plspb.PLSPBClassifier if classes else plspb.PLSPBRegressor
    rival = RivalClassifier if classes else RivalRegressor
    methods = {
        "PLS-PB": ours(),
        "deflated": ours(deflate=True),
        "selbal": "selbal-native",
        "PLS": rival("pls"),
        "clr lasso": rival("lasso"),
    }
    metric, task = ("auc", "classification") if classes else ("rmsep", "regression")
    result = plspb.compare(
        X, y, methods=methods, groups=groups, metric=metric, task=task, n_jobs=n_jobs
    )
    table = result.summary().set_index("method")
    digits = max(0, 3 - len(str(int(table["error"].max()))) + classes)
    cells = {
        name: f"{row['auc' if classes else 'error']:.{digits}f} ± {row['spread']:.{digits}f}"
        + (f" ({row['n_parts']:.0f})" if row["n_parts"] >= 0 else "")
        for name, row in table.iterrows()
    }
    baseline = f"{table['baseline'].iloc[0]:.{digits}f}"
    return pd.Series({"measure": metric.upper(), "baseline": baseline} | cells)


def tables(arguments: argparse.Namespace) -> Iterator[tuple[str, pd.DataFrame, pd.Series, Any]]:
    soils, mice = plspb.datasets.load_soils(), plspb.datasets.load_mouse_diet()
    yield "soils", soils.X, soils.y, None
    yield "mouse_diet", mice.X, mice.y, mice.metadata["mouse"]
    for path, response in arguments.table:
        table = plspb.read_table(path, response=response)
        X = table.X.drop(columns=arguments.exclude, errors="ignore")
        print(f"{path}: {X.shape[1]} parts, {X.columns[0]} to {X.columns[-1]}")
        yield Path(path).stem, X, table.y, None


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "--table", nargs=2, action="append", default=[], metavar=("FILE", "RESPONSE")
    )
    parser.add_argument("--exclude", action="append", default=[], help="a column that is no part")
    parser.add_argument("--n-jobs", type=int, default=-1)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", plspb.PLSPBWarning)
    rows = {name: contest(*data, arguments.n_jobs) for name, *data in tables(arguments)}
    print(pd.DataFrame(rows).T.to_string())
    print("mean ± standard deviation over 10 repeats of 5 outer folds (mean number of parts used)")
