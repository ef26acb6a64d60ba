"""Cohorts and trajectories on the command line give Python's results."""

import numpy as np
import pandas as pd
import pytest

import plspb
import simulated_studies as studies

STUDIES = {
    "--cohorts study": studies.cohorts(0, 3, 1.0),
    "--groups subject --sampled-at day": studies.over_time(0, 1.5),
}


@pytest.mark.parametrize("flags", STUDIES)
def test_a_saved_model_remembers_the_columns_of_its_design(run, flags):
    X, y, _ = STUDIES[flags]
    X.assign(y=y).rename_axis("sample").to_csv("d.csv")
    status, out, _ = run(f"fit d.csv --response y --n-repeats 1 --n-permutations 0 --out o {flags}")
    model = studies.fitted(STUDIES[flags], n_repeats=1)
    assert (status, "Verdict: better" in out) == (0, True)
    markers = pd.read_csv("o/markers.csv").query("marker")["part"]
    assert markers.tolist() == model.markers_ == plspb.load("o/model.json").markers_
    assert run("predict o d.csv --out p.csv")[0] == 0
    np.testing.assert_allclose(pd.read_csv("p.csv")["probability_1"], model.predict_proba(X)[:, 1])
    assert run(f"compare d.csv --response y --methods pls-pb --n-repeats 1 {flags}")[0] == 0
