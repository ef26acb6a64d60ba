"""The methods paragraph is true to every option."""

import numpy as np
import pytest
from sklearn.model_selection import KFold

from plspb import PLSPBClassifier, PLSPBRegressor, PLSPBSurvival
from plspb._report.findings import Settings, gather
from plspb._report.methods import methods
from support import classes_of, count_table

BASE = {"max_balances": 2, "n_repeats": 1, "cv": 3}
# Options, and words that they alone put into the paragraph.
SAID = [
    ({"n_balances": 1}, "fixed by the analyst"),
    ({"n_balances": "min"}, "chosen for the lowest error (misclassification rate)"),
    ({"max_balances": 3}, "from 1 to 3"),
    ({"metric": "auc"}, "one-standard-error rule (1 - AUC)"),
    ({"cv": KFold(4)}, "4-fold cross-validation, on folds that the analyst supplied"),
    ({"n_repeats": 3}, "3-fold cross-validation, repeated 3 times"),
    ({"random_state": 5}, "random seed 5 for the model's own folds and random seed 0 otherwise"),
    ({"criterion": "cor"}, "their correlation with"),
    ({"leftover": "attach"}, "were attached"),
    ({"deflate": True}, "we used deflation"),
    ({"max_parts": 3}, "at most 3 parts"),
    ({"covariates": ["p5"]}, "adjusted for 'p5'."),
    ({"covariates": ["batch"], "categorical": ["batch"]}, "adjusted for 'batch' (categorical)"),
    ({"adjust_total": True}, "adjusted for the log of each sample's total"),
    ({"zeros": "minimum"}, "0.65 times its smallest positive value"),
    ({"zeros": "bayes"}, "Bayesian-multiplicative"),
    ({"zeros": "pseudocount", "pseudocount": 0.5}, "A pseudocount of 0.5"),
    ({"detection_limits": 1.0}, "0.65 times its detection limit."),
    ({"detection_limits": {"p0": 1.0}}, "its detection limit, where known, or else"),
    ({"min_prevalence": 0.01}, "present in under 1% of the samples were left out, which kept 6"),
    ({"missing": "impute"}, "Missing values (1) were imputed"),
    ({"missing": "not-detected"}, "Missing values (1) were taken as not detected"),
    ({"positive": "a"}, "The positive class was 'a'"),
    ({"classes": ["b", "a"]}, "The positive class was 'a'"),
    ({"calibrate": False}, "Probabilities were not calibrated"),
    ({"paired": True}, "Samples were paired"),
    ({"robust": True}, "The final fit set aside"),
    ({"covariates": ["p5"], "curved": ["p5"]}, "spline"),
    ({"cohorts": "batch"}, "Each cohort was held out in turn"),
    ({"groups": "subject"}, "each of 12 groups kept whole"),
    ({"groups": "subject", "sampled_at": "day"}, "from 0 to 1, the medians of the training"),
    ({"groups": "subject", "sampled_at": "day", "window": (0, 0.5)}, "from 0 to 0.5 (Calle"),
]


def paragraph(options, settings=None):
    X, y = count_table(24, 6)
    y, groups = classes_of(y), np.arange(24) // 2 if "paired" in options else None
    if "categorical" in options or "cohorts" in options:
        X["batch"] = np.arange(24) % 3
    if "groups" in options:
        X["subject"], y = np.arange(24) // 2, y.to_numpy()[np.arange(24) // 2]
    if "sampled_at" in options:
        X["day"] = np.arange(24) % 2
    if "missing" in options:
        X.iloc[0, 1] = np.nan
    model = PLSPBClassifier(**BASE | options).fit(X, y, groups)
    return methods(gather(model, X, y, groups, settings or Settings(2, 1, 0)))


@pytest.fixture(scope="module")
def plain():
    return paragraph({})


@pytest.mark.parametrize(("options", "said"), SAID, ids=[str(options) for options, _ in SAID])
def test_an_option_shows(plain, options, said):
    assert said in paragraph(options)
    assert said not in plain


@pytest.mark.parametrize("kind", [PLSPBRegressor, PLSPBClassifier, PLSPBSurvival])
def test_no_option_is_forgotten(kind):
    assert set(kind().get_params()) - {"n_jobs"} <= {name for own, _ in SAID for name in own}


def test_the_reports_own_options_show(plain):
    said = paragraph({}, Settings(n_resamples=4, n_repeats=2, n_permutations=5, random_state=3))
    for words in "4 subsamples", "nested 5-fold cross-validation, repeated 2", "5 permutations":
        assert words in said
    assert "random seed 3 otherwise" in said
    assert "permutations" not in plain
