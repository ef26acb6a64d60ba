"""One file gives one verdict in Python, in R and on the command line."""

import json
import warnings

import numpy as np
import pandas as pd

import plspb
from plspb._cli.main import main

R_CODE = """
library(plspb)
options(warn = -1)
fit <- function(...) plspb(..., n_balances = 1, n_repeats = 2)
table <- read_parts("study.csv", response = "grp")
frame <- read.csv("study.csv", row.names = 1)
fits <- list(fit(table), fit(table$x, table$y), fit(grp ~ . - patient, frame))
if (requireNamespace("phyloseq", quietly = TRUE)) {
  about <- phyloseq::sample_data(frame[1:2])
  fits$phyloseq <- fit(phyloseq::phyloseq(phyloseq::otu_table(table$x[, ], FALSE), about), "grp")
}
nested <- nested_cross_validation(fits[[3]], n_repeats = 1)
plspb_report(fits[[3]], "report.html", n_resamples = 2, n_repeats = 1, n_permutations = 0)
said <- function(result) list(result$verdict, as.list(result$checks$message))
blind <- fit(frame[-2], "grp")
jsonlite::write_json(
  list(fits = unname(lapply(fits, said)), nested = said(nested), blind = said(blind)),
  "result.json", auto_unbox = TRUE
)
"""


def write_study(path):
    """A plain signal, so that only the column of patients can lower the verdict."""
    rng, patient = np.random.default_rng(0), np.repeat(np.arange(20), 3)
    logs = rng.normal(size=(60, 12)) + np.outer(patient % 2, [2, 2, -2, -2] + [0] * 8)
    table = pd.DataFrame(np.exp(logs).round(4), [f"s{i}" for i in range(60)]).add_prefix("met_")
    table.insert(0, "patient", [f"p{own}" for own in patient])
    table.insert(0, "grp", np.where(patient % 2, "high", "base"))
    table.to_csv(path, index_label="sample")


def test_a_column_of_patients_lowers_the_verdict_everywhere(run_r, tmp_path):
    write_study(path := tmp_path / "study.csv")
    table = plspb.read_table(path, response="grp")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", plspb.PLSPBWarning)
        model = plspb.PLSPBClassifier(1, n_repeats=2).fit(table.X, table.y)
        nested = plspb.nested_cv(model, table.X, table.y, n_repeats=1)
    messages = [check.message for check in model.checks_]
    assert (model.verdict_, nested.verdict) == ("unclear", "unclear")
    assert "'patient' has 20 values" in messages[0]

    run_r(R_CODE, tmp_path)
    in_r = json.loads((tmp_path / "result.json").read_text("utf-8"))
    assert in_r["blind"] == ["better", []]
    for result in (*in_r["fits"], in_r["nested"]):
        assert result == ["unclear", messages]
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "has 20 values for 60 samples" in page
    assert "<h1>It is unclear whether" in page


def test_the_command_line_agrees(tmp_path, capsys):
    write_study(path := tmp_path / "study.csv")
    main(["fit", str(path), "--response", "grp", "--n-balances", "1", "--n-repeats", "2"])
    printed = capsys.readouterr().out
    assert "Verdict: unclear" in printed
    assert "'patient' has 20 values" in printed
