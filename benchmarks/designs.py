"""Survival, paired samples and outliers: the figures of docs/designs.md.

    python benchmarks/designs.py [STUDY]... [--seeds N] [--tables FOLDER] [--n-jobs N]

The studies are cox, crohn, paired, robust, labels and noise; with --tables also real, on each
*.csv.gz there whose first column is the sample and whose last is a response of 0 and 1.
cox and crohn read coda4microbiome's data_survival from ../shared/files/crohn_survival.csv, and are
skipped without it.
"""

from __future__ import annotations

import argparse
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import RepeatedStratifiedKFold

from plspb import PLSPBClassifier, PLSPBRegressor, PLSPBSurvival, PLSPBWarning, datasets
from plspb._tasks.cox import cox_slopes

Row = dict[str, float]
OUTER = RepeatedStratifiedKFold(n_splits=5, n_repeats=2, random_state=1)
FAULTS = ("clean", "gross rows", "shifted responses", "swapped responses")
SURVIVAL_TABLE = Path(__file__).resolve().parents[2] / "shared/files/crohn_survival.csv"


def before_and_after(seed: int, shift: float = 1.0, n_subjects: int = 30) -> tuple[Any, Any, Any]:
    """50 parts that differ much between subjects. Afterwards five are higher and five lower."""
    random = np.random.default_rng(seed)
    subject, after = np.repeat(np.arange(n_subjects), 2), np.tile([0, 1], n_subjects)
    logs = random.normal(0, 3, (n_subjects, 50))[subject] + random.normal(0, 0.5, (len(after), 50))
    logs[:, :10] += shift * np.outer(after, np.repeat([1, -1], 5))
    return np.exp(logs), after, subject


def survival_times(risks: Any, random: np.random.Generator) -> pd.DataFrame:
    """Exponential times, about a third of them censored."""
    end, lost = random.exponential(np.exp(-risks)), random.exponential(2, len(risks))
    return pd.DataFrame({"time": np.minimum(end, lost), "event": end <= lost})


def spoil(X: Any, y: Any, fault: str, random: np.random.Generator) -> tuple[Any, Any]:
    """5% of the rows times wild factors, 5% of the responses shifted, or 10% swapped."""
    X, y, some = X.copy(), y.copy(), len(y) // 20
    if fault == "gross rows":
        X[:some] *= np.exp(random.normal(0, 5, X[:some].shape))
    if fault == "shifted responses":
        y[:some] += 10 * y.std()
    if fault == "swapped responses":
        y[: 2 * some] = np.roll(y[: 2 * some], 1)
    return X, y


def read_survival_table() -> tuple[pd.DataFrame, pd.DataFrame]:
    table = pd.read_csv(SURVIVAL_TABLE, index_col=0)
    return table.drop(columns=["time", "event"]), table[["time", "event"]]


def cox() -> Row:
    X, y = (table.to_numpy()[:120] for table in read_survival_table())
    columns = np.log(X[:, :20])
    began = time.process_time()
    for _ in range(50):
        cox_slopes(columns, y, np.arange(21))
    return {"seconds for 50 folds × 20 sizes": time.process_time() - began}


def crohn() -> Row:
    X, y = read_survival_table()
    variants: dict[str, Row] = {"default": {}, "deflate": {"deflate": True}}
    variants |= {"max_parts=6": {"max_parts": 6}, "robust": {"robust": True}}
    scores = {name: list[float]() for name in variants}
    for train, test in OUTER.split(X, y["event"]):
        for name, options in variants.items():
            model = PLSPBSurvival(**options).fit(X.iloc[train], y.iloc[train])
            scores[name].append(model.score(X.iloc[test], y.iloc[test]))
    return {f"C, {name}": float(np.mean(values)) for name, values in scores.items()}


def paired(seed: int) -> Row:
    (X, y, groups), (new, truth, new_groups) = before_and_after(seed), before_and_after(seed + 999)
    plain = PLSPBClassifier(n_repeats=3).fit(X, y, groups)
    model = PLSPBClassifier(n_repeats=3, paired=True).fit(X, y, groups)
    return {
        "wrong, groups alone": np.mean(plain.predict(new) != truth),
        "wrong, paired": np.mean(model.predict(new, groups=new_groups) != truth),
        "exactly the ten true parts": np.flatnonzero(model.coef_).tolist() == list(range(10)),
    }


def robust(seed: int) -> Row:
    """RMSEP on clean new samples, as a multiple of that of the plain fit to clean samples."""
    data = datasets.make_markers(n_samples=1150, random_state=seed)
    X, y, errors = data.X.to_numpy(), data.y.to_numpy(), {}
    for fault in FAULTS:
        spoiled = spoil(X[:150], y[:150], fault, np.random.default_rng(seed))
        for name in ("plain", "robust"):
            model = PLSPBRegressor(n_repeats=2, robust=name == "robust").fit(*spoiled)
            errors[f"{fault}, {name}"] = np.sqrt(np.mean((model.predict(X[150:]) - y[150:]) ** 2))
    return {name: error / errors["clean, plain"] for name, error in errors.items()}


def labels(seed: int) -> Row:
    """The share of clean new samples that a classifier gets wrong."""
    random = np.random.default_rng(seed)
    y, logs = random.integers(0, 2, 1100), random.normal(size=(1100, 50))
    logs[:, :10] += np.outer(y, np.repeat([1.3, -1.3], 5))
    X = np.exp(logs)
    training = {fault: spoil(X[:100], y[:100], fault, random) for fault in FAULTS[:2]}
    training["10% wrong labels"] = X[:100], y[:100] ^ (np.arange(100) < 10)
    errors = {}
    for fault, spoiled in training.items():
        for name in ("plain", "robust"):
            model = PLSPBClassifier(n_repeats=2, robust=name == "robust").fit(*spoiled)
            errors[f"{fault}, {name}"] = 1 - model.score(X[100:], y[100:])
    return errors


def noise(seed: int) -> Row:
    """How often the verdict is "better" where the parts say nothing of the response."""
    random = np.random.default_rng([seed, 1])
    X, y, age = np.exp(random.normal(size=(80, 50))), *random.normal(size=(2, 80))
    pairs, after, subject = before_and_after(seed, shift=0)
    depth = np.where(after, 1000, 4000) * random.lognormal(0, 0.2, len(after))
    counts = random.poisson(pairs / pairs.sum(axis=1, keepdims=True) * depth[:, None])
    fits = {
        "survival": (PLSPBSurvival(), X, survival_times(0 * y, random)),
        "survival, covariate": (
            PLSPBSurvival(covariates=[50]),
            np.column_stack((X, age)),
            survival_times(age, random),
        ),
        "survival, short": (PLSPBSurvival(max_parts=6), X, survival_times(0 * y, random)),
        "paired classes": (PLSPBClassifier(paired=True), pairs, after, subject),
        "paired number": (PLSPBRegressor(paired=True), pairs, y[:60], subject),
        "paired counts, unequal depth": (PLSPBClassifier(paired=True), counts, after, subject),
        "robust number": (PLSPBRegressor(robust=True), X, y),
        "robust skewed number": (PLSPBRegressor(robust=True), X, np.exp(y)),
        "robust short number": (PLSPBRegressor(robust=True, max_parts=6), X, y),
        "robust classes": (PLSPBClassifier(robust=True), X, y > 0),
    }
    return {
        f"better, {name}": model.fit(*data).verdict_ == "better"
        for name, (model, *data) in fits.items()
    }


def real(path: Path) -> Row:
    table = pd.read_csv(path, index_col=0)
    X, y = table.iloc[:, :-1], table.iloc[:, -1]
    if not y.isin((0, 1)).all():
        return {}
    rows = []
    for train, test in OUTER.split(X, y):
        row = {}
        for name in ("plain", "robust"):
            model = PLSPBClassifier(n_repeats=2, robust=name == "robust")
            model.fit(X.iloc[train], y.iloc[train])
            row[f"AUC, {name}"] = roc_auc_score(y.iloc[test], model.decision_function(X.iloc[test]))
        rows.append(row | {"share set aside": len(model.outliers_) / len(train)})
    return dict(pd.DataFrame(rows).mean())


def quietly(study: Callable[..., Row], *arguments: Any) -> Row:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PLSPBWarning)
        return study(*arguments)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*")
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--tables", type=Path)
    parser.add_argument("--n-jobs", type=int, default=1)
    arguments = parser.parse_args()
    seeds = [(seed,) for seed in range(arguments.seeds)]
    runs: dict[Any, list[Any]] = {
        cox: [()],
        crohn: [()],
        paired: seeds,
        robust: seeds,
        labels: seeds,
        noise: seeds,
    }
    if arguments.tables:
        runs[real] = [(path,) for path in sorted(arguments.tables.glob("*.csv.gz"))]
    for study, cases in runs.items():
        if study.__name__ in arguments.studies or not arguments.studies:
            if study in (cox, crohn) and not SURVIVAL_TABLE.exists():
                print(f"Skipped {study.__name__}: {SURVIVAL_TABLE} is absent.", end="\n\n")
                continue
            rows = Parallel(arguments.n_jobs)(delayed(quietly)(study, *case) for case in cases)
            table = pd.DataFrame(filter(None, rows), dtype=float)
            print(f"{study.__name__}: the mean of {len(table)}")
            print(table.mean().to_string(float_format="{:.3f}".format), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
