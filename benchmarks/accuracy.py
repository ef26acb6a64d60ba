"""How well each method predicts, and with how many parts, on a folder of tables.

    python benchmarks/accuracy.py FOLDER [--methods NAME...] [--scores FILE] [--plot FILE]

A table is NAME.csv.gz: the sample, the parts, and last `response`, a number or a class as 0/1.
All methods see the same two repeats of five folds, and make every choice inside a training fold.
Each score is added to the scores file at once, and a later run goes on where this one stopped.
"""

import argparse
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator
from sklearn.base import clone, is_classifier
from sklearn.ensemble import RandomForestClassifier, RandomForestRegressor
from sklearn.linear_model import ElasticNetCV, RidgeCV
from sklearn.metrics import mean_squared_error, roc_auc_score
from sklearn.model_selection import KFold, RepeatedKFold, RepeatedStratifiedKFold
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import FunctionTransformer, Normalizer, StandardScaler

import plspb

SELBAL_PARTS = 200  # it tries every pair, so wider tables take too long
TIE = 0.01  # a smaller difference on one table is no win or loss
COLUMNS = ["table", "method", "measure", "score", "parts", "seconds"]


class HalfScaler(StandardScaler):
    """Divides by the root of the standard deviation (Pareto scaling)."""

    def transform(self, X: Any, copy: Any = None) -> Any:
        return (X - self.mean_) / np.sqrt(self.scale_)


def ours(classes: bool, **options: Any) -> Any:
    return (plspb.PLSPBClassifier if classes else plspb.PLSPBRegressor)(**options)


def selbal(classes: bool) -> Any:
    kind = plspb.SelbalClassifier if classes else plspb.SelbalRegressor
    return kind(engine="native", cv=5, n_repeats=2)


def on_clr(*steps: Any) -> Pipeline:
    """A peer, under our zero rule. The linear ones are least squares, also for classes."""
    return make_pipeline(plspb.ZeroReplacer(), FunctionTransformer(plspb.clr), *steps)


def net(l1_ratio: float) -> ElasticNetCV:
    folds = KFold(5, shuffle=True, random_state=0)
    return ElasticNetCV(l1_ratio=l1_ratio, alphas=30, eps=0.01, cv=folds, tol=1e-3, max_iter=10_000)


def forest(classes: bool) -> Any:
    """On proportions with their zeros, where it does better than on the clr."""
    kind, tried = (RandomForestClassifier, "sqrt") if classes else (RandomForestRegressor, 1 / 3)
    return make_pipeline(Normalizer("l1"), kind(200, max_features=tried, random_state=0))


METHODS: dict[str, Callable[[bool], Any]] = {
    "short": lambda classes: ours(classes, max_parts=6),
    "default": ours,
    "deflated": lambda classes: ours(classes, deflate=True),
    "lasso": lambda _: on_clr(net(1)),
    "elastic net": lambda _: on_clr(HalfScaler(), net(0.5)),
    "ridge": lambda _: on_clr(StandardScaler(), RidgeCV(np.geomspace(0.1, 1e6, 30))),
    "forest": forest,
    "selbal": selbal,
}


def read(path: Path) -> tuple[pd.DataFrame, pd.Series, bool]:
    """The parts, the response, and whether that is a class."""
    X = pd.read_csv(path, index_col=0).reset_index(drop=True)
    y = X.pop("response")
    return X, y, y.nunique() == 2


def evaluate(method: Any, X: pd.DataFrame, y: pd.Series, classes: bool) -> tuple[float, float]:
    """The means over folds of the AUC or R², and of the number of parts with a coefficient."""
    kind = RepeatedStratifiedKFold if classes else RepeatedKFold
    results = []
    for train, test in kind(n_splits=5, n_repeats=2, random_state=1).split(X, y):
        model, new, truth = clone(method).fit(X.iloc[train], y[train]), X.iloc[test], y[test]
        if classes:
            score = roc_auc_score(truth, ranking(model, new))
        else:
            score = 1 - mean_squared_error(truth, model.predict(new)) / y.var(ddof=0)
        last = model[-1] if isinstance(model, Pipeline) else model
        weights = last.coef_ if hasattr(last, "coef_") else last.feature_importances_
        results.append((score, np.count_nonzero(weights)))
    score, parts = np.mean(results, axis=0)
    return score, parts


def ranking(model: Any, X: pd.DataFrame) -> np.ndarray:
    if hasattr(model, "decision_function"):
        return model.decision_function(X)
    return model.predict_proba(X)[:, 1] if is_classifier(model) else model.predict(X)


def run(paths: dict[str, Path], methods: list[str], file: Path) -> pd.DataFrame:
    """The scores of these tables and methods. Those that the file lacks are added to it."""
    if not file.exists():
        file.parent.mkdir(parents=True, exist_ok=True)
        pd.DataFrame(columns=COLUMNS).to_csv(file, index=False)
    done = set(pd.read_csv(file, index_col=["table", "method"]).index)
    for method, table in [(m, t) for m in methods for t in paths if (t, m) not in done]:
        X, y, classes = read(paths[table])
        if method == "selbal" and X.shape[1] > SELBAL_PARTS:
            continue
        start = time.process_time()
        score, parts = evaluate(METHODS[method](classes), X, y, classes)
        row = [table, method, "AUC" if classes else "R²", score, parts, time.process_time() - start]
        pd.DataFrame([row]).to_csv(file, mode="a", header=False, index=False)
        print(f"{table}, {method}: {row[2]} {score:.3f} with {parts:.0f} parts", flush=True)
    scores = pd.read_csv(file)
    return scores[scores["table"].isin(paths) & scores["method"].isin(methods)]


def overall(scores: pd.DataFrame) -> pd.DataFrame:
    """For each method: the mean scores, the median parts, and how the short search fares."""
    by_method = scores.groupby("method", sort=False)
    table = scores.pivot_table("score", "method", "measure").join(by_method["parts"].median())
    table["tables"], table["CPU seconds"] = by_method.size(), by_method["seconds"].sum().round()
    each = scores.pivot_table("score", "table", "method")
    if "short" in each:
        lead = each.rsub(each["short"], axis=0)
        table["short leads by"], table["± SE"] = lead.mean(), lead.sem()
        table["wins"], table["losses"] = (lead > TIE).sum(), (lead < -TIE).sum()
    return table.loc[[method for method in METHODS if method in table.index]]


def on_shared_tables(scores: pd.DataFrame) -> pd.DataFrame:
    return scores[scores.groupby("table")["method"].transform("size") == scores["method"].nunique()]


def draw(scores: pd.DataFrame, file: Path) -> None:
    """Each method's mean score against its median parts, with a panel for each measure."""
    scores = on_shared_tables(scores[scores["method"] != "selbal"])
    figure = Figure((9, 3.8), dpi=130, layout="constrained")
    measures = scores.groupby("measure")
    panels = figure.subplots(1, len(measures), squeeze=False)[0]
    for ax, (measure, some) in zip(panels, measures, strict=True):
        for method, own in some.groupby("method"):
            place = own["parts"].median(), own["score"].mean()
            colour = "#D55E00" if method in ("short", "default", "deflated") else "#666666"
            ax.plot(*place, "o", color=colour)
            ax.annotate(method, place, (0, 6), "data", "offset points", ha="center", color=colour)
        ax.set(xscale="log", xlabel="Parts used (median)", ylabel=f"Mean {measure}")
        ax.set_title(f"{measure} on {some['table'].nunique()} tables", loc="left")
        ax.xaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter="{x:g}")
        ax.xaxis.set_minor_formatter("")
        ax.margins(0.25, 0.15)
        ax.spines[["top", "right"]].set_visible(False)
    file.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(file)


def report(scores: pd.DataFrame) -> None:
    cells = scores["score"].map("{:.3f}".format) + scores["parts"].map(" ({:.0f})".format)
    each = cells.set_axis(pd.MultiIndex.from_frame(scores[["measure", "table", "method"]]))
    print("\nEach table's score (parts)", each.unstack(fill_value="").to_string(), sep="\n")
    everywhere = scores[scores["method"] != "selbal"]
    parts = {"All tables": everywhere, "The tables that selbal ran on": on_shared_tables(scores)}
    for title, some in list(parts.items())[: 1 + (len(everywhere) < len(scores))]:
        if len(some):
            print(f"\n{title}", overall(some).round(3).to_string(), sep="\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    parser.add_argument("--scores", type=Path, default=Path("out/accuracy.csv"))
    parser.add_argument("--plot", type=Path, help="draw accuracy against parts in this file")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", plspb.PLSPBWarning)
    paths = {p.name.removesuffix(".csv.gz"): p for p in sorted(arguments.folder.glob("*.csv.gz"))}
    if not paths:
        parser.error(f"{arguments.folder} has no table named like NAME.csv.gz.")
    scores = run(paths, arguments.methods, arguments.scores)
    report(scores)
    if arguments.plot:
        draw(scores, arguments.plot)
