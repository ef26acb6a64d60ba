"""How often the verdict, the checks, the probabilities and the intervals are right.

    python benchmarks/verdict.py [verdicts] [permutations] [calibration] [intervals] [--seeds N]

Models have their default options, but for the repeats that a section names.
"""

from __future__ import annotations

import argparse
import sys
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.metrics import log_loss, r2_score, roc_auc_score

import plspb
from plspb._estimators.base import record_of

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))
import simulated_studies as studies  # noqa: E402

Study = Callable[[int], tuple[pd.DataFrame, np.ndarray, dict[str, Any]]]
RARE = partial(studies.shifted, n_cases=20, n_controls=180, n_parts=50)
WIDE = partial(studies.shifted, n_cases=30, n_controls=30, n_parts=500)


def model_for(y: np.ndarray, **options: Any) -> Any:
    return (plspb.PLSPBRegressor if y.dtype.kind == "f" else plspb.PLSPBClassifier)(**options)


def with_options(study: Study, **more: Any) -> Study:
    return lambda seed: (*study(seed)[:2], more)


def score(fit: Any) -> float:
    """The held-out AUC, or for a number the RMSEP."""
    return record_of(fit).assessment.measures[0].value


def designs() -> dict[str, Study]:
    counts = {"soils": plspb.datasets.load_soils().X, "mice": plspb.datasets.load_mouse_diet().X}
    thinned = {
        f"depth alone: {name}, thinned to {share}": partial(studies.thinned, counts=X, share=share)
        for name, X in counts.items()
        for share in (0.5, 0.25)
    }
    return {
        "noise: two classes, 60 × 500": WIDE,
        "noise: three classes, correlated parts": partial(studies.correlated_noise, n_classes=3),
        "noise: sparse counts, 80 × 150": partial(studies.sequenced, ratio=1.0),
        "noise: 10% cases": RARE,
        "noise: a number, 60 × 100": partial(studies.numeric, n_samples=60, n_parts=100),
        "noise: 14 samples, with a covariate": studies.with_age,
        "depth alone: simulated, threefold": studies.sequenced,
        **thinned,
        "depth alone: soils, adjust_total": with_options(
            next(iter(thinned.values())), adjust_total=True
        ),
        "depth alone: simulated, as proportions": studies.as_proportions(studies.sequenced),
        "depth alone: mice, thinned to 0.25, as proportions": studies.as_proportions(
            partial(studies.thinned, counts=counts["mice"], share=0.25)
        ),
        "batch alone: classes": studies.batches,
        "batch alone: a number": partial(studies.batches, numeric_response=True),
        "subjects alone, groups forgotten": studies.subjects,
        "signal: threefold depth": partial(studies.sequenced, effect=1.0),
        "signal: 10% cases": partial(RARE, auc=0.9),
    }


def verdicts(seeds: range) -> pd.DataFrame:
    rows = {}
    for name, study in designs().items():
        tables = map(study, seeds)
        fits = [model_for(y, **options).fit(X, y) for X, y, options in tables]
        kinds = pd.Series([kind for fit in fits for kind in {c.kind for c in fit.checks_}])
        raised = ", ".join(
            f"{kind} {n / len(fits):.0%}" for kind, n in kinds.value_counts().items()
        )
        rows[name] = {
            "better": np.mean([fit.verdict_ == "better" for fit in fits]),
            "score": round(np.mean([score(fit) for fit in fits]), 2),
            "checks": raised,
        }
        print(name, rows[name], file=sys.stderr, flush=True)
    return pd.DataFrame(rows).T


def permutations(seeds: range) -> pd.DataFrame:
    """39 permutations, of a model with one repeat."""
    model, p_values = plspb.PLSPBClassifier(n_repeats=1), []
    for seed in seeds:
        X, y, _ = RARE(seed, auc=0.9)
        p_values.append(plspb.permutation_test(model, X, y, n_permutations=39).p_value)
    return pd.DataFrame({"p < 0.05": np.mean(np.less(p_values, 0.05))}, ["signal: 10% cases"])


def calibration(seeds: range) -> pd.DataFrame:
    """On new samples, after a fit at 60 × 500. The base rate's log loss is 0.693."""
    rows = []
    for best in 0.5, 0.97:
        new, truth, _ = studies.shifted(10**6, 500, 500, 500, best)
        for seed in seeds:
            for calibrate in True, False:
                fit = plspb.PLSPBClassifier(calibrate=calibrate).fit(*WIDE(seed, auc=best)[:2])
                p = fit.predict_proba(new)[:, 1]
                rows.append((best > 0.5, calibrate, roc_auc_score(truth, p), log_loss(truth, p)))
    table = pd.DataFrame(rows, columns=["signal", "calibrate", "AUC", "log loss"])
    return table.groupby(["signal", "calibrate"]).mean()


def intervals(seeds: range) -> pd.DataFrame:
    """How often they hold the fitted model's score on 4,000 new samples; two inner repeats."""
    cases: dict[str, Callable[[int, int], Any]] = {
        "classes, 80 × 40": lambda seed, n: studies.shifted(seed, n // 2, n // 2, 40, 0.9),
        "classes, well apart": lambda seed, n: studies.shifted(seed, n // 2, n // 2, 40, 0.99),
        "classes, noise": lambda seed, n: studies.shifted(seed, n // 2, n // 2, 40),
        "a number, 80 × 40": lambda seed, n: studies.numeric(seed, n, 40, 0.6),
        "a number, noise": lambda seed, n: studies.numeric(seed, n, 40),
    }
    rows = []
    for name, make in cases.items():
        new, truth, _ = make(10**6, 4000)
        for seed in seeds:
            X, y, _ = make(seed, 80)
            fit = model_for(y, n_repeats=2).fit(X, y)
            result, guess = plspb.nested_cv(fit, X, y), fit.predict(new)
            if result.auc is None:
                true = {"error": np.mean((guess - truth) ** 2) ** 0.5, "r2": r2_score(truth, guess)}
            else:
                auc = roc_auc_score(truth, fit.decision_function(new))
                true = {"error": np.mean(guess != truth), "auc": auc}
            for measure, value in true.items():
                low, high = getattr(result, f"{measure}_interval")
                rows.append((name, measure, low <= value <= high, high - low))
    table = pd.DataFrame(rows, columns=["study", "measure", "covers", "width"])
    return table.groupby(["study", "measure"]).mean()


if __name__ == "__main__":
    sections = {f.__name__: f for f in (verdicts, permutations, calibration, intervals)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sections", nargs="*", default=list(sections))
    parser.add_argument("--seeds", type=int, default=100)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", plspb.PLSPBWarning)
    for section in arguments.sections:
        print(
            sections[section](range(1000, 1000 + arguments.seeds)).round(3).to_string(),
            end="\n\n",
            flush=True,
        )
