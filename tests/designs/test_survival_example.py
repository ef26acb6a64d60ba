"""The shipped table of survival times, its script, and what the help says of both."""

import runpy

import numpy as np
import pytest

from plspb import PLSPBSurvival, datasets
from support import ROOT

SCRIPT = runpy.run_path(str(ROOT / "docs/examples/make_survival.py"))
NUMERATOR, DENOMINATOR = SCRIPT["NUMERATOR"], SCRIPT["DENOMINATOR"]


def test_the_script_reproduces_the_shipped_file():
    written = SCRIPT["simulate"]().to_csv(lineterminator="\n")
    assert written == (ROOT / "inst-data/crohn_survival.csv").read_text("utf-8")


def test_the_table_keeps_its_form():
    data = datasets.load_crohn_survival()
    assert data.X.index.tolist() == [f"S{i}" for i in range(1, 151)]
    assert data.X.dtypes.tolist() == [np.int64] * 48
    assert data.y.dtypes.to_dict() == {"time": np.float64, "event": np.int64}


@pytest.mark.parametrize("seed", range(3))
def test_a_short_fit_recovers_most_of_the_true_balance(seed):
    """Seed 0 is the shipped table."""
    table = SCRIPT["simulate"](seed)
    X, y = table.drop(columns=["time", "event"]), table[["time", "event"]]
    model = PLSPBSurvival(max_parts=6, n_repeats=2).fit(X, y)
    above, below = set(model.balances_.numerator()), set(model.balances_.denominator())
    assert len(above & set(NUMERATOR)) + len(below & set(DENOMINATOR)) >= 4
    assert not above & set(DENOMINATOR) and not below & set(NUMERATOR)
    assert model.verdict_ == PLSPBSurvival(n_repeats=2).fit(X, y).verdict_ == "better"


@pytest.mark.parametrize(
    "path",
    [
        "python/plspb/datasets.py",
        "r-wrapper/R/data.R",
        "man/crohn_survival.Rd",
        "inst-data/README.md",
    ],
)
def test_the_help_names_the_true_balance(path):
    text = (ROOT / path).read_text("utf-8")
    above, below = text.split("The true balance")[1].split("numerator", 1)
    assert all(part in above for part in NUMERATOR)
    assert all(part in below for part in DENOMINATOR)
    assert f"hazard by {SCRIPT['HAZARD_RATIO']}" in below
