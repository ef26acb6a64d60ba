"""A folder of results holds one run, and files that are not ours stay."""

import io
import shutil
from pathlib import Path

import pytest
from matplotlib.figure import Figure

from plspb import PLSPBWarning
from plspb._cli.main import main
from plspb._files.results import MANIFEST, write_results

CASES = Path(__file__).parent / "cases"
FIRST = {"model.json": "1", "balances.csv": "1", "markers.csv": "1"}
SECOND = {"model.json": "2", "balances.csv": "2", "cohorts.csv": "2"}


def content(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.name != MANIFEST}


def names(folder):
    return {path.name for path in folder.iterdir()} - {MANIFEST}


def run(command, folder, *more):
    quick = ["--n-repeats", "1", "--max-balances", "1", "--n-jobs", "1", "--out", str(folder)]
    own = ["--n-permutations", "0"] if command == "fit" else ["--methods", "pls"]
    return main([command, str(CASES / "train.csv"), "--response", "grp", *quick, *own, *more])


def test_a_run_replaces_the_one_before_and_nothing_else(tmp_path):
    write_results(tmp_path, FIRST)
    mine = {"notes.txt": "mine", "outliers.csv": "sample,distance,residual,set_aside\n"}
    for name, text in mine.items():
        (tmp_path / name).write_text(text)
    assert write_results(tmp_path, SECOND) == ["markers.csv"]
    assert content(tmp_path) == SECOND | mine


def test_an_edited_file_is_not_removed(tmp_path):
    write_results(tmp_path, FIRST)
    (tmp_path / "markers.csv").write_text("mine")
    with pytest.warns(PLSPBWarning, match="'markers.csv'.*not from this run"):
        write_results(tmp_path, SECOND)
    assert content(tmp_path) == SECOND | {"markers.csv": "mine"}


def test_a_file_of_the_user_is_not_overwritten(tmp_path, capsys):
    (tmp_path / "values.csv").write_text("sample,weight\n")
    assert run("fit", tmp_path) == 1
    out, error = capsys.readouterr()
    assert (out, content(tmp_path)) == ("", {"values.csv": "sample,weight\n"})
    assert "values.csv is not as plspb wrote it" in error


def test_a_manifest_reaches_no_file_outside_its_folder(tmp_path):
    write_results(tmp_path, FIRST)
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / MANIFEST).write_text(
        (tmp_path / MANIFEST).read_text().replace("  ", "  ../")
    )
    assert write_results(tmp_path / "out", SECOND) == []
    assert (tmp_path / "markers.csv").exists()


@pytest.mark.parametrize("failure", [PermissionError, KeyboardInterrupt])
@pytest.mark.parametrize("step", range(12))
def test_a_failure_at_any_step_leaves_the_earlier_run(tmp_path, monkeypatch, step, failure):
    write_results(tmp_path, FIRST)
    manifest, replace, calls = (tmp_path / MANIFEST).read_text(), Path.replace, []

    def replace_or_fail(source, target):
        # A crash at this moment must not leave a mixture either.
        assert len({text for name, text in content(tmp_path).items() if name[0] != "."}) <= 1
        calls.append(source)
        if len(calls) == step + 1:
            raise failure
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", replace_or_fail)
    with pytest.raises(failure):
        write_results(tmp_path, SECOND)
    assert (content(tmp_path), (tmp_path / MANIFEST).read_text()) == (FIRST, manifest)


@pytest.fixture(scope="module")
def robust_fit(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fit")
    assert run("fit", folder, "--robust") == 0
    return folder


def test_a_locked_file_is_named(robust_fit, tmp_path, monkeypatch, capsys):
    shutil.copytree(robust_fit, tmp_path, dirs_exist_ok=True)
    replace = Path.replace

    def refuse_balances(source, target):
        if "balances.csv" in (source.name, target.name):
            raise PermissionError(13, "Access is denied", str(source))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refuse_balances)
    assert run("fit", tmp_path) == 1
    assert "balances.csv cannot be replaced" in capsys.readouterr().err
    assert content(tmp_path) == content(robust_fit)


def test_folders_without_a_manifest_are_cleaned_too(robust_fit, tmp_path, capsys):
    shutil.copytree(robust_fit, tmp_path, dirs_exist_ok=True)
    picture = io.BytesIO()
    Figure().savefig(picture)
    mine = {"hazard_ratios.csv": b"gene,HR\n", "one-block-errors.png": picture.getvalue()}
    for name, data in mine.items():
        (tmp_path / name).write_bytes(data)
    (tmp_path / MANIFEST).unlink()
    assert run("fit", tmp_path) == 0
    assert names(tmp_path) == names(robust_fit) - {"outliers.csv"} | set(mine)
    assert "earlier run: outliers.csv" in capsys.readouterr().out


def test_a_comparison_does_not_cost_a_fitted_model(robust_fit, tmp_path):
    shutil.copytree(robust_fit, tmp_path, dirs_exist_ok=True)
    assert run("compare", tmp_path) == 0
    assert names(tmp_path) == names(robust_fit) | {"summary.csv", "errors.png"}
    assert run("fit", tmp_path) == 0
    assert names(tmp_path) == names(robust_fit) - {"outliers.csv"} | {"summary.csv", "errors.png"}


def test_a_model_that_the_user_saved_is_no_earlier_run(robust_fit, tmp_path):
    shutil.copy(robust_fit / "model.json", tmp_path)
    assert write_results(tmp_path, {"summary.csv": "1"}) == []
    assert names(tmp_path) == {"model.json", "summary.csv"}
