"""Made-up files in the forms of public ones that once went wrong, through the command line."""

import contextlib
import io
import re
import shlex
from pathlib import Path

import pytest

from plspb import read_table
from plspb._cli.main import main
from plspb._cli.parser import make_parser
from plspb._cli.question import read_question

QUICK = ["--n-repeats", "1", "--max-balances", "2"]


@pytest.fixture(autouse=True)
def among_the_cases(monkeypatch):
    monkeypatch.chdir(Path(__file__).parent / "cases")


def arguments(line):
    if line.split()[0].endswith((".xlsx", ".qza")):
        pytest.importorskip("openpyxl" if ".xlsx" in line else "biom")
    return ["fit", *shlex.split(line), *([] if "--response" in line else ["--response", "grp"])]


def question(line):
    return read_question(make_parser().parse_args(arguments(line)), io.StringIO())


def run(words):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main(words)
    return status, " ".join(out.getvalue().split()), err.getvalue()


@pytest.mark.parametrize(
    ("line", "first", "notice"),
    [
        ("idx.csv", 164.6, "Counts the rows.*'Idx'"),
        ("cibersort.tsv --metadata meta.csv", 0.128, "'P-value', 'Correlation', 'RMSE'"),
        ("humann.tsv --metadata meta.csv", 164.6, "'S01_Abundance' is to 'S01'.*'UNMAPPED'"),
        ("geo_lod.csv", 164.6, "below detection.*4 cells in 'Cd'"),
        ("geo_nd.csv", 164.6, "below detection.*4 cells in 'Cd'"),
        ("geo_units.csv", 164.6, "units.*'wt%', 'mg/kg'"),
        ("geo_dl_row.csv", 164.6, "detection limits of 8 parts"),
        ("blank_part.tsv --metadata meta.csv", 164, r"no name \(line 10\)"),
        ("maf.tsv --metadata meta.csv", 164.6, "'mass_to_charge', 'retention_time'.*distinct"),
        ("mzmine.csv --metadata meta_mzml.tsv", 164.6, "'row m/z'"),
        ("bracken.tsv --metadata meta.csv", 164, "'num' was read"),
        ("metabolon.xlsx", 164.6, "metadata: 'SAMPLE NAME', 'grp'"),
        ("lefse.tsv", 164.6, "metadata: 'grp'"),
        ("msdial.txt --metadata meta.csv", 164.6, "metadata: 'Class', 'File type'"),
        ("mwtab.txt", 164.6, "mwTab"),
        ("two_sheets.xlsx --sheet 3 --metadata two_sheets.xlsx", 164.6, "'Sample Meta Data'"),
        ("two_sheets.xlsx --metadata-sheet 2", 164.6, "Read sheet 'Peak Area Data'"),
        ("table.qza --metadata meta.csv", 164, "BIOM"),
    ],
)
def test_read_alone(line, first, notice):
    asked = question(line)
    assert asked.X.shape == (24, 8)
    assert asked.X.index[0].startswith("S01")
    assert asked.X.iloc[0, 0] == first
    assert asked.y.tolist() == ["ctl"] * 12 + ["case"] * 12
    assert re.search(notice, " ".join(asked.notes))
    assert run([*arguments(line), *QUICK])[0] == 0


def test_a_row_counter_predicts_nothing():
    assert "no better" in run(arguments("idx.csv"))[1]


@pytest.mark.parametrize(
    ("name", "flag", "n_samples", "first_cd"),
    [
        ("geo_neg.csv", "--negative below-limit", 24, 0),
        ("geo_over.csv", "--above-limit limit", 24, 10000),
        ("geo_ns.csv", "--drop-empty", 23, 169.7),
        ("qc.csv", "--drop grp=QC,Blank", 24, 169.7),
        ("zero_sample.csv", "--drop-empty", 23, 169),
    ],
)
def test_the_first_flag_of_the_error_puts_it_right(name, flag, n_samples, first_cd):
    status, _, error = run([*arguments(name), *QUICK])
    assert status == 1
    assert error[error.index(" --") + 1 :].startswith(flag)
    X = question(f"{name} {flag}").X
    assert (X.shape, X.iloc[0, 5]) == ((n_samples, 8), first_cd)
    assert run([*arguments(f"{name} {flag}"), *QUICK])[0] == 0


@pytest.mark.parametrize(
    "line", ["geo_lod.csv", "geo_nd.csv", "geo_neg.csv --negative below-limit"]
)
def test_cells_below_detection(line):
    asked = question(line)
    assert asked.X.index[asked.X["Cd"] == 0].tolist() == ["S01", "S07", "S13", "S19"]
    assert asked.X.loc["S02", "Cd"] == 141.3
    assert asked.options["detection_limits"] == ({"Cd": 5} if "neg" in line else None)


def test_a_row_of_detection_limits():
    table = read_table("geo_dl_row.csv")
    assert table.detection_limits == dict.fromkeys(table.X, 0.01)


def test_labels_that_say_missing_are_no_class():
    asked = question("new_plain.csv --metadata meta_label_missing.csv --drop-missing")
    assert (len(asked.X), set(asked.y)) == (21, {"ctl", "case"})
    asked = question("new_plain.csv --metadata meta_missing.csv --response bmi --drop-missing")
    assert (len(asked.X), asked.y.dtype.kind) == (23, "f")


def test_blank_cells_name_their_flags_but_none_that_is_given():
    error = run(arguments("blanks.csv --drop-missing"))[2]
    assert re.search("24 cells.*--missing not-detected.*--missing impute", error)
    assert "--drop-missing" not in error


def test_lineages_and_labels_reach_the_fit(tmp_path):
    rows = [f"M{j}\tk__B; f__F; g__G{chr(97 + j)}\n" for j in range(1, 9)]
    (tmp_path / "tax.tsv").write_text("Feature ID\tTaxon\n" + "".join(rows))
    line = f"new_plain.csv --metadata meta_missing.csv --taxonomy '{tmp_path}/tax.tsv'"
    X = question(f"{line} --covariates bmi --drop-missing").X
    assert (X.attrs["labels"]["M1"], X.attrs["lineages"]["M1"]) == ("Gb", "k__B; f__F; g__Gb")
    out = run([*arguments(line), *QUICK])[1]
    assert "8 parts: Gb, Gc" in out


def test_samples_are_chosen_by_flags():
    assert len(question("qc.csv --keep grp=ctl,case --drop S01 'S2*'").X) == 18
    assert len(question("qc.csv --keep grp=ctl --keep grp=QC --drop S01,S02").X) == 14


def test_a_model_keeps_a_part_that_the_reader_would_set_aside(tmp_path):
    run([*arguments("idx.csv --parts Idx 'M*'"), *QUICK, "--out", str(tmp_path)])
    plain = run(["predict", str(tmp_path), "idx.csv"])
    assert plain[0] == 0
    assert run(["predict", str(tmp_path), "idx.csv", "--absent-as-zero"])[1] == plain[1]


def test_inspect_needs_no_response():
    status, out, err = run(["inspect", "msdial.txt"])
    assert (status, err) == (0, "")
    for words in [
        "Samples are in columns",
        "not taken as samples: 'Average Rt(min)'",
        "24 samples × 8 parts",
        "Samples: S01, S02",
        "Zeros: none",
        "from 1,055 (S06) to 1,599 (S21)",
        "--response: Class: ctl (12), case (12)",
    ]:
        assert words in out
    assert "Missing: 24 cells (12.5%)" in run(["inspect", "blanks.csv"])[1]


@pytest.mark.parametrize(
    ("rule", "note"), [("not-detected", "Took 24 missing cells"), ("impute", "Imputed 24 missing")]
)
def test_blank_cells_reach_the_fit_and_cost_no_sample(rule, note):
    status, out, _ = run([*arguments(f"blanks.csv --missing {rule} --drop-missing"), *QUICK])
    assert status == 0
    assert "24 samples and 8 parts" in out
    assert note in out


def test_depth_alone_is_no_signal():
    out = run(arguments("depth_only.csv"))[1]
    assert "no better than the baseline" in out
    assert re.search("depth goes with grp.*1,000.*5,000", out)


def test_class_codes_are_regressed_with_a_notice():
    out = run([*arguments("class_codes.csv --response Class"), *QUICK])[1]
    assert re.search("--task classification.*regression of Class", out)


def test_logged_values_get_a_warning_in_a_fit_and_in_a_prediction(tmp_path):
    assert re.search("look logged.*--log-base", run([*arguments("logged.csv"), *QUICK])[1])
    assert "look logged" not in run([*arguments("logged.csv --log-base 10"), *QUICK])[1]
    run([*arguments("train.csv"), *QUICK, "--out", str(tmp_path)])
    assert "look logged" in run(["predict", str(tmp_path), "new_logged.csv"])[2]
    assert "look logged" not in run(["predict", str(tmp_path), "new_plain.csv"])[2]
