import re
import warnings

import numpy as np
import pandas as pd
import pytest
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import KFold, LeaveOneOut, cross_val_score

from plspb import PLSPB, PLSPBClassifier, PLSPBRegressor, PLSPBWarning, datasets, pivot_coordinates
from support import classes_of, random_table


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize("shape", [(40, 12), (10, 25)])
def test_all_balances_give_least_squares_on_any_ilr_basis(shape):
    (X, y), (new, _) = random_table(*shape), random_table(5, shape[1], seed=1)
    model = PLSPBRegressor(shape[1] - 1, n_repeats=1).fit(X, y)
    wanted = LinearRegression().fit(pivot_coordinates(X), y).predict(pivot_coordinates(new))
    np.testing.assert_allclose(model.predict(new), wanted, atol=1e-9)


@pytest.mark.parametrize("deflate", [False, True])
def test_coefficients_reproduce_the_prediction(deflate):
    X, y = random_table()
    model = PLSPBRegressor(3, deflate=deflate, cv=None).fit(X, y)
    np.testing.assert_allclose(np.log(X) @ model.coef_ + model.intercept_, model.predict(X))
    by_balance = model.coefficients()["coefficient"]
    np.testing.assert_allclose(
        model.transform(X) @ by_balance[1:] + by_balance.iloc[0], model.predict(X)
    )
    assert model.coefficients("parts").index.tolist() == ["(intercept)", *X.columns]
    assert model.coef_.sum() == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("n_classes", [2, 4])
@pytest.mark.parametrize("covariates", [[], ["age"]])
def test_classification_is_linear_discriminant_analysis(n_classes, covariates):
    X, y = random_table(60)
    X, y = X.assign(age=np.arange(60.0) % 7)[y > -1.5], classes_of(y, n_classes)[y > -1.5]
    X = X if covariates else X.drop(columns="age")
    model = PLSPBClassifier(3, covariates=covariates, cv=None).fit(X, y)
    features = np.hstack((X[covariates], model.transform(X)))
    # scikit-learn's covariance divides by n; ours is the unbiased one.
    lda = LinearDiscriminantAnalysis(solver="lsqr").fit(features, y)
    precision = np.linalg.inv(lda.covariance_ * len(y) / (len(y) - n_classes))
    gaps = features[:, None] - lda.means_
    densities = lda.priors_ * np.exp(-np.einsum("nki,ij,nkj->nk", gaps, precision, gaps) / 2)
    wanted = densities / densities.sum(axis=1, keepdims=True)
    np.testing.assert_allclose(model.predict_proba(X), wanted, atol=1e-10)
    assert model.predict(X).tolist() == lda.classes_[wanted.argmax(axis=1)].tolist()
    scores = np.log(X.drop(columns=covariates)).to_numpy() @ model.coef_.T + model.intercept_
    scores += X[covariates].to_numpy() @ model.covariate_coef_.T
    np.testing.assert_allclose(scores.squeeze(), model.decision_function(X))


def test_separable_classes_survive():
    y = np.arange(12) % 2
    X = np.column_stack((1 + 3 * y, np.ones(12), np.full(12, 2)))
    model = PLSPBClassifier().fit(X, y)
    np.testing.assert_array_equal(model.predict_proba(X), np.eye(2)[y])
    assert model.cv_results_["error"][1] == 0


@pytest.mark.parametrize("labels", [(False, True), (-1, 7), (0.5, 1.5), ("é", "ü"), ("1", "2")])
def test_any_labels(labels):
    X, y = random_table(noise=0)
    y = np.array(labels)[(y > 0).astype(int)]
    model = PLSPBClassifier(n_repeats=1).fit(X, y)
    assert model.classes_.tolist() == list(labels)
    assert np.mean(model.predict(X) == y) > 0.8


def test_the_order_of_classes_orients_the_balances():
    X, y = random_table()
    usual = PLSPBClassifier(2, cv=None).fit(X, classes_of(y))
    turned = PLSPBClassifier(2, cv=None, classes=["b", "a"]).fit(X, classes_of(y))
    assert turned.balances_.signs.equals(-usual.balances_.signs)
    np.testing.assert_allclose(turned.predict_proba(X), usual.predict_proba(X)[:, ::-1])


def test_soils_are_predicted():
    soils = datasets.load_soils()
    folds = KFold(5, shuffle=True, random_state=0)
    assert cross_val_score(PLSPBRegressor(), soils.X, soils.y, cv=folds).mean() >= 0.75


def test_noise_does_not_beat_the_baseline():
    ratios, verdicts = [], []
    for seed in range(12):
        random = np.random.default_rng(seed)
        X, y = np.exp(random.normal(size=(40, 600))), random.normal(size=40)
        model = PLSPBRegressor(n_repeats=3).fit(X, y)
        errors = model.cv_results_["error"]
        ratios.append(errors[model.n_balances_] / errors[0])
        verdicts.append("no better than the baseline" in words(model.summary()))
    assert np.mean(ratios) >= 1
    assert sum(verdicts) >= 9


def test_summary_tells_the_size_the_errors_and_the_parts():
    soils = datasets.load_soils()
    model = PLSPBRegressor(n_repeats=2).fit(soils.X, soils.y)
    text, errors = words(model.summary()), model.cv_results_["error"]
    assert f"{model.n_balances_} balances, chosen by the one-standard-error rule" in text
    assert f"RMSEP: {errors[model.n_balances_]:.3f}" in text
    assert f"baseline {errors[0]:.2f}" in text
    assert "Verdict: better than the baseline" in text
    listed = re.search("numerator: (.*?) denominator", text)[1].split(", ")
    assert sorted(listed) == sorted(model.balances_.numerator())
    assert "Replaced 6,991 zeros" in text


def test_adjusting_for_a_confounder_finds_the_true_pair():
    for seed in range(5):
        random = np.random.default_rng(seed)
        logs, age = random.normal(size=(300, 12)), random.normal(size=300)
        logs[:, 5] += 2 * age
        y = logs[:, 0] - logs[:, 1] + 3 * age + random.normal(size=300) / 2
        X = pd.DataFrame(np.exp(logs), columns=list("abcdefghijkl"))
        assert "f" in PLSPBRegressor(1, cv=None).fit(X, y).balances_.numerator()
        model = PLSPBRegressor(1, covariates="age", n_repeats=1).fit(X.assign(age=age), y)
        assert (model.balances_.numerator(), model.balances_.denominator()) == (["a"], ["b"])
        assert model.cv_results_["error"][0] < y.std() / 2  # the baseline holds the covariate


@pytest.mark.parametrize("options", [{}, {"criterion": "cor"}, {"deflate": True}])
def test_covariates_are_regressed_out_for_the_search_and_kept_in_the_model(options):
    X, y = random_table()
    facts = pd.DataFrame({"age": np.sin(np.arange(40)), "site": list("uvwv") * 10}, index=X.index)
    terms = pd.get_dummies(facts, drop_first=True).to_numpy(float)

    def residual(table):
        return table - LinearRegression().fit(terms, table).predict(terms)

    model = PLSPBRegressor(3, covariates=["age", "site"], cv=None, **options).fit(facts.join(X), y)
    wanted = PLSPB(3, **options).fit(np.exp(residual(np.log(X))), residual(y)).balances_
    assert model.balances_ == wanted
    features = np.hstack((terms, wanted.transform(X)))
    fitted = LinearRegression().fit(features, y).predict(features)
    np.testing.assert_allclose(model.predict(X.join(facts)), fitted)
    assert model.coefficients().index[1:4].tolist() == ["age", "site=v", "site=w"]
    with pytest.raises(ValueError, match="'site' is 'z' for sample 's0'"):
        model.predict(X.join(facts).assign(site="z"))


def test_a_rare_class_lowers_the_folds_with_one_notice():
    X, _ = random_table(12)
    with pytest.warns(PLSPBWarning, match="Used 4 folds in place of 5") as caught:
        model = PLSPBClassifier().fit(X, ["a"] * 8 + ["b"] * 4)
    assert len(caught) == 1
    assert "4-fold" in model.summary()
    assert np.isfinite(model.cv_results_).all(axis=None)


@pytest.mark.parametrize("n_samples", [4, 5, 7])
def test_tiny_tables(n_samples):
    X, y = random_table(n_samples)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", PLSPBWarning)
        models = PLSPBRegressor().fit(X, y), PLSPBClassifier().fit(X, classes_of(y))
    for model in models:
        assert np.isfinite(model.cv_results_).all(axis=None)


def test_an_integer_score_is_not_taken_for_classes():
    X, y = random_table()
    score = pd.qcut(y, 3, labels=False) + 1
    assert PLSPB().fit(X, score).balances_ == PLSPB().fit(X, score + 0.5).balances_
    classes = PLSPB(task="classification").fit(X, score).balances_
    assert classes == PLSPB().fit(X, classes_of(y, 3)).balances_ != PLSPB().fit(X, score).balances_


@pytest.mark.parametrize("covariates", [None, [30]])
@pytest.mark.parametrize("design", ["four classes", "subjects", "leave one out"])
def test_the_baseline_is_never_worse_than_the_commonest_class(design, covariates):
    y, groups, cv = {
        "four classes": (np.repeat(range(4), [8, 8, 9, 9]), None, 5),
        "subjects": (np.arange(56) // 28, np.arange(56) // 4, 5),
        "leave one out": (np.arange(20) % 2, None, LeaveOneOut()),
    }[design]
    false_claims = 0
    for seed in range(15):
        X = np.random.default_rng(seed).lognormal(size=(len(y), 31))
        model = PLSPBClassifier(cv=cv, n_repeats=2, covariates=covariates).fit(X, y, groups)
        assert model.cv_results_["error"][0] <= 1 - np.bincount(y).max() / len(y) + 1e-12
        false_claims += "predicts better" in model.summary()
    assert false_claims <= 2  # two standard errors allow about one in forty


def test_several_classes_are_summarised_by_their_means():
    X, y = random_table(45)
    model = PLSPBClassifier(1, cv=None).fit(X, classes_of(y, 3))
    means = pd.Series(model.transform(X)[:, 0], X.index).groupby(classes_of(y, 3)).mean()
    assert "a b c PB1 " + " ".join(f"{mean:#.3g}" for mean in means) in words(model.summary())
