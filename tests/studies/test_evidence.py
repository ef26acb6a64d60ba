import numpy as np
import pandas as pd
import pytest
from scipy import stats

import plspb
from plspb import PLSPBClassifier, PLSPBRegressor, datasets, permutation_test, stability
from plspb._studies.stability import _subsample
from support import random_table, samples_of

NUMBER, TWO_CLASSES = PLSPBRegressor, PLSPBClassifier


def test_markers_are_stable_and_noise_is_not():
    table = datasets.make_markers("one-block")
    result = stability(plspb.PLSPB(1), table.X, table.y)
    first = result.frequency["numerator"] + result.frequency["denominator"]
    assert first[table.markers].mean() > 0.95
    assert first.drop(table.markers).max() <= 0.1
    assert result.agreement > 0.9
    noise = np.random.default_rng(0).normal(size=250)
    assert stability(plspb.PLSPB(1), table.X.iloc[:, 20:], noise, n_resamples=20).agreement < 0.6


@pytest.mark.parametrize(
    "estimator",
    [plspb.PCAPB(2), PLSPBClassifier(n_repeats=1), plspb.SelbalClassifier(engine="native")],
    ids=repr,
)
def test_stability_of_any_estimator(estimator):
    mice = datasets.load_mouse_diet()
    result = stability(estimator, mice.X, mice.y, groups=mice.metadata["mouse"], n_resamples=4)
    frequency = result.frequency
    assert frequency.index.tolist() == mice.X.columns.tolist()
    assert (frequency["any"] >= frequency["numerator"] + frequency["denominator"]).all()
    assert 0 < result.agreement <= 1


def test_subsamples_keep_groups_whole_and_classes_in_proportion():
    groups = np.arange(48) // 3
    samples = samples_of(TWO_CLASSES(), np.ones((48, 2)), 1.0 * (groups < 4), groups)
    rows = _subsample(samples, 0.75, seed=0)
    assert set(np.bincount(groups[rows])) == {0, 3}
    assert np.bincount(samples.strata[rows]).tolist() == [27, 9]


def test_the_soils_have_the_smallest_p():
    soils = datasets.load_soils()
    result = permutation_test(PLSPBRegressor(n_repeats=1), soils.X, soils.y, n_permutations=39)
    assert result.p_value == 1 / 40
    assert "the smallest possible" in repr(result)


def null_study(design, seed):
    """No tie between parts and response but through the subject or the covariate."""
    random = np.random.default_rng(seed)
    groups, age = np.arange(24) // 3, random.normal(size=24)
    logs, y = random.normal(size=(24, 3)), random.normal(size=24)
    if design == "plain":
        return np.exp(logs), y, None, None
    if design == "covariate":
        logs[:, 0] += 2 * age
        return np.column_stack((np.exp(logs), age)), y + 2 * age, None, [3]
    logs += 3 * random.normal(size=(8, 3))[groups]
    return np.exp(logs), 3 * y[groups] + (design == "within") * age, groups, None


@pytest.mark.parametrize("design", ["plain", "between", "within", "covariate"])
def test_p_values_are_uniform_without_signal(design):
    p_values = []
    for seed in range(250):
        X, y, groups, covariates = null_study(design, seed)
        model = PLSPBRegressor(cv=2, n_repeats=1, covariates=covariates)
        test = permutation_test(model, X, y, groups=groups, n_permutations=4, random_state=seed)
        p_values.append(test.p_value)
    counts = [p_values.count(k / 5) for k in range(1, 6)]
    assert stats.chisquare(counts).pvalue > 0.01


def shuffled(y, groups=None, covariate=None, task=NUMBER):
    X = np.column_stack((np.ones((len(y), 2)), np.ones(len(y)) if covariate is None else covariate))
    model = task(covariates=None if covariate is None else [2])
    return samples_of(model, X, 1.0 * y, groups).shuffle().draw(1)


def test_one_mixed_pair_does_not_stop_the_other_samples_from_being_permuted():
    groups, site = np.r_[0, np.arange(39)], np.arange(40) // 20 * 1.0
    classes = np.r_[np.resize([1, 0, 0, 0], 20), np.resize([1, 1, 1, 0], 20)]
    permuted = shuffled(classes, groups, site, TWO_CLASSES)
    assert (permuted[:2].sum(), permuted[:20].sum(), permuted[20:].sum()) == (1, 5, 15)
    assert (permuted != classes).sum() > 6


def test_what_a_permutation_keeps():
    groups = np.repeat(np.arange(6), [2, 3, 4, 5, 6, 4])
    between = shuffled(groups**2, groups)
    assert sorted(between[[0, 2, 5, 9, 14, 20]]) == [0, 1, 4, 9, 16, 25]
    assert len({*zip(groups, between, strict=True)}) == 6
    assert (between != groups**2).any()
    # Where the response varies within groups, their means move too, and each keeps its spread.
    before = pd.Series(np.arange(24.0)).groupby(groups)
    after = pd.Series(shuffled(np.arange(24), groups)).groupby(groups)
    np.testing.assert_allclose(sorted(after.mean()), before.mean())
    np.testing.assert_allclose(after.std(), before.std())
    assert not after.mean().is_monotonic_increasing
    sex = np.arange(24) // 12 * 1.0
    classes = np.array([1] * 9 + [0] * 13 + [1] * 2)
    permuted = shuffled(classes, covariate=sex, task=TWO_CLASSES)
    assert (permuted[:12].sum(), permuted[12:].sum()) == (9, 2)
    assert (permuted != classes).any()
    age = np.linspace(0, 1, 100)
    classes = np.random.default_rng(0).random(100) < age
    permuted = shuffled(classes, covariate=age, task=TWO_CLASSES)
    assert age[permuted == 1].mean() == pytest.approx(age[classes].mean(), abs=0.02)


def test_only_our_models_are_tested():
    with pytest.raises(ValueError, match="must be a model of this package"):
        permutation_test(plspb.PLSPB(), *random_table())
