import warnings

import numpy as np
import pytest

import plspb
import simulated_studies as studies
from plspb import PLSPBClassifier, PLSPBRegressor, PLSPBWarning
from support import count_table, random_table

X, y = random_table(60, 12)
CLASSES = np.where(y > 0, "a", "b")
GROSS = X.copy()
GROSS.iloc[[3, 7]] *= np.random.default_rng(0).lognormal(0, 6, (2, 12))
RAISED = [
    ("total", *studies.sequenced(0), r"depth goes with .*median .* in class 0.*Do not rarefy"),
    ("order", X.assign(Idx=range(60)), y, {}, "'Idx' merely counts"),
    ("order", X.assign(Idx=np.arange(60) * 7 % 60), y, {}, "'Idx' merely counts"),
    ("order", X.assign(Idx=np.arange(60) * 3 // 2 + 5), y, {}, "'Idx' merely counts"),
    ("codes", X, np.arange(60.0) % 2 + 1, {}, "only the values 1, 2, .*PLSPBClassifier"),
    ("codes", X.assign(b=np.arange(60) % 4), y, {"covariates": "b"}, 'categorical="b"'),
    ("codes", X.assign(stage=np.arange(60) % 4 + 1), y, {}, "'stage' takes only a few whole"),
    ("repeats", *studies.subjects(0), "near twins, such as 's0' and 's[123]'.*groups="),
    ("repeats", X.set_axis(list("uvwxyz") * 10), y.to_numpy(), {}, r"ids recur \('u'"),
    ("rare-class", X, np.where(np.arange(60) < 6, "a", "b"), {}, r"'a' is rare \(6 of 60"),
    ("outliers", X, (7 + y / 2).mask(y.index == "s4", 65), {}, "far out for 1 sample, 's4': 65"),
    ("outliers", GROSS, CLASSES, {}, "2 samples are unlike any other's: 's3', 's7'"),
    ("logged", np.log2(X * 1e5), y, {}, "look logged"),
    ("logged", np.log1p(count_table(60)[0]), y, {}, "natural logs of counts plus 1"),
]


def model_for(response, **options):
    numeric = np.asarray(response).dtype.kind == "f"
    return (PLSPBRegressor if numeric else PLSPBClassifier)(n_repeats=1, **options)


@pytest.mark.parametrize(("kind", "table", "response", "options", "message"), RAISED)
def test_a_check_is_raised_shown_and_saved(kind, table, response, options, message, tmp_path):
    with pytest.warns(PLSPBWarning, match=message):
        model = model_for(response, **options).fit(table, response)
    (check,) = (check for check in model.checks_ if check.kind == kind)
    assert check.message in " ".join(model.summary().split())
    plspb.save(model, tmp_path / "model.json")
    assert plspb.load(tmp_path / "model.json").checks_ == model.checks_


@pytest.mark.parametrize("shape", [(12, 4), (24, 8), (40, 300), (200, 30)])
def test_clean_tables_seldom_raise_one(shape):
    raised = 0
    for seed in range(10):
        for table, response in (
            random_table(*shape, seed),
            studies.sequenced(seed, 1, 0, *shape)[:2],
        ):
            model = model_for(response, n_balances=1, cv=None).fit(table, response)
            raised += bool(model.checks_)
    assert raised <= 1


def test_a_row_counter_cannot_make_a_finding():
    table, response, _ = studies.shifted(0, 20, 20, 10)
    model = PLSPBClassifier().fit(table.assign(Idx=np.arange(1, 41)) * 1.0, response)
    assert model.cv_results_["error"].min() < 0.3
    assert model.verdict_ == "unclear"
    assert "A fault that the checks name" in " ".join(model.summary().split())


def test_groups_that_were_given_are_not_suspected():
    table, response, _ = studies.subjects(0)
    assert PLSPBClassifier(1, cv=None).fit(table, response, np.arange(80) // 4).checks_ == []


def test_a_column_of_subjects_in_the_file_is_named_and_other_columns_are_not(tmp_path):
    rows = np.arange(60)
    table = X.assign(sex=np.array(["f", "m"])[rows % 2], group=np.array(["a", "b"])[rows // 32])

    def raised(table):
        table.to_csv(tmp_path / "table.csv")
        read = plspb.read_table(tmp_path / "table.csv", response="group")
        return PLSPBClassifier(1, n_repeats=1).fit(read.X, read.y).checks_

    assert raised(table) == []
    (check,) = raised(table.assign(subject_id=[f"m{row // 4}" for row in rows]))
    assert (check.kind, check.undermines) == ("repeats", True)
    assert 'groups="subject_id"' in check.message


def test_prediction_warns_of_samples_far_outside_the_training_range():
    model = PLSPBRegressor(2, cv=None).fit(X * 1000, y)
    new = random_table(200, 12)[0] * 1000
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        model.predict(new)
    with pytest.warns(PLSPBWarning, match="look logged"):
        model.predict(np.log10(new))
    new.loc["s5", "p0"] *= 1e9
    with pytest.warns(PLSPBWarning, match="Far outside the training range of 'PB1'.*: 's5'"):
        model.predict(new)
