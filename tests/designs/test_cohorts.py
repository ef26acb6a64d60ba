"""A few seeds of what benchmarks/cohorts.py and benchmarks/verdict.py measure."""

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score

import plspb
import simulated_studies as studies
from plspb import PLSPBClassifier, PLSPBWarning


@pytest.mark.parametrize("n_cohorts", [2, 3, 6])
def test_a_shared_signal_is_found_and_unlike_cohorts_are_none(n_cohorts):
    def verdicts(effect):
        tables = (studies.cohorts(seed, n_cohorts, effect) for seed in range(4))
        return [studies.fitted(table, n_repeats=2).verdict_ for table in tables]

    assert "better" not in verdicts(0.0)
    assert verdicts(1.0) == ["better"] * 4


def test_each_cohorts_auc_is_that_of_a_model_that_never_saw_it():
    X, y, options = studies.cohorts(0, 3, 0.6)
    model = PLSPBClassifier(2, cv=None, **options)
    nested = plspb.nested_cv(model, X, y)
    for cohort, row in nested.by_cohort.iterrows():
        own = (X["study"] == cohort).to_numpy()
        scores = model.fit(X[~own], y[~own]).decision_function(X[own])
        assert row["model"] == pytest.approx(roc_auc_score(y[own], scores))
        assert row["low"] < row["model"] < row["high"]
    assert nested.auc == pytest.approx(nested.by_cohort["model"].mean())


def test_a_cohort_of_one_class_or_a_handful_is_reported_and_not_averaged():
    X, y, options = studies.cohorts(0, 4, 1.0)
    rows = X["study"].isin(["c0", "c1"]) | ((X["study"] == "c2") & (y == 1))
    rows = [*np.flatnonzero(rows), 180, 181, 182, 237, 238, 239]
    X, y = X.iloc[rows], y[rows]
    model = PLSPBClassifier(1, n_repeats=1, **options).fit(X, y)
    notes = " ".join(model.notes_)
    assert "1 cohort with one class or response: 'c2'" in notes
    assert "1 cohort with under 10 samples: 'c3'" in notes
    table = plspb.nested_cv(model, X, y).by_cohort
    assert table["in_mean"].tolist() == [True, True, False, False]
    new = X["study"].isin(["c1", "c3"]).to_numpy()
    second = plspb.validate(model.fit(*studies.cohorts(1, 2, 1.0)[:2]), X[new], y[new])
    assert second.summary()["model"][0] == pytest.approx(second.by_cohort["model"]["c1"])


def test_cohorts_that_are_the_classes_are_refused():
    X, _, options = studies.cohorts(0, 2)
    with pytest.raises(ValueError, match="cohorts are the same as the classes"):
        PLSPBClassifier(**options).fit(X, X["study"])


def test_nor_can_such_cohorts_validate_a_model():
    X, y, options = studies.cohorts(0, 2)
    model = PLSPBClassifier(1, cv=None, **options).fit(X, y)
    with pytest.raises(ValueError, match="varies within none of the cohorts 'x', 'z'"):
        plspb.validate(model, X.assign(study=np.where(y, "x", "z")), y)


def test_repeated_subjects_in_a_second_cohort_are_no_validation():
    model = PLSPBClassifier(2, cv=None).fit(*studies.shifted(0, 30, 30, 50)[:2])
    for seed in range(10):
        second = plspb.validate(model, *studies.subjects(seed)[:2])
        assert ([check.kind for check in second.checks], second.verdict != "better") == (
            ["repeats"],
            True,
        )


def test_an_offset_in_the_second_cohort_is_named():
    model = plspb.PLSPBRegressor(1, cv=None).fit(*studies.numeric(0, 100, 20, 0.8)[:2])
    X, y, _ = studies.numeric(1, 100, 20, 0.8)
    assert plspb.validate(model, X, y).notes == []
    with pytest.warns(PLSPBWarning, match=r"off by -[23]\.\d+ on average"):
        plspb.validate(model, X, y + 3)


def test_a_marker_of_one_cohort_shows_in_that_cohort_alone():
    X, y, options = studies.cohorts(0, 3, 1.5)
    X["p20"] *= np.where((X["study"] == "c1") & (y == 1), 16, 1)
    X.loc[X["study"] == "c2", "p21"] = 0
    effects = studies.markers((X, y, options)).by_cohort
    assert effects.loc["p21"].isna().tolist() == [False, False, True]
    assert (effects.loc["p0"] > 1).all()
    np.testing.assert_allclose(effects.loc["p20"], [0, 4, 0], atol=1.2)


@pytest.mark.parametrize(("effect", "verdict"), [(0.0, "unclear"), (1.0, "better")])
def test_a_column_of_sites_in_the_file_points_to_cohorts(effect, verdict, tmp_path):
    X, y, _ = studies.cohorts(0, 3, effect)
    X.assign(group=np.where(y, "case", "healthy")).to_csv(tmp_path / "t.csv")
    table = plspb.read_table(tmp_path / "t.csv", response="group")
    with pytest.warns(PLSPBWarning, match='cohorts="study"'):
        model = PLSPBClassifier(1, n_repeats=1).fit(table.X, table.y)
    assert model.verdict_ == verdict


def test_absent_parts_are_named_with_their_share_and_may_be_taken_as_zeros():
    X, y, _ = studies.sequenced(0, ratio=1, effect=1.5, n_samples=160)
    model = PLSPBClassifier(1, n_repeats=1).fit(X[:80], y[:80])
    above = model.balances_.numerator(0)
    lacking = X[80:].drop(columns=above[0])
    share = f"{0.5 / len(above):.0%} of PB1"
    with pytest.raises(ValueError, match=f"lacks 1 of .*'{above[0]}'.*{share}.*absent_as_zero"):
        plspb.validate(model, lacking, y[80:])
    second = plspb.validate(model, lacking, y[80:], absent_as_zero=True)
    wanted = plspb.validate(model, X[80:].assign(**{above[0]: 0}), y[80:])
    pd.testing.assert_frame_equal(second.summary(), wanted.summary())
    assert second.absent["part"].tolist() == above[:1]


def test_samples_of_a_single_taxon_in_both_cohorts_are_no_overlap():
    X, y, _ = studies.sequenced(0, ratio=1, effect=1.5, n_samples=160, n_parts=30)
    model = PLSPBClassifier(1, n_repeats=1)
    for row, part in enumerate(model.fit(X[:80], y[:80]).balances_.numerator(0)[:1] * 2):
        X.iloc[80 * row] = 1000 * (X.columns == part)
    model.fit(X[:80], y[:80])
    assert plspb.validate(model, X[80:], y[80:]).verdict == "better"
    assert plspb.validate(model, X[:80], y[:80]).verdict == "unknown"
