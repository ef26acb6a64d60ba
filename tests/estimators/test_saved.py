import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.model_selection import KFold

import plspb
from support import classes_of, count_table

X, y = count_table()
WITH_FACTS = X.assign(site=["ü", "v"] * 20, age=np.arange(40) % 7, empty=0)
FACTS = {"covariates": ["site", "age"], "n_repeats": 2}
CASES = {
    "regressor": (plspb.PLSPBRegressor(**FACTS, detection_limits={"p1": 0.5}), WITH_FACTS, y),
    "classes": (plspb.PLSPBClassifier(**FACTS, zeros="bayes"), WITH_FACTS, classes_of(y, 3)),
    "booleans": (plspb.PLSPBClassifier(2, cv=None, deflate=True), X.to_numpy(), y > 0),
    "selbal": (plspb.SelbalClassifier(engine="native", cv=3), X, (y > 0) * 5),
    "transformer": (plspb.PLSPB(zeros="pseudocount"), pd.DataFrame(X.to_numpy()), y.to_numpy()),
    "pca": (plspb.PCAPB(3), X, None),
    "replacer": (plspb.ZeroReplacer(), X, None),
}
VERSION_1 = Path(__file__).parent / "format-1"
VERSION_2 = Path(__file__).parent / "format-2"
EXPECTED = json.loads((VERSION_2 / "expected.json").read_text("utf-8"))
VERSION_3 = Path(__file__).parent / "format-3"
EXPECTED_3 = json.loads((VERSION_3 / "expected.json").read_text("utf-8"))


@pytest.mark.parametrize("case", CASES)
def test_a_saved_model_opens_whole(case, tmp_path):
    model, table, response = CASES[case]
    plspb.save(model.fit(table, response), tmp_path / "model.json")
    loaded = plspb.load(tmp_path / "model.json")
    assert type(loaded) is type(model)
    assert vars(loaded).keys() == vars(model).keys()
    for name in (name for name in vars(model) if not name.startswith("_")):
        if name == "balances_":
            assert loaded.balances_ == model.balances_
        else:
            np.testing.assert_array_equal(getattr(loaded, name), getattr(model, name))
    for method in ("transform", "predict", "predict_proba"):
        if hasattr(model, method):
            np.testing.assert_array_equal(
                getattr(loaded, method)(table), getattr(model, method)(table)
            )
    if hasattr(model, "summary"):
        assert loaded.summary() == model.summary()


@pytest.mark.parametrize("name", ["regressor", "classes", "selbal"])
def test_version_1_opens_for_good(name):
    """These files are never to be written again: they stand for models that users keep."""
    model = plspb.load(VERSION_1 / f"{name}.json")
    table = pd.read_csv(VERSION_1 / "samples.csv", index_col=0)
    wanted = json.loads((VERSION_1 / "predictions.json").read_text())[name]
    np.testing.assert_allclose(
        getattr(model, "predict_proba", model.predict)(table), wanted, atol=1e-12
    )
    assert "baseline" in model.summary()


@pytest.mark.parametrize("name", EXPECTED)
def test_version_2_opens_for_good(name, tmp_path):
    """Nor are these. What is expected came from each model before it was saved."""
    model, wanted = plspb.load(VERSION_2 / f"{name}.json"), EXPECTED[name]
    table = pd.read_csv(VERSION_2 / "samples.csv", index_col=0)
    if name == "missing":
        table["p1"] = table["p1"].mask(table.index == "s41")
    predictions = getattr(model, "predict_proba", model.predict)(table, groups=table["subject"])
    np.testing.assert_allclose(predictions, wanted["predictions"], atol=1e-12)
    if name == "survival":
        np.testing.assert_allclose(model.predict_survival(table, [0.5, 1]), wanted["survival"])
    assert (model.verdict_, model.outliers_) == (wanted["verdict"], wanted["outliers"])
    assert [check.kind for check in model.checks_] == wanted["checks"]
    assert model.stand_ins_ == wanted["stand_ins"]
    plspb.save(model, tmp_path / "again.json")
    assert plspb.load(tmp_path / "again.json").summary() == model.summary()


@pytest.mark.parametrize(
    ("name", "field", "change"),
    [
        ("survival", "hazard", None),
        ("survival", "hazard", {"cumulative": [1]}),
        ("survival", "survival", None),
        ("robust", "outlier_scores", None),
        ("robust", "outlier_scores", {"sample": ["s0"]}),
        ("missing", "replacement", {"typical": [0]}),
        ("calibrated", "positive", "other"),
    ],
)
def test_damage_to_a_field_of_version_2_is_explained(name, field, change, tmp_path):
    content = json.loads((VERSION_2 / f"{name}.json").read_text("utf-8"))
    content[field] = content[field] | change if isinstance(change, dict) else change
    (tmp_path / "model.json").write_text(json.dumps(content))
    with pytest.raises(ValueError, match=r"model\.json is damaged"):
        plspb.load(tmp_path / "model.json")


@pytest.mark.parametrize("name", EXPECTED_3)
def test_version_3_opens_for_good(name, tmp_path):
    """Nor are these."""
    model, wanted = plspb.load(VERSION_3 / f"{name}.json"), EXPECTED_3[name]
    table = pd.read_csv(VERSION_3 / "samples.csv", index_col=0)
    predictions = getattr(model, "predict_proba", model.predict)(table)
    np.testing.assert_allclose(predictions, wanted["predictions"], atol=1e-12)
    assert (model.verdict_, model.markers_) == (wanted["verdict"], wanted["markers"])
    assert [check.kind for check in model.checks_] == wanted["checks"]
    if name == "survival":
        np.testing.assert_allclose(model.proportional_hazards(), wanted["proportional"])
    if name == "trajectories":
        assert list(model.window_) == wanted["window"]
    plspb.save(model, tmp_path / "again.json")
    assert plspb.load(tmp_path / "again.json").summary() == model.summary()


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("trajectories", {"window": None}),
        ("trajectories", {"window": [5, 1]}),
        ("trajectories", {"design_columns": {"groups": "nowhere"}}),
        ("cohorts", {"markers": {"n_judged": 8, "names": ["x"], "effects": [1], "doubts": []}}),
        ("cohorts", {"covariates": [{"column": "study", "levels": ["v", "ü"], "known": [7]}]}),
        ("curved", {"covariates": [{"column": "age", "knots": ["a"]}]}),
        ("curved", {"ranking": [99]}),
    ],
)
def test_damage_to_a_field_of_version_3_is_explained(name, change, tmp_path):
    content = json.loads((VERSION_3 / f"{name}.json").read_text("utf-8"))
    (tmp_path / "model.json").write_text(json.dumps(content | change))
    with pytest.raises(ValueError, match=r"model\.json is damaged"):
        plspb.load(tmp_path / "model.json")


def test_damage_to_any_field_is_explained(tmp_path):
    text = (VERSION_1 / "classes.json").read_text("utf-8")
    content, path = json.loads(text), tmp_path / "model.json"
    needed = content.keys() - {"format", "plspb_version"}
    damaged = [json.dumps({k: v for k, v in content.items() if k != field}) for field in needed]
    for field, value in {"slopes": [[1]], "intercept": [None] * 3, "classes": ["a"]}.items():
        damaged.append(json.dumps(content | {field: value}))
    damaged.append(json.dumps(content | {"balances": content["balances"] | {"order": [99]}}))
    for wrong in [*damaged, "", text[:500]]:
        path.write_text(wrong, "utf-8")
        with pytest.raises(ValueError, match=r"model\.json is damaged"):
            plspb.load(path)
    path.write_text(json.dumps(content | {"format_version": 4}))
    with pytest.raises(ValueError, match=r"format version 4.*Upgrade"):
        plspb.load(path)
    path.write_text("[1]")
    with pytest.raises(ValueError, match="not a plspb model"):
        plspb.load(path)


def test_a_splitter_is_saved_as_its_number_of_folds(tmp_path):
    with pytest.warns(plspb.PLSPBWarning, match="cv is an object and was saved as 4"):
        plspb.save(plspb.PLSPBRegressor(cv=KFold(4)).fit(X + 1, y), tmp_path / "model.json")
    assert plspb.load(tmp_path / "model.json").cv == 4


def test_a_failed_save_leaves_the_earlier_file(tmp_path):
    (tmp_path / "model.json").write_text("earlier")
    with pytest.raises(ValueError, match="not fitted"):
        plspb.save(plspb.PLSPB(), tmp_path / "model.json")
    assert (tmp_path / "model.json").read_text() == "earlier"
