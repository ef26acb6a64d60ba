"""``plspb predict`` on a second cohort."""

import io
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score, root_mean_squared_error

import plspb
from pages import repeating_code, titles, words
from plspb._support.text import figure
from support import ROOT, classes_of, random_table

SMALL = {"max_balances": 2, "n_repeats": 1}
X, Y = random_table(120, 10)
KIND = classes_of(Y).rename("kind")


def prepare(model, y, X=X, **fitting):
    """Fit on the first half, and write the second as new.csv."""
    half = len(X) // 2
    plspb.save(model.set_params(**SMALL).fit(X[:half], y[:half], **fitting), "m.json")
    X.join(y)[half:].rename_axis("sample").to_csv("new.csv")
    return model, X[half:], y[half:]


def test_a_number_gets_its_error_and_a_report_that_repeats(run):
    model, new, y = prepare(plspb.PLSPBRegressor(), Y)
    status, out, _ = run("predict m.json new.csv --out p.csv")
    error = figure(root_mean_squared_error(y, model.predict(new)))
    assert status == 0
    assert re.search(rf"RMSEP: {error} \(95%.*baseline {figure(y.std(ddof=0))}", out)
    assert out.startswith("Verdict: better than the baseline.")
    assert "y" not in pd.read_csv("p.csv")
    page = Path("p-validation.html").read_text("utf-8")
    assert f"RMSEP {error}" in words(page, "answer")
    Path("p-validation.html").unlink()
    run("", *shlex.split(repeating_code(page))[1:])
    assert Path("p-validation.html").read_text("utf-8") == page


def test_classes_keep_the_class_of_interest_and_standard_output_stays_csv(run):
    model, new, y = prepare(plspb.PLSPBClassifier(positive="a"), KIND)
    _, out, err = run("predict m.json new.csv --report v.html")
    assert len(pd.read_csv(io.StringIO(out))) == 60
    area = roc_auc_score(y == "a", model.predict_proba(new)[:, 0])
    assert re.search(f"AUC: {figure(area)}", err)
    assert re.search(
        f"sensitivity for 'a': {figure((model.predict(new)[y == 'a'] == 'a').mean())}", err
    )
    assert "Calibration" in titles(Path("v.html").read_text("utf-8"))


def test_survival_gets_harrells_c(run):
    data = plspb.datasets.load_crohn_survival()
    mixed = np.random.default_rng(0).permutation(data.X.index)
    model, new, y = prepare(plspb.PLSPBSurvival(), data.y.loc[mixed], data.X.loc[mixed])
    assert f"Harrell's C: {figure(model.score(new, y))}" in run("predict m.json new.csv")[2]


def test_a_paired_model_is_judged_within_groups(run):
    subjects = pd.Series(np.arange(120) // 2, X.index).map("g{}".format)
    model, new, y = prepare(plspb.PLSPBRegressor(paired=True), Y, groups=subjects[:60])
    new.assign(y=y, who=subjects).rename_axis("sample").to_csv("new.csv")
    changes = y - y.groupby(subjects).transform("mean")
    error = root_mean_squared_error(changes, model.predict(new, groups=subjects[60:]))
    assert f"RMSEP: {figure(error)}" in run("predict m.json new.csv --groups who")[2]


def test_a_covariate_alone_is_no_gain(run):
    age = pd.Series(np.random.default_rng(3).normal(size=120), X.index)
    y = (age + np.random.default_rng(4).normal(size=120) / 3).rename("y")
    prepare(plspb.PLSPBRegressor(covariates=["age"]), y, X.assign(age=age))
    err = " ".join(run("predict m.json new.csv")[2].split())
    assert "(the covariates alone, as fitted to these samples)" in err
    assert "no better than the baseline" in err


@pytest.mark.parametrize("max_parts", [None, 2])
def test_training_samples_are_no_validation(run, max_parts):
    prepare(plspb.PLSPBRegressor(max_parts=max_parts), Y)
    X.join(Y).rename_axis("sample").to_csv("new.csv")
    err = run("predict m.json new.csv --report v.html")[2]
    assert "This is no validation" in " ".join(err.split())
    assert "applied unchanged" not in Path("v.html").read_text("utf-8")


@pytest.mark.parametrize("adjust_total", [False, True])
def test_depth_that_recurs_in_the_second_cohort_is_no_signal(adjust_total):
    read = plspb.read_table(ROOT / "tests/files/cases/depth_only.csv", response="grp")
    read.X.iloc[:, 0] += np.arange(40) * 5  # or the totals would determine the class
    first = (read.y.groupby(read.y).cumcount() % 2 == 0).to_numpy()
    model = plspb.PLSPBClassifier(zeros="minimum", adjust_total=adjust_total, **SMALL)
    model.fit(read.X[first], read.y[first])
    cohort = plspb.validate(model, read.X[~first], read.y[~first])
    assert cohort.summary()["model"][0] > 0.9
    assert cohort.verdict in ("no better", "unclear")


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda y: y.replace("a", "c"), "which is none of 'a', 'b'"),
        (lambda y: y.replace("a", "b"), "No sample is of class 'a'"),
        (lambda y: pd.Series(np.nan, y.index), "No sample has"),
    ],
)
def test_an_unusable_response_stops_only_a_validation_that_was_asked_for(run, change, said):
    _, new, y = prepare(plspb.PLSPBClassifier(), KIND)
    new.assign(kind=change(y)).rename_axis("sample").to_csv("new.csv")
    status, out, err = run("predict m.json new.csv")
    assert (status, len(out.splitlines())) == (0, 61)
    assert "note: No validation." in err
    assert said in err
    status, _, err = run("predict m.json new.csv --report v.html --out p.csv")
    assert status == 1
    assert said in err
    assert not Path("p.csv").exists()


def test_the_response_may_be_renamed_elsewhere_and_incomplete(run):
    _, new, y = prepare(plspb.PLSPBRegressor(), Y)
    new.rename_axis("sample").to_csv("new.csv")
    y.rename("pH").mask(y.index == "s60").rename_axis("sample").to_csv("facts.csv")
    assert "Validation" not in run("predict m.json new.csv")[2]
    assert "has no column 'y'" in run("predict m.json new.csv --report v.html")[2]
    err = run("predict m.json new.csv --metadata facts.csv --response pH")[2]
    assert "Validation on 59 samples" in err
    assert "leaves out 1 sample with no response: 's60'" in err
