import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LassoCV
from sklearn.model_selection import KFold

import plspb
from plspb import PLSPB, PLSPBClassifier, PLSPBRegressor, PLSPBWarning
from simulated_studies import numeric, sequenced, shifted
from support import classes_of, count_table, random_table


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize("seed", range(6))
def test_balances_are_disjoint_orthonormal_and_free_of_order_and_scale(seed):
    X, y = random_table(20 + 10 * seed, 300 if seed == 0 else 60 - 8 * seed, seed)
    y, most = classes_of(y, seed % 3 + 1) if seed % 3 else y, 2 + seed
    balances = PLSPB(max_parts=most).fit(X, y).balances_
    signs, b = balances.signs, balances.coefficients.to_numpy()
    assert signs.abs().sum().max() == 1
    assert signs.abs().sum(axis=1).between(2, most).all()
    np.testing.assert_allclose(b @ b.T, np.eye(len(b)), atol=1e-12)
    other = X.mul(10 ** np.random.default_rng(seed).uniform(-8, 8, len(X)), axis=0)
    other = other.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed)
    assert PLSPB(max_parts=most).fit(other, y[other.index]).balances_.signs[X.columns].equals(signs)


@pytest.mark.parametrize("n_markers", [2, 6])
@pytest.mark.parametrize("seed", range(3))
def test_a_planted_balance_is_recovered_exactly(n_markers, seed):
    X, y, _ = numeric(seed, 300, 80, 0.7, n_markers)
    balances = PLSPBRegressor(max_parts=6, n_repeats=2).fit(X, y).balances_
    assert len(balances) == 1
    assert balances.numerator() == list(X.columns[:n_markers:2])
    assert balances.denominator() == list(X.columns[1:n_markers:2])


def test_on_noise_a_number_is_shrunk_to_its_mean():
    new, truth, _ = numeric(99, 2000, 200)
    fits = [
        PLSPBRegressor(max_parts=6, n_repeats=2).fit(*numeric(s, 50, 200)[:2]) for s in range(6)
    ]
    assert np.mean([fit.score(new, truth) for fit in fits]) > -0.05
    assert not any(fit.verdict_ == "better" for fit in fits)


def test_the_summary_has_formulas_that_give_the_prediction_and_stand_ins():
    X, y, _ = numeric(0, 200, 30, 0.8, 2)
    X["twin"] = X["p0"] * np.random.default_rng(1).lognormal(0, 0.25, 200)
    model = PLSPBRegressor(1, max_parts=2, n_repeats=2).fit(X, y)
    slope = model.balance_coef_[0]
    assert f"PB1 = 0.707 × ln(p0 / p1) slope {slope:.3f}; alone, held-out R² 0.8" in words(
        model.summary()
    )
    assert "substitutes for p0: twin" in model.summary()
    assert model.stand_ins_ == {"p0": ["twin"], "p1": []}
    by_hand = model.intercept_ + slope * np.log(X["p0"] / X["p1"]) / np.sqrt(2)
    np.testing.assert_allclose(model.predict(X), by_hand)


def test_a_balance_of_noise_scores_nothing_alone():
    X, y, _ = shifted(0, 30, 30, 300)
    summary = words(PLSPBClassifier(1, max_parts=6).fit(X, y).summary())
    assert float(summary.split("held-out AUC ")[1].split()[0]) < 0.65


@pytest.mark.parametrize("zeros", ["replace", "minimum", "pseudocount", "bayes"])
@pytest.mark.parametrize("n_classes", [2, 3])
def test_classes_with_covariates_groups_and_zeros_are_saved_whole(zeros, n_classes, tmp_path):
    X, y = count_table(60, 20)
    X, y = X.assign(site=list("uv") * 30), classes_of(y, n_classes)
    model = PLSPBClassifier(max_parts=4, n_repeats=1, covariates="site", zeros=zeros)
    plspb.save(model.fit(X, y, np.arange(60) // 2), tmp_path / "model.json")
    loaded = plspb.load(tmp_path / "model.json")
    assert "rule on the AUC" in words(model.summary())
    assert loaded.summary() == model.summary()
    np.testing.assert_array_equal(loaded.predict_proba(X), model.predict_proba(X))


def test_parts_that_do_not_vary_still_give_a_balance():
    X = pd.DataFrame(np.outer(np.arange(1, 21), [1, 2, 3, 4]))
    model = PLSPBRegressor(max_parts=3, n_repeats=1).fit(X, np.arange(20.0))
    assert (model.n_balances_, model.verdict_) == (1, "no better")


@pytest.mark.parametrize(
    "option", [{"deflate": True}, {"criterion": "cor"}, {"leftover": "attach"}, {"max_parts": 1}]
)
def test_options_that_cannot_go_with_it_are_named(option):
    with pytest.raises(ValueError, match=f"^{next(iter(option))}"):
        PLSPB(**{"max_parts": 6} | option).fit(*random_table())


def test_a_long_model_points_to_the_short_search():
    soils = plspb.datasets.load_soils()
    assert "give max_parts=6." in PLSPBRegressor(2, cv=None).fit(soils.X, soils.y).summary()
    assert "max_parts" not in PLSPBRegressor(2, cv=None).fit(*random_table()).summary()


@pytest.mark.parametrize("zeros", ["minimum", "pseudocount"])
def test_prediction_needs_only_the_parts_in_use(zeros):
    X, y, _ = sequenced(0, ratio=1, effect=1)
    model = PLSPBClassifier(2, cv=None, max_parts=4, zeros=zeros).fit(X, y)
    panel = X[model.balances_.to_frame()["part"]]
    np.testing.assert_allclose(model.predict_proba(panel.assign(new=1)), model.predict_proba(X))
    with pytest.raises(ValueError, match=f"lacks 1 column: '{panel.columns[0]}'"):
        model.predict(panel.iloc[:, 1:])


def test_a_total_that_the_table_cannot_give_is_said():
    X, y, _ = sequenced(0, ratio=1, effect=1)
    model = PLSPBClassifier(3, cv=None, max_parts=4).fit(X, y)
    panel = X[model.balances_.to_frame()["part"]]
    np.testing.assert_allclose(model.predict_proba(panel + 1), model.predict_proba(X + 1))
    with pytest.raises(ValueError, match=r'needs each sample.s total.*zeros="minimum"'):
        model.predict(panel)
    rarest = X.drop(columns=panel.columns).sum().nsmallest(10).index
    with pytest.warns(PLSPBWarning, match="lacks 10 parts.*The total of the others is used"):
        model.predict(X.drop(columns=rarest))


def test_the_lasso_is_scikit_learns():
    X, y = random_table(60, 20)
    ((train, test),) = folds = [(np.arange(40), np.arange(40, 60))]
    summary = plspb.compare(X, y, methods="lasso", cv=folds).summary().iloc[0]
    clr, inner = plspb.clr(X).to_numpy(), KFold(5, shuffle=True, random_state=0)
    largest = abs(clr[train].T @ (y.iloc[train] - y.iloc[train].mean())).max() / 40
    lasso = LassoCV(alphas=largest * np.geomspace(1, 0.01, 30), cv=inner).fit(
        clr[train], y.iloc[train]
    )
    error = np.sqrt(((lasso.predict(clr[test]) - y.iloc[test]) ** 2).mean())
    assert summary["error"] == pytest.approx(error, rel=1e-2)
    assert summary["n_parts"] == np.count_nonzero(lasso.coef_)


@pytest.mark.parametrize("n_classes", [2, 3])
def test_the_short_search_and_the_lasso_are_compared_on_classes(n_classes):
    X, y = random_table(60, 15, noise=0.1)
    options = {"covariates": "site", "groups": np.arange(60) // 2, "metric": "auc", "n_repeats": 1}
    X = X.assign(site=list("uv") * 30)
    result = plspb.compare(X, classes_of(y, n_classes), methods="lasso", max_parts=2, **options)
    assert result.summary()["method"].tolist() == ["lasso", "pls-pb-short"]
    assert (result.summary()["auc"] > 0.75).all()  # least squares masks a middle class


def test_a_part_that_is_nearly_always_zero_is_noted_and_stands_in_for_none():
    random = np.random.default_rng(0)
    y = random.normal(size=100)
    X = pd.DataFrame(random.lognormal(size=(100, 6))).add_prefix("p")
    X["p0"] *= np.exp(2 * y)
    X[["rare", "rarer"]] = np.eye(100)[:, :2]
    with pytest.warns(PLSPBWarning, match="over 90% of the samples: 'rare.*prevalence=0.1"):
        model = PLSPBRegressor(1, cv=None, max_parts=2).fit(X, y)
    assert not any(model.stand_ins_.values())
    assert not any(
        "over 90%" in note for note in model.set_params(min_prevalence=0.1).fit(X, y).notes_
    )
