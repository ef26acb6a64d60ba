import itertools
import tracemalloc

import numpy as np
import pytest
from sklearn.linear_model import LinearRegression
from sklearn.metrics import roc_auc_score

from plspb import SelbalClassifier, SelbalRegressor
from plspb._support import arrays
from support import classes_of, expected_selbal, random_table, reference_table


@pytest.mark.parametrize("name", ["tiny", "sim_one", "sim_same", "crohn", "hiv", "scd14"])
def test_the_original_selection_is_reproduced(name):
    (X, y), wanted = reference_table(name), expected_selbal(f"{name}.selbal")
    kind = SelbalRegressor if y.dtype.kind in "if" else SelbalClassifier
    model = kind(engine="native").fit(X, y)
    assert model.order_ == wanted["order"]
    assert set(model.balances_.numerator()) == set(wanted["numerator"])
    assert set(model.balances_.denominator()) == set(wanted["denominator"])
    # In the original, rounding breaks some ties between equal ratios of counts.
    tolerance = 1e-9 if kind is SelbalRegressor else 1e-3
    np.testing.assert_allclose(model.accuracy_, wanted["accuracy"], rtol=tolerance)


def test_accuracy_is_that_of_the_fit_with_covariates():
    X, y = random_table(30, 6)
    age = np.sin(np.arange(30)) + y / 2

    def error(values):
        features = np.column_stack((age, values))
        return np.mean((y - LinearRegression().fit(features, y).predict(features)) ** 2)

    model = SelbalRegressor(engine="native", covariates="age").fit(X.assign(age=age), y)
    pairs = [error(np.log(X[a] / X[b])) for a, b in itertools.combinations(X, 2)]
    assert model.accuracy_[0] == pytest.approx(min(pairs))
    assert model.accuracy_[-1] == pytest.approx(error(model.balances_.transform(X)))


def test_auc_counts_ties_as_half():
    X, y = random_table(60, 5)
    X, y = np.ceil(X), classes_of(y)
    model = SelbalClassifier(engine="native", max_parts=2).fit(X, y)
    above, below = model.order_
    assert model.accuracy_ == pytest.approx([roc_auc_score(y, X[above] / X[below])])


@pytest.mark.parametrize("kind", [SelbalRegressor, SelbalClassifier])
def test_ties_go_to_the_first_pair_in_blocks_of_any_size(kind, monkeypatch):
    X, y = random_table(30, 4, noise=0.1)
    X = X.to_numpy()[:, [2, 1, 3, 0, 1, 0, 2]]
    y = y if kind is SelbalRegressor else y > 0
    for cells in (1, 2, 1000):
        monkeypatch.setattr(arrays, "CACHE_CELLS", cells)
        assert kind(engine="native", max_parts=2).fit(X, y).order_ == ["x3", "x1"]


def test_memory_is_bounded_as_parts_grow():
    X, y = random_table(10, 6000)
    tracemalloc.start()
    SelbalRegressor(engine="native", max_parts=3).fit(X, y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 6000**2 / 4


def test_what_is_left_to_the_original_is_said():
    X, y = random_table()
    with pytest.raises(ValueError, match=r'covariates with two classes.*engine="r"'):
        SelbalClassifier(engine="native", covariates="p0").fit(X, y > 0)
    with pytest.raises(ValueError, match="accuracy='Dev'"):
        SelbalClassifier(engine="native", accuracy="Dev").fit(X, y > 0)
    with pytest.raises(ValueError, match="selbal takes two classes"):
        SelbalClassifier(engine="native").fit(X, classes_of(y, 3))
