import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from sklearn.metrics import roc_auc_score

import plspb
import simulated_studies as studies
from plspb import PLSPBClassifier


@pytest.mark.parametrize("window", [(20, 70), (-30, 150), (99, 200)])
def test_the_mean_over_a_window_agrees_with_numerical_integration(window):
    X, y, options = studies.over_time(0, 1.0, n_subjects=8)
    X = X.sample(frac=1, random_state=0)
    y = y[X.index.str[1:].astype(int)]
    model = PLSPBClassifier(1, cv=None, window=window, **options).fit(X, y)
    table = X.assign(
        mean=model.transform(X)[:, 0], own=np.asarray(model.transform_samples(X))[:, 0]
    )
    for _, rows in table.sort_values("day").groupby("subject"):
        knots = rows["day"][rows["day"].between(*window)]
        area = quad(np.interp, *window, args=(rows["day"], rows["own"]), points=knots)[0]
        np.testing.assert_allclose(rows["mean"], area / (window[1] - window[0]), atol=1e-8)


def test_each_subject_counts_once_and_its_rows_share_a_prediction():
    X, y, options = studies.over_time(0, 0.7)
    model = PLSPBClassifier(1, n_repeats=1, **options).fit(X, y)
    again = np.r_[np.arange(len(y)), np.tile(np.arange(5), 9)]  # the first subject, ten times over
    repeated = PLSPBClassifier(1, n_repeats=1, **options)
    repeated.fit(X.iloc[again].reset_index(drop=True), y[again])
    np.testing.assert_allclose(repeated.coef_, model.coef_)
    pd.testing.assert_frame_equal(repeated.cv_results_, model.cv_results_)
    scores = pd.Series(model.decision_function(X)).groupby(X["subject"].to_numpy())
    assert (scores.nunique() == 1).all()
    assert len(plspb.nested_cv(model, X, y, n_repeats=1).observed) == 30
    assert "150 samples, 30 parts; 15 subjects in class 0" in model.summary()


def test_a_class_that_is_sampled_later_is_no_signal_and_a_true_one_is_found():
    for seed in range(5):
        drift = studies.fitted(studies.over_time(seed, delay=60), n_repeats=2)
        assert drift.verdict_ != "better"
        assert "times" in [check.kind for check in drift.checks_]
        assert studies.fitted(studies.over_time(seed, 1.5), n_repeats=2).verdict_ == "better"


def test_new_subjects_get_the_training_window():
    X, y, options = studies.over_time(0, 1.5)
    model = PLSPBClassifier(1, cv=None, **options).fit(X, y)
    ends = X.groupby("subject")["day"].agg(["min", "max"]).median()
    assert model.window_ == pytest.approx(tuple(ends))
    new, truth, _ = studies.over_time(0, 1.5)
    np.testing.assert_allclose(model.predict_proba(new[:5]), model.predict_proba(new)[:5])
    assert roc_auc_score(truth, model.decision_function(new)) > 0.9


def test_a_response_that_varies_within_subjects_is_refused():
    X, y, options = studies.over_time(0)
    with pytest.raises(ValueError, match=r"varies within 'm0'.*paired=True"):
        PLSPBClassifier(**options).fit(X, np.where(np.arange(len(y)) == 0, 1, y))
