"""R gives Python's numbers, and has each of Python's functions and options."""

import inspect
import json
import re

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone

import plspb
from plspb import datasets
from support import ROOT

soils, mice = datasets.load_soils(), datasets.load_mouse_diet()
crohn = datasets.load_crohn_survival()
X, y, mouse = soils.X, soils.y, mice.metadata["mouse"]
SITE = pd.Series(np.tile(["a", "b"], 44), X.index, name="site")
SMALL = {"max_balances": 4, "n_repeats": 2}
own = plspb.Balances.from_parts(X.columns[:2], X.columns[2:5])
AGE = pd.Series(np.arange(88) * 37 % 88 + 20.5, X.index, name="age")
# Each mouse is given one of two outcomes, so that the response belongs to the subject.
FOLLOWED = mice.X.join(mice.metadata[["mouse", "day"]])
OUTCOME = mouse.isin(mouse.unique()[::2]).rename("outcome")

R_SETUP = """
library(plspb)
x <- soils[-1]
y <- soils$ph
site <- rep(c("a", "b"), 44)
fit <- plspb(ph ~ ., soils, max_balances = 4, n_repeats = 2)
diet <- plspb(diet ~ . - day, mouse_diet, groups = mouse, max_balances = 4, n_repeats = 2)
cox <- plspb(Surv(time, event) ~ ., crohn_survival, max_balances = 4, n_repeats = 2)
own <- balances_from_parts(names(x)[1:2], names(x)[3:5])
save_model(diet, "from_r.json")
age <- (0:87 * 37) %% 88 + 20.5
by_site <- update(fit, cohorts = site)
markers <- find_markers(by_site, fdr = 0.1, random_state = 3)
followed <- mouse_diet[names(mouse_diet) != "diet"]
outcome <- followed$mouse %in% unique(followed$mouse)[c(TRUE, FALSE)]
course <- plspb(
  followed, outcome,
  groups = "mouse", sampled_at = "day", window = c(25, 60), max_balances = 4, n_repeats = 2
)
save_model(course, "course_from_r.json")
half <- update(fit, subset = 1:44)
"""


def regressor(**options):
    return plspb.PLSPBRegressor(**SMALL | options).fit(X, y)


def classifier(**options):
    return plspb.PLSPBClassifier(**SMALL | options).fit(mice.X, mice.y, mouse)


def cox():
    return plspb.PLSPBSurvival(**SMALL).fit(crohn.X, crohn.y)


def by_site():
    return plspb.PLSPBRegressor(cohorts="site", **SMALL).fit(X.join(SITE), y)


def markers():
    return plspb.find_markers(by_site(), X.join(SITE), y, fdr=0.1, random_state=3)


def course():
    design = {"groups": "mouse", "sampled_at": "day", "window": (25, 60)}
    return plspb.PLSPBClassifier(**SMALL | design).fit(FOLLOWED, OUTCOME)


def paired_by_column():
    model = plspb.PLSPBClassifier(groups="mouse", paired=True, **SMALL)
    return model.fit(mice.X.join(mouse), mice.y)


def validated():
    half = plspb.PLSPBRegressor(**SMALL).fit(X[:44], y[:44])
    return plspb.validate(half, X.iloc[44:, 5:], y[44:], absent_as_zero=True).summary()


def given_folds():
    rows = np.arange(88)
    return [(rows[30:], rows[:30]), (rows[:30], rows[30:])]


def compared():
    methods = ["pls-pb-deflated", "pca-pb", "pls", "selbal-native", own, clone(regressor())]
    return plspb.compare(X, y, methods=methods, **SMALL).errors[["error", "spread"]]


ESTIMATES = ["model", "low", "high", "baseline"]
CASES = {
    "coef(update(fit, covariates = age, curved = 'age'))": lambda: (
        plspb.PLSPBRegressor(covariates=["age"], curved=["age"], **SMALL)
        .fit(X.join(AGE), y)
        .coefficients()["coefficient"]
    ),
    "fitted(by_site)": lambda: by_site().predict(X.join(SITE)),
    "predict(by_site, x)": lambda: by_site().predict(X),
    "nested_cross_validation(by_site)$by_cohort[3:6]": lambda: plspb.nested_cv(
        by_site(), X.join(SITE), y
    ).by_cohort[ESTIMATES],
    "compare_methods(by_site, methods = 'pls-pb', max_balances = 2)$errors$error": lambda: (
        plspb.compare(
            X.join(SITE), y, methods="pls-pb", cohorts="site", max_balances=2
        ).errors.error
    ),
    "fitted(selbal_model(x, y, engine = 'native', max_parts = 3, cohorts = site))": lambda: (
        plspb.SelbalRegressor(engine="native", max_parts=3, cohorts="site")
        .fit(X.join(SITE), y)
        .predict(X.join(SITE))
    ),
    "na.omit(unname(as.matrix(markers$table[1:5])))": lambda: markers().table.iloc[:, :5].dropna(),
    "markers$by_cohort[markers$found, ]": lambda: markers().by_cohort.loc[markers().found],
    "markers$values": lambda: markers().values,
    "match(fit$markers, names(x)) - 1": lambda: X.columns.get_indexer(regressor().markers_),
    "predict(course, followed, 'link')": lambda: course().decision_function(FOLLOWED),
    "residuals(course)": lambda: OUTCOME - course().predict_proba(FOLLOWED)[:, 1],
    "tidy(course, 'trajectories')$value": lambda: np.ravel(
        course().transform_samples(FOLLOWED), "F"
    ),
    "predict(load_model('course.json'), followed, 'link')": lambda: course().decision_function(
        FOLLOWED
    ),
    "validate_model(load_model('course.json'), followed, outcome)$probabilities": lambda: (
        plspb.validate(course(), FOLLOWED, OUTCOME).probabilities
    ),
    "predict(load_model('paired.json'), mouse_diet, 'link')": lambda: (
        paired_by_column().decision_function(mice.X.join(mouse))
    ),
    """balance_stability(
      diet ~ . - day, mouse_diet, estimator = load_model('paired.json'), n_resamples = 2
    )$frequency""": lambda: (
        plspb.stability(paired_by_column(), mice.X.join(mouse), mice.y, n_resamples=2).frequency
    ),
    "tidy(validate_model(half, soils[45:88, -(2:6)], absent_as_zero = TRUE))[2:5]": lambda: (
        validated()[ESTIMATES]
    ),
    "cox$proportional_hazards": lambda: cox().proportional_hazards(),
    "nested_cross_validation(diet, n_repeats = 1, legacy = '0.2')$auc_interval": lambda: (
        plspb.nested_cv(
            classifier(), mice.X, mice.y, groups=mouse, n_repeats=1, legacy="0.2"
        ).auc_interval
    ),
    "pls_balances(x, y)$signs": lambda: plspb.PLSPB().fit(X, y).balances_.signs,
    "pls_balances(x, y, criterion = 'cor', leftover = 'attach', zeros = 'bayes')$coefficients": (
        lambda: (
            plspb.PLSPB(criterion="cor", leftover="attach", zeros="bayes")
            .fit(X, y)
            .balances_.coefficients
        )
    ),
    "predict(pls_balances(x, y, 3, deflate = TRUE, min_prevalence = 0.2), x)": lambda: plspb.PLSPB(
        3, deflate=True, min_prevalence=0.2
    ).fit_transform(X, y),
    "pca_balances(x)$strength": lambda: plspb.PCAPB().fit(X).balances_.strength,
    "as_partition(pls_balances(x, y))": lambda: plspb.PLSPB().fit(X, y).balances_.to_partition(),
    "fit$cv_results": lambda: regressor().cv_results_,
    "predict(fit, x)": lambda: regressor().predict(X),
    "coef(fit, of = 'parts')": lambda: regressor().coefficients("parts")["coefficient"],
    "tidy(fit)$coefficient": lambda: regressor().balances_.to_frame()["coefficient"],
    "update(fit, random_state = 7)$cv_results": lambda: regressor(random_state=7).cv_results_,
    "update(fit, cv = list(1:30, 31:88))$cv_results": lambda: (
        regressor(cv=given_folds()).cv_results_
    ),
    "fitted(update(fit, covariates = site))": lambda: (
        plspb.PLSPBRegressor(covariates=["site"], **SMALL)
        .fit(X.join(SITE), y)
        .predict(X.join(SITE))
    ),
    "diet$cv_results": lambda: classifier().cv_results_,
    "predict(diet, type = 'probability')": lambda: classifier().predict_proba(mice.X),
    "predict(update(diet, paired = TRUE), mouse_diet, 'link')": lambda: classifier(
        paired=True
    ).decision_function(mice.X, groups=mouse),
    "update(fit, robust = TRUE)$cv_results": lambda: regressor(robust=True).cv_results_,
    "cox$cv_results": lambda: cox().cv_results_,
    "predict(cox, type = 'survival', times = 1:2)": lambda: cox().predict_survival(crohn.X, [1, 2]),
    "predict(load_model('from_python.json'), mouse_diet, 'link')": lambda: (
        classifier().decision_function(mice.X)
    ),
    "predict(load_model('unnamed.json'), unname(as.matrix(x)))": lambda: regressor().predict(X),
    "fitted(plspb(x, y, max_parts = 4, n_repeats = 1))": lambda: (
        plspb.PLSPBRegressor(max_parts=4, n_repeats=1).fit(X, y).predict(X)
    ),
    "fitted(selbal_model(x, y, engine = 'native', max_parts = 5))": lambda: (
        plspb.SelbalRegressor(engine="native", max_parts=5).fit(X, y).predict(X)
    ),
    """compare_methods(
      x, y, list("pls-pb-deflated", "pca-pb", "pls", "selbal-native", own, fit),
      max_balances = 4, n_repeats = 2
    )$errors[c("error", "spread")]""": compared,
    "balance_stability(diet, n_resamples = 3)$frequency": lambda: (
        plspb.stability(classifier(), mice.X, mice.y, groups=mouse, n_resamples=3).frequency
    ),
    "permutation_test(fit, n_permutations = 3)$null_gains": lambda: (
        plspb.permutation_test(regressor(), X, y, n_permutations=3).null_gains
    ),
    "nested_cross_validation(fit, cv = 3, n_repeats = 1)$predicted": lambda: (
        plspb.nested_cv(regressor(), X, y, cv=3, n_repeats=1).predicted
    ),
    "simulation_study(n_runs = 2, methods = 'pls-pb', max_balances = 2)$errors$error": lambda: (
        plspb.simulation_study(n_runs=2, methods="pls-pb", max_balances=2).errors["error"]
    ),
    "pls_loadings(fit)": lambda: plspb.pls_loadings(regressor(), X, y),
    "make_markers('equal-blocks', 10)$y": lambda: (
        datasets.make_markers("equal-blocks", n_samples=10).y
    ),
    "replace_zeros(x, detection_limits = c(OTU_697997 = 0.5))": lambda: plspb.ZeroReplacer(
        detection_limits={"OTU_697997": 0.5}
    ).fit_transform(X),
    "predict(balances_from_signs(own$signs), x + 1)": lambda: own.transform(X + 1),
    "close_parts(x)": lambda: plspb.closure(X),
    "clr_coordinates(x + 1)": lambda: plspb.clr(X + 1),
    "pivot_coordinates(x + 1)": lambda: plspb.pivot_coordinates(X + 1),
    "pivot_inverse(x[1:3] / 100)": lambda: plspb.pivot_inverse(X.iloc[:, :3] / 100),
    "read_parts(system.file('inst-data/soils.csv', package = 'plspb'), 'ph')$x": lambda: X,
}

COUNTERPARTS = {
    plspb.PLSPB: "pls_balances",
    plspb.PCAPB: "pca_balances",
    plspb.PLSPBRegressor: "plspb.default",
    plspb.PLSPBClassifier: "plspb.default",
    plspb.PLSPBSurvival: "plspb.default",
    plspb.PLSPB.fit: "pls_balances",
    plspb.PLSPBRegressor.fit: "plspb.default",
    plspb.PLSPBRegressor.summary: "summary.plspb",
    plspb.PLSPBRegressor.coefficients: "coef.plspb",
    plspb.SelbalRegressor: "selbal_model",
    plspb.SelbalClassifier: "selbal_model",
    plspb.ZeroReplacer: "zero_replacer",
    plspb.Balances.from_signs: "balances_from_signs",
    plspb.Balances.from_parts: "balances_from_parts",
    plspb.closure: "close_parts",
    plspb.clr: "clr_coordinates",
    plspb.pivot_coordinates: "pivot_coordinates",
    plspb.pivot_inverse: "pivot_inverse",
    plspb.compare: "compare_methods",
    plspb.stability: "balance_stability",
    plspb.permutation_test: "permutation_test",
    plspb.nested_cv: "nested_cross_validation",
    plspb.simulation_study: "simulation_study",
    plspb.pls_loadings: "pls_loadings",
    plspb.find_markers: "find_markers",
    plspb.validate: "validate_model",
    plspb.read_table: "read_parts",
    plspb.report: "plspb_report",
    plspb.save: "save_model",
    plspb.load: "load_model",
    datasets.make_markers: "make_markers",
}

RENAMED = {plspb.validate: {"model": "fit", "X": "newdata"}}

R_FINISH = """
numbers <- lapply(cases, function(value) if (is.list(value)) as.matrix(value) else value)
signatures <- lapply(mget(functions, asNamespace("plspb")), function(f) {
  lapply(formals(f), function(default) if (!is.name(default)) eval(default))
})
needs <- mget(c("least_python", "requirements", "io_requirements"), asNamespace("plspb"))
result <- list(numbers = numbers, signatures = signatures, needs = needs)
result$summary <- summary(diet)$text
result$version <- format(packageVersion("plspb"))
jsonlite::write_json(result, "result.json", digits = NA, auto_unbox = TRUE, null = "null")
"""


@pytest.fixture(scope="module")
def from_r(run_r, tmp_path_factory):
    folder = tmp_path_factory.mktemp("parity")
    plspb.save(classifier(), folder / "from_python.json")
    plspb.save(clone(regressor()).fit(X.to_numpy(), y), folder / "unnamed.json")
    plspb.save(course(), folder / "course.json")
    plspb.save(paired_by_column(), folder / "paired.json")
    functions = ", ".join(map(json.dumps, set(COUNTERPARTS.values())))
    lists = f"cases <- list({', '.join(CASES)})\nfunctions <- c({functions})"
    run_r(R_SETUP + lists + R_FINISH, folder)
    return json.loads((folder / "result.json").read_text("utf-8")) | {"folder": folder}


@pytest.mark.parametrize("call", CASES, ids=lambda call: call.splitlines()[0])
def test_r_gives_pythons_numbers(from_r, call):
    place = list(CASES).index(call)
    ours, expected = np.array(from_r["numbers"][place], float), np.array(CASES[call](), float)
    assert ours.shape == expected.shape
    np.testing.assert_allclose(ours, expected, rtol=1e-12, atol=1e-12)


def test_python_loads_what_r_saved(from_r):
    loaded, model = plspb.load(from_r["folder"] / "from_r.json"), classifier()
    np.testing.assert_allclose(
        loaded.predict_proba(mice.X), model.predict_proba(mice.X), rtol=0, atol=1e-12
    )
    assert model.summary() == loaded.summary()
    in_r = (
        model.summary().replace("=True", "=TRUE").replace("nested_cv", "nested_cross_validation()")
    )
    assert from_r["summary"].split() == in_r.split()  # the longer name moves the ends of lines


def test_trajectories_that_r_saved_find_their_columns_in_python(from_r):
    loaded = plspb.load(from_r["folder"] / "course_from_r.json")
    np.testing.assert_allclose(
        loaded.predict_proba(FOLLOWED), course().predict_proba(FOLLOWED), rtol=0, atol=1e-12
    )


@pytest.mark.parametrize("function", COUNTERPARTS, ids=lambda function: function.__qualname__)
def test_r_has_each_option_with_its_default(from_r, function):
    in_r = from_r["signatures"][COUNTERPARTS[function]]
    for name, parameter in inspect.signature(function).parameters.items():
        if name == "self":
            continue
        assert RENAMED.get(function, {}).get(name, name.lower()) in in_r
        if parameter.default is not parameter.empty:
            default = parameter.default
            # R has one kind of nothing where Python has () too.
            expected = (list(default) or None) if isinstance(default, tuple) else default
            assert in_r[name] == expected, name


def test_each_public_function_and_estimator_has_a_counterpart():
    public = [getattr(plspb, name) for name in plspb.__all__]
    callable_ones = {item for item in public if inspect.isfunction(item) or hasattr(item, "fit")}
    assert callable_ones <= set(COUNTERPARTS)


def test_r_asks_for_what_pyproject_does(from_r):
    text, needs = (ROOT / "pyproject.toml").read_text("utf-8"), from_r["needs"]

    def listed(key):
        return re.findall(r'"(.+?)"', re.search(rf"^{key} = \[(.*?)\]", text, re.S | re.M)[1])

    assert needs["requirements"] == listed("dependencies")
    assert needs["io_requirements"] == listed("io")
    assert f'requires-python = ">={needs["least_python"]}"' in text
    assert from_r["version"] == plspb.__version__
