"""Ids, orientation, and the choice of parts."""

from pathlib import Path

import numpy as np
import pytest

from plspb import PLSPBWarning
from plspb._files.read import read_table

DATA = Path(__file__).parents[2] / "inst-data"
SQUARE = ",a,b,c\nx,1,2,3\ny,4,5,6\nz,7,8,9\n"
MIXED = "sample,diet,age,g__[Ru],g__R,o1,o2\nx,fat,30,1,2,3,4\ny,lean,41,5,6,7,8\n"


def lines(*columns):
    return "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


@pytest.mark.filterwarnings("error")
def test_example_data_get_a_notice_only_for_a_ph_among_the_parts():
    with pytest.warns(UserWarning, match="Taken as parts.*'ph'"):
        assert read_table(DATA / "soils.csv").X.shape == (88, 120)
    assert read_table(DATA / "soils.csv", response="ph").X.shape == (88, 119)
    mice = read_table(DATA / "mouse_diet.csv", response="diet", annotations=["mouse", "day"])
    assert mice.X.shape == (139, 61)
    assert list(mice.metadata) == ["diet", "mouse", "day"]


@pytest.mark.parametrize(
    ("options", "samples"),
    [
        ({"samples_in": "rows"}, "xyz"),
        ({"samples_in": "columns"}, "abc"),
        ({"response": "a"}, "xyz"),
        ({"annotations": "x"}, "abc"),
        ({"parts": ["a", "b"]}, "xyz"),
        ({"parts": ["x", "y"]}, "abc"),
    ],
)
def test_names_settle_the_orientation(save, options, samples):
    assert list(read_table(save(SQUARE), **options).X.index) == list(samples)


@pytest.mark.parametrize("content", [SQUARE, "Sample,a,b\nTreatment,u,v\nx,1,2\ny,3,4\n"])
def test_ambiguous_orientation_is_refused(save, content):
    with pytest.raises(ValueError, match='samples_in="rows" or samples_in="columns"'):
        read_table(save(content))


@pytest.mark.parametrize("corner", ["OTU ID", "taxon", "Feature ID", "#OTU ID"])
def test_corner_marks_samples_in_columns(save, corner):
    assert read_table(save(corner + SQUARE)).X.loc["a"].tolist() == [1, 4, 7]


def test_guessed_orientation_is_announced(save):
    with pytest.warns(PLSPBWarning, match='samples_in="rows"'):
        table = read_table(save("sample,a,b\nOTU_1,1,2\nOTU_2,3,4\n"))
    assert list(table.X.index) == ["a", "b"]


@pytest.mark.parametrize(
    ("header", "ids"),
    [
        ("", ["1", "2", "3"]),
        ("Unnamed: 0", ["0", "1", "2"]),
        ("", ["12", "5", "40"]),
        ("id", ["12", "5", "40"]),
        ("tube", ["1", "2", "3"]),
        ("tube", ["007", "12", "5"]),
        ("Sample ID", ["1.1", "1.10", "2"]),
    ],
)
def test_numeric_ids_are_no_part(save, header, ids):
    path = save(lines([header, *ids], ["a", 1, 1, 2], ["b", 3, 4, 4], ["y", 1, 2, 4]))
    X = read_table(path, response="y").X
    assert (list(X.index), list(X.columns)) == (ids, ["a", "b"])


@pytest.mark.parametrize("first", [["a", 1.5, 2.5, 0.5], ["a", 3, 0, 3], ["a", 9, 2, 30]])
def test_table_without_ids_keeps_its_first_part(save, first):
    X = read_table(save(lines(first, ["b", 7, 1, 2], ["c", 3, 8, 4]))).X
    assert X["a"].tolist() == first[1:]
    assert list(X.index) == ["1", "2", "3"]


def test_ids_or_part_is_asked(save):
    path = save(lines(["tube", 104, 101, 230], ["a", 0.5, 1, 2], ["b", 3, 4, 4]))
    with pytest.raises(ValueError, match='id_column="tube" or id_column="none"'):
        read_table(path)
    assert list(read_table(path, id_column="none").X) == ["tube", "a", "b"]
    assert list(read_table(path, parts=["tube", "a"]).X) == ["tube", "a"]
    assert list(read_table(path, id_column="tube", samples_in="rows").X.index)[1] == "101"


def test_ids_need_not_come_first(save):
    table = read_table(save("ph,sample,a,b\n6.5,x,1,2\n7,y,3,4\n"), response="ph")
    assert table.y.to_dict() == {"x": 6.5, "y": 7}


def test_repeated_part_names_do_not_turn_the_table(save):
    rows = "".join(f"{name},1,2\n" for name in "uvwxyzz")
    with pytest.raises(ValueError, match="samples_in="):
        read_table(save("thing,a,b\n" + rows))
    with pytest.warns(PLSPBWarning, match="repeat.*'z'"):
        X = read_table(save("thing,a,b\n" + rows), samples_in="columns").X
    assert list(X) == [*"uvwxy", "z #1", "z #2"]


@pytest.mark.parametrize("samples_in", [None, "columns"])
@pytest.mark.parametrize(
    "content", ["x,y,OTU ID\n1,2,a\n3,4,b\n", "taxonomy,x,y,OTU ID\nk__A,1,2,a\nk__B,3,4,b\n"]
)
def test_part_names_need_not_come_first(save, content, samples_in):
    X = read_table(save(content), samples_in=samples_in).X
    assert X.to_dict() == {"a": {"x": 1, "y": 2}, "b": {"x": 3, "y": 4}}


@pytest.mark.parametrize(
    ("options", "parts"),
    [
        ({}, ["age", "g__[Ru]", "g__R", "o1", "o2"]),
        ({"parts": "g__[Ru]"}, ["g__[Ru]"]),
        ({"parts": "g__[R*"}, ["g__[Ru]"]),
        ({"parts": ["o[12]", "g__R"]}, ["g__R", "o1", "o2"]),
        ({"parts": "*", "exclude": "g*", "annotations": "age"}, ["o1", "o2"]),
    ],
)
def test_choosing_parts(save, options, parts):
    table = read_table(save(MIXED), **options)
    assert list(table.X) == parts
    assert len(parts) + table.metadata.shape[1] == 6


@pytest.mark.parametrize("option", ["response", "parts", "exclude", "annotations", "id_column"])
def test_unknown_name_suggests_a_near_one(save, option):
    with pytest.raises(ValueError, match=f"'Ages', given in {option}=; did you mean 'age'"):
        read_table(save(MIXED), **{option: "Ages"})


def test_totals_and_ids_among_the_numbers_are_announced(save):
    path = save("sample,subject_id,a,b,Total\nx,4,1,2,3\ny,4,3,4,7\n")
    with pytest.warns(PLSPBWarning, match="'subject_id', 'Total'"):
        assert list(read_table(path).X) == ["a", "b"]
    assert list(read_table(path, parts=["*", "Total"]).X) == ["a", "b", "Total"]


def test_blanks_and_detection_limits(save):
    with pytest.warns(PLSPBWarning, match="smallest.*'a'"):
        table = read_table(save("sample;a;b\nx;<0,5;\ny;< 0,1;NA\nz;2;<5\n"))
    np.testing.assert_array_equal(table.X, [[0, np.nan], [0, np.nan], [2, 0]])
    assert table.X.attrs["detection_limits"] == {"a": 0.1, "b": 5}


@pytest.mark.parametrize("cell", ["1O", "1_0", "n.a.", "inf", ">100", "5%", "1;5", "#DIV/0!", "<0"])
@pytest.mark.parametrize("options", [{}, {"response": "a"}, {"annotations": "a"}])
def test_typo_names_its_cell(save, cell, options):
    path = save(f"sample,a,b\nx,1,2\ny,{cell},4\nz,5,6\n")
    with pytest.raises(ValueError, match=r"line 3, column 'a' \(sample 'y'\)") as caught:
        read_table(path, **options)
    assert repr(cell) in str(caught.value)


def test_typo_does_not_turn_the_first_part_into_ids(save):
    with pytest.raises(ValueError, match=r"line 3, column 'a'.*'2x'"):
        read_table(save("a,b,y\n1.5,2,3\n2x,4,5\n3.5,1,1\n"), response="y")


def test_response_may_be_headed_like_parts(save):
    table = read_table(save("compound,a,b\nu,1,2\nu,3,4\nv,5,6\n"), response="compound")
    assert table.y.tolist() == ["u", "u", "v"]


def test_typo_with_samples_in_columns(save):
    with pytest.raises(ValueError, match=r"line 3, column 'b' \(row 'y'\): '5x'"):
        read_table(save("taxon" + SQUARE.replace("5", "5x")))


def test_part_that_is_mostly_undetected_is_not_taken_for_text(save):
    assert read_table(save("sample,a,b\nx,ND,2\ny,ND,4\nz,5,6\n")).X["a"].tolist() == [0, 0, 5]


@pytest.mark.parametrize("labels", [["1", "1", "ctrl", "ctrl"], list("+-+-"), ["<50", ">50"] * 2])
def test_labels_that_resemble_numbers(save, labels):
    path = save(lines(["sample", *"wxyz"], ["y", *labels], ["a", 1, 2, 3, 4]))
    assert read_table(path, response="y").y.tolist() == labels
