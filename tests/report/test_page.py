import re
import warnings
from dataclasses import replace
from functools import partial
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.metrics import auc
from sklearn.model_selection import GroupKFold

import plspb
from pages import download, numbers, repeating_code, titles, words
from plspb import PLSPB, PLSPBClassifier, PLSPBRegressor, SelbalClassifier, plots, report
from plspb._checks import total
from plspb._checks.run import CHECKS
from plspb._report import answer
from plspb._report.figures import figure_bytes, figure_svg
from plspb._report.findings import Attempt, Settings, gather
from plspb._support.text import figure
from simulated_studies import as_proportions, sequenced
from support import ROOT, random_table

SMALL = {"max_balances": 3, "n_repeats": 1}


@pytest.fixture(scope="module")
def page(written):
    return written.read_text(encoding="utf-8")


def test_the_four_questions_come_first(page):
    sections = re.findall('<section id="(.*?)"', page)
    assert sections[:6] == ["answer", "parts", "checks", "methods", "markers", "prediction"]
    assert all(said in words(page, "checks") for _, said, _ in CHECKS)
    assert "Left out <b>S9</b>. Replaced 1 zero" in words(page, "data")


def test_the_answer_is_the_nested_error_and_the_permutation_test(page, model, table):
    own = plspb.nested_cv(model, *table, n_repeats=2).summary().iloc[0, 1:].map(figure)
    assert "RMSEP {} {} to {} {}".format(*own) in words(page, "answer")
    assert figure(model.cv_results_["error"][2]) not in words(page, "answer")
    assert "p = 0.05, the smallest possible with 19 permutations" in words(page, "answer")


def test_the_signature_is_the_one_that_max_parts_gives_and_has_no_verdict(page, model, table):
    short = clone(model).set_params(max_parts=6, n_balances="1se").fit(*table)
    said = words(page, "signature")
    assert f"ln(●{short.balances_.numerator(0)[0]} / ●Blautia)" in said
    assert "The verdict above is not about them" in said
    assert "max_parts=6" in said
    assert "signature" not in words(page, "parts")


def test_a_short_model_is_its_own_signature(table, page_of):
    page = page_of(PLSPBRegressor(max_parts=3, **SMALL).fit(*table), *table)
    assert "PB1 = " in words(page, "signature")
    assert "second, short search" not in words(page, "signature")


def test_the_markers_lead_and_are_marked_in_the_balances(page, model, table):
    markers = plspb.find_markers(model, *table)
    listed = numbers(page, "markers")
    np.testing.assert_allclose(listed["effect"][: len(markers.found)], markers.summary()["effect"])
    assert f"{len(markers.found)} markers" in words(page, "parts")
    assert "● Blautia" in words(page, "balances")
    assert "as a reference, or by chance" in words(page, "balances")


def test_parts_are_ordered_by_their_own_correlation(page, table):
    X, y = table
    wanted = plspb.clr(plspb.ZeroReplacer().set_output(transform="pandas").fit_transform(X))
    wanted = wanted.corrwith(y).sort_values(key=abs, ascending=False)
    parts = numbers(page, "parts")
    np.testing.assert_allclose(parts["r"], wanted)
    assert "Blautia" in parts["label"][:2].tolist()
    assert numbers(page, "stability")["part"].equals(parts["part"])


def test_a_part_that_is_seldom_present_is_marked(table, page_of):
    X, y = table[0].assign(seldom=900.0 * (table[1].rank() > 36)), table[1]
    X["faint"] = 1.0 + np.arange(40) % 3  # so that these are reads, and not rounded peak areas
    page = page_of(PLSPBRegressor(**SMALL).fit(X, y), X, y)
    assert re.search(r"seldom \S+ \S+ to \S+ \S+ 10%", words(page, "parts"))


def test_each_balances_gain_is_that_of_the_curve(page, model):
    added = numbers(page, "additions")
    assert added["balance"].tolist() == ["baseline", "PB1", "PB2"]
    np.testing.assert_allclose(added["RMSEP"], model.cv_results_["error"][:3])
    assert added["parts so far"].iloc[-1] == model.balances_.to_frame()["part"].nunique()


def test_each_figure_can_be_saved_with_its_numbers(page):
    names = re.findall(r'download="([^"]*)\.svg"', page)
    assert len(set(names)) == len(titles(page)) == 10
    for name in names:
        assert ElementTree.fromstring(download(page, f"{name}.svg")).tag.endswith("svg")
        assert len(numbers(page, name))
    texts = list(ElementTree.fromstring(download(page, "stability.svg")).itertext())
    assert "<script>alert(1)</script>" in texts
    assert "'=1+1" in numbers(page, "parts")["part"].tolist()


def test_the_heat_map_follows_the_prediction_of_the_class_of_interest(table, page_of):
    X, y = table[0], (table[1] > 0).map({True: "CD", False: "no"}).rename("y")
    short = PLSPBClassifier(positive="CD", max_parts=6, **SMALL)
    page = page_of(short.fit(X, y), X, y)
    held_out = plspb.nested_cv(short, X, y, n_repeats=1).probabilities["CD"]
    assert held_out[numbers(page, "signature")["sample"]].is_monotonic_increasing
    for name in "roc", "precision-recall", "calibration":
        assert set(numbers(page, name)["class"]) == {"CD"}
    assert "sensitivity for 'CD'" in words(page, "answer")


def test_what_a_covariate_tells_stands_beside_the_model(page_of):
    X, y = random_table(60, 8)[0], pd.Series(np.arange(60) % 2).to_numpy()
    X["age"] = 3 * y + np.random.default_rng(0).normal(size=60)
    page = page_of(PLSPBClassifier(covariates=["age"], **SMALL).fit(X, y), X, y)
    assert "not found to predict the response beyond the covariates." in words(page)
    assert float(re.search(r"AUC \S+ \S+ to \S+ (\S+)", words(page, "answer"))[1]) > 0.95
    baseline = numbers(page, "roc").query("source == 'baseline'")
    assert auc(1 - baseline["specificity"], baseline["sensitivity"]) > 0.95


def test_noise_is_called_no_better_and_the_size_is_marked(table, axes, page_of):
    X, y = table[0], np.random.default_rng(1).normal(size=40)
    model = PLSPBRegressor(**SMALL).fit(X, y)
    page = words(page_of(model, X, y, n_permutations=99))
    assert "The composition was not found to predict the response." in page
    assert "do not report them as findings." in page
    assert "stopped early, after" in page
    assert "no clear improvement" in page
    (ring,) = (line for ax in axes for line in ax.lines if line.get_label() == "chosen")
    assert list(ring.get_xdata()) == [model.n_balances_]


def test_a_rare_class_that_is_never_named_is_no_plain_yes(page_of):
    X, y = random_table(300, 6, noise=2.5)
    y = y > y.quantile(0.92)
    said = words(page_of(PLSPBClassifier(**SMALL).fit(X, y), X, y), "answer")
    assert "Yes It ranks the samples, but its misclassification rate is no lower" in said


def test_depth_alone_is_no_signal(page_of):
    read = plspb.read_table(ROOT / "tests/files/cases/depth_only.csv", response="grp")
    model = PLSPBClassifier(zeros="minimum", **SMALL).fit(read.X, read.y)
    page = page_of(model, read.X, read.y)
    assert "Yes" not in words(page, "answer")
    assert "AUC 1.00" in words(page, "answer")
    assert "does not hold after equalising sequencing depth" in words(page, "answer")
    assert "Raised Sequencing depth goes with grp" in words(page, "checks")


def test_the_permutations_and_the_checks_can_each_withhold_a_yes(model, table):
    found = gather(model, *table, None, Settings(3, 1, 19))
    assert found.verdict.level == "better"
    chance = replace(found, permutation=Attempt(replace(found.permutation.result, p_value=0.1)))
    assert answer.headline(chance) == "It is unclear whether the composition predicts <i>pH</i>."
    assert "Permuted responses too often" in answer.caution(chance)
    faulty = replace(found, checks=[answer.Check("repeats", "Twins.", undermines=True)])
    assert faulty.verdict.level == "unclear"
    assert "A fault that the checks name" in answer.caution(faulty)


def test_one_group_with_both_classes_does_not_stop_the_others_from_being_permuted(page_of):
    X, y = random_table(60, 6, noise=0.1)
    y, groups = y > y.median(), y.rank().sub(1) // 4  # the middle group holds both classes
    model = PLSPBClassifier(**SMALL).fit(X, y, groups)
    said = words(page_of(model, X, y, groups=groups, n_permutations=19), "answer")
    assert "Yes" in said
    assert "p = 0.05" in said


def test_proportions_do_not_pass_the_check_of_depth(table, page_of):
    X, y = plspb.closure(table[0]), table[1]
    said = words(page_of(PLSPBRegressor(**SMALL).fit(X, y), X, y), "checks")
    assert "Unknown All samples have the same total" in said
    assert total.PASSED not in said
    X, y, _ = as_proportions(sequenced)(0)
    said = words(page_of(PLSPBClassifier(**SMALL).fit(X, y), X, y), "checks")
    assert "as each sample's smallest share implies it" in said
    assert "Unknown" not in said


def test_numbered_classes_with_covariates_groups_and_deflation(table, axes, page_of):
    X = table[0].assign(site=list("ab") * 20)
    y, groups = pd.qcut(table[1], 3, labels=False).rename("stage"), np.arange(40) // 2
    model = PLSPBClassifier(2, cv=None, covariates=["site"], deflate=True, classes=[2, 1, 0])
    page = page_of(model.set_params(**SMALL).fit(X, y), X, y, groups=groups)
    for phrase in (
        "The baseline is the covariates alone",
        "each of 20 groups kept whole",
        f"{model.transform(X)[y == 2, 0].mean():#.3g} in 2",
        "As an extension of that method we used deflation",
        "80% of the groups",
        "multiple correlation",
    ):
        assert phrase in words(page)
    assert "The balances as a tree" not in titles(page)
    for title in "Confusion matrix", "The first balance and stage":
        labels = axes[titles(page).index(title)].get_yticklabels()
        assert [label.get_text() for label in labels] == ["2", "1", "0"]


def test_survival_has_curves_by_held_out_risk_and_hazard_ratios(page_of):
    data = plspb.datasets.load_crohn_survival()
    model = plspb.PLSPBSurvival(**SMALL).fit(data.X, data.y)
    page = page_of(model, data.X, data.y)
    held_out = plspb.nested_cv(model, data.X, data.y, n_repeats=1)
    np.testing.assert_allclose(numbers(page, "kaplan-meier")["predicted"], held_out.predicted)
    assert f"Harrell's C {figure(held_out.concordance)}" in words(page, "answer")
    ratios = numbers(page, "hazard-ratios")["per unit"]
    np.testing.assert_allclose(ratios, np.exp(model.balance_coef_))


def test_samples_set_aside_are_named_and_shown(page_of):
    X, y = random_table()
    y["s7"] += 40
    page = page_of(PLSPBRegressor(robust=True, **SMALL).fit(X, y), X, y)
    assert "'s7'" in words(page, "data")
    assert numbers(page, "outliers").set_index("sample")["set_aside"]["s7"]
    assert "s7" in numbers(page, "predictions")["sample"].tolist()


def test_selbal_is_cited_and_no_warning_is_repeated(table, page_of):
    X, y = table[0], table[1] > 0
    model = SelbalClassifier(engine="native", max_parts=3).fit(X, y)
    with warnings.catch_warnings():
        warnings.simplefilter("error", plspb.PLSPBWarning)
        page = page_of(model, X, y)
    assert "selbal (Rivera-Pinto et al., 2018)" in words(page, "methods")
    assert "for comparison" not in words(page)


@pytest.mark.parametrize("cv", [None, 2])
def test_too_few_samples_are_said_on_the_page(table, page_of, cv):
    X, y = table[0][1:5], list("aabb" if cv else "aabc")
    page = page_of(PLSPBClassifier(1, cv=cv).fit(X, y), X, y)
    assert "Whether the composition predicts the response could not be tested." in words(page)
    assert "Stability could not be assessed" in words(page, "stability")


def test_an_inner_fold_of_one_sample_is_said_on_the_page(table, page_of):
    X, y = table[0][:4], table[1][:4]
    page = page_of(PLSPBRegressor(cv=2).fit(X, y), X, y)
    assert "fewer than 2 samples to learn from" in words(page, "answer")


def test_sample_ids_may_have_levels(table, page_of):
    X, y = (
        table[0].set_axis(pd.MultiIndex.from_product([["a", "b"], range(20)])),
        table[1].to_numpy(),
    )
    page = page_of(PLSPBRegressor(robust=True, **SMALL).fit(X, y), X, y)
    assert numbers(page, "predictions")["sample"][0] == "('a', 0)"


def test_a_saved_model_and_reordered_columns_give_the_same_page(model, table, page_of, tmp_path):
    X, y = table
    plspb.save(model, tmp_path / "model.json")
    assert page_of(plspb.load(tmp_path / "model.json"), X.iloc[:, ::-1], y) == page_of(model, X, y)


def test_the_call_on_the_page_repeats_it(table, page_of, tmp_path, monkeypatch):
    X, y = table[0].assign(site=[1, 2] * 20), table[1]
    given = {"groups": np.arange(40), "notes": ["A note."]}
    cv, limits = GroupKFold(3), pd.Series({"h": np.float64(0.5)})
    columns = {"covariates": pd.Index(["site"]), "categorical": ("site",)}
    model = PLSPBRegressor("min", cv=cv, detection_limits=limits, max_balances=np.int64(2))
    model.set_params(**columns).fit(X, y, given["groups"])
    page = page_of(model, X, y, **given, random_state=4)
    assert "with X, y, groups, notes and cv as you gave them" in words(page, "methods")
    monkeypatch.chdir(tmp_path)
    exec(repeating_code(page), {"X": X, "y": y, "cv": cv, **given})
    assert (tmp_path / "report.html").read_text("utf-8") == page


def test_a_run_without_a_seed_is_not_said_to_repeat(model, table, page_of):
    said = words(page_of(model, *table, random_state=None), "methods")
    assert "No fixed seed" in said
    assert "This repeats" not in said


def test_a_control_character_does_not_break_a_figure():
    frequency = pd.DataFrame({"numerator": [1.0], "denominator": 0.0}, ["a\x01$b$ 菌"])
    svg = ElementTree.fromstring(figure_svg(partial(plots.stability, frequency)))
    assert "a?$b$ 菌" in list(svg.itertext())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda X, y: (X[1:], y[1:]), "39 samples"),
        (lambda X, y: (X.rename(columns={"d": "z"}), y), "lacks 'd'"),
        (lambda X, y: (X.to_numpy(), y), "fitted with names"),
        (lambda X, y: (X + 1, y), "do not give the model's coefficients"),
        (lambda X, y: (X, y.to_numpy()[::-1]), "do not give the model's coefficients"),
    ],
)
def test_another_table_is_refused(model, table, page_of, change, message):
    with pytest.raises(ValueError, match=f"not the table that the model was fitted on.*{message}"):
        page_of(model, *change(*table))


def test_forgotten_groups_are_refused(table, page_of):
    model = PLSPBRegressor(1, max_balances=1, n_repeats=1).fit(*table, np.arange(40) // 4)
    with pytest.raises(ValueError, match="fitted with 10 groups, but the report got no groups"):
        page_of(model, *table)


def test_only_a_fitted_model_is_taken(table, page_of):
    with pytest.raises(ValueError, match="must be a model of this package"):
        page_of(PLSPB(1).fit(*table), *table)
    with pytest.raises(NotFittedError):
        page_of(PLSPBRegressor(), *table)


@pytest.mark.parametrize("option", ["n_resamples", "n_repeats", "n_jobs", "n_permutations"])
def test_a_bad_option_raises_and_leaves_the_earlier_file(model, table, tmp_path, option):
    path = tmp_path / "report.html"
    path.write_text("earlier")
    with pytest.raises(ValueError, match=option):
        report(model, *table, path, **{option: -(option == "n_permutations")})
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_a_missing_folder_is_refused(model, table, tmp_path):
    with pytest.raises(ValueError, match="folder that exists"):
        report(model, *table, tmp_path / "absent" / "report.html")


@pytest.mark.parametrize(("format", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_figure_bytes(model, format, start):
    assert figure_bytes(partial(plots.heatmap, model.balances_), format).startswith(start)
