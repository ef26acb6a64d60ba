"""How often the verdict, the checks, the probabilities and the intervals are right.

    python benchmarks/verdict.py [SECTION ...] [--only WORD] [--seeds N] [--first-seed N]

The sections are verdicts, sizes, second_cohort, permutations, hazards, calibration and intervals.
Models have their default options, but for the repeats that a section names.
"""

from __future__ import annotations

import argparse
import itertools
import re
import sys
import warnings
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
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
        "depth alone: simulated, plus 1": studies.with_pseudocount(studies.sequenced),
        "depth alone: simulated, plus 1, as proportions": studies.as_proportions(
            studies.with_pseudocount(studies.sequenced)
        ),
        "batch alone: classes": studies.batches,
        "batch alone: a number": partial(studies.batches, numeric_response=True),
        "subjects alone, groups forgotten": studies.subjects,
        "signal: threefold depth": partial(studies.sequenced, effect=1.0),
        "signal: threefold depth, plus 1": studies.with_pseudocount(
            partial(studies.sequenced, effect=1.0)
        ),
        "signal: 10% cases": partial(RARE, auc=0.9),
        **{f"dilution alone: {f}": partial(studies.diluted, form=f) for f in studies.DILUTIONS},
        **{
            f"signal: dilution, {form}": partial(studies.diluted, form=form, effect=0.8)
            for form in studies.DILUTIONS
        },
        **{
            f"signal: {n} markers under the limit": partial(studies.under_the_limit, n_markers=n)
            for n in (1, 3, 10)
        },
        **{f"noise: {n} pairs": partial(studies.pairs, n_subjects=n) for n in (6, 8)},
        **{f"signal: {n} pairs": partial(studies.pairs, n_subjects=n, effect=2) for n in (6, 8)},
        "curve alone": studies.curved,
        "signal: curve": partial(studies.curved, effect=0.3),
        "curve alone: classes": partial(studies.curved, classes=True),
        "signal: curve, classes": partial(studies.curved, effect=0.5, classes=True),
        "baselines alone: cohorts in the file, not named": studies.unnamed_cohorts,
        "signal: cohorts in the file, not named": partial(studies.unnamed_cohorts, effect=0.8),
        "reruns alone": studies.reruns,
        "signal: reruns": partial(studies.reruns, auc=0.98),
        "noise: a yes/no covariate": studies.exposed,
        "signal: a yes/no covariate": partial(studies.exposed, auc=0.95),
        **{
            f"noise: {n} groups of 30": partial(studies.sites, n_groups=n)
            for n in (2, 3, 5, 6, 7, 10)
        },
        **{
            f"signal: {n} groups of 30": partial(studies.sites, n_groups=n, auc=0.87)
            for n in (2, 3, 5, 6, 7, 10)
        },
        **{f"noise: {n} cages": partial(studies.cages, n_groups=n) for n in (4, 6, 8, 12)},
        **{
            f"signal: {n} cages": partial(studies.cages, n_groups=n, effect=3)
            for n in (4, 6, 8, 12)
        },
        **{
            f"{kind}: {n} cohorts, {response}": partial(
                studies.cohorts, n_cohorts=n, effect=effect, response=response
            )
            for kind, effect in (("baselines alone", 0.0), ("signal", 0.8))
            for n, response in [(n, "classes") for n in (2, 3, 6)]
            + [(3, "number"), (3, "survival")]
        },
        "drift alone: one class sampled later": partial(studies.over_time, delay=50),
        "noise: subjects over time": studies.over_time,
        "signal: subjects over time": partial(studies.over_time, effect=1.2),
        "signal: one class sampled later": partial(studies.over_time, effect=1.2, delay=30),
        "signal: a log-normal response": partial(studies.lognormal, r2=0.8),
        "signal: an age among the parts": studies.stray_column,
    }


def over_seeds(job: Callable[[int], Any], seeds: range) -> list[Any]:
    def quietly(seed: int) -> Any:
        warnings.simplefilter("ignore", plspb.PLSPBWarning)
        return job(seed)

    return list(Parallel(n_jobs=-1)(delayed(quietly)(seed) for seed in seeds))


def outcome(study: Study, seed: int) -> tuple[str, float, set[str]]:
    fit = studies.fitted(study(seed))
    return fit.verdict_, score(fit), {check.kind for check in fit.checks_}


def verdicts(seeds: range, only: str = "") -> pd.DataFrame:
    rows = {}
    for name, study in designs().items():
        if not re.search(only, name):
            continue
        levels, scores, kinds = zip(*over_seeds(partial(outcome, study), seeds), strict=True)
        times = Counter(kind for own in kinds for kind in own)
        rows[name] = {
            "better": levels.count("better") / len(seeds),
            "no better": levels.count("no better") / len(seeds),
            "score": round(float(np.mean(scores)), 2),
            "checks": ", ".join(f"{kind} {n / len(seeds):.0%}" for kind, n in times.most_common()),
        }
        print(name, rows[name], file=sys.stderr, flush=True)
    return pd.DataFrame(rows).T


def sizes(seeds: range) -> pd.DataFrame:
    """Two equal classes, in which ten of 50 parts differ, by the best AUC that they allow."""
    rows = {}
    for best, n in itertools.product((0.8, 0.9, 0.99), (20, 40, 80, 160, 320)):
        study = partial(studies.shifted, n_cases=n // 2, n_controls=n // 2, n_parts=50, auc=best)
        levels, scores, _ = zip(*over_seeds(partial(outcome, study), seeds), strict=True)
        rows[best, n] = {"better": levels.count("better") / len(seeds), "AUC": np.mean(scores)}
    return pd.DataFrame(rows).T


def second_cohort(seeds: range) -> pd.DataFrame:
    """The share of "better" on a second study of the same design."""

    def is_better(auc: float, seed: int) -> bool:
        X, y, _ = studies.exposed(seed + 10**6, auc)
        return bool(
            plspb.validate(studies.fitted(studies.exposed(seed, auc)), X, y).verdict == "better"
        )

    shares = {auc: np.mean(over_seeds(partial(is_better, auc), seeds)) for auc in (0.5, 0.95)}
    return pd.DataFrame({"better": shares}).rename_axis("a yes/no covariate; the parts' AUC")


def permutations(seeds: range) -> pd.DataFrame:
    """39 permutations, of a model with one repeat."""

    def p_value(study: Study, seed: int) -> float:
        model, X, y, groups = studies.arguments(study(seed), n_repeats=1)
        return plspb.permutation_test(model, X, y, groups=groups, n_permutations=39).p_value

    cases: dict[str, Study] = {
        "signal: 10% cases": partial(RARE, auc=0.9),
        "noise: batches, and a few pairs": with_options(
            studies.batches, covariates=["batch"], groups=np.r_[:4, :76]
        ),
        "noise: 12 samples": partial(studies.shifted, n_cases=6, n_controls=6, n_parts=20),
        "noise: 40 subjects, 2 visits": studies.visits,
        "signal: 40 subjects, 2 visits": partial(studies.visits, r2=0.9),
    }
    found = {name: over_seeds(partial(p_value, study), seeds) for name, study in cases.items()}
    return pd.DataFrame({"p ≤ 0.05": (pd.DataFrame(found) <= 0.05).mean()})


def hazards(seeds: range) -> pd.DataFrame:
    """200 samples. A covariate doubles the hazard, or multiplies it by 4 early and by 1/2 late."""

    def run(changing: bool, seed: int) -> tuple[bool, float]:
        random = np.random.default_rng([seed, 1])
        treated, exposure = np.arange(200) % 2, random.exponential(size=200)
        time = exposure / 2.0**treated
        if changing:
            time = np.where(
                treated, np.where(exposure < 1, exposure / 4, 2 * exposure - 1.75), time
            )
        end = random.exponential(3, 200)
        y = pd.DataFrame({"time": np.minimum(time, end), "event": time <= end})
        X = studies.numeric(seed, 200, 50)[0].assign(treated=treated).set_axis(y.index)
        fit = plspb.PLSPBSurvival(covariates="treated", n_repeats=2).fit(X, y)
        warned = any("not proportional" in note for note in fit.notes_)
        return warned, fit.hazard_ratios().iloc[0, 0]

    found = {c: np.mean(over_seeds(partial(run, c), seeds), axis=0) for c in (False, True)}
    return pd.DataFrame(found, ["not proportional", "hazard ratio"]).T.rename_axis("changes")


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
    every = verdicts, sizes, second_cohort, permutations, hazards, calibration, intervals
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sections", nargs="*", default=[section.__name__ for section in every])
    parser.add_argument("--only", default="", help="a pattern for the names of designs")
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--first-seed", type=int, default=1000, help="tune on other seeds")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", plspb.PLSPBWarning)
    sections = {f.__name__: f for f in every} | {"verdicts": partial(verdicts, only=arguments.only)}
    for name in arguments.sections:
        table = sections[name](range(arguments.first_seed, arguments.first_seed + arguments.seeds))
        print(table.round(3).to_string(), end="\n\n", flush=True)
