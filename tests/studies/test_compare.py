import numpy as np
import pytest
from sklearn.cross_decomposition import PLSRegression
from sklearn.linear_model import LinearRegression, LogisticRegression, RidgeClassifier
from sklearn.model_selection import KFold, StratifiedKFold, cross_val_predict, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

import plspb
from plspb import Balances, PLSPBRegressor, PLSPBWarning, compare, datasets, nested_cv
from support import classes_of, count_table, reference_table

X, y = count_table()


def error_of(*steps):
    pipeline = make_pipeline(plspb.ZeroReplacer().set_output(transform="pandas"), *steps)
    return np.sqrt(np.mean((cross_val_predict(pipeline, X, y, cv=KFold(5)).ravel() - y) ** 2))


def test_each_method_is_its_estimator_on_the_same_folds():
    pls = make_pipeline(FunctionTransformer(plspb.clr), PLSRegression(2, scale=False))
    mine = Balances.from_parts(["p0", "p5"], ["p1"])
    methods = ["pls-pb", "pls-pb-deflated", "pca-pb", "pls", "selbal-native", ("sk", pls), mine]
    errors = compare(X, y, methods=methods, cv=KFold(5)).errors
    assert errors.columns.tolist() == ["method", "size", "error", "spread"]
    assert errors.query("size == 0")["error"].nunique() == 1
    wanted = {
        ("pls-pb", 3): error_of(plspb.PLSPB(3), LinearRegression()),
        ("pls-pb-deflated", 3): error_of(plspb.PLSPB(3, deflate=True), LinearRegression()),
        ("pca-pb", 3): error_of(plspb.PCAPB(3), LinearRegression()),
        ("pls", 2): error_of(pls),
        ("sk", 1): error_of(pls),
        ("selbal-native", 1): error_of(plspb.SelbalRegressor(engine="native")),
        ("Balances", 1): error_of(FunctionTransformer(mine.transform), LinearRegression()),
    }
    found = errors.set_index(["method", "size"])["error"]
    assert {key: found[key] for key in wanted} == pytest.approx(wanted)


def test_summary_has_the_size_that_the_model_would_choose():
    with pytest.warns(PLSPBWarning, match="Replaced") as caught:
        result = compare(X, y, n_repeats=3)
    assert len(caught) == 1
    summary = result.summary().set_index("method")
    model = PLSPBRegressor(n_repeats=3).fit(X, y)
    assert summary.loc["pls-pb", "size"] == model.n_balances_
    assert summary.loc["pls-pb", "error"] == model.cv_results_["error"][model.n_balances_]
    assert summary.loc["pls", "n_parts"] == 12
    assert (summary["seconds"] > 0).all()
    assert "selbal-native" in repr(result)


def test_several_classes_with_covariates_and_groups():
    table, labels = X.assign(age=np.arange(40) % 9), classes_of(y, 3)
    options = {"covariates": ["age"], "groups": np.arange(40) // 2, "n_repeats": 1}
    with pytest.warns(PLSPBWarning) as caught:
        methods = compare(table, labels, **options).summary()["method"].tolist()
    assert methods == ["pls-pb", "pca-pb", "pls"]
    assert "Left out the native selbal" in str(caught[-1].message)
    logistic = make_pipeline(FunctionTransformer(np.log1p), LogisticRegression())
    assert (
        compare(table, labels, methods=logistic, metric="auc", **options).summary()["auc"][0] > 0.7
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"methods": ["plspb"]}, "Unknown method 'plspb'"),
        ({"methods": ["pls", "pls"]}, "Two methods are named"),
        ({"methods": [LogisticRegression()]}, "not a scikit-learn regressor"),
        ({"methods": [Balances.from_parts("p0", "q")]}, "lacks: 'q'"),
        ({"methods": [PLSPBRegressor(zeros="bayes")]}, "sets its own zeros"),
        ({"methods": [PLSPBRegressor(cv=list(KFold(3).split(X)))]}, "lists rows of the whole"),
        ({"metric": "auc"}, "metric must be one of 'rmsep'"),
    ],
)
def test_mistakes_are_explained(options, message):
    with pytest.raises(ValueError, match=message):
        compare(X, y, **options)


@pytest.mark.parametrize("metric", ["auc", "misclassification"])
def test_a_classifier_without_probabilities_is_scored_by_its_decisions(metric):
    ridge = make_pipeline(FunctionTransformer(np.log), RidgeClassifier())
    folds, scoring = StratifiedKFold(5), "roc_auc" if metric == "auc" else "accuracy"
    wanted = cross_val_score(ridge, X + 1, classes_of(y), cv=folds, scoring=scoring).mean()
    errors = compare(X + 1, classes_of(y), methods=ridge, cv=folds, metric=metric).errors
    assert errors["error"][1] == pytest.approx(1 - wanted)


def test_a_users_estimator_is_told_of_the_covariates():
    table = (X + 1).assign(site=["u", "v"] * 20)
    with pytest.warns(PLSPBWarning, match="covariates as the columns 'site=v'"):
        compare(table, y, methods=LinearRegression(), covariates="site", n_repeats=1)


def test_deflation_beats_selbal_on_crohn():
    methods = ["pls-pb-deflated", "selbal-native"]
    result = compare(
        *reference_table("crohn"), methods=methods, metric="auc", max_balances=6, n_repeats=3
    )
    auc = result.errors.set_index(["method", "size"])["auc"]
    assert auc["pls-pb-deflated", 6] > auc["selbal-native", 1]


def test_nested_cv_on_the_smallest_table():
    result = nested_cv(plspb.PLSPBClassifier(), X[:4] + 1, list("aabb"))
    np.testing.assert_allclose(result.probabilities.sum(axis=1), 1)


def test_nested_cv_refits_the_whole_model():
    model = PLSPBRegressor(n_repeats=2)
    result = nested_cv(model, X, y, cv=KFold(4))
    wanted = cross_val_predict(model, X, y, cv=KFold(4))
    np.testing.assert_allclose(result.predicted, wanted)
    assert result.error == pytest.approx(np.sqrt(np.mean((wanted - y) ** 2)))
    assert result.observed.equals(y)
    assert not hasattr(model, "balances_")


@pytest.mark.parametrize(
    ("design", "table_1", "markers"),
    [
        ("one-block", [1.676, 1.683, 1.574], [1.0, 1.0, 0.8]),
        ("equal-blocks", [17.243, 31.507, 10.671], [0.62, 0.25, 0.14]),
        ("unequal-blocks", [18.680, 45.933, 12.189], [0.78, 0.57, 0.17]),
    ],
)
def test_the_study_gives_table_1(design, table_1, markers):
    study = plspb.simulation_study(
        design, methods=["pls-pb", "pca-pb", "selbal-native"], max_balances=1, n_runs=40
    )
    summary = study.summary()
    assert (abs(summary["error"] / table_1 - 1) < [0.1, 0.1, 0.15]).all()
    np.testing.assert_allclose(summary["markers"], markers, atol=0.06)
    assert (summary["noise"] < [0.005, 0.005, 0.04]).all()
    assert study.inclusion.shape == (3, 100)
    found, noise = study.found[study.markers].mean(), study.found.drop(study.markers).mean()
    assert (found > 0.85, noise < 0.05) == (True, True)
    assert repr(study).splitlines()[-1].split()[:4] == ["find_markers", "-", "-", f"{found:#.3g}"]


def test_all_sizes_end_in_the_same_least_squares():
    errors = plspb.simulation_study(n_runs=1, methods=["pls-pb", "pca-pb"]).errors
    one, other = errors.query("size == 99")["error"]
    assert one == pytest.approx(other)


def test_designs_have_the_stated_covariance():
    table = datasets.make_markers("unequal-blocks", n_samples=20_000)
    sigma = table.covariance.to_numpy()
    assert sigma[0, [0, 1, 29, 30]] == pytest.approx([10, -(10 - 9 / 29), -1, 0])
    assert sigma[[30, 30, 80], [32, 39, 80]] == pytest.approx([8, -1, 1])
    np.testing.assert_allclose(plspb.pivot_coordinates(table.X).cov(), sigma, atol=0.35)
    assert table.markers == table.X.columns[:80].tolist()
