import numpy as np
import pandas as pd
import pytest
import sklearn
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GroupKFold, cross_val_score

import plspb
from plspb import PLSPBClassifier, PLSPBRegressor, PLSPBWarning
from plspb._estimators.base import options_of

QUICK = {"max_balances": 3, "n_repeats": 1}
SUBJECT, AFTER = np.repeat(np.arange(30), 2), np.tile([0, 1], 30)


def table(change, seed=0):
    """30 parts that differ much between subjects. Five rise with ``change``, and five fall."""
    random = np.random.default_rng(seed)
    logs = random.normal(0, 3, (30, 30))[SUBJECT] + random.normal(0, 0.5, (60, 30))
    logs[:, :10] += np.outer(change, np.repeat([1, -1], 5))
    return pd.DataFrame(np.exp(logs)).add_prefix("p")


X, NEW = table(AFTER), table(AFTER, seed=1)
DOSE = np.random.default_rng(2).normal(size=60)


def test_each_search_sees_the_change_that_subjects_hide(search):
    model = PLSPBClassifier(**search, paired=True).fit(X, AFTER, SUBJECT)
    assert model.verdict_ == "better"
    assert model.score(NEW, AFTER, groups=SUBJECT) > 0.95
    assert PLSPBClassifier(**search).fit(X, AFTER, SUBJECT).score(NEW, AFTER) < 0.8


def test_the_true_parts_are_found():
    signs = plspb.PLSPB(1, paired=True).fit(X, AFTER, groups=SUBJECT).balances_.signs.iloc[0]
    assert signs.tolist() == [1] * 5 + [-1] * 5 + [0] * 20


def test_pairing_is_centring_by_hand():
    def less_mean(values):
        return values - values.groupby(SUBJECT).transform("mean")

    parts, y, age = table(DOSE), pd.Series(DOSE + 5 * SUBJECT), pd.Series(DOSE[::-1] + SUBJECT)
    by_hand = np.exp(less_mean(np.log(parts))).assign(age=less_mean(age))
    plain = PLSPBRegressor(3, cv=None, covariates=["age"]).fit(by_hand, less_mean(y))
    given = parts.assign(age=age)
    model = PLSPBRegressor(3, cv=None, covariates=["age"], paired=True).fit(given, y, SUBJECT)
    np.testing.assert_allclose(model.predict(given, groups=SUBJECT), plain.predict(by_hand))
    np.testing.assert_allclose(model.transform(given, groups=SUBJECT), plain.transform(by_hand))
    assert model.score(given, y, groups=SUBJECT) == pytest.approx(
        plain.score(by_hand, less_mean(y))
    )


def test_a_new_subject_is_centred_on_its_own_samples(reopened):
    model = reopened(PLSPBClassifier(**QUICK, paired=True).fit(X, AFTER, SUBJECT))
    every = model.decision_function(NEW, groups=SUBJECT)
    np.testing.assert_allclose(model.decision_function(NEW[:2], groups=["a", "a"]), every[:2])
    with pytest.raises(ValueError, match="give the subject of each as groups="):
        model.predict(NEW)
    with pytest.raises(ValueError, match="Each new sample is alone"):
        model.predict(NEW[:2], groups=["a", "b"])
    with pytest.warns(PLSPBWarning, match="Alone in their groups, so predicted from nothing: 2"):
        model.predict(NEW[:3], groups=SUBJECT[:3])


@pytest.mark.parametrize("seed", range(4))
def test_noise_is_no_finding(seed):
    model = PLSPBClassifier(**QUICK, paired=True)
    assert model.fit(table(0 * AFTER, seed), AFTER, SUBJECT).verdict_ != "better"


def test_groups_that_show_no_change_are_reported():
    y = np.where(SUBJECT == 3, 0, AFTER)[1:]
    given = X.assign(sex=np.where(SUBJECT < 15, "f", "m"))[1:]
    model = PLSPBClassifier(**QUICK, paired=True, covariates=["sex"]).fit(given, y, SUBJECT[1:])
    one_sample, one_response, constant = model.notes_
    assert one_sample.startswith("With one sample, 1 group of 30 can show no change: 0.")
    assert one_response.startswith("With one response, 1 group of 30 can show no change: 3.")
    assert constant == "Constant within groups, so removed by the pairing: 'sex=m'."


def test_pairing_is_suggested_only_where_the_response_varies_within_groups():
    (note,) = PLSPBClassifier(1, cv=None).fit(X, AFTER, SUBJECT).notes_
    assert "varies within 30 of 30 groups" in note and "paired=True" in note
    assert not PLSPBClassifier(1, cv=None).fit(X, SUBJECT % 2, SUBJECT).notes_


def test_pairing_without_pairs_is_refused():
    with pytest.raises(ValueError, match=r"paired=True.*groups="):
        PLSPBClassifier(paired=True).fit(X, AFTER)
    with pytest.raises(ValueError, match="needs groups within which the response varies"):
        PLSPBClassifier(paired=True).fit(X, SUBJECT % 2, SUBJECT)
    with pytest.raises(ValueError, match="Pass paired to the comparison"):
        plspb.compare(X, AFTER, groups=SUBJECT, methods=[PLSPBClassifier(paired=True)])


def test_the_checks_see_depth_within_groups_and_codes_as_given():
    random = np.random.default_rng(0)
    depth = 300 * random.lognormal(0, 1.5, 30)[SUBJECT] * np.where(AFTER, 1, 1.5) + 100
    counts = random.poisson(plspb.closure(table(0 * AFTER)).to_numpy() * depth[:, None])
    model = PLSPBRegressor(1, cv=None, paired=True).fit(counts, 1 + 2 * AFTER, SUBJECT)
    checks = {check.kind: check.message for check in model.checks_}
    assert "total" in checks
    assert "only the values 1, 3" in checks["codes"]


@pytest.mark.parametrize("covariates", [None, ["dose"]])
def test_permutations_stay_within_groups(covariates):
    given = X.assign(dose=DOSE) if covariates else X
    options = options_of(PLSPBClassifier(paired=True, covariates=covariates))
    drawn = options.read(given, AFTER, SUBJECT).samples.shuffle().draw(0)
    assert (np.bincount(SUBJECT, drawn) == 1).all()
    assert 0.25 < (drawn != AFTER).mean() < 0.75


def test_the_studies_take_pairs():
    model, pairs = PLSPBClassifier(**QUICK, paired=True), {"groups": SUBJECT}
    assert plspb.nested_cv(model, X, AFTER, n_repeats=1, **pairs).error < 0.05
    assert plspb.stability(model, X, AFTER, n_resamples=3, **pairs).agreement > 0.9
    assert plspb.permutation_test(model, X, AFTER, n_permutations=9, **pairs).p_value == 0.1
    methods = ["pls-pb", "pls", "lasso", "selbal-native", LogisticRegression(), model]
    result = plspb.compare(X, AFTER, methods=methods, paired=True, **QUICK, **pairs)
    assert (result.summary()["error"] < 0.1).all()


@pytest.mark.parametrize(("paired", "right"), [(True, True), (False, False)])
def test_scikit_learn_routes_groups_to_the_score(paired, right):
    with sklearn.config_context(enable_metadata_routing=True):
        model = PLSPBClassifier(1, cv=None, paired=paired).set_fit_request(groups=True)
        routed = {"cv": GroupKFold(3), "params": {"groups": SUBJECT}, "error_score": "raise"}
        assert (cross_val_score(model, X, AFTER, **routed).mean() > 0.95) == right
