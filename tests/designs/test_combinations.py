"""Cohorts and trajectories, with every response and search, through every study."""

import numpy as np
import pandas as pd
import pytest

import plspb
import simulated_studies as studies
from pages import repeating_code, titles, words

SEARCHES = {"default": {}, "short": {"max_parts": 4}, "deflated": {"deflate": True}}
DESIGNS = {
    "cohorts": {"cohorts": "study"},
    "grouped cohorts": {"cohorts": "study", "groups": "subject"},
    "trajectories": {"groups": "subject", "sampled_at": "day"},
    "trajectories in cohorts": {"groups": "subject", "sampled_at": "day", "cohorts": "study"},
}
RESPONSES = "number", "two classes", "three classes", "survival"
CASES = [
    (design, response, list(SEARCHES)[(i + j) % 3])
    for i, design in enumerate(DESIGNS)
    for j, response in enumerate(RESPONSES)
]


def study(design, response, seed=0):
    """60 subjects in 3 cohorts, each seen twice. The response follows log(p0 / p1)."""
    random, subject = np.random.default_rng(seed), np.arange(60).repeat(2)
    trait, cohort = random.normal(size=60)[subject], subject % 3
    if "cohorts" not in DESIGNS[design]:
        cohort = np.zeros_like(cohort)
    logs = random.normal(0, 0.5, (120, 10)) + np.outer(cohort, random.normal(size=10))
    logs[:, :2] += np.outer(trait, [1, -1])
    X = studies.frame(np.exp(logs)).assign(
        study=np.array(["a", "b", "c"])[cohort],
        subject=[f"m{code}" for code in subject],
        day=np.tile([0, 10], 60) + random.uniform(0, 2, 120),
        age=random.normal(size=60)[subject],
    )
    y = {
        "number": trait + cohort,
        "two classes": 1 * (trait > 0),
        "three classes": np.digitize(trait, [-0.45, 0.45]),
        "survival": pd.DataFrame({"time": np.exp(-trait), "event": subject % 5 > 0}, X.index),
    }[response]
    unused = {"study", "subject", "day"} - set(DESIGNS[design].values())
    return X.drop(columns=list(unused)), y, DESIGNS[design] | {"covariates": ["age"]}


@pytest.mark.parametrize(("design", "response", "search"), CASES)
def test_every_study_finds_the_planted_ratio(design, response, search, tmp_path):
    X, y, options = given = study(design, response)
    model = studies.fitted(given, max_balances=2, n_repeats=1, **SEARCHES[search])
    assert model.verdict_ == "better"
    assert {"p0", "p1"} <= set(model.markers_)
    assert plspb.nested_cv(model, X, y, n_repeats=1).verdict == "better"
    assert plspb.permutation_test(model, X, y, n_permutations=4).p_value == 0.2
    chosen = plspb.stability(model, X, y, n_resamples=3).frequency.loc[["p0", "p1"]]
    assert (chosen.max(axis=1) == 1).all()
    methods = ["pls-pb", "pls"] + ([] if response == "survival" else ["lasso"])
    comparison = plspb.compare(X, y, methods=methods, max_balances=2, n_repeats=1, **options)
    errors = comparison.errors.pivot(index="size", columns="method", values="error")
    assert (errors.iloc[1:].min() < errors.iloc[0].max()).all()

    plspb.save(model, tmp_path / "model.json")
    loaded = plspb.load(tmp_path / "model.json")
    assert loaded.summary() == model.summary()
    new, truth, _ = study(design, response, seed=1)
    np.testing.assert_array_equal(loaded.predict(new), model.predict(new))
    assert plspb.validate(loaded, new, truth).verdict == "better"


@pytest.mark.parametrize(("design", "response"), list(zip(DESIGNS, RESPONSES[::-1], strict=True)))
def test_the_report_shows_the_design(design, response, tmp_path):
    X, y, options = given = study(design, response)
    model = studies.fitted(given, n_balances=1, n_repeats=1)
    sizes = {"n_resamples": 2, "n_repeats": 1, "n_permutations": 3}
    page = plspb.report(model, X, y, tmp_path / "r.html", **sizes).read_text("utf-8")
    assert "Yes" in words(page, "answer")
    shown, methods = " ".join(titles(page)), words(page, "methods")
    assert ("cohort" in shown) == ("Each cohort was held out" in methods) == ("cohorts" in options)
    assert ("over time" in shown) == ("over the window" in methods) == ("sampled_at" in options)
    assert all(f"{name}=" in repeating_code(page) for name in options)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"sampled_at": "day"}, "sampled_at follows subjects over time.*groups="),
        ({"window": (0, 5)}, "window.*sampled_at"),
        (
            {"sampled_at": "day", "groups": "subject", "paired": True},
            "paired.*sampled_at|at.*paired",
        ),
        ({"sampled_at": "day", "groups": "subject", "window": (5, 1)}, "a start and a later end"),
        ({"sampled_at": "day", "groups": "subject", "window": (50, 90)}, "holds no sample"),
        ({"sampled_at": "study", "groups": "subject"}, "'study'|The time"),
        ({"cohorts": "study", "groups": "study"}, "groups and cohorts must name different"),
        ({"cohorts": "nowhere"}, "'nowhere'"),
    ],
)
def test_a_combination_that_makes_no_sense_is_refused_by_name(options, said):
    X, y, _ = study("trajectories in cohorts", "two classes")
    X = X.drop(columns=list({"study", "subject", "day", "age"} - set(map(str, options.values()))))
    with pytest.raises(ValueError, match=said):
        plspb.PLSPBClassifier(1, cv=None, **options).fit(X, y)
