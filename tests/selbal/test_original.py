"""The bridge against the real selbal, wherever it is installed. It takes minutes."""

import shutil
import subprocess

import numpy as np
import pytest

from plspb import SelbalClassifier, SelbalRegressor
from support import expected_selbal, reference_table


@pytest.fixture(scope="module", autouse=True)
def real_selbal():
    code = "quit(status = packageVersion('selbal') < '0.1.0')"
    if (
        not shutil.which("Rscript")
        or subprocess.run(["Rscript", "-e", code], capture_output=True).returncode
    ):
        pytest.skip("the real selbal is not installed in R")


@pytest.mark.parametrize(
    "case",
    [
        *(f"{n}.selbal" for n in ("tiny", "sim_one", "sim_same", "crohn", "hiv", "scd14")),
        "hiv.selbal-msm",
    ],
)
def test_the_bridge_reproduces_selbal(case):
    adjusted = case.endswith("msm")
    (X, y), wanted = reference_table(case.split(".")[0], adjusted), expected_selbal(case)
    kind = SelbalRegressor if y.dtype.kind in "if" else SelbalClassifier
    model = kind(covariates=["MSM"] if adjusted else None).fit(X, y)
    assert model.order_ == wanted["order"]
    assert set(model.balances_.numerator()) == set(wanted["numerator"])
    assert set(model.balances_.denominator()) == set(wanted["denominator"])
    np.testing.assert_allclose(model.accuracy_, wanted["accuracy"], rtol=1e-9)
