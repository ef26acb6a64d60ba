"""The three designs from the command line."""

import numpy as np
import pandas as pd
import pytest

import plspb
from plspb._cli.main import main
from support import random_table

QUICK = ["--n-balances", "1", "--n-repeats", "1", "--cv", "2"]
REPORT = [*QUICK, "--n-permutations", "0", "--out", "out"]
X, y = random_table(40, 6)
FACTS = pd.DataFrame({"y": y, "days": np.exp(-y), "subject": np.repeat(np.arange(20), 2)})
FACTS["status"] = np.tile(["dead", "alive", "relapsed", "dead"], 10)
SURVIVAL = ["--response", "days", "--event", "status"]


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = X.join(FACTS).rename_axis("sample")
    table.to_csv("table.csv")
    table.assign(y=y.mask(X.index == "s4", 50)).to_csv("slip.csv")
    return lambda command, file, *flags: main([command, file, "--parts", "p*", *flags])


def predicted(*flags):
    assert main(["predict", "out", "table.csv", "--out", "new.csv", *flags]) == 0
    return pd.read_csv("new.csv", index_col=0)


def test_survival(run, tmp_path):
    events = ["--event-value", "dead", "relapsed"]
    assert run("fit", "table.csv", *SURVIVAL, *events, *REPORT) == 0
    outcome = pd.DataFrame({"time": FACTS["days"], "event": FACTS["status"] != "alive"})
    model, new = plspb.PLSPBSurvival(1, cv=None).fit(X, outcome), predicted("--times", "0.5")
    np.testing.assert_allclose(new["predicted"], model.predict(X))
    np.testing.assert_allclose(new["survival_at_0.5"], model.predict_survival(X, [0.5])[0.5])
    ratios = pd.read_csv("out/hazard_ratios.csv", index_col=0)
    np.testing.assert_allclose(ratios, model.hazard_ratios())
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "Cox proportional hazards" in page and "Survival by held-out risk" in page
    assert run("compare", "table.csv", *SURVIVAL, *events, *QUICK[2:], "--methods", "pls") == 0


def test_paired_and_robust(run, tmp_path, capsys):
    design = ["--groups", "subject", "--paired", "--robust"]
    assert run("fit", "slip.csv", "--response", "y", *design, *REPORT) == 0
    scores = pd.read_csv("out/outliers.csv", index_col=0)
    assert scores.loc[["s4", "s5"], "set_aside"].all()
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "Samples were paired" in page and "Training samples were set aside" in page
    model = plspb.load("out/model.json")
    wanted = model.predict(X, groups=FACTS["subject"])
    np.testing.assert_allclose(predicted("--groups", "subject")["predicted"], wanted)
    assert main(["predict", "out", "table.csv"]) != 0
    assert "give the subject of each as --groups" in " ".join(capsys.readouterr().err.split())


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (SURVIVAL, "Say which value is the event, as in --event-value 'relapsed'"),
        ([*SURVIVAL, "--event-value", "died"], "'status' holds 'alive', 'dead', 'relapsed'"),
        ([*SURVIVAL, "--event-value", "dead", "--positive", "dead"], "--positive is for classes"),
        ([*SURVIVAL, "--event-value", "dead", "--paired"], "--paired cannot go with survival"),
        (["--response", "days", "--event-value", "dead"], "--event-value needs --event"),
        (["--response", "days", "--task", "survival"], "--response TIME and --event COLUMN"),
        (["--response", "y", "--paired"], "give the subject of each as --groups"),
    ],
)
def test_what_makes_no_sense_is_refused(run, capsys, flags, words):
    assert run("fit", "table.csv", *flags) != 0
    assert words in " ".join(capsys.readouterr().err.split())
