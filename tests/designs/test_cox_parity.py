"""Cox's model against R's survival package."""

import json
import shutil
import subprocess

import numpy as np
import pytest
from matplotlib.figure import Figure

from plspb import PLSPBSurvival, datasets, plots
from plspb._tasks.cox import cox_slopes, expected_events

SCRIPT = """
library(survival)
d <- read.csv("table.csv")
fit <- coxph(Surv(time, event) ~ ., d, eps = 1e-12, toler.chol = 1e-14)
risk <- drop(model.matrix(fit) %*% coef(fit))
plain <- coxph(Surv(time, event) ~ age + site, d, eps = 1e-12, toler.chol = 1e-14)
km <- survfit(Surv(time, event) ~ 1, d[risk <= median(risk), ])
cat(jsonlite::toJSON(digits = NA, list(
  coefficients = unname(coef(fit)), risk = unname(risk - mean(risk)),
  concordance = concordance(fit)$concordance,
  survival = t(summary(survfit(fit, d[1:4, ]), times = c(0.1, 2, 3.5, 9))$surv),
  martingale = unname(residuals(plain)), km = km$surv,
  proportional = unname(cox.zph(fit, terms = FALSE)$table[, "p"]),
  at_risk = summary(km, times = c(0, 2, 4, 6, 8, 10), extend = TRUE)$n.risk
)))
"""


@pytest.fixture(scope="module", params=["tied times", "distinct times"])
def fits(request, tmp_path_factory):
    if not shutil.which("Rscript"):
        pytest.skip("R is not installed")
    data, random = datasets.load_crohn_survival(), np.random.default_rng(0)
    X = data.X.assign(age=random.normal(50, 10, 150), site=random.choice(list("abc"), 150))
    y = data.y.round() if request.param == "tied times" else data.y
    X.iloc[140:] = X.iloc[130:140].to_numpy()  # equal risks
    model = PLSPBSurvival(4, cv=None, covariates=["age", "site"]).fit(X, y)
    table = y.join(X[["age", "site"]])
    table[model.balances_.names] = model.transform(X)
    folder = tmp_path_factory.mktemp("cox")
    table.to_csv(folder / "table.csv", index=False)
    (folder / "script.R").write_text(SCRIPT, "utf-8")
    done = subprocess.run(["Rscript", "script.R"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return model, X, y, json.loads(done.stdout)


def close(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-7)


def test_coefficients_risks_and_concordance(fits):
    model, X, y, r = fits
    close(np.append(model.covariate_coef_, model.balance_coef_), r["coefficients"])
    close(np.log(model.hazard_ratios()["hazard_ratio"]), r["coefficients"])
    close(model.predict(X), r["risk"])
    close(model.score(X, y), r["concordance"])


def test_survival_curves(fits):
    model, X, _, r = fits
    close(model.predict_survival(X.iloc[:4], [0.1, 2, 3.5, 9]), r["survival"])


def test_proportional_hazards(fits):
    model, _, _, r = fits
    close(model.proportional_hazards(), r["proportional"])


def test_martingale_residuals(fits):
    _, X, y, r = fits
    covariates = np.column_stack((X["age"], X["site"] == "b", X["site"] == "c"))
    (slopes,), converged = cox_slopes(covariates, y.to_numpy(), np.array([3]))
    assert converged
    close(y["event"] - expected_events(covariates @ slopes, y.to_numpy()), r["martingale"])


def test_kaplan_meier_curve_and_numbers_at_risk(fits):
    model, X, y, r = fits
    ax = plots.kaplan_meier(y, model.predict(X), n_curves=2, ax=Figure().add_subplot())
    close(ax.lines[0].get_ydata()[1:], r["km"])
    numbers = [int(text.get_text()) for text in ax.texts if text.get_gid() == "at-risk"]
    assert numbers[:6] == r["at_risk"]
