import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import Ridge

import plspb
from plspb import PLSPBSurvival, PLSPBWarning, datasets
from plspb._estimators.base import options_of
from support import random_table

QUICK = {"max_balances": 3, "n_repeats": 1}


def lives(risks, seed=0):
    random = np.random.default_rng(seed)
    end, lost = random.exponential(np.exp(-risks)), random.exponential(3, len(risks))
    return pd.DataFrame({"time": np.minimum(end, lost), "event": end <= lost}, index=risks.index)


X, risk = random_table(120, 8, noise=0)
y = lives(1.5 * risk)
AGE = pd.Series(np.random.default_rng(1).normal(size=120), X.index)


def test_each_search_finds_the_ratio_beside_a_covariate(search):
    model = PLSPBSurvival(**search, covariates=["age"])
    model.fit(X.assign(age=AGE), lives(1.5 * risk + 0.7 * AGE))
    assert model.verdict_ == "better"
    assert (model.coef_.argmax(), model.coef_.argmin()) == (0, 1)
    assert model.covariate_coef_[0] == pytest.approx(0.7, abs=0.3)


@pytest.mark.parametrize("seed", range(3))
def test_parts_that_only_follow_a_covariate_add_nothing(seed):
    table = X.assign(p0=X["p0"] * np.exp(3 * AGE))
    outcome = lives(2 * AGE, seed)
    assert PLSPBSurvival(**QUICK).fit(table, outcome).verdict_ == "better"
    adjusted = PLSPBSurvival(**QUICK, covariates=["age"]).fit(table.assign(age=AGE), outcome)
    assert adjusted.verdict_ != "better"


def test_the_example_is_predicted():
    data = datasets.load_crohn_survival()
    assert PLSPBSurvival(**QUICK, max_parts=6).fit(data.X, data.y).verdict_ == "better"


def test_the_response_is_read_in_each_form():
    def fit(outcome):
        return PLSPBSurvival(2, cv=None).fit(X, outcome).predict(X)

    record = np.rec.fromarrays((y["event"], y["time"]), names=("Status", "Days"))
    forms = y.astype(float), y[::-1], y[["event", "time"]], y.to_numpy(float), np.asarray(record)
    for form in (*forms, y.assign(event=y["event"].map({True: "TRUE", False: "FALSE"}))):
        np.testing.assert_allclose(fit(form), fit(y))
    assert plspb.PLSPB(2).fit(X, y).balances_ == PLSPBSurvival(2, cv=None).fit(X, y).balances_


@pytest.mark.parametrize(
    ("outcome", "words"),
    [
        (y.assign(event=0), "0 events"),
        (y.assign(event=y["event"] + 1), "holds 1, 2, not 0 and 1. Say which value"),
        (y.assign(event=np.where(y["event"], "dead", "alive")), "'alive', 'dead'.*Say which"),
        (y.assign(time=y["time"].mask(X.index == "s3", -1)), "negative for 1 sample: 's3'"),
        (y.assign(time=y["time"].mask(X.index == "s3")), "missing.*'s3'"),
        (y.assign(time=1, event=1), "All events are at the last time"),
        (y["time"], "needs a time and an event"),
    ],
)
def test_a_wrong_response_is_explained(outcome, words):
    with pytest.raises(ValueError, match=words):
        PLSPBSurvival().fit(X, outcome)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: PLSPBSurvival(paired=True).fit(X, y, np.arange(120) // 2), "paired=True cannot"),
        (lambda: PLSPBSurvival(metric="auc").fit(X, y), "metric must be.*'concordance'"),
        (lambda: plspb.PLSPB(positive=1).fit(X, y), "positive is for classes"),
        (lambda: plspb.PLSPBRegressor().fit(X, y), "Use PLSPBSurvival"),
        (lambda: plspb.compare(X, y, methods=["selbal-native"]), "selbal has no model for surv"),
        (lambda: plspb.compare(X, y, methods=[Ridge()]), "not a scikit-learn survival model"),
    ],
)
def test_what_cannot_go_with_survival_is_refused_by_name(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_fit_that_does_not_converge_names_the_term():
    site = np.where(~y["event"] & (np.arange(120) < 60), "no events", "a")
    with pytest.warns(
        PLSPBWarning, match="did not converge: the hazard ratios of 'site=no events' "
    ):
        model = PLSPBSurvival(1, cv=None, covariates=["site"]).fit(X.assign(site=site), y)
    assert model.score(X.assign(site=site), y) > 0.7


def test_the_ratio_per_doubling_is_what_doubling_does():
    model = PLSPBSurvival(1, cv=None, max_parts=3).fit(X, y)
    doubled = X * np.where(X.columns.isin(model.balances_.numerator(0)), 2, 1)
    ratio = model.hazard_ratios().loc["PB1", "per_doubling"]
    np.testing.assert_allclose(np.exp(model.predict(doubled) - model.predict(X)), ratio)


def test_survival_beyond_the_last_time_is_flagged():
    model = PLSPBSurvival(1, cv=None).fit(X, y)
    with pytest.warns(PLSPBWarning, match="No training sample was followed beyond"):
        model.predict_survival(X, [1000])
    with pytest.raises(ValueError, match="times must be numbers from 0"):
        model.predict_survival(X, [-1])


def test_the_studies_take_survival():
    model = PLSPBSurvival(**QUICK)
    nested = plspb.nested_cv(model, X, y, n_repeats=1)
    low, high = nested.concordance_interval
    assert 0.5 < low < nested.concordance == pytest.approx(1 - nested.error)
    assert nested.concordance < high <= 1
    pd.testing.assert_frame_equal(nested.observed, y.astype({"event": int}))
    assert plspb.stability(model, X, y, n_resamples=3).frequency.loc["p1", "denominator"] == 1
    assert plspb.permutation_test(model, X, y, n_permutations=9).p_value == 0.1


def test_each_method_of_a_comparison_keeps_the_covariates():
    methods = ["pls-pb", "pls-pb-short", "pls-pb-deflated", "pls", "lasso", PLSPBSurvival(**QUICK)]
    outcome, table = lives(0.5 * risk + 2 * AGE), X.assign(age=AGE)
    result = plspb.compare(table, outcome, methods=methods, covariates=["age"], **QUICK)
    errors = result.summary()
    assert (errors["baseline"] < 0.25).all() and (errors["error"] < errors["baseline"] + 0.03).all()


def test_a_time_is_permuted_with_its_event_and_within_a_covariates_levels():
    options = options_of(PLSPBSurvival(covariates=["site"]))
    samples = options.read(X.assign(site=["a", "b"] * 60), y).samples
    drawn = samples.shuffle().draw(0)
    assert (drawn != samples.y).any()
    assert sorted(drawn[::2].tolist()) == sorted(samples.y[::2].tolist())


def test_a_saved_model_gives_the_same_curves(reopened):
    model = PLSPBSurvival(**QUICK, robust=True).fit(X, y)
    loaded = reopened(model)
    pd.testing.assert_frame_equal(loaded.predict_survival(X), model.predict_survival(X))
    assert loaded.summary() == model.summary()
    assert "Hazard ratios" in loaded.summary()
