"""Studies that once misled the verdict. benchmarks/verdict.py gives the rates over many seeds."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

import plspb
import simulated_studies as studies
from plspb import PLSPBClassifier, PLSPBWarning
from plspb._checks.base import Check
from plspb._data.detection import non_detects
from plspb._selection.verdict import Evidence, Permutations, decide
from plspb._support.carried import carry_metadata
from support import ROOT

CASES = ROOT / "tests/files/cases"
# The study without a signal, the arguments that add one, and the check that should speak.
MISLEADING = {
    **{
        f"dilution, {form}": (partial(studies.diluted, form=form), {"effect": 0.8}, "detection")
        for form in (
            "over one part",
            "half the minimum",
            "filled, then over one part",
            "PQN",
            "imputed",
        )
    },
    "a curved confounder": (studies.curved, {"effect": 0.3}, "curve"),
    "reruns": (studies.reruns, {"auc": 0.97}, "repeats"),
}
fitted = partial(studies.fitted, n_repeats=2, max_balances=5)


def kinds(result):
    return [check.kind for check in getattr(result, "checks_", None) or result.checks]


@pytest.mark.parametrize("name", MISLEADING)
def test_a_check_withholds_a_false_finding_and_not_a_true_one(name):
    study, signal, kind = MISLEADING[name]
    for seed in range(3):
        model = fitted(study(seed))
        assert model.verdict_ != "better"
        assert kind in kinds(model)
        assert fitted(study(seed, **signal)).verdict_ == "better"


def test_filled_cells_are_found_after_scaling_and_rounding():
    raw, filled = (studies.diluted(0, form)[0] for form in ("raw", "half the minimum"))
    scaled = filled.div(filled.sum(axis=1), axis=0).map("{:.6g}".format).astype(float)
    found, truth = non_detects(scaled.to_numpy()), (raw == 0).to_numpy()
    assert (found & ~truth).sum() < 0.01 * truth.sum()
    assert (found & truth).sum() > 0.9 * truth.sum()


def test_a_few_markers_under_the_limit_are_no_dilution():
    for seed in range(3):
        model = fitted(studies.under_the_limit(seed))
        assert (model.verdict_, model.checks_) == ("better", [])
        assert {"p0", "p1", "p2"} <= set(model.markers_)


def test_six_pairs_can_show_a_clear_change():
    assert fitted(studies.pairs(0, 2.0, n_subjects=6)).verdict_ == "better"


def test_a_wide_margin_beats_a_ranking_that_is_perfect_by_chance():
    mice = plspb.datasets.load_mouse_diet()
    X = mice.X.join(mice.metadata)
    fed = mice.y.groupby(X["mouse"]).transform("last")
    model = PLSPBClassifier(n_repeats=1, groups="mouse", sampled_at="day", window=(28, 70))
    test = partial(plspb.permutation_test, model, X, fed, n_permutations=99)
    assert test().p_value < 0.05 < test(legacy="0.2").p_value


@pytest.mark.parametrize(
    ("header", "kind"),
    [
        ("host_subject_id", "repeats"),
        ("PatientNo", "repeats"),
        ("sequencing run", "batch"),
        ("host_age", None),
        ("platelets", None),
        ("study_group", None),
    ],
)
def test_an_unused_column_counts_only_if_it_names_subjects_or_batches(header, kind):
    X, y, _ = studies.shifted(0, 40, 40, 20)
    column = np.roll(np.arange(80) // 8, 3)
    X.attrs["metadata"] = carry_metadata(pd.DataFrame({header: column}, X.index))
    raised = [check.kind for check in PLSPBClassifier(1, cv=None).fit(X, y).checks_]
    assert raised == ([kind] if kind else [])


def test_curved_takes_the_bend_into_the_model():
    X, y, options = studies.curved(0)
    model = fitted((X, y, options), curved="age")
    assert model.verdict_ != "better"
    line, curve = (fit.cv_results_["error"][0] for fit in (fitted((X, y, options)), model))
    assert curve < 0.8 * line


def test_a_covariate_with_straight_log_odds_is_no_curve():
    for seed in range(5):
        X, y, _ = studies.shifted(seed, 40, 40, 10)
        X["age"] = 2.4 * y + np.random.default_rng(seed + 1).normal(size=80)
        assert PLSPBClassifier(1, cv=None, covariates="age").fit(X, y).checks_ == []


def test_a_column_that_carries_the_whole_signal_is_named_and_the_verdict_stands():
    with pytest.warns(PLSPBWarning, match="'age'"):
        model = fitted(studies.stray_column(0))
    assert ("one-part" in kinds(model), model.verdict_) == (True, "better")


def test_a_skewed_response_points_to_its_log():
    X, y, _ = studies.lognormal(0, 0.8)
    with pytest.warns(PLSPBWarning, match="log.*interval|interval.*log"):
        assert "skewed" in kinds(fitted((X, y, {})))
    assert fitted((X, np.log(y), {})).checks_ == []


@pytest.mark.parametrize("n_groups", [2, 3, 6, 7])
def test_a_signal_within_few_groups_is_never_called_noise(n_groups):
    for seed in range(3):
        model = fitted(studies.sites(seed, n_groups, 0.93))
        assert model.verdict_ == ("better" if n_groups >= 6 else "unclear")
        assert ("few-groups" in [check.kind for check in model.checks_]) == (n_groups < 6)
        assert fitted(studies.sites(seed, n_groups)).verdict_ != "better"


def test_three_cages_a_class_are_the_limit():
    model = fitted(studies.cages(0, 6, effect=4.0))
    assert (model.verdict_, "few-groups" in kinds(model)) == ("unclear", True)
    sites = pd.read_csv(CASES / "three_sites.csv", index_col=0)
    X, y = sites.drop(columns="grp"), sites["grp"]
    assert PLSPBClassifier(groups="site").fit(X, y).verdict_ == "unclear"


def test_a_subject_as_covariate_is_no_finding():
    table = pd.read_csv(CASES / "subject_covariate.csv", index_col=0)
    with pytest.warns(PLSPBWarning, match="paired=True"):
        model = PLSPBClassifier(covariates="subject").fit(table.drop(columns="grp"), table["grp"])
    assert model.verdict_ != "better"


def test_a_steady_response_is_permuted_between_subjects_too():
    model, X, y, groups = studies.arguments(studies.visits(0, 0.87), n_balances=1, cv=None)
    test = partial(plspb.permutation_test, model, X, y, groups=groups, n_permutations=24)
    assert test().p_value == 0.04
    assert test(legacy="0.2").p_value > 0.05


def test_covariates_alone_keep_their_sensitivity_and_noise_does_not_beat_them():
    model = fitted(studies.exposed(0))
    for seed in range(1, 9):
        X, y, _ = studies.exposed(seed)
        assert plspb.validate(model, X, y).verdict != "better"
    X, y, _ = studies.exposed(0)
    baseline = plspb.nested_cv(model, X, y, n_repeats=1).summary().set_index("measure")["baseline"]
    assert baseline["sensitivity"] > 0.2


def test_detection_limits_do_not_outlive_a_change_of_units():
    table = plspb.read_table(
        ROOT / "docs/examples/urine.csv",
        response="eGFR",
        keep={"Type": ["Sample"]},
        exclude=["palmitate", "stearate"],
    )
    assert table.detection_limits
    replacer = plspb.ZeroReplacer(missing="impute").set_output(transform="pandas")
    with pytest.warns(PLSPBWarning, match="detection limit"):
        replaced = replacer.fit_transform(table.X / 1000)
    zeros = replaced[table.X == 0].max().dropna()
    assert (zeros < table.X[table.X > 0].min()[zeros.index] / 1000).all()


def test_a_report_refuses_forgotten_groups(tmp_path):
    X, y, _ = studies.subjects(0)
    model = PLSPBClassifier(1, cv=None).fit(X, y, np.arange(80) // 4)
    with pytest.raises(ValueError, match="fitted with 20 groups"):
        plspb.report(model, X, y, tmp_path / "report.html")


CLEAR, SLIGHT = Evidence(0.2, 0.01, 0.5, 4.0), Evidence(0.48, 0.01, 0.5, 0.5)
SIGNIFICANT, USUAL = Permutations(0.01, 99, 1.0), Permutations(0.4, 99, 1.0)


@pytest.mark.parametrize(
    ("given", "level", "rule"),
    [
        ({"evidence": None}, "unknown", "untested"),
        ({"evidence": CLEAR}, "better", "gain"),
        ({"evidence": SLIGHT}, "no better", "gain"),
        ({"evidence": SLIGHT, "permutations": SIGNIFICANT}, "unclear", "weak"),
        ({"evidence": CLEAR, "permutations": USUAL}, "unclear", "permutations"),
        ({"evidence": CLEAR, "permutations": USUAL._replace(reach=0.1)}, "better", "gain"),
        ({"evidence": CLEAR, "challenged": SLIGHT}, "no better", "challenge"),
        ({"evidence": CLEAR, "checks": [Check("order", "", True)]}, "unclear", "check"),
        ({"evidence": SLIGHT, "checks": [Check("few-groups", "")]}, "unclear", "few-groups"),
        ({"evidence": CLEAR, "overlap": True}, "unknown", "overlap"),
    ],
)
def test_the_verdict_gives_its_reason(given, level, rule):
    verdict = decide(**given)
    assert (verdict.level, verdict.rule) == (level, rule)
