import pandas as pd
import pytest

from plspb import PLSPBWarning
from plspb._files.read import read_table

COUNTS = ",007,7,x\na,1,2,3\nb,4,5,6\n"
QIIME = (
    "# a comment\nsample-id\tsite\tcage\tage\tcode\n"
    "#q2:types\tcategorical\tcategorical\tnumeric\t\n"
    "x\tNA\t1\t30\t012\n7\tgut\t2\t41.5\t7\n#old\tgut\t2\tnone\t8\n007\tskin\t1\t\t100\n"
)


def test_qiime_metadata_is_joined_by_id_and_typed(save):
    table = read_table(save(COUNTS), metadata=save(QIIME, "meta.tsv"), response="site")
    assert table.X["a"].to_dict() == {"007": 1, "7": 2, "x": 3}
    assert table.y.to_dict() == {"007": "skin", "7": "gut", "x": "NA"}
    assert table.metadata["cage"].tolist() == ["1", "2", "1"]
    assert table.metadata["code"].tolist() == ["100", "7", "012"]
    assert table.metadata["age"].fillna(-1).tolist() == [-1, 41.5, 30]


def test_samples_on_one_side_are_reported(save):
    with pytest.warns(PLSPBWarning) as caught:
        table = read_table(save(COUNTS), metadata=save("id,y\nx,1\nq,2\n7,3\n", "m.csv"))
    assert [str(notice.message).split(": ")[-1] for notice in caught] == ["'007'.", "'q'."]
    assert {str(notice.message) for notice in caught} <= set(table.notes)
    assert table.X["b"].to_dict() == {"7": 5, "x": 6}
    assert table.metadata["y"].to_dict() == {"7": 3, "x": 1}


@pytest.mark.parametrize(
    "content",
    [
        "y\nx,3\n7,2\n007,1\n",
        ",y\nx,3\n7,2\n007,1\n",
        "y,tube\n3,x\n2,7\n1,007\n",
        ",sample,y\n1,x,3\n2,7,2\n3,007,1\n",
        "Our study\nsample;y\nx;3,0\n7;2,0\n007;1,0\n",
    ],
)
def test_ways_to_write_the_ids(save, content):
    table = read_table(save(COUNTS), metadata=save(content, "m.csv"), response="y")
    assert table.y.to_dict() == {"007": 1, "7": 2, "x": 3}


@pytest.mark.parametrize("index", [None, "named", "unnamed"])
def test_frame_keeps_its_types(save, index):
    frame = pd.DataFrame({"sample": ["x", "7", "007"], "y": pd.Categorical([3, 2, 1])})
    if index:
        frame = frame.set_index("sample").rename_axis("sample" if index == "named" else None)
    y = read_table(save(COUNTS), metadata=frame, response="y").y
    assert y.to_dict() == {"007": 1, "7": 2, "x": 3}
    assert y.dtype == "category"


def test_never_joined_by_position(save):
    frame = pd.DataFrame({"y": [1, 0]})
    with pytest.raises(ValueError, match="by position"):
        read_table(save("sample,a,b\n0,1,2\n1,3,4\n"), metadata=frame, response="y")
    with pytest.raises(ValueError, match="by position"):
        read_table(save(",a,b\n0,1,2\n1,3,4\n"), metadata=save("id,y\n1,u\n2,v\n", "m.csv"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("sample,y\np,1\nq,2\n", "share no sample id"),
        ("sample,y\nx,1\n7,2\nx,3\n", r"m\.csv, line 4.*'x' is on line 2 too"),
        ("sample,y\nx,1.5\n7,2..5\n007,3\n", r"m\.csv, line 3, column 'y'.*'2\.\.5'"),
        ("sample,z\nx,1\n7,2\n", "nothing matches 'y'"),
    ],
)
def test_faulty_metadata(save, content, message):
    with pytest.raises(ValueError, match=message):
        read_table(save(COUNTS), metadata=save(content, "m.csv"), response="y")


def test_column_on_both_sides_must_agree(save):
    path = save("sample,y,a,b\np,1,1,2\nq,2,3,4\n")
    table = read_table(path, metadata=save("sample,y\nq,2\np,1\n", "m.csv"), response="y")
    assert (list(table.X), table.y.tolist()) == (["a", "b"], [1, 2])
    with pytest.raises(ValueError, match=r"'y' differs.*'q'"):
        read_table(path, metadata=save("sample,y\nq,5\np,1\n", "m.csv"), response="y")
