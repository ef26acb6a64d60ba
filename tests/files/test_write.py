import csv
import io
import os

import pandas as pd
import pytest

from plspb._files.write import csv_text, write_folder, write_text


def cells(text):
    return list(csv.reader(io.StringIO(text, newline="")))


@pytest.mark.parametrize("name", ["=1+1", "+a", "-a", "@a", "\ta", "\ra", "-1"])
@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_text_that_a_spreadsheet_would_run_stays_text(name, dtype):
    frame = pd.DataFrame({name: [name]}, index=pd.Index([name], name=name)).astype(dtype)
    assert cells(csv_text(frame, index=True)) == [["'" + name] * 2] * 2
    assert frame.iloc[0, 0] == name


def test_numbers_stay_numbers_at_full_precision():
    frame = pd.DataFrame({"x": [-1 / 3, -1e-300], "n": [-2, 3], "mixed": [-0.5, "a\r\nb"]})
    assert csv_text(frame) == 'x,n,mixed\n-0.3333333333333333,-2,-0.5\n-1e-300,3,"a\r\nb"\n'


def test_text_is_utf8_with_ordinary_permissions(tmp_path):
    write_text(tmp_path / "a", "µ\n")
    (tmp_path / "b").touch()
    assert (tmp_path / "a").read_bytes() == b"\xc2\xb5\n"
    assert (tmp_path / "a").stat().st_mode == (tmp_path / "b").stat().st_mode


def test_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(descriptor):
        raise OSError(28, "No space left on device")

    write_text(tmp_path / "model.json", "old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match=r"model\.json"):
        write_text(tmp_path / "model.json", "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"model.json": "old"}


def test_folder_is_replaced_wholly_or_not_at_all(tmp_path):
    out = tmp_path / "new" / "out"
    write_folder(out, {"a": "1", "mine": b"keep"})
    (out / "b").mkdir()
    with pytest.raises(OSError):
        write_folder(out, {"a": "2", "b": "2"})
    assert (out / "a").read_text() == "1"
    (out / "b").rmdir()
    write_folder(out, {"a": "3"})
    assert {path.name: path.read_text() for path in out.iterdir()} == {"a": "3", "mine": "keep"}
