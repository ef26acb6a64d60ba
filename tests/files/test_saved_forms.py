"""One table, saved in the ways that people save it."""

import gzip
import sys

import numpy as np
import pandas as pd
import pytest

from plspb import PLSPBWarning
from plspb._files.read import read_table

NAMES = ["f__[Barnesiellaceae];g__", "NA", "café"]
ROWS = [
    ["sample", "ph", *NAMES],
    ["007", "6.5", "1200", "0.5", "3"],
    ["NA", "7.25", "5", "1e-3", "0"],
    ["1.10", "5", "0", "2.75", "7"],
]


def text(separator=",", rows=ROWS):
    quoted = [[f'"{cell}"' if separator in cell else cell for cell in row] for row in rows]
    return "".join(separator.join(row) + "\n" for row in quoted)


def check(table):
    assert list(table.X.index) == ["007", "NA", "1.10"]
    assert list(table.X.columns) == NAMES
    assert table.X.to_numpy().tolist() == [[1200, 0.5, 3], [5, 0.001, 0], [0, 2.75, 7]]
    assert set(table.X.dtypes) == {np.dtype("float64")}
    assert table.y.tolist() == [6.5, 7.25, 5]


COMMA_ROWS = [[row[0], *(cell.replace(".", ",") for cell in row[1:])] for row in ROWS]
FORMS = {
    "csv": text(),
    "tsv": text("\t"),
    "semicolons": text(";"),
    "bars": text("|"),
    "spaces": text(" "),
    "decimal comma": text(";", COMMA_ROWS),
    "quoted decimal comma": text(",", COMMA_ROWS),
    "grouped thousands": text(";", COMMA_ROWS).replace("1200", "1.200,0"),
    "spaced thousands": text().replace("1200", "1\xa0200"),
    "crlf": text().replace("\n", "\r\n"),
    "cr": text().replace("\n", "\r"),
    "padded cells": text().replace(",", " , "),
    "title": "Soils, 2020\n\n" + text(),
    "title like a header": "Samples,3,soil,2020\n" + text(),
    "padded title": "Soils,,,,\n,,,,\n" + text(),
    "comments": "# a, b, c, d, e\n" + text().replace("\nNA", "\n# redone\nNA"),
    "footnote": text() + "\nSource: our lab,,,,\n",
    "total": text() + "Total,,1205,3.251,10\n",
    "empty rows": text().replace("\n", "\n\n,,,,\n"),
    "empty columns": text(",", [["", *row, ""] for row in ROWS]),
    "trailing separators": text(",", [ROWS[0], *([*row, ""] for row in ROWS[1:])]),
    "short header": text("\t").removeprefix("sample\t"),
    "row numbers": text(",", [[str(i or ""), *row] for i, row in enumerate(ROWS)]),
    "excel hint": "sep=;\n" + text(";"),
    "transposed": text(",", list(zip(*ROWS, strict=True))),
    "gzip": gzip.compress(text().encode()),
    **{name: text().encode(name) for name in ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"]},
}


@pytest.mark.parametrize("form", FORMS)
def test_text_forms(save, form):
    check(read_table(save(FORMS[form]), response="ph"))


def test_code_page_is_guessed_aloud_or_given(save):
    with pytest.warns(PLSPBWarning, match="cp1252.*encoding="):
        check(read_table(save(text().encode("cp1252")), response="ph"))
    check(read_table(save(text().encode("mac-roman")), response="ph", encoding="mac-roman"))


@pytest.mark.parametrize(
    ("cell", "point", "comma"), [("1,234", 1234, 1.234), ("1.234", 1.234, 1234)]
)
@pytest.mark.parametrize("separator", ";\t")
def test_thousands_or_fraction_is_never_guessed(save, cell, point, comma, separator):
    path = save(f"sample;a;b\nx;{cell};2\ny;3;4\n".replace(";", separator))
    with pytest.raises(ValueError, match=r"line 2.*decimal="):
        read_table(path)
    assert read_table(path, decimal=".").X.iloc[0, 0] == point
    assert read_table(path, decimal=",").X.iloc[0, 0] == comma


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("sample,a,b\n", "no rows below"),
        ("just words\n", "table.csv"),
        (b"\x01\x00\x02\x03\x04\x05\x06\x07,\x08", "not text"),
        (b"\xd0\xcf\x11\xe0", "old or password-protected"),
        (b"PK\x03\x04...", "damaged workbook"),
        (gzip.compress(b"sample,a,b\n", mtime=0)[:-9], "damaged gzip"),
        ('{"a": 1}', "not a valid BIOM"),
        ("sample,a,b\nx,1,2\ny,3\nz,5,6\n", "line 3 has 2 cells"),
        ("sample,a,b\nx,1,2\ny,3,4,5\nz,5,6\n", "line 3 has 4 cells"),
        ("sample,a,b\nx,1,2,3\ny,3,4,5\nz,1,6,7\n", "header.*name"),
        ('sample,a,b\nx,1,2\n"y,3,4\nz,5,6\n', "line 3: a quotation mark"),
        ('sample,a,b\nx,1,2\n"y,3,4\nz",5,6\n', "line 3: a quotation mark"),
        ("sample,é,ü\nx,1,2\n".encode() + b"\xff,3,4\n", "line 3.*not valid utf-8"),
        ("taxon,a,a\nx,1,2\n", "columns 2, 3 have the same name"),
        ("taxon,a,\nx,1,2\ny,3,4\n", "column 3 has values but no name"),
        ("sample,a,b\nx,1,2\nx,3,4\n", "line 3.*'x' is on line 2 too"),
        ("sample,a,b\nx,1,2\n,3,4\n", "line 3.*blank"),
        ("x,1,2\ny,3,4\nz,5,6\n", "add a header"),
    ],
)
def test_faulty_files_get_one_line(save, content, message):
    with pytest.raises(ValueError, match=message) as caught:
        read_table(save(content))
    assert "table.csv" in str(caught.value)
    assert "\n" not in str(caught.value)


def test_missing_file(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"absent\.csv"):
        read_table(tmp_path / "absent.csv")


@pytest.fixture
def workbook(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["A cover page"])
    sheet = book.create_sheet("counts")
    sheet.append(["Soils of 2020"])
    sheet.append([])
    sheet.append([None, *ROWS[0]])
    for row in ROWS[1:]:
        sheet.append([None, row[0], *map(float, row[1:])])
    sheet["B4"], sheet["B4"].number_format = 7, "000"
    other = book.create_sheet("more")
    other.append(["sample", "a", "b"])
    other.append(["x", 1, 2])
    book.save(tmp_path / "book.xlsx")
    return tmp_path / "book.xlsx"


def test_workbook_names_the_sheets_it_leaves(workbook):
    with pytest.warns(PLSPBWarning, match="'counts'.*'more'.*sheet="):
        check(read_table(workbook, response="ph"))


@pytest.mark.parametrize("sheet", ["more", 3, "3"])
def test_sheet_by_name_or_number(workbook, sheet):
    assert read_table(workbook, sheet=sheet).X.to_dict() == {"a": {"x": 1}, "b": {"x": 2}}


def test_missing_extra_gives_the_install_command(workbook, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[io\]"'):
        read_table(workbook)


def test_floats_come_back_bit_for_bit(save):
    frame = pd.DataFrame(np.random.default_rng(0).lognormal(0, 9, (20, 5))).add_prefix("OTU_")
    np.testing.assert_array_equal(read_table(save(frame.to_csv())).X, frame)


def test_a_transposed_table_without_ids_loses_no_part(tmp_path):
    (tmp_path / "t.csv").write_text("a,5,9,12,7\nb,3,4,8,2\nc,6,1,9,4\ny,0.1,0.5,0.9,0.3\n")
    with pytest.raises(ValueError, match="first row holds numbers, not names"):
        read_table(tmp_path / "t.csv", response="y")


def test_an_age_among_the_parts_gets_a_notice(tmp_path):
    (tmp_path / "t.csv").write_text("sample,Age,a,b\nx,30,1,2\ny,41,3,4\n")
    with pytest.warns(UserWarning, match="names suggest otherwise: 'Age'"):
        assert "Age" in read_table(tmp_path / "t.csv").X
    assert "suggest" not in " ".join(read_table(tmp_path / "t.csv", parts=["Age", "a"]).notes)


@pytest.mark.parametrize("negative", ["({})", "{}-"])
def test_negatives_in_another_notation_are_not_classes(tmp_path, negative):
    rows = [f"s{i},1,2,{negative.format(i + 0.5)}" for i in range(3)]
    (tmp_path / "t.csv").write_text("\n".join(["sample,a,b,y", *rows, "s3,1,2,0.5"]))
    with pytest.raises(ValueError, match=r"line 2.*is not a number"):
        read_table(tmp_path / "t.csv", response="y")
