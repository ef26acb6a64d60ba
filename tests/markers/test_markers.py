"""A few seeds of what benchmarks/markers.py measures."""

import numpy as np
import pandas as pd
import pytest

import plspb
import simulated_studies as studies
from plspb import PLSPBClassifier, PLSPBRegressor, PLSPBWarning, find_markers

PLANTED = {f"p{j}" for j in range(10)}


def test_about_one_study_of_noise_in_twenty_has_a_marker():
    false = [
        sum(bool(studies.markers(study(seed)).found) for seed in range(5))
        for study, _ in studies.MARKER_STUDIES.values()
    ]
    assert sum(false) <= 0.1 * 5 * len(false)
    assert max(false) < 3


@pytest.mark.parametrize("name", studies.MARKER_STUDIES)
def test_a_planted_signal_is_found(name):
    study, signal = studies.MARKER_STUDIES[name]
    planted = studies.markers(study(0, **signal))
    if name == "dilution, sparse, PQN":  # no part is detected in all samples, to show the dilution
        assert planted.table["reason"].str.len().all()
    else:
        assert planted.found


def test_effects_are_log2_ratios_with_intervals_that_hold_them():
    X, y, _ = studies.shifted(0, 100, 100, 60)
    X[["p0", "p1"]] *= np.power(2.0, np.outer(y, [2, -3]))
    markers = find_markers(PLSPBClassifier(), X, y)
    assert markers.found == ["p1", "p0"]
    table = markers.summary()
    np.testing.assert_allclose(table["effect"], [-3, 2], atol=0.4)
    assert ((table["low"] < [-3, 2]) & (table["high"] > [-3, 2])).all()
    turned = find_markers(PLSPBClassifier(positive=0), X, y)
    np.testing.assert_allclose(turned.table["effect"], -markers.table["effect"])


def test_the_effect_of_a_number_is_for_one_unit_of_it():
    X, y, _ = studies.numeric(0, 100, 30)
    X["p0"] *= 2 ** (1.5 * y)
    markers = find_markers(PLSPBRegressor(), X, 10 * y)
    assert markers.table["effect"]["p0"] == pytest.approx(0.15, abs=0.03)


def test_q_values_are_benjamini_and_hochbergs_and_decide_the_list():
    markers = studies.markers(studies.shifted(0, 30, 30, 80, 0.999))
    table = markers.table.sort_values("p_value")
    ratios = table["p_value"] * len(table) / np.arange(1, len(table) + 1)
    np.testing.assert_allclose(table["q_value"], ratios[::-1].cummin()[::-1])
    assert set(markers.found) == set(table.index[table["q_value"] <= 0.05])
    X, y, _ = studies.shifted(0, 30, 30, 80, 0.999)
    assert set(find_markers(PLSPBClassifier(), X, y, fdr=0.5).found) > set(markers.found)


def test_order_and_shares_do_not_change_clear_markers():
    X, y, _ = studies.sequenced(0, effect=2.0)
    y = pd.Series(y, X.index)
    wanted = studies.markers((X, y, {})).table["q_value"]
    shuffled = X.sample(frac=1, random_state=0).sample(frac=1, axis=1, random_state=1)
    for table in shuffled, X.div(X.sum(axis=1), axis=0):
        found = set(find_markers(PLSPBClassifier(), table, y).found)
        assert set(wanted.index[wanted < 0.005]) <= found <= set(wanted.index[wanted < 0.5])
        assert len(found) >= 9


def test_a_part_that_is_not_judged_says_why():
    X, y, _ = studies.shifted(0, 30, 30, 20, 0.99)
    X["rare"] = 1.0 * (np.arange(60) < 2)
    row = find_markers(PLSPBClassifier(), X, y).table.loc["rare"]
    assert np.isnan(row["p_value"]) and not row["marker"]
    assert "10%" in row["reason"]


def test_a_reference_in_doubt_is_announced():
    X, y, _ = studies.shifted(0, 60, 60, 40)
    X.iloc[:, :18] *= np.exp(2.0 * y)[:, None]
    with pytest.warns(PLSPBWarning, match="reference"):
        markers = find_markers(PLSPBClassifier(), X, y)
    assert [check.kind for check in markers.checks] == ["reference"]


def test_a_covariate_takes_its_markers_with_it():
    X, y, options = studies.batches(0, n_samples=200)
    assert find_markers(PLSPBClassifier(), X.drop(columns="batch"), y).found
    assert find_markers(PLSPBClassifier(**options), X, y).found == []


def test_missing_cells_cost_no_marker():
    X, y, _ = studies.shifted(0, 50, 50, 40, 0.9999)
    X = X.mask(np.random.default_rng(1).random(X.shape) < 0.05)
    assert set(find_markers(PLSPBClassifier(missing="impute"), X, y).found) >= PLANTED


def test_a_fit_keeps_the_same_markers_and_tells_them_beside_its_verdict():
    X, y, _ = studies.shifted(0, 50, 50, 40, 0.9999)
    model = PLSPBClassifier(n_repeats=1).fit(X, y)
    assert model.markers_ == find_markers(model, X, y).found
    assert f"Markers: {len(model.markers_)} of 40 parts" in model.summary()


@pytest.mark.parametrize(
    ("estimator", "options", "said"),
    [(plspb.PCAPB(), {}, "takes a response"), (PLSPBClassifier(), {"fdr": 5}, "fdr")],
)
def test_bad_arguments_are_refused(estimator, options, said):
    with pytest.raises(ValueError, match=said):
        find_markers(estimator, *studies.shifted(0, 10, 10, 12)[:2], **options)


@pytest.mark.parametrize("seed", range(3))
def test_replicates_do_not_shift_the_reference(seed):
    X, y, options = studies.pairs(seed)
    # Exact copies would tie at each part's minimum, as filled non-detects do.
    noise = np.random.default_rng(seed).lognormal(0, 1e-6, (3 * len(X), X.shape[1]))
    copies = studies.frame(X.to_numpy().repeat(3, axis=0) * noise)
    repeated = copies, y.repeat(3), options | {"groups": options["groups"].repeat(3)}
    once, thrice = (studies.markers(study).table["effect"] for study in ((X, y, options), repeated))
    np.testing.assert_allclose(thrice, once, atol=1e-5)
