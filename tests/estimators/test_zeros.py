import warnings

import numpy as np
import pandas as pd
import pytest

from plspb import (
    PLSPB,
    PLSPBClassifier,
    PLSPBRegressor,
    PLSPBWarning,
    ZeroReplacer,
    closure,
    read_table,
)
from simulated_studies import sequenced
from support import count_table, random_table, shared

COUNTS = pd.DataFrame({"a": [0, 2, 4], "b": [5, 0, 3], "c": [5, 8, 13]})


def test_replace_gives_counts_the_smallest_proportion_of_their_total():
    replacer = ZeroReplacer(detection_limits={"a": 0.1}).fit(COUNTS)
    new = pd.DataFrame({"a": [0, 9], "b": [0, 1], "c": [9, 0]})
    wanted = [[0.065, 0.65 * 3 / 20 * 9, 9], [9, 1, 0.65 * 5 / 10 * 10]]
    np.testing.assert_allclose(replacer.transform(new), wanted)


@pytest.mark.parametrize("seed", range(3))
def test_counts_and_their_proportions_give_one_fit(seed):
    X, y, _ = sequenced(seed, ratio=1, effect=1)
    one, two = (PLSPBClassifier(n_repeats=2, min_prevalence=0.1).fit(t, y) for t in (X, closure(X)))
    assert one.balances_ == two.balances_
    np.testing.assert_allclose(one.cv_results_, two.cv_results_)
    for table in X, closure(X):
        np.testing.assert_allclose(one.predict_proba(table), two.predict_proba(closure(X)))


@pytest.mark.parametrize(("zeros", "scale"), [("minimum", 1), ("replace", 0.5)])
def test_other_tables_get_the_limit_or_the_smallest_training_value(zeros, scale):
    limits = {"a": 0.1 * scale}
    replacer = ZeroReplacer(zeros=zeros, detection_limits=limits).fit(COUNTS * scale)
    new = pd.DataFrame({"a": [0, 9], "b": [0, 1], "c": [9, 0]})
    np.testing.assert_allclose(
        replacer.transform(new * scale) / scale, [[0.065, 1.95, 9], [9, 1, 3.25]]
    )


@pytest.mark.parametrize("layout", ["C", "F"])
def test_the_smallest_value_is_found_at_any_magnitude_and_beside_a_negative_zero(layout):
    X = np.array([[0, -0.0, 1e300, -0.0], [1e-300, 3, 0, 0], [2, 0, 1e299, -0.0]], order=layout)
    wanted = [[0.65e-300, 1.95, 1e300], [1e-300, 3, 0.65e299], [2, 1.95, 1e299]]
    np.testing.assert_allclose(ZeroReplacer().fit_transform(X), wanted)


@pytest.mark.parametrize("layout", ["C", "F"])
@pytest.mark.parametrize("zeros", ["replace", "pseudocount", "bayes"])
def test_a_table_of_many_tiles_is_replaced_as_a_whole(layout, zeros):
    random = np.random.default_rng(0)
    X = np.array(random.poisson(random.exponential(2, 8000), (150, 8000)), float, order=layout)
    y, options = random.normal(size=150), {"zeros": zeros, "min_prevalence": 0.1}
    replaced = ZeroReplacer(**options).fit_transform(X)
    assert replaced.shape[1] < 8000
    wanted = PLSPB(3).fit_transform(replaced, y)
    np.testing.assert_allclose(PLSPB(3, **options).fit_transform(X, y), wanted, atol=1e-9)


def test_limits_in_a_file_reach_the_rule(tmp_path):
    (tmp_path / "t.csv").write_text("sample,Cd,Pb\nu,<0.1,2\nv,0.5,3\nw,0.7,1\n")
    assert ZeroReplacer().fit_transform(read_table(tmp_path / "t.csv").X)[0, 0] == 0.65 * 0.1


def test_pseudocount_is_added_to_every_cell():
    replaced = ZeroReplacer(zeros="pseudocount", pseudocount=0.5).fit_transform(COUNTS)
    np.testing.assert_array_equal(replaced, COUNTS + 0.5)
    with pytest.warns(PLSPBWarning, match="does not hold counts"):
        ZeroReplacer(zeros="pseudocount").fit(closure(COUNTS))


def test_bayes_follows_its_formula():
    shares = np.array([6, 8, 26]) / 40
    strength = 1 / shares.prod() ** (1 / 3)
    zero = shares[0] * strength / (10 + strength)
    replaced = ZeroReplacer(zeros="bayes").fit_transform(COUNTS)
    np.testing.assert_allclose(replaced[0], [zero, (1 - zero) / 2, (1 - zero) / 2])
    np.testing.assert_allclose(replaced[2], [0.2, 0.15, 0.65])
    with pytest.raises(ValueError, match="needs whole counts"):
        ZeroReplacer(zeros="bayes").fit(closure(COUNTS))


def test_bayes_agrees_with_zcompositions():
    counts = pd.read_csv(shared("reference/tables/scd14.csv"), index_col=0).iloc[:, :-1]
    wanted = pd.read_csv(shared("reference/expected/scd14.gbm.csv"), index_col=0).to_numpy()
    ratios = (ZeroReplacer(zeros="bayes").fit_transform(counts) / wanted)[counts == 0]
    assert np.mean(abs(ratios - 1) < 0.02) >= 0.99


def test_error_names_the_zero():
    with pytest.raises(ValueError, match=r"sample 0, part 'a' \(and 1 more cell\)"):
        PLSPB(zeros="error").fit(COUNTS, [1, 2, 4])
    with pytest.raises(ValueError, match="sample 0, part 'a'"):
        PLSPB(zeros="error").fit(COUNTS + 1, [1, 2, 4]).transform(COUNTS)


def test_one_warning_a_fit_at_the_callers_line():
    X, y = count_table()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        PLSPBRegressor(n_repeats=2).fit(X.assign(empty=0), y).predict(X.assign(empty=0))
    assert [warning.filename for warning in caught] == [__file__]
    assert f"Replaced {(X == 0).sum().sum()} zeros" in str(caught[0].message)
    assert "Left out 1 part, zero in every sample: 'empty'" in str(caught[0].message)


def test_zeros_that_first_appear_in_new_samples_are_announced():
    X, y = random_table()
    with pytest.warns(PLSPBWarning, match="Replaced 40 zeros in the new samples"):
        PLSPBRegressor(1, cv=None).fit(X.assign(p3=X.p3), y).predict(X.assign(p3=0))


@pytest.mark.parametrize("zeros", ["minimum", "pseudocount", "bayes"])
def test_rare_and_empty_parts_take_no_part(zeros):
    X, y = count_table()
    wider = X.assign(empty=0, rare=np.eye(40)[0]).iloc[:, ::-1]
    model = PLSPBRegressor(3, zeros=zeros, min_prevalence=0.05, n_repeats=1)
    wanted = model.fit(X, y).predict(X)
    np.testing.assert_allclose(model.fit(wider, y).predict(wider), wanted)
    assert model.coef_[:2].tolist() == [0, 0]
    kept = ZeroReplacer(min_prevalence=0.025).fit(wider).get_feature_names_out()
    assert kept.tolist() == wider.columns.drop("empty").tolist()


@pytest.mark.parametrize("zeros", ["replace", "bayes"])
def test_a_fold_that_keeps_no_part_predicts_the_baseline(zeros):
    X, folds = np.eye(4)[[0, 1, 2, 3, 0, 0, 1, 1]], [(np.arange(4), np.arange(4, 8))]
    model = PLSPBRegressor(zeros=zeros, min_prevalence=0.3, cv=folds).fit(X, np.arange(8.0))
    assert model.cv_results_["error"].nunique() == 1


def test_counts_and_proportions_are_not_mixed():
    X, y = count_table()
    scales = {"counts": X, "proportions": closure(X), "percentages": 100 * closure(X)}
    for learned, training in scales.items():
        model = PLSPBRegressor(2, cv=None, zeros="minimum").fit(training, y)
        for given in scales.keys() - {learned}:
            with pytest.raises(ValueError, match=f"learned on {learned}, but these .* {given}"):
                model.predict(scales[given])
    model.fit(X, y)
    np.testing.assert_allclose(model.predict(closure(X + 1)), model.predict(X + 1))
    with pytest.warns(PLSPBWarning, match="may be out of scale"):
        model.predict(X * 1234.5)
