import numpy as np
import pytest
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import (
    KFold,
    RepeatedKFold,
    StratifiedKFold,
    cross_val_predict,
    cross_val_score,
)

from plspb import PLSPBClassifier, PLSPBRegressor, compare, datasets
from plspb._estimators.base import options_of
from plspb._selection.crossval import Curve
from plspb._selection.plan import make_folds
from plspb._tasks.class_metrics import AUC
from support import classes_of, count_table


@pytest.mark.parametrize("zeros", ["replace", "bayes", "pseudocount"])
def test_the_curve_is_that_of_refitting_on_each_training_fold(zeros):
    X, y = count_table(30, 15)
    X["once"] = np.eye(30)[0]
    options = {"zeros": zeros, "min_prevalence": 0.45 if zeros == "replace" else 0}
    results = PLSPBRegressor(n_repeats=3, max_balances=4, **options).fit(X, y).cv_results_
    splits = list(RepeatedKFold(n_splits=5, n_repeats=3, random_state=0).split(X))
    for size in (1, 4):
        model = PLSPBRegressor(size, cv=None, **options)
        repeats = [cross_val_predict(model, X, y, cv=splits[i : i + 5]) for i in (0, 5, 10)]
        errors = np.sqrt(((np.array(repeats) - y.to_numpy()) ** 2).mean(axis=1))
        np.testing.assert_allclose(results.loc[size], [size, errors.mean(), errors.std(ddof=1)])


def test_a_single_repeat_has_the_standard_error_over_folds():
    X, y = count_table(30)
    baseline = PLSPBRegressor(cv=KFold(5)).fit(X, y).cv_results_.loc[0]
    errors = np.array(
        [(y.iloc[test] - y.iloc[train].mean()) ** 2 for train, test in KFold(5).split(X)]
    )
    assert baseline["error"] == pytest.approx(np.sqrt(errors.mean()))
    assert baseline["spread"] == pytest.approx(np.sqrt(errors.mean(axis=1)).std(ddof=1) / 5**0.5)


def test_one_standard_error_rule():
    curve = Curve(np.arange(5), np.array([0.1, 5, 2.4, 2.2, 2]), np.array([0, 9, 0, 0, 0.3]))
    assert (curve.choose("1se"), curve.choose("min")) == (3, 4)


def test_groups_never_straddle_a_fold_and_repeats_differ():
    mice = datasets.load_mouse_diet()
    samples = options_of(PLSPBClassifier()).read(mice.X, mice.y, mice.metadata["mouse"]).samples
    folds = make_folds(samples, 5, 10, 0)
    for fold in folds:
        assert not set(samples.design.groups[fold.train]) & set(samples.design.groups[fold.test])
        assert set(samples.y[fold.test]) == {0, 1}
        assert len(fold.train) + len(fold.test) == 139
    assert sorted(np.concatenate([fold.test for fold in folds[:5]])) == list(range(139))
    assert len({tuple(fold.test) for fold in folds}) > 30
    with pytest.raises(ValueError, match="keeps groups whole"):
        PLSPBClassifier(cv=list(KFold(5).split(mice.X))).fit(mice.X, mice.y, mice.metadata["mouse"])


def test_auc_is_scikit_learns():
    X, y = count_table(50)
    y, folds = classes_of(y), StratifiedKFold(5)
    errors = compare(X, y, methods="pls-pb", cv=folds, metric="auc").errors
    wanted = cross_val_score(PLSPBClassifier(2, cv=None), X, y, cv=folds, scoring="roc_auc").mean()
    assert errors["auc"][[0, 2]].tolist() == pytest.approx([0.5, wanted])
    probabilities, codes = np.random.default_rng(0).dirichlet([1, 1, 1], 30), np.arange(30) % 3
    wanted = roc_auc_score(codes, probabilities, multi_class="ovr")
    assert 1 - AUC.error(probabilities[None], codes) == pytest.approx([wanted])
