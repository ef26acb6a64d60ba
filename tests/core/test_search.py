"""Seeded properties of the partition."""

import inspect
import sys
import tracemalloc

import numpy as np
import pytest
from sklearn.base import clone
from sklearn.cross_decomposition import PLSRegression
from sklearn.decomposition import PCA
from sklearn.linear_model import LinearRegression

from plain_algorithm import pls_principal_balances
from plspb import PCAPB, PLSPB, clr, pls_loadings
from plspb._core.axes import principal_axes
from plspb._core.logs import Logs
from plspb._core.objectives import Covariance
from plspb._core.subsets import Subsets
from support import classes_of, random_table

BASES = [
    *(PLSPB(criterion=c, leftover=rule) for c in ("cov", "cor") for rule in ("recurse", "attach")),
    PCAPB(),
    PCAPB(leftover="recurse"),
]
DEFLATED = [PLSPB(4, deflate=True), PLSPB(4, deflate=True, criterion="cor")]
SHAPES = [(30, 2), (30, 3), (25, 11), (8, 40), (60, 150)]
each_basis = pytest.mark.parametrize("estimator", BASES, ids=repr)


def fit(estimator, X, y, **options):
    return clone(estimator).set_params(**options).fit(X, y).balances_


def assert_basis(balances, n_parts):
    b = balances.coefficients.to_numpy()
    np.testing.assert_allclose(b @ b.T, np.eye(n_parts - 1), atol=1e-12)
    np.testing.assert_allclose(b.sum(axis=1), 0, atol=1e-12)
    assert (np.diff(balances.strength) <= 0).all()


def degenerate_table(kind, seed=0):
    X, y = random_table(20, 8, seed)
    X, random = X.to_numpy(), np.random.default_rng(seed)
    if kind == "duplicated":
        X = X[:, random.integers(8, size=30)]
    elif kind == "proportional":
        X = X[:, random.integers(8, size=30)] * random.uniform(0.1, 10, 30)
    elif kind == "all proportional":
        X = X[:, :1] * random.uniform(0.1, 10, 30)
    else:  # each part seen once, as rare taxa are
        X = 1.0 + np.eye(20)[:, random.integers(20, size=60)]
        y = (y > 0).astype(float)
    return X, y.to_numpy()


DEGENERATE = ["duplicated", "proportional", "all proportional", "singletons"]


@pytest.mark.parametrize("seed", range(40))
def test_the_search_is_algorithm_1(seed):
    shape = np.random.default_rng(seed).integers((5, 2), (60, 80))
    X, y = random_table(*shape, seed=seed)
    coefficients, strength = pls_principal_balances(X.to_numpy(), y.to_numpy())
    balances = PLSPB().fit(X, y).balances_
    np.testing.assert_allclose(balances.coefficients, coefficients, atol=1e-12)
    np.testing.assert_allclose(balances.strength, strength, rtol=1e-8)


@each_basis
@pytest.mark.parametrize("shape", SHAPES)
def test_balances_are_an_orthonormal_basis_with_the_stated_strength(estimator, shape):
    X, y = random_table(*shape, seed=shape[1])
    balances = fit(estimator, X, y)
    assert_basis(balances, shape[1])
    values = np.log(X) @ balances.coefficients.T
    np.testing.assert_allclose(balances.transform(X), values, atol=1e-12)
    if isinstance(estimator, PCAPB):
        assert (values.mean() >= 0).all()
        strength = values.var()
    else:
        strength = values.apply(y.cov if estimator.criterion == "cov" else y.corr)
    np.testing.assert_allclose(balances.strength, strength, rtol=1e-8)


@pytest.mark.parametrize("estimator", BASES + DEFLATED, ids=repr)
@pytest.mark.parametrize("seed", range(4))
def test_scale_and_order_do_not_matter(estimator, seed):
    X, y = random_table(15 + 10 * seed, 45 - 10 * seed, seed)
    y = classes_of(y, 3) if seed == 1 else y
    random = np.random.default_rng(seed)
    other = X.mul(10 ** random.uniform(-8, 8, len(X)), axis=0)
    other = other.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed)
    one, two = fit(estimator, X, y), fit(estimator, other, y[other.index])
    assert one.signs.equals(two.signs[X.columns])
    np.testing.assert_allclose(one.strength, two.strength, rtol=1e-7)


@each_basis
@pytest.mark.parametrize("kind", DEGENERATE)
def test_rounding_does_not_decide_ties(estimator, kind):
    for seed in range(3):
        X, y = degenerate_table(kind, seed)
        balances = fit(estimator, X, y)
        assert_basis(balances, X.shape[1])
        random = np.random.default_rng(seed)
        rows = random.permutation(len(X))
        scaled = X[rows] * random.uniform(0.01, 100, (len(X), 1))
        assert fit(estimator, scaled, y[rows]) == balances


@each_basis
@pytest.mark.parametrize("kind", ["plain", "classes", *DEGENERATE])
def test_first_k_are_the_head_of_the_full_basis(estimator, kind):
    for seed in range(3):
        X, y = degenerate_table(kind, seed) if kind in DEGENERATE else random_table(20, 70, seed)
        y = classes_of(y, 4) if kind == "classes" else y
        full = fit(estimator, X, y)
        for k in (1, 3, 12):
            head = fit(estimator, X, y, n_balances=k)
            assert head == full[:k]
            np.testing.assert_allclose(head.strength, full.strength[:k], rtol=1e-12)


@each_basis
def test_identical_parts_give_a_shallow_tree(estimator):
    X, y = random_table(10, 2)
    balances = fit(estimator, X.to_numpy()[:, np.arange(512) % 2], y.to_numpy())
    assert len(balances.to_frame()) == 512 * 9


def test_a_deep_partition_needs_no_deep_stack():
    # Each part varies far more than the next, so that they leave the group one at a time.
    random = np.random.default_rng(0)
    logs = np.linalg.qr(random.normal(size=(130, 120)))[0] * 300 * 0.85 ** np.arange(120)
    estimator, limit = PCAPB(), sys.getrecursionlimit()
    estimator.fit(np.exp(logs[:, :4]))  # imports are done
    sys.setrecursionlimit(len(inspect.stack()) + 35)
    try:
        balances = estimator.fit(np.exp(logs)).balances_
    finally:
        sys.setrecursionlimit(limit)
    assert (balances.signs != 0).sum().max() > 50


def test_a_full_basis_is_stored_in_linear_memory():
    X, y = random_table(6, 5000)
    tracemalloc.start()
    balances = PLSPB().fit(X, y).balances_
    values = balances.transform(X)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert values.shape == (6, 4999)
    assert peak < 5000**2  # a dense matrix of bytes


@pytest.mark.parametrize("n_classes", [0, 3])
def test_root_direction_and_loadings_are_scikit_learns(n_classes):
    X, y = random_table(30, 12)
    y = classes_of(y, n_classes) if n_classes else y
    targets = y.str.get_dummies().to_numpy(float) if n_classes else y.to_numpy()[:, None]
    wanted = (
        PLSRegression(3, scale=False, tol=1e-24, max_iter=9999).fit(clr(X), targets).x_loadings_
    )
    wanted = (wanted / np.linalg.norm(wanted, axis=0)).T
    root = Subsets(np.arange(12), np.array([0]), np.array([12]))
    p = Covariance(Logs(np.log(X.to_numpy())), targets.T).direction(root)
    assert abs(p @ wanted[0]) / np.linalg.norm(p) == pytest.approx(1, abs=1e-10)
    loadings = pls_loadings(PLSPB(), X, y, n_components=3)
    np.testing.assert_allclose((loadings * wanted).sum(axis=1).abs(), 1, atol=1e-9)


@pytest.mark.parametrize("layout", ["C", "F"])
@pytest.mark.parametrize(("n_groups", "size"), [(2, 1000), (2, 30), (20, 4), (400, 5)])
def test_loadings_are_the_formula_for_few_groups_and_many(layout, n_groups, size):
    random = np.random.default_rng(0)
    logs = np.array(random.normal(5, 1, (30, 2000)), order=layout)
    covariate = random.normal(size=(30, 1))
    start = np.arange(n_groups) * size
    groups = Subsets(random.permutation(2000), start, start + size)
    w = random.normal(size=n_groups * size)
    L = logs - LinearRegression().fit(covariate, logs).predict(covariate)
    pairs = zip(groups.parts.reshape(-1, size), w.reshape(-1, size), strict=True)
    wanted = np.concatenate([L[:, S].T @ (L[:, S] @ weight) for S, weight in pairs])
    np.testing.assert_allclose(Logs(logs, covariate).loadings(groups, w), wanted, atol=1e-8)


@pytest.mark.parametrize("shape", [(20, 8), (8, 20), (150, 120), (120, 400)])
def test_principal_axis_is_scikit_learns(shape):
    X = np.exp(np.random.default_rng(1).normal(size=shape))
    root = Subsets(np.arange(shape[1]), np.array([0]), np.array([shape[1]]))
    p, variance = principal_axes(Logs(np.log(X)), root)
    pca = PCA(1, svd_solver="full").fit(clr(X))
    wanted = pca.components_[0] * np.sign(pca.components_[0] @ p)
    np.testing.assert_allclose(p / np.linalg.norm(p), wanted, atol=1e-11)
    np.testing.assert_allclose(variance, pca.explained_variance_)


def test_two_indicator_columns_give_the_balances_of_zero_and_one():
    from plspb._core.partition import principal_balances

    X, y = random_table(30, 25)
    codes = (y > 0).to_numpy(float)
    objective = Covariance(Logs(np.log(X.to_numpy())), np.array([1 - codes, codes]))
    contrasts, strength = principal_balances(objective, "recurse")
    wanted = PLSPB().fit(X, codes).balances_
    np.testing.assert_allclose(contrasts.coefficients(25), wanted.coefficients)
    np.testing.assert_allclose(strength, np.sqrt(2) * wanted.strength)


def test_several_classes_use_the_norm_of_the_covariances():
    X, y = random_table(45, 15)
    indicators = classes_of(y, 3).str.get_dummies()
    balances = PLSPB().fit(X, classes_of(y, 3)).balances_
    covariances = balances.transform(X).apply(lambda values: indicators.apply(values.cov))
    np.testing.assert_allclose(balances.strength, np.linalg.norm(covariances, axis=0))
    assert (covariances.loc["c"] >= 0).all()


def test_deflation_stops_when_nothing_is_left():
    X, _ = random_table(30, 6)
    y = np.log(X["p0"] / X["p1"])
    with pytest.warns(UserWarning, match="Kept 1 balance, not 4"):
        balances = PLSPB(4, deflate=True, criterion="cor").fit(X, y).balances_
    assert (balances.numerator(), balances.denominator()) == (["p0"], ["p1"])
    X, y = random_table(5, 30)
    assert len(PLSPB(deflate=True).fit(X, y).balances_) == 4
