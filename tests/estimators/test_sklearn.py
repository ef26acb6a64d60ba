import pickle
import traceback

import pandas as pd
import pytest
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

import plspb
from support import count_table

ESTIMATORS = [
    plspb.PLSPB(),
    plspb.PCAPB(),
    plspb.PLSPBRegressor(n_repeats=1),
    plspb.PLSPBClassifier(n_repeats=1),
    plspb.SelbalRegressor(engine="native"),
    plspb.SelbalClassifier(engine="native"),
    plspb.ZeroReplacer(),
]


EMPTY = "Its table has samples whose parts are all zero, which are no compositions."
NEGATIVE = "It ignores the positive_only tag, and a negative amount is no part."
EXPECTED_FAILURES = {
    "check_estimators_dtypes": EMPTY,
    "check_estimator_sparse_tag": EMPTY,
    "check_estimator_sparse_array": EMPTY,
    "check_estimator_sparse_matrix": EMPTY,
    "check_decision_proba_consistency": NEGATIVE,
    "check_classifier_not_supporting_multiclass": NEGATIVE,
}


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
@pytest.mark.parametrize("estimator", ESTIMATORS, ids=repr)
def test_estimator_checks(estimator):
    results = estimator_checks.check_estimator(estimator, expected_failed_checks=EXPECTED_FAILURES)
    assert sum(result["status"] == "passed" for result in results) > 35
    for result in results:
        if result["status"] == "xfail":  # and for the reason given, no other
            cause = {EMPTY: "Every part is zero", NEGATIVE: "Negative values"}
            story = "".join(traceback.format_exception(result["exception"]))
            assert cause[EXPECTED_FAILURES[result["check_name"]]] in story


@pytest.mark.parametrize("estimator", ESTIMATORS, ids=repr)
@pytest.mark.parametrize(
    "check",
    [
        estimator_checks.check_transformer_get_feature_names_out,
        estimator_checks.check_transformer_get_feature_names_out_pandas,
        estimator_checks.check_set_output_transform,
        estimator_checks.check_set_output_transform_pandas,
    ],
)
def test_feature_name_checks(estimator, check):
    check(type(estimator).__name__, estimator)


def test_pipeline_search_and_pickle():
    X, y = count_table()
    X["site"] = ["north", "south"] * 20
    step = plspb.PLSPB(covariates=["site"]).set_output(transform="pandas")
    search = GridSearchCV(make_pipeline(step, LinearRegression()), {"plspb__n_balances": [2]})
    pipeline = pickle.loads(pickle.dumps(search.fit(X, y).best_estimator_))
    values = pipeline[0].transform(X)
    assert values.columns.tolist() == ["PB1", "PB2"]
    pd.testing.assert_index_equal(values.index, X.index)
    assert pipeline.predict(X) == pytest.approx(search.predict(X))
