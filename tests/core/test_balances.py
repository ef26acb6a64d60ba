import pickle

import numpy as np
import pandas as pd
import pytest

from plspb import PCAPB, PLSPB, Balances, closure, clr, pivot_coordinates, pivot_inverse
from support import random_table


def test_log_ratios_follow_their_formulas():
    X, _ = random_table(5, 4)
    x = X.to_numpy()
    np.testing.assert_allclose(closure(X), x / x.sum(axis=1, keepdims=True))
    np.testing.assert_allclose(clr(X), np.log(x / x.prod(axis=1, keepdims=True) ** 0.25))
    z = pivot_coordinates(X)
    np.testing.assert_allclose(z["p1"], (2 / 3) ** 0.5 * np.log(X.p1 / (X.p2 * X.p3) ** 0.5))
    np.testing.assert_allclose(pivot_inverse(z), closure(X))
    np.testing.assert_allclose(np.linalg.norm(z, axis=1), np.linalg.norm(clr(X), axis=1))
    with pytest.raises(ValueError, match="zero has no logarithm: 0 at sample 0, part 'x1'"):
        clr([[1, 0, 2]])


def test_own_balance_has_the_coefficients_of_the_definition():
    balances = Balances.from_signs(pd.DataFrame([[1, 0, -1, -1]], ["mine"], list("abcd")))
    wanted = [(2 / 3) ** 0.5, -((1 / 6) ** 0.5), -((1 / 6) ** 0.5)]
    frame = balances.to_frame()
    assert frame.columns.tolist() == ["balance", "part", "side", "coefficient"]
    assert frame["balance"].tolist() == ["mine"] * 3
    assert frame["part"].tolist() == ["a", "c", "d"]
    assert frame["side"].tolist() == ["numerator", "denominator", "denominator"]
    np.testing.assert_allclose(frame["coefficient"], wanted)
    # Matched by name; the zero is in a part that the balance does not use.
    X = pd.DataFrame({"d": [2.0], "b": [0.0], "c": [8.0], "a": [1.0]})
    assert balances.transform(X).loc[0, "mine"] == pytest.approx((2 / 3) ** 0.5 * np.log(1 / 4))
    with pytest.raises(ValueError, match="lacks 1 column: 'c'"):
        balances.transform(X.drop(columns="c"))


@pytest.mark.parametrize(
    "signs", [{"a": 1, "b": -1}, pd.Series({"a": 1, "b": -1}), {"a": [1], "b": [-1]}]
)
def test_one_row_of_signs(signs):
    assert Balances.from_signs(signs) == Balances.from_parts("a", ["b"])


@pytest.mark.parametrize(
    ("signs", "message"),
    [
        ([1, 1, 0], "at least one part"),
        ([1, 2, -1], "has 2 for part 'x1'"),
        ([1, np.nan, -1], "nan"),
    ],
)
def test_bad_signs(signs, message):
    with pytest.raises(ValueError, match=message):
        Balances.from_signs(signs)


def test_balances_are_an_immutable_value():
    balances = PLSPB().fit(*random_table()).balances_
    assert Balances.from_signs(balances.signs) == balances == pickle.loads(pickle.dumps(balances))
    assert balances[:2] != balances[1:3]
    assert balances["PB3"].names == ["PB3"]
    signs = balances.signs
    signs.iloc[:] = 0
    assert balances.signs.any(axis=None)
    with pytest.raises(ValueError, match="read-only"):
        balances.strength[0] = 0
    with pytest.raises(AttributeError):
        balances.strength = None


@pytest.mark.parametrize("estimator", [PLSPB(), PCAPB()])
def test_scikit_bio_takes_the_partition(estimator):
    composition = pytest.importorskip("skbio.stats.composition")
    balances = estimator.fit(*random_table()).balances_
    partition = balances.to_partition()
    assert partition[0].all()
    wanted = balances.coefficients.iloc[
        np.argsort(-balances.signs.abs().sum(axis=1), kind="stable")
    ]
    np.testing.assert_allclose(composition.sbp_basis(partition), wanted, atol=1e-12)
    with pytest.raises(ValueError, match="n_balances=None"):
        balances[:2].to_partition()


def test_names_are_text_in_a_notebook():
    assert "&lt;b&gt;" in Balances.from_parts(["<b>"], ["c"])._repr_html_()


def test_an_empty_slice_gives_no_columns():
    X, y = random_table(6, 4)
    assert PLSPB().fit(X, y).balances_[:0].transform(X).shape == (6, 0)
