import html
import re
import warnings
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from sklearn.exceptions import NotFittedError

import plspb
from plspb import PLSPB, PLSPBClassifier, PLSPBRegressor, SelbalClassifier, plots, report
from plspb._report import answer, gallery
from plspb._report.figures import figure_bytes
from plspb._report.findings import gather
from plspb._report.page import render_report
from plspb._support.text import figure

QUICK = {"n_resamples": 3, "n_repeats": 1}


@pytest.fixture
def axes(monkeypatch):
    """Keep what the report draws, and save the time of encoding it."""
    from matplotlib.figure import Figure

    drawn = []

    def keep(draw):
        drawn.append(draw(ax=Figure().add_subplot()))
        return bytes(24)

    monkeypatch.setattr(gallery, "figure_bytes", keep)
    return drawn


def words(page, section=None):
    if section:
        page = re.search(f'<section id="{section}">(.*?)</section>', page, re.S)[1]
    return " ".join(html.unescape(re.sub("<[^>]*>", "", page)).split())


def titles(page):
    return re.findall('<img alt="([^"]*)"', page)


def test_the_answer_comes_first_with_the_nested_error(written, model, table):
    page = written.read_text(encoding="utf-8")
    sections = re.findall('<section id="(.*?)"', page)
    assert sections == ["answer", "prediction", "balances", "stability", "data", "methods"]
    nested = plspb.nested_cv(model, *table, n_repeats=2)
    said = f"its RMSEP is {figure(nested.error)}, against {figure(nested.baseline)}"
    assert said in words(page, "answer")
    assert figure(model.cv_results_["error"][2]) not in words(page, "answer")


def test_notes_and_methods(written, model):
    page = written.read_text(encoding="utf-8")
    assert words(page, "data").endswith(f"Left out <b>S9</b>. {model.notes_[0]}")
    for phrase in (
        "8 parts in 40 samples",
        "0.65 times its smallest positive proportion",
        f"plspb {plspb.__version__}",
        "random seed 7 for the model's own folds and random seed 0 otherwise",
        "Nesrstová V., Wilms I.",
        "max_balances=3",
    ):
        assert phrase in words(page, "methods")
    assert "deflation" not in words(page, "methods")


def test_noise_is_called_no_better_and_the_size_is_marked(table, axes):
    X, y = table[0], np.random.default_rng(1).normal(size=40)
    model = PLSPBRegressor(max_balances=3, n_repeats=1).fit(X, y)
    page = words(render_report(model, X, y, **QUICK))
    assert "The model predicts the response no better than the baseline." in page
    assert "Do not report them as findings." in page
    assert "which is no clear improvement" in page
    (ring,) = (line for ax in axes for line in ax.lines if line.get_label() == "chosen")
    assert list(ring.get_xdata()) == [model.n_balances_]


def test_an_unclear_gain_is_called_unclear(model, table):
    found = gather(model, *table, **QUICK, groups=None, random_state=0, n_jobs=None)
    found = replace(found, nested=replace(found.nested, verdict="unclear"))
    assert answer.headline(found) == "It is unclear whether the parts predict <i>pH</i>."
    assert "permutation test" in answer.caution(found)


def test_numbered_classes_with_covariates_groups_and_deflation(table, axes):
    X = table[0].assign(site=list("ab") * 20)
    y, groups = pd.qcut(table[1], 3, labels=False).rename("stage"), np.arange(40) // 2
    model = PLSPBClassifier(2, cv=None, covariates=["site"], deflate=True, classes=[2, 1, 0])
    page = render_report(model.fit(X, y), X, y, groups=groups, **QUICK)
    for phrase in (
        "improve the prediction of stage over the covariates alone",
        "each of 20 groups kept whole",
        f"{model.transform(X)[y == 2, 0].mean():#.3g} in 2",
        "As an extension of that method we used deflation",
        "80% of the groups",
    ):
        assert phrase in words(page)
    assert titles(page)[:2] == ["ROC curve", "Confusion matrix"]
    assert "The balances as a tree" not in titles(page)
    for ax in axes[1:3]:
        assert [label.get_text() for label in ax.get_yticklabels()] == ["2", "1", "0"]


def test_selbal_is_cited_and_no_warning_is_repeated(table, axes):
    X, y = table[0], table[1] > 0
    model = SelbalClassifier(engine="native").fit(X, y)
    with warnings.catch_warnings():
        warnings.simplefilter("error", plspb.PLSPBWarning)
        page = render_report(model, X, y, **QUICK)
    assert "selbal (Rivera-Pinto et al., 2018)" in words(page, "methods")
    assert "Samples on the first two balances" not in titles(page)


@pytest.mark.parametrize("cv", [None, 2])
def test_too_few_samples_are_said_on_the_page(table, axes, cv):
    X, y = table[0][1:5], list("aabb" if cv else "aabc")
    page = render_report(PLSPBClassifier(1, cv=cv).fit(X, y), X, y, **QUICK)
    assert "Whether the parts predict the response could not be tested." in words(page)
    assert "Stability could not be assessed" in words(page, "stability")
    assert "There were no zeros to replace." in words(page, "methods")


def test_an_inner_fold_of_one_sample_is_said_on_the_page(table, axes):
    X, y = table[0][:4], table[1][:4]
    page = render_report(PLSPBRegressor(cv=2).fit(X, y), X, y, **QUICK)
    assert "fewer than 2 samples to learn from" in words(page, "answer")


def test_a_saved_model_and_reordered_columns_give_the_same_page(model, table, axes, tmp_path):
    X, y = table
    plspb.save(model, tmp_path / "model.json")
    again = render_report(plspb.load(tmp_path / "model.json"), X.iloc[:, ::-1], y, **QUICK)
    assert again == render_report(model, X, y, **QUICK)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda X, y: (X[1:], y[1:]), "39 samples"),
        (lambda X, y: (X.rename(columns={"c": "z"}), y), "lacks 'c'"),
        (lambda X, y: (X.to_numpy(), y), "fitted with names"),
        (lambda X, y: (X + 1, y), "do not give the model's coefficients"),
        (lambda X, y: (X, y.to_numpy()[::-1]), "do not give the model's coefficients"),
    ],
)
def test_another_table_is_refused(model, table, change, message):
    with pytest.raises(ValueError, match=f"not the table that the model was fitted on.*{message}"):
        render_report(model, *change(*table))


def test_forgotten_groups_are_refused(table):
    model = PLSPBRegressor(1, max_balances=1, n_repeats=1).fit(*table, np.arange(40) // 4)
    with pytest.raises(ValueError, match="fitted with 10 groups, but the report got no groups"):
        render_report(model, *table)


def test_only_a_fitted_model_is_taken(table):
    with pytest.raises(ValueError, match="must be a model of this package"):
        render_report(PLSPB(1).fit(*table), *table)
    with pytest.raises(NotFittedError):
        render_report(PLSPBRegressor(), *table)


@pytest.mark.parametrize("option", ["n_resamples", "n_repeats", "n_jobs"])
def test_a_bad_option_raises_and_leaves_the_earlier_file(model, table, tmp_path, option):
    path = tmp_path / "report.html"
    path.write_text("earlier")
    with pytest.raises(ValueError, match=option):
        report(model, *table, path, **{option: 0})
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_a_missing_folder_is_refused(model, table, tmp_path):
    with pytest.raises(ValueError, match="folder that exists"):
        report(model, *table, tmp_path / "absent" / "report.html")


@pytest.mark.parametrize(("format", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_figure_bytes(model, format, start):
    assert figure_bytes(partial(plots.heatmap, model.balances_), format).startswith(start)
