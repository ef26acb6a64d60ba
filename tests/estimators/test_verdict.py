"""A few seeds of the designs whose rates benchmarks/verdict.py gives."""

import numpy as np
import pytest
from sklearn.calibration import CalibratedClassifierCV
from sklearn.metrics import log_loss, recall_score, roc_auc_score
from sklearn.model_selection import LeaveOneOut, StratifiedKFold, cross_val_predict, cross_val_score

import plspb
import simulated_studies as studies
from plspb import PLSPBClassifier, PLSPBRegressor, PLSPBWarning

SOILS = plspb.datasets.load_soils().X
NO_SIGNAL = {
    "noise": lambda seed: studies.shifted(seed, 30, 30, 200),
    "rare noise": lambda seed: studies.shifted(seed, 10, 90, 30),
    "depth": studies.sequenced,
    "depth in proportions": studies.as_proportions(studies.sequenced),
    "thinned": lambda seed: studies.thinned(seed, SOILS, 0.25),
    "adjusted": lambda seed: (*studies.thinned(seed, SOILS, 0.5)[:2], {"adjust_total": True}),
    "batches": studies.batches,
    "subjects": studies.subjects,
}


def verdicts(study, n_seeds):
    tables = map(study, range(n_seeds))
    return [PLSPBClassifier(n_repeats=3, **more).fit(X, y).verdict_ for X, y, more in tables]


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize("design", NO_SIGNAL)
def test_no_signal_is_seldom_called_better(design):
    assert verdicts(NO_SIGNAL[design], 8).count("better") <= 1


def test_a_signal_is_found_beside_unequal_depth_and_in_a_rare_class():
    assert verdicts(lambda seed: studies.sequenced(seed, effect=1), 5).count("better") >= 4
    assert verdicts(lambda seed: studies.shifted(seed, 20, 180, 50, 0.9), 5).count("better") >= 4
    X, y, _ = studies.shifted(0, 20, 180, 50, 0.9)
    test = plspb.permutation_test(PLSPBClassifier(n_repeats=1), X, y, n_permutations=24)
    assert (test.metric, test.p_value) == ("auc", 0.04)


def test_a_signal_is_found_beside_a_covariate_that_ranks_nearly_as_well():
    X, y, _ = studies.shifted(0, 40, 40, 30, 0.9999)
    X["age"] = 2.4 * y + np.random.default_rng(1).normal(size=80)
    assert roc_auc_score(y, X["age"]) > 0.94
    assert PLSPBClassifier(covariates="age", n_repeats=3).fit(X, y).verdict_ == "better"


def test_a_perfect_ranking_of_few_subjects_is_found_beyond_a_covariate():
    mice = plspb.datasets.load_mouse_diet()
    X, mouse = mice.X.join(mice.metadata["day"]), mice.metadata["mouse"]
    model = PLSPBClassifier(covariates="day", n_repeats=2).fit(X, mice.y, mouse)
    assert (model.verdict_, model.checks_) == ("better", [])
    nested = plspb.nested_cv(PLSPBClassifier(1, cv=None), mice.X, mice.y, groups=mouse)
    assert 0.5 < nested.auc_interval[0] < 0.9


def test_the_former_zero_rule_sees_depth_and_every_study_judges_beyond_it():
    X, y, _ = studies.sequenced(0)
    model = PLSPBClassifier(zeros="minimum", n_repeats=1, max_balances=5).fit(X, y)
    nested = plspb.nested_cv(model, X, y, n_repeats=1)
    assert nested.auc > 0.8
    assert "better" not in (model.verdict_, nested.verdict)
    assert plspb.permutation_test(model, X, y, n_permutations=19).p_value > 0.05
    assert "after equalising sequencing depth" in repr(nested)


def test_proportions_betray_their_depth_and_rarefied_counts_have_none():
    X, y, _ = studies.sequenced(0, effect=1)
    model = PLSPBClassifier(n_repeats=2).fit(plspb.closure(X), y)
    (check,) = model.checks_
    assert (check.kind, model.verdict_) == ("total", "better")
    assert f"{X[y == 1].sum(axis=1).median():,.0f} in class 1" in check.message
    rarefied = np.random.default_rng(0).multinomial(300, plspb.closure(X))
    assert model.fit(rarefied, y).checks_ == []


def test_the_total_as_a_covariate():
    X, y, _ = studies.sequenced(0, effect=1)
    model = PLSPBClassifier(2, cv=None, adjust_total=True).fit(X, y)
    with_total = X.assign(depth=np.log(X.sum(axis=1)))
    wanted = PLSPBClassifier(2, cv=None, covariates="depth").fit(with_total, y)
    np.testing.assert_allclose(model.predict_proba(X), wanted.predict_proba(with_total))
    assert (model.checks_, model.coefficients().index[1]) == ([], "log(total)")
    with pytest.raises(ValueError, match="learned on counts, but these samples are proportions"):
        model.predict(plspb.closure(X))
    with pytest.raises(ValueError, match="all samples have the same total"):
        model.fit(plspb.closure(X), y)


def test_codes_in_text_or_named_so_are_categories():
    X, y, options = studies.batches(0)
    with pytest.warns(PLSPBWarning, match="'batch' holds text, so each of its 4 values"):
        text = PLSPBClassifier(1, cv=None, **options).fit(X, y)
    assert text.coefficients().index[1:4].tolist() == ["batch=02", "batch=03", "batch=04"]
    coded = PLSPBClassifier(1, cv=None, categorical="batch", **options)
    np.testing.assert_allclose(coded.fit(X.astype({"batch": int}), y).coef_, text.coef_)
    with pytest.raises(ValueError, match="must also be among the covariates"):
        coded.set_params(covariates=None).fit(X.astype({"batch": int}), y)


@pytest.mark.parametrize("cv", [None, 3])
def test_studies_refuse_forgotten_groups(cv):
    X, y, _ = studies.subjects(0)
    model = PLSPBClassifier(1, cv=cv, n_repeats=1).fit(X, y, np.arange(80) // 4)
    for study in plspb.nested_cv, plspb.permutation_test, plspb.stability:
        with pytest.raises(ValueError, match="fitted with 20 groups, but got no groups"):
            study(model, X, y)
    with pytest.raises(ValueError, match="fitted with 20 groups"):
        plspb.compare(X, y, methods=[model])


@pytest.mark.parametrize(("best", "most"), [(0.97, 0.693), (0.5, 0.713)])
def test_probabilities_hold_for_new_samples(best, most):
    new, truth, _ = studies.shifted(99, 300, 300, 500, best)

    def loss(**options):
        tables = (studies.shifted(seed, 30, 30, 500, best)[:2] for seed in range(5))
        fits = [PLSPBClassifier(n_repeats=3, **options).fit(*table) for table in tables]
        return np.mean([log_loss(truth, fit.predict_proba(new)) for fit in fits])

    assert loss() < most < loss(calibrate=False)


@pytest.mark.parametrize("n_classes", [2, 3])
def test_calibrated_coefficients_give_the_prediction(n_classes):
    X, y, _ = studies.correlated_noise(0, n_classes=n_classes)
    model = PLSPBClassifier(3, n_repeats=1).fit(X, y)
    scores = np.log(X).to_numpy() @ model.coef_.T + model.intercept_
    np.testing.assert_allclose(scores.squeeze(), model.decision_function(X))


def test_a_rare_class_chooses_the_size_by_auc():
    def curve(n_cases, metric):
        model = PLSPBClassifier(metric=metric, n_repeats=2)
        return model.fit(*studies.shifted(0, n_cases, 100 - n_cases, 20, 0.9)[:2]).cv_results_

    assert curve(10, "auto").equals(curve(10, "auc"))
    assert curve(30, "auto").equals(curve(30, "misclassification"))
    with pytest.raises(ValueError, match="metric must be one of 'auto', 'misclassification'"):
        curve(30, "rmsep")


@pytest.mark.parametrize("kind", [PLSPBClassifier, plspb.SelbalClassifier])
def test_positive_turns_the_balances_and_the_words_and_not_the_probabilities(kind):
    X, y, _ = studies.shifted(0, 40, 40, 12, 0.95)
    y = np.where(y, "CD", "no")
    options = {"n_balances": 2} if kind is PLSPBClassifier else {"engine": "native", "max_parts": 3}
    usual, turned = (kind(positive=p, **options).fit(X, y) for p in (None, "CD"))
    assert turned.classes_.tolist() == ["CD", "no"]
    assert turned.balances_.signs.equals(-usual.balances_.signs)
    np.testing.assert_allclose(turned.predict_proba(X), usual.predict_proba(X), atol=1e-5)
    assert "goes with the class 'CD'" in words(turned.summary())
    assert cross_val_score(turned.set_params(cv=None), X, y, scoring="roc_auc").mean() > 0.7
    assert CalibratedClassifierCV(turned, cv=3).fit(X, y).score(X, y) > 0.7
    with pytest.raises(ValueError, match=r"positive must be one of the classes \('CD', 'no'\)"):
        kind(positive="cd", **options).fit(X, y)


def test_an_unsorted_order_of_classes_warns():
    X, y, _ = studies.shifted(0, 20, 20, 12)
    with pytest.warns(PLSPBWarning, match='not in sorted order.*give positive="0"'):
        PLSPBClassifier(1, cv=None, classes=[1, 0]).fit(X, y)


def test_the_measures_are_scikit_learns():
    X, y, _ = studies.shifted(0, 25, 45, 15, 0.9)
    model, folds = PLSPBClassifier(2, cv=None, positive=0), StratifiedKFold(5)
    found = plspb.nested_cv(model, X, y, cv=folds).summary().set_index("measure")
    guess = cross_val_predict(model, X, y, cv=folds)
    auc = cross_val_score(model, X, y, cv=folds, scoring="roc_auc").mean()
    wanted = [auc, np.mean(guess != y), *recall_score(y, guess, average=None)]
    assert found.index.tolist() == ["auc", "misclassification", "sensitivity", "specificity"]
    np.testing.assert_allclose(found["model"], wanted)
    assert ((found["low"] < found["model"]) & (found["model"] < found["high"])).all()
    assert "45 samples in class 0, 25 in class 1" in words(model.fit(X, y).summary())


def test_intervals_hold_the_score_on_new_samples_and_narrow_with_more():
    new, truth, _ = studies.numeric(99, 4000, 20, 0.6)
    held, widths = [], []
    for seed, n_samples in enumerate([50] * 5 + [400]):
        X, y, _ = studies.numeric(seed, n_samples, 20, 0.6)
        model = PLSPBRegressor(1, cv=None).fit(X, y)
        low, high = plspb.nested_cv(model, X, y).r2_interval
        held.append(low < model.score(new, truth) < high)
        widths.append(high - low)
    assert sum(held) >= 5
    assert widths[-1] < min(widths[:-1]) / 2


def test_a_few_samples_that_separate_are_no_certainty():
    X, y, _ = studies.shifted(0, 3, 3, 10, 1 - 1e-15)
    assert PLSPBClassifier(1).fit(X, y).verdict_ != "better"


def test_leaving_one_out_still_judges_by_ranks():
    X, y, _ = studies.shifted(0, 20, 20, 12, 0.999)
    assert PLSPBClassifier(cv=LeaveOneOut()).fit(X, y).verdict_ == "better"
    assert PLSPBClassifier(1, cv=None).fit(X, y).verdict_ is None
