"""BIOM, MetaPhlAn, MetaboAnalyst and mothur, and the size limit."""

import json
from pathlib import Path

import numpy as np
import pytest

from plspb import PLSPBWarning
from plspb._files.read import read_table
from plspb._support import limits

SHARED = Path(__file__).parents[2].parent / "shared" / "files"
EXPECTED = {"01": {"x": 1, "y": 0, "z": 3}, "2": {"x": 4, "y": 5, "z": 0}}
METAPHLAN = """#mpa_v30
clade_name\tNCBI_tax_id\tx\ty
UNKNOWN\t-1\t0\t0
k__B\t2\t100\t100
k__B|g__C\t2|3\t100\t100
k__B|g__C|s__d\t2|3|4\t60\t10
k__B|g__C|s__e\t2|3|5\t40\t90
k__B|g__C|s__e|t__f\t2|3|5|\t40\t90
"""


@pytest.mark.parametrize("form", ["json", "hdf5", "tsv"])
def test_biom(tmp_path, form):
    biom = pytest.importorskip("biom")
    taxonomy = [{"taxonomy": ["k__B", "p__F"]}] * 2
    ph = [{"ph": value} for value in ("6.5", "7", "8")]
    table = biom.Table(np.array([[1, 0, 3], [4, 5, 0]]), ["01", "2"], list("xyz"), taxonomy, ph)
    path = tmp_path / "table.biom"
    if form == "hdf5":
        with pytest.importorskip("h5py").File(path, "w") as content:
            table.to_hdf5(content, "test")
    elif form == "json":
        path.write_text(table.to_json("test"))
    else:
        path.write_text(table.to_tsv("taxonomy", "taxonomy", "; ".join))
    assert read_table(path).X.to_dict() == EXPECTED
    assert read_table(path).lineages == dict.fromkeys(["01", "2"], "k__B; p__F")
    if form != "tsv":
        assert read_table(path, response="ph").y.tolist() == [6.5, 7, 8]


@pytest.mark.parametrize(
    "content",
    [
        "Sample,Label,01,2\nx,0,1,4\ny,1,0,5\nz,1,3,0\n",
        "Sample,x,y,z\nLabel,0,1,1\n01,1,0,3\n2,4,5,0\n",
    ],
)
def test_metaboanalyst_both_ways_round(save, content):
    assert read_table(save(content)).X.to_dict() == EXPECTED
    assert read_table(save(content), response="Label").y.tolist() == [0, 1, 1]


def test_columns_that_describe_parts_are_no_samples(save):
    path = save("compound,m/z,formula,score,x,y,z\n01,90.1,C3,7,1,0,3\n2,76.2,C2,9,4,5,0\n")
    with pytest.warns(PLSPBWarning, match="'m/z', 'formula', 'score'"):
        assert read_table(path, exclude="score").X.to_dict() == EXPECTED


def test_mothur_takes_one_label(save):
    path = save(
        "label\tGroup\tnumOtus\t01\t2\n0.03\tx\t2\t1\t4\n0.03\ty\t2\t0\t5\n0.03\tz\t2\t3\t0\n"
        "0.05\tx\t1\t5\n0.05\ty\t1\t5\n0.05\tz\t1\t3\n"
    )
    with pytest.warns(PLSPBWarning, match=r"left out '0\.05'; rank="):
        assert read_table(path).X.to_dict() == EXPECTED
    assert read_table(path, rank="0.05").X["01"].tolist() == [5, 5, 3]


def test_metaphlan_takes_one_rank(save):
    path = save(METAPHLAN)
    with pytest.warns(PLSPBWarning, match="kept 'species'|'UNKNOWN'"):
        table = read_table(path)
    assert table.X.loc["x"].to_dict() == {"k__B|g__C|s__d": 60, "k__B|g__C|s__e": 40}
    assert table.metadata.shape == (2, 0)
    assert list(read_table(path, rank="genus").X) == ["k__B|g__C"]
    assert list(read_table(path, parts=["k__B|g__C"]).X) == ["k__B|g__C"]
    with pytest.raises(ValueError, match="'order', given in rank="):
        read_table(path, rank="order")


def test_lineages_cut_short_are_not_a_stack(save):
    path = save("taxon\tx\ty\nk__B\t1\t0\nk__B;p__C\t5\t7\nk__B;p__D\t2\t9\n")
    assert read_table(path).X.shape == (2, 3)
    assert list(read_table(path, rank="phylum").X) == ["unclassified B", "C", "D"]
    with pytest.raises(ValueError, match="no stacked ranks"):
        read_table(save("taxon,x,y\na,1,2\nb,3,4\n"), rank="phylum")


def test_dense_size_gives_the_figures():
    limits.check_dense_size(10_000, 25_000, "X")
    with pytest.raises(ValueError, match=r"X has 100,000 samples × 50,000 parts.*40\.0 GB"):
        limits.check_dense_size(np.int32(100_000), np.int32(50_000), "X")


def test_sparse_biom_too_large_once_dense(save):
    pytest.importorskip("biom")
    entries = [{"id": str(i), "metadata": None} for i in range(20_000)]
    with pytest.raises(ValueError, match="400,000,000 cells"):
        read_table(save(json.dumps({"rows": entries, "columns": entries, "data": [[0, 0, 1]]})))


def test_sparse_workbook_too_large_once_dense(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active["A1"], book.active["XFD100000"] = "sample", 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(ValueError, match="100,000 rows × 16,384 columns"):
        read_table(tmp_path / "far.xlsx")


@pytest.mark.parametrize(
    ("limit", "message"), [("MAX_CELLS", "10 rows × 3 columns"), ("MAX_BYTES", "65 bytes")]
)
def test_text_past_the_limit(save, monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 8)
    with pytest.raises(ValueError, match=message):
        read_table(save("sample,a,b\n" + "x,1,2\n" * 9))


real = pytest.mark.skipif(not SHARED.is_dir(), reason="the real files in ../shared are absent")


@real
@pytest.mark.parametrize(
    ("name", "metadata", "response", "shape", "total", "n_classes"),
    [
        ("moving_pictures.biom", "moving_pictures_metadata.tsv", "BodySite", (34, 759), 157298, 4),
        ("moving_pictures.tsv", "moving_pictures_metadata.tsv", "BodySite", (34, 759), 157298, 4),
        ("humanization.biom", "humanization_metadata.csv", "Treatment", (27, 151), 485932, 2),
    ],
)
def test_real_counts(name, metadata, response, shape, total, n_classes):
    if name.endswith(".biom"):
        pytest.importorskip("biom")
    table = read_table(SHARED / name, metadata=SHARED / metadata, response=response)
    assert (table.X.shape, table.X.sum().sum(), table.y.nunique()) == (shape, total, n_classes)


@real
def test_real_metaphlan():
    X = read_table(SHARED / "metaphlan_merged.txt").X
    assert X.shape == (6, 16)
    np.testing.assert_allclose(X.sum(axis=1), 100, rtol=1e-6)


@real
def test_real_metaboanalyst():
    table = read_table(SHARED / "metaboanalyst_lung.csv", response="Class")
    assert (table.X.shape, table.y.value_counts().tolist()) == ((86, 152), [43, 43])


@real
def test_real_geochemistry():
    table = read_table(SHARED / "arizona_soil.csv", exclude="l*itude")
    assert (table.X.shape, table.metadata.shape) == ((177, 73), (177, 8))
    assert table.detection_limits["top5_cd"] == 0.1
    assert table.X["top5_cd"].eq(0).sum() == 36
    assert table.X["top5_quartz"].isna().all()
