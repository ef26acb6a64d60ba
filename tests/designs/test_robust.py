import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import plspb
from plspb import PLSPBClassifier, PLSPBRegressor, PLSPBWarning, datasets, plots
from support import random_table

QUICK = {"max_balances": 3, "n_repeats": 1}
DATA = datasets.make_markers(n_samples=620, n_parts=40)
X, y, NEW, TRUTH = DATA.X[:120], DATA.y[:120], DATA.X[120:], DATA.y[120:]
FIRST = np.arange(120) < 6
WILD = np.exp(np.random.default_rng(0).normal(0, 5, X.shape) * FIRST[:, None])
SPOILED = {
    "gross rows": (X * WILD, y),
    "shifted responses": (X, y + 10 * y.std() * FIRST),
    "swapped responses": (X, pd.Series([*np.roll(y[:12], 1), *y[12:]], X.index)),
}


def error(model):
    return np.sqrt(np.mean((model.predict(NEW) - TRUTH) ** 2))


@pytest.mark.parametrize("fault", SPOILED)
def test_a_spoiled_table_predicts_nearly_as_a_clean_one(fault):
    clean = error(PLSPBRegressor(**QUICK).fit(X, y))
    assert error(PLSPBRegressor(**QUICK).fit(*SPOILED[fault])) > 1.1 * clean
    assert error(PLSPBRegressor(**QUICK, robust=True).fit(*SPOILED[fault])) < 1.1 * clean


def test_each_search_is_that_of_the_samples_kept(search):
    table = SPOILED["gross rows"][0].assign(age=np.arange(120) % 17)
    options = search | {"n_balances": 2, "cv": None, "covariates": ["age"]}
    with pytest.warns(PLSPBWarning, match="Set aside . samples of 120 as outliers"):
        model = PLSPBRegressor(**options, robust=True).fit(table, y)
    assert set(X.index[FIRST]) <= set(model.outliers_)
    plain = PLSPBRegressor(**options).fit(table.drop(model.outliers_), y.drop(model.outliers_))
    np.testing.assert_allclose(model.predict(table), plain.predict(table))
    assert plain.outliers_ == [] and plain.outlier_scores_ is None


def test_wild_test_samples_do_not_shrink_a_short_model():
    options = {"max_parts": 6, "n_balances": 3, "n_repeats": 1}
    robust = PLSPBRegressor(**options, robust=True).fit(*SPOILED["gross rows"])
    assert error(robust) < 1.15 * error(PLSPBRegressor(**options).fit(X, y))


def test_outliers_count_in_every_error_with_a_robust_one_beside():
    model, spoiled = PLSPBRegressor(**QUICK, robust=True), SPOILED["shifted responses"]
    nested = plspb.nested_cv(model, *spoiled, n_repeats=1)
    assert nested.error == pytest.approx(np.sqrt(np.mean((nested.predicted - spoiled[1]) ** 2)))
    assert (len(nested.predicted), nested.verdict) == (120, "better")
    compared = plspb.compare(*spoiled, methods=["pls-pb", "lasso"], robust=True, **QUICK)
    for table in model.fit(*spoiled).cv_results_[1:], compared.summary():
        assert (table["error"] > 2 * y.std()).all()
        assert (table["robust_error"] < 0.6 * y.std()).all()
    assert nested.robust_error < 0.6 * y.std()
    assert "  RMSEP: " in model.summary() and "  robust RMSEP: " in model.summary()


def test_a_test_sample_has_no_say_in_what_is_set_aside():
    fold = [(np.arange(40, 120), np.arange(40))]
    model = PLSPBRegressor(2, cv=None, robust=True)
    clean = plspb.nested_cv(model, X, y, cv=fold).predicted
    spoiled = plspb.nested_cv(model, X * WILD, y + 100 * FIRST, cv=fold).predicted
    np.testing.assert_allclose(spoiled[6:], clean[6:])


@pytest.mark.parametrize("seed", range(4))
def test_trimming_a_skewed_response_is_no_gain(seed):
    noise = np.random.default_rng(seed).lognormal(0, 1.5, 120)
    model = PLSPBRegressor(1, cv=None, robust=True)
    assert plspb.nested_cv(model, X, noise, n_repeats=1).verdict != "better"


def test_a_robust_model_can_be_compared_with_a_plain_one():
    methods = {
        "plain": PLSPBRegressor(1, cv=None),
        "robust": PLSPBRegressor(1, cv=None, robust=True),
    }
    fold = [(np.arange(90), np.arange(90, 120))]
    result = plspb.compare(*SPOILED["shifted responses"], methods=methods, cv=fold)
    plain, robust = result.summary()["error"]
    assert robust < 0.8 * plain


def test_a_small_class_that_lies_apart_is_signal_and_a_wrong_label_is_not():
    table, small = random_table(80, 20)[0], np.arange(80) < 8
    table = table * np.exp(np.outer(small, [6] * 5 + [0] * 15))
    model = PLSPBClassifier(1, cv=None, robust=True)
    assert model.fit(table, small).outliers_ == []
    assert model.fit(table, np.arange(80) < 7).outliers_ == ["s7"]


def test_sparse_counts_lose_few_samples():
    mice = datasets.load_mouse_diet()
    assert len(PLSPBClassifier(1, cv=None, robust=True).fit(mice.X, mice.y).outliers_) <= 7


def test_a_pair_goes_as_one_and_a_larger_group_keeps_the_rest():
    spoiled = y + 30 * y.std() * (np.arange(120) == 0)
    model = PLSPBRegressor(1, cv=None, robust=True, paired=True)
    assert model.fit(X, spoiled, np.arange(120) // 2).outlier_scores_["set_aside"][:2].all()
    model.fit(X * WILD ** (np.arange(120) == 0)[:, None], y, np.arange(120) // 20)
    aside = model.outlier_scores_["set_aside"]
    assert aside.iloc[0] and aside[:20].sum() <= 2


def test_too_few_samples_are_left_alone():
    with pytest.warns(PLSPBWarning, match="Set no sample aside: under 12"):
        PLSPBRegressor(1, cv=None, robust=True).fit(X[:10], y[:10])


def test_the_check_for_outliers_points_to_robust():
    spoiled = SPOILED["shifted responses"]
    *_, plain = PLSPBRegressor(1, cv=None).fit(*spoiled).checks_
    *_, robust = PLSPBRegressor(1, cv=None, robust=True).fit(*spoiled).checks_
    assert plain.kind == robust.kind == "outliers"
    assert "robust=True" in plain.message and "robust=True" not in robust.message


def test_the_studies_take_robust():
    model, spoiled = PLSPBRegressor(1, n_repeats=1, robust=True), SPOILED["shifted responses"]
    assert plspb.stability(model, *spoiled, n_resamples=3).agreement > 0.9
    test = plspb.permutation_test(model, *spoiled, n_permutations=9)
    assert (test.p_value, test.metric) == (0.1, "robust-rmsep")


def test_the_outliers_are_saved_and_drawn(reopened):
    model = PLSPBRegressor(**QUICK, robust=True).fit(*SPOILED["gross rows"])
    loaded = reopened(model)
    pd.testing.assert_frame_equal(loaded.outlier_scores_, model.outlier_scores_, check_names=False)
    pd.testing.assert_frame_equal(loaded.cv_results_, model.cv_results_)
    ax = plots.outliers(loaded.outlier_scores_, ax=Figure().add_subplot())
    assert len(ax.collections[1].get_offsets()) == len(model.outliers_)
    assert {text.get_text() for text in ax.texts} & set(map(str, model.outliers_))
