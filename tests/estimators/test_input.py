import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from plspb import PCAPB, PLSPB, PLSPBClassifier, PLSPBRegressor, PLSPBWarning, ZeroReplacer, save
from support import classes_of, count_table, random_table


@pytest.mark.parametrize(
    "estimator", [PLSPB(), PCAPB(), PLSPBRegressor(), ZeroReplacer()], ids=repr
)
@pytest.mark.parametrize(
    ("cell", "problem"),
    [
        (-1, "Negative"),
        (np.nan, "Missing"),
        (None, "Missing"),
        (np.inf, "Infinite"),
        ("1,5", "Not a"),
    ],
)
def test_a_bad_cell_is_named(estimator, cell, problem):
    X, y = random_table()
    X = X.astype({"p4": object})
    X.loc["s7", "p4"] = cell
    with pytest.raises(ValueError, match=rf"{problem}.* at sample 's7', part 'p4'\. \w"):
        estimator.fit(X, y)


X, y = random_table()
REFUSED = {
    "Every part is zero in 1 sample: 's3'": (X.mul(X.index != "s3", axis=0), y),
    r"response is constant \(2 in": (X, y * 0 + 2),
    "40 samples, but the response has 39 values. Only in the table: 's0'": (X, y[1:]),
    "response is missing .* 1 sample: 's2'": (X, y.mask(y.index == "s2")),
    "response is infinite for sample 's2'": (X, y.mask(y.index == "s2", np.inf)),
    "not a number for sample 's2': '7,1'": (X, y.astype(object).mask(y.index == "s2", "7,1")),
    "Only in the table: 's1'. Only in the response: 'S1'": (X, y.rename({"s1": "S1"})),
    # The same faults in a bare array.
    r"response is constant \(-2 in": (X, np.full(40, -2.0)),
    "40 samples, but the response has 41 values": (X, np.append(y, 1.0)),
    "response is missing .* 1 sample: 's5'": (X, np.where(y.index == "s5", np.nan, y)),
    "response is infinite for sample 's5': inf": (X, np.where(y.index == "s5", np.inf, y)),
    "response is infinite for sample 's5': -inf": (X, np.where(y.index == "s5", -np.inf, y)),
    "Too few samples": (X[:2], y[:2]),
    "Too few parts": (X[["p0"]], y),
    "more than once: 'p0'": (X.rename(columns={"p1": "p0"}), y),
    "'p3' is also among the parts": (X, X["p3"]),
    "Only 1 part of 12": (X * (X.columns == "p0"), y),
    "not its name": (X, "p3"),
    "Not a number: Timestamp.* part 'day'": (X.assign(day=pd.Timestamp("2020-01-01")), y),
}


@pytest.mark.parametrize("estimator", [PLSPB(), PLSPBRegressor()], ids=repr)
@pytest.mark.parametrize("message", REFUSED)
def test_bad_input_is_explained(estimator, message):
    with pytest.raises(ValueError, match=message):
        estimator.fit(*REFUSED[message])


@pytest.mark.parametrize(
    ("labels", "groups", "message"),
    [
        (["a"] * 40, None, "only one class, 'a'"),
        (["a", "b"] * 19 + ["a", "c"], None, "Class 'c' occurs in one sample only, 's39'"),
        (["a", "b"] * 19 + ["a", np.nan], None, "missing .* 's39'"),
        (["a"] * 30 + ["b"] * 10, np.arange(40) // 10, "Class 'b' occurs in one group only"),
        (y, None, "continuous"),
    ],
)
def test_bad_classes_are_explained(labels, groups, message):
    with pytest.raises(ValueError, match=message):
        PLSPBClassifier().fit(X, labels, groups)


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("n_balances", 0),
        ("n_balances", 12),
        ("n_balances", "best"),
        ("n_balances", 2.5),
        ("max_balances", 0),
        ("cv", 1),
        ("cv", None),
        ("n_repeats", 0),
        ("criterion", "var"),
        ("leftover", None),
        ("deflate", "no"),
        ("zeros", "drop"),
        ("pseudocount", 0),
        ("min_prevalence", 10),
        ("detection_limits", {"q": 1}),
        ("covariates", X[["p0"]]),
    ],
)
def test_a_bad_option_is_named(option, value):
    with pytest.raises(ValueError, match=option):
        PLSPBRegressor(**{option: value}).fit(X, y)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (y.mask(y.index.isin(["s1", "s5"])) ** 2, "'age' is missing .* 2 samples: 's1', 's5'"),
        (2 * y, "determine the response"),
        (list(X.index), "too many for 40 samples"),
        (["3O", *map(str, range(39))], "'age' is not a number for sample 's0'"),
    ],
)
def test_a_bad_covariate_is_named(values, message):
    with pytest.raises(ValueError, match=message):
        PLSPBRegressor(covariates=["age"]).fit(X.assign(age=values), y)


def as_polars(table):
    return pytest.importorskip("polars").DataFrame(table.to_dict("list"))


CONTAINERS = {
    "nullable": lambda table: table.astype("Int64"),
    "mixed": lambda table: table.astype({"p0": "Float32", "p1": "uint16", "p2": object, "p3": str}),
    "pandas sparse": lambda table: table.astype(pd.SparseDtype(float, 0)),
    "rows first": lambda table: np.ascontiguousarray(table, dtype=np.float32),
    "columns first": lambda table: np.asfortranarray(table, dtype=int),
    "lists": lambda table: table.to_numpy().tolist(),
    "csr": lambda table: sparse.csr_matrix(table.to_numpy()),
    "coo": lambda table: sparse.coo_array(table.to_numpy()),
    "polars": as_polars,
}


@pytest.mark.parametrize("container", CONTAINERS)
def test_every_container_gives_the_same_model(container):
    counts, y = count_table()
    table = CONTAINERS[container](counts)
    wanted = PLSPBRegressor(3, cv=None).fit(counts, y).predict(counts)
    np.testing.assert_allclose(PLSPBRegressor(3, cv=None).fit(table, y).predict(table), wanted)


@pytest.mark.parametrize(
    ("levels", "options"),
    [
        ([1.0, 0.0], {}),
        ([2.0, 5.0, 3.0], {}),
        ([2.0, 5.0, 3.0], {"task": "classification"}),
        ([2.0, 5.0], {"classes": [5.0, 2.0]}),
    ],
)
def test_a_bare_array_is_read_as_a_series_is(levels, options, tmp_path):
    response = np.resize(levels, len(X))
    save(PLSPB(**options).fit(X, response), tmp_path / "array.json")
    save(PLSPB(**options).fit(X, pd.Series(response, X.index)), tmp_path / "series.json")
    assert (tmp_path / "array.json").read_text() == (tmp_path / "series.json").read_text()


def test_polars_response_and_covariate():
    polars = pytest.importorskip("polars")
    table, labels = X.assign(site=["u", "v"] * 20), classes_of(y)
    model = PLSPBClassifier(2, covariates="site", cv=None)
    wanted = model.fit(table, labels).predict_proba(table)
    model.fit(as_polars(table), polars.Series("diet", labels.tolist()))
    np.testing.assert_allclose(model.predict_proba(as_polars(table)), wanted)
    assert "of diet" in model.summary()


def test_a_missing_nullable_cell_is_named():
    table = X.astype("Float64")
    table.loc["s1", "p2"] = pd.NA
    with pytest.raises(ValueError, match=r"Missing.*'s1', part 'p2'"):
        PLSPB().fit(table, y)


def test_a_huge_sparse_table_is_refused():
    with pytest.raises(ValueError, match="100,000 samples × 1,000,000 parts"):
        PCAPB().fit(sparse.coo_array((100_000, 1_000_000)))


def test_response_and_groups_are_aligned_by_label():
    groups = pd.Series(np.arange(40) // 4, index=X.index)
    wanted = PLSPBRegressor(n_repeats=1).fit(X, y, groups).cv_results_
    turned = PLSPBRegressor(n_repeats=1).fit(X, y[::-1], groups.sample(frac=1, random_state=0))
    assert turned.cv_results_.equals(wanted)
    unlabelled = PLSPBRegressor(n_repeats=1).fit(X, y.reset_index(drop=True), groups)
    assert unlabelled.cv_results_.equals(wanted)


def test_prediction_matches_parts_by_name():
    model = PLSPBRegressor(11, cv=None).fit(X, y)
    np.testing.assert_allclose(model.predict(X.iloc[:, ::-1].assign(note="x")), model.predict(X))
    with pytest.raises(ValueError, match="lacks 2 columns: 'p1', 'p9'"):
        model.predict(X.drop(columns=["p1", "p9"]))
    with pytest.warns(PLSPBWarning, match="no column names"):
        model.predict(X.to_numpy())


@pytest.mark.parametrize("zeros", ["replace", "pseudocount", "bayes"])
def test_the_callers_data_is_never_written_to(zeros):
    table, response = (a.to_numpy().copy() for a in count_table())
    table.flags.writeable = response.flags.writeable = False
    for estimator in (
        PLSPB(criterion="cor"),
        PCAPB(),
        PLSPBRegressor(deflate=True),
        ZeroReplacer(),
    ):
        assert np.isfinite(estimator.set_params(zeros=zeros).fit_transform(table, response)).all()


def test_score_aligns_the_response_as_fit_does():
    for model, response in (PLSPBRegressor(1), y), (PLSPBClassifier(1), classes_of(y)):
        model.set_params(cv=None).fit(X, response)
        assert model.score(X, response.sort_values()) == model.score(X, response.to_numpy())


def test_the_grouping_is_not_left_among_the_parts():
    table = X.assign(cage=np.arange(40) // 4)
    with pytest.raises(ValueError, match="grouping 'cage' is also among the parts"):
        PLSPBRegressor().fit(table, y, groups=table["cage"])
