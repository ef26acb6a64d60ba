import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import plspb
from plspb._cli import fitting
from plspb._estimators.base import record_of
from plspb._words.summary import summarise
from support import ROOT, run_python, shared

QUICK = ["--n-repeats", "1", "--max-balances", "3"]


def test_verbose_prints_the_parts_and_pythons_summary(run):
    status, out, err = run("fit --response ph --verbose", ROOT / "inst-data" / "soils.csv")
    soils = plspb.datasets.load_soils()
    assert (status, err) == (0, "")
    assert summarise(record_of(plspb.PLSPBRegressor().fit(soils.X, soils.y)), 100, "cli") in out
    assert all(part in out.split("PLS-PB")[0] for part in soils.X)


def test_fit_writes_a_model_that_predicts(run, tmp_path):
    line = "fit t.csv --response kind --covariates age --groups cage --exclude y --out o"
    status, out, _ = run(line, *QUICK)
    assert status == 0
    assert out.splitlines()[-1].startswith(f"Wrote {Path('o', 'report.html')}, and 5 more files")
    names = {"report.html", "model.json", "balances.csv", "values.csv", "errors.csv"}
    names.add("markers.csv")
    assert {path.name for path in (tmp_path / "o").iterdir()} == {*names, ".plspb-files"}
    assert "'=1+1" in pd.read_csv("o/balances.csv")["part"].tolist()
    model, table = plspb.load("o/model.json"), pd.read_csv("t.csv", index_col=0)
    assert "6 groups" in " ".join(model.summary().split())
    table.iloc[:, ::-1].to_csv("new.csv")
    status, out, err = run("predict o/model.json new.csv")
    predicted = pd.read_csv(io.StringIO(out), index_col=0)
    assert "Read 24 samples and 6 parts: " in err
    assert predicted["predicted"].tolist() == model.predict(table).tolist()
    np.testing.assert_allclose(predicted["probability_b"], model.predict_proba(table)[:, 1])
    np.testing.assert_allclose(predicted["PB1"], pd.read_csv("o/values.csv")["PB1"])

    table.drop(columns="p3").to_csv("new.csv")
    status, _, err = run("predict o/model.json new.csv")
    assert status == 1
    assert "'p3'" in err
    assert "--absent-as-zero" in err
    status, _, err = run("predict o/model.json new.csv --absent-as-zero --out p.csv")
    assert "Took 1 absent part as not detected" in " ".join(err.split())
    wanted = model.predict_proba(table.assign(p3=0))[:, 0]
    np.testing.assert_allclose(pd.read_csv("p.csv")["probability_a"], wanted)


def test_a_short_model_predicts_from_its_own_parts(run):
    run("fit t.csv --response y --exclude age --max-parts 2 --n-balances 1 --zeros minimum --out o")
    model, table = plspb.load("o/model.json"), pd.read_csv("t.csv", index_col=0)
    table[["=1+1", "p1"]].to_csv("new.csv")
    predicted = pd.read_csv(io.StringIO(run("predict o new.csv")[1]))["predicted"]
    np.testing.assert_allclose(predicted, model.predict(table))


def test_predict_refuses_a_table_of_other_parts(run):
    run("fit t.csv --response age --exclude y --out o", *QUICK)
    pd.read_csv("t.csv", index_col=0).add_prefix("other_").to_csv("new.csv")
    for flags in ("", "--absent-as-zero"):
        status, _, err = run(f"predict o new.csv {flags}")
        assert status == 1
        assert "new.csv has none of the model's parts ('=1+1'," in err


def test_lineages_are_written_beside_the_ids(run):
    table = pd.read_csv("t.csv", index_col=0)
    counts = table.filter(regex="^p").T.rename_axis("#OTU ID")
    counts.assign(taxonomy="k__Bacteria; g__" + counts.index).to_csv("otus.tsv", sep="\t")
    table[["y"]].to_csv("facts.csv")
    assert run("fit otus.tsv --metadata facts.csv --response y --out o", *QUICK)[0] == 0
    balances = pd.read_csv("o/balances.csv")
    assert balances["lineage"].equals("k__Bacteria; g__" + balances["part"])


def test_the_task_is_stated_and_can_be_overridden(run):
    assert "regression of age" in run("fit t.csv --response age --exclude y", *QUICK)[1]
    line = "fit t.csv --response age --exclude y --task classification"
    assert "classification of age into 0, 1, 2, 3, 4" in run(line, *QUICK)[1]


def test_samples_with_missing_values_are_dropped_on_request_only(run):
    table = pd.read_csv("t.csv", index_col=0)
    table.loc["s3", "y"] = np.nan
    table.to_csv("t.csv")
    status, _, err = run("fit t.csv --response y")
    assert status == 1
    assert "'s3'" in err
    assert "--drop-missing" in err
    _, out, _ = run("fit t.csv --response y --drop-missing", *QUICK)
    assert "Left out 1 sample with missing values: 's3'" in out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("fit absent.csv --response y", "absent.csv"),
        ("fit t.csv", "--response"),
        ("fit t.csv --response kinds", "'kind'"),
        ("fit t.csv --response y --n-balances many", "--n-balances must be"),
        ("fit t.csv --response kind --exclude y --zeros error", "--zeros replace"),
        ("fit t.csv --response y --out t.csv/o", "not a folder"),
        ("fit t.csv --response BodySite", "give that as --metadata"),
        ("predict t.csv t.csv", "not valid JSON"),
        ("compare t.csv --response age --exclude y --metric auc", "--metric must be"),
        ("study --n-runs 0", "--n-runs must be"),
        ("", "COMMAND"),
    ],
)
def test_a_mistake_is_one_line(run, line, message):
    status, _, err = run(line)
    assert status != 0
    assert err.startswith("plspb: error: ")
    assert err.count("\n") == 1
    assert message in err


def test_a_failed_run_leaves_earlier_output_whole(run, tmp_path, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    (tmp_path / "model.json").write_text("earlier")
    monkeypatch.setattr(fitting, "render_report", interrupt)
    assert run("fit t.csv --response age --exclude y --out .", *QUICK)[0] == 130
    assert {path.name for path in tmp_path.iterdir()} == {"model.json", "t.csv"}
    assert (tmp_path / "model.json").read_text() == "earlier"


def test_a_comparison_names_remedies_by_their_flags(run, tmp_path):
    soils = plspb.datasets.load_soils()
    soils.X.join(soils.y.mask(soils.y == soils.y.max(), 90)).to_csv(tmp_path / "soils.csv")
    _, out, _ = run("compare soils.csv --response ph --methods pls --n-repeats 1")
    assert "--robust" in out
    assert "robust=True" not in out


def test_compare_and_study_write_tables_and_figures(run, tmp_path):
    status, out, _ = run("compare t.csv --response kind --parts p? --metric auc --out c", *QUICK)
    table = pd.read_csv("t.csv", index_col=0)
    wanted = plspb.compare(
        table.filter(regex="^p"), table["kind"], metric="auc", n_repeats=1, max_balances=3
    )
    pd.testing.assert_frame_equal(pd.read_csv("c/errors.csv"), wanted.errors)
    assert "selbal-native" in out
    status, out, _ = run("study --design one-block --n-runs 2 --max-balances 2 --out s")
    wanted = plspb.simulation_study("one-block", n_runs=2, max_balances=2)
    assert status == 0
    assert repr(wanted) in out
    pd.testing.assert_frame_equal(
        pd.read_csv("s/summary.csv").drop(columns="design"), wanted.summary()
    )
    pictures = sorted(tmp_path.glob("*/*.png"))
    assert [picture.read_bytes()[1:4] for picture in pictures] == [b"PNG"] * 4


def test_help_and_version(run):
    assert run("--version")[1] == f"plspb {plspb.__version__}\n"
    for command in ("", "fit", "predict", "compare", "study"):
        assert f"examples:\n  plspb {command}" in run(f"{command} --help")[1]


def test_a_narrow_terminal_encoding_is_no_crash():
    arguments = json.dumps(["fit", str(ROOT / "inst-data/soils.csv"), "--response", "ph", *QUICK])
    code = f"from plspb._cli.main import main; raise SystemExit(main({arguments}))"
    assert "Replaced 6,991 zeros" in run_python(code, PYTHONIOENCODING="ascii").stdout


@pytest.mark.parametrize(
    ("table", "metadata", "response", "read"),
    [
        ("moving_pictures.biom", "moving_pictures_metadata.tsv", "BodySite", "34 samples, 759"),
        ("moving_pictures.tsv", "moving_pictures_metadata.tsv", "BodySite", "34 samples, 759"),
        ("humanization.biom", "humanization_metadata.csv", "Treatment", "27 samples, 151"),
        ("metaboanalyst_lung.csv", None, "Class", "86 samples, 152"),
    ],
)
def test_the_fields_files_go_through_fit(run, table, metadata, response, read):
    more = ["--metadata", shared(f"files/{metadata}")] if metadata else []
    status, out, _ = run(f"fit --response {response}", shared(f"files/{table}"), *more, *QUICK)
    assert status == 0
    assert f"classification of {response}" in out
    assert read.replace(",", " and") in out
    assert response != "BodySite" or "'gut', 'left palm', 'right palm'" in " ".join(out.split())
