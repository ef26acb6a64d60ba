"""Vendors' exports, binary formats, columns that are not parts, and ids that were rewritten."""

import io
import re
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from plspb import read_table
from plspb._cli.main import main

CASES = Path(__file__).parent / "cases"
PLAIN = pd.read_csv(CASES / "plain.csv", index_col=0)
CLASSES = ["low", "high"] * 12
NEEDS = {".xlsx": "openpyxl", ".h5ad": "h5py", ".sav": "pyreadstat", ".dta": "pyreadstat"}


def case(name, metadata=None, **options):
    if module := NEEDS.get(Path(name).suffix):
        pytest.importorskip(module)
    return read_table(CASES / name, metadata=metadata and CASES / metadata, **options)


def notices(table):
    return " ".join(table.notices)


@pytest.mark.parametrize(
    ("name", "metadata", "response", "notice"),
    [
        ("path_ids.tsv", "meta_k.csv", "grp", r"K01.raw' is to 'K01'"),
        ("ids_zeros.csv", "ids_zeros_meta.csv", "grp", "'000001000' is to '1000'"),
        ("ids_padding.csv", "ids_padding_meta.csv", "grp", "9 ids.*'S1' is to 'S01'"),
        ("ids_x.csv", "ids_x_meta.csv", "grp", "'X1' is to '1'"),
        ("plain.csv", "meta_repeated_row.csv", "grp", "row of 'K03' exactly"),
        ("empty_annotation.csv", "meta_k.csv", "grp", "samples: 'Formula'.*'CAS ID'"),
        ("numeric_header_groups_above.csv", None, "Group", "'31000 #1'"),
        ("cell_counts.h5ad", None, "grp", "^$"),
        ("table.sav", None, "grp", "^$"),
        ("table.dta", None, "grp", "^$"),
    ],
)
def test_other_forms_of_the_plain_table(name, metadata, response, notice):
    table = case(name, metadata, response=response)
    np.testing.assert_array_equal(table.X, PLAIN)
    assert table.y.tolist() == CLASSES
    assert re.search(notice, notices(table))


def test_psmelt():
    table = case("long_psmelt.csv", response="grp")
    assert (table.X.shape, table.X.sum().sum()) == ((24, 5), 31_141)
    assert (table.X.loc["K22", "ASV1"], list(table.metadata)) == (1464, ["grp", "pH", "moisture"])


@pytest.mark.parametrize(
    ("name", "shape", "first"),
    [
        ("barcode_volume.csv", (72, 6), ("2040508048", "C0", 151.49)),
        ("catalogue_number.csv", (60, 6), ("1", "Cu", 316.8)),
        ("two_name_rows.xlsx", (24, 4), ("K01", "Total-C", 3.607)),
        ("empty_annotation.csv", (24, 6), ("K01", "1", 363)),
        ("feature_counts.txt", (24, 8), ("aligned/K01/K01.bam", "geneA", 32)),
    ],
)
def test_read_without_options(name, shape, first):
    X = case(name).X
    assert (X.shape, (X.index[0], X.columns[0], X.iloc[0, 0])) == (shape, first)


def test_a_catalogue_number_predicts_nothing(capsys):
    assert main(["fit", str(CASES / "catalogue_number.csv"), "--response", "period"]) == 0
    assert "no better" in " ".join(capsys.readouterr().out.split())


def test_a_running_number_of_any_name_gets_a_notice():
    frame = pd.read_csv(CASES / "catalogue_number.csv").rename(columns={"Cat.No.": "Objekt"})
    assert "look like codes and not amounts: 'Objekt'" in notices(read_table(frame))


def test_a_constant_is_a_part_only_if_it_may_be_a_non_detect():
    frame = (PLAIN - PLAIN.min() + 1).assign(volume=10, rare=1, absent=0, Cd="<5", Notes="")
    assert list(read_table(frame, samples_in="rows").metadata) == ["volume", "Notes"]
    assert "volume" in read_table(frame, parts=["*", "volume"]).X


def test_feature_counts_is_joined_by_the_stems_of_its_files():
    table = case("feature_counts.txt", "meta_k.csv", response="grp", exclude="Length")
    assert (table.X.shape, table.X.loc["K02", "geneB"]) == ((24, 8), 384)
    assert table.y.tolist() == CLASSES


@pytest.mark.parametrize("measure", [None, "Intensity"])
def test_maxquant(measure):
    table = case("protein_groups.txt", "meta_k.csv", measure=measure)
    whole = pd.read_csv(CASES / "protein_groups.txt", sep="\t", index_col=0)
    expected = whole.filter(regex=f"^{measure or 'LFQ intensity'} K").iloc[:7].T
    np.testing.assert_array_equal(table.X, expected)
    assert (list(table.X.index), list(table.metadata)) == (list(PLAIN.index), ["grp"])
    assert re.search("1 decoy.*2 contaminants", notices(table))


def test_maxquant_rows_can_be_named():
    X = case("protein_groups.txt", exclude="REV__*", parts=["*", "CON__Q80001"]).X
    assert list(X)[7:] == ["CON__Q80001"]


def test_maxquant_flags_and_totals(save):
    header = "Protein IDs,Peptides a,Peptides b,Intensity,Intensity L,Intensity a,Intensity b"
    rows = ["P1,1,1,9,9,4,5,", "P2,1,1,9,9,2,7,", "P3,1,1,9,9,3,6,+"]
    table = read_table(save("\n".join([f"{header},Only identified by site", *rows])))
    assert table.X.to_dict("index") == {"a": {"P1": 4, "P2": 2}, "b": {"P1": 5, "P2": 7}}


def test_diann(save):
    rows = ["Protein.Group,Genes,N.Sequences,a.raw,b.raw", "P1,ALB,3,1.5,", "cRAP-P2,K,2,3,4"]
    table = read_table(save("\n".join([*rows, "P3,TF,8,5,6"])))
    np.testing.assert_array_equal(table.X, [[1.5, 5], [np.nan, 6]])
    assert (table.labels["P1"], notices(table)) == ("ALB", "Set aside 1 contaminant: 'cRAP-P2'.")
    long = table.X.rename_axis(columns="Protein.Group").unstack().rename("Intensity").reset_index()
    np.testing.assert_array_equal(read_table(long).X, table.X)


BIOCRATES = """#MetIDQ Concentration
Sample Bar Code,Sample Type,Sample Identification,Well,Measurement Time,C0,C0 Status,Ala,Fisher
,,,,Class,acylcarnitines,,aminoacids,Metabolism Indicators
,,,,LOD (calc.) 1,0,,2,
,,,,LOD (calc.) 2,0.5,,3,
11,QC Level 1,q,1,noon,9,Valid,9,9
12,Sample,a,7,noon,1.5,Valid,20,1
,Sample,b,3,noon,< LOD,< LOD,Infinity,2
#MetIDQ Area
12,Sample,a,7,noon,100,Valid,200,1
"""


def test_biocrates(save):
    table = read_table(save(BIOCRATES))
    np.testing.assert_array_equal(table.X.loc[["a", "b"]], [[1.5, 20], [0, np.nan]])
    assert table.detection_limits == {"C0": 0.5, "Ala": 2}
    assert re.search("another table.*1 control.*1 metabolism indicator", notices(table))
    assert list(read_table(save(BIOCRATES), keep={"Sample Type": "*"}).X.index) == [*"qab"]


def test_nightingale(save):
    rows = ["Low glucose,,Glucose,Alanine,Share", ",sampleid,Glc,Ala,PUFA_%", "1,,mmol/l,mmol/l,%"]
    rows += [",success %,1,1,1", "1,a,4.5,TAG,30", ",b,5.5,0.4,NDEF"]
    table = read_table(save("\n".join(rows)))
    np.testing.assert_array_equal(table.X.loc[["a", "b"]], [[4.5, np.nan], [5.5, 0.4]])
    assert list(table.metadata) == ["Low glucose"]


def joined(samples, ids):
    frame = PLAIN.iloc[: len(samples)].set_axis(pd.Index(samples, name="sample"))
    return read_table(frame, metadata=pd.DataFrame({"sample": ids, "y": range(len(ids))}))


@pytest.mark.parametrize(
    ("samples", "ids"),
    [
        (["S1", "S001"], ["S01"]),
        (["S1"], ["S01", "S001"]),
        (["a/K.raw", "b/K.raw"], ["K"]),
        (["12/03"], ["11/03"]),
        (["S10"], ["S1"]),
    ],
)
def test_an_ambiguous_match_is_not_joined(samples, ids):
    table = joined(["u", "v", *samples], ["u", "v", *ids])
    assert list(table.X.index) == ["u", "v"]
    assert f"not in the metadata: {samples[0]!r}" in notices(table)


def test_only_some_ids_were_rewritten_by_r():
    assert joined(["u", "X2.b"], ["2-b", "u"]).metadata["y"].to_dict() == {"u": 1, "2-b": 0}


@pytest.fixture
def h5ad(tmp_path):
    """The case file, open for changes, and its path."""
    h5py = pytest.importorskip("h5py")
    path = tmp_path / "table"
    path.write_bytes((CASES / "cell_counts.h5ad").read_bytes())
    return h5py.File(path, "r+"), path


def add_sparse(content, name, matrix):
    group = content.create_group(name)
    group.attrs.update({"encoding-type": f"{matrix.format}_matrix", "shape": matrix.shape})
    group.update({key: getattr(matrix, key) for key in ("data", "indices", "indptr")})


@pytest.mark.parametrize("form", [sparse.csr_matrix, sparse.csc_matrix])
def test_a_sparse_layer_of_anndata(h5ad, form):
    content, path = h5ad
    counts = PLAIN.where(PLAIN > 200, 0).to_numpy()
    with content:
        add_sparse(content, "layers/counts", form(counts))
        content.create_group("uns/log1p")
        content["obs/grp/codes"][0] = -1
    assert re.search("layer 'counts'.*X is logged", notices(read_table(path)))
    table = read_table(path, measure="counts", response="grp")
    np.testing.assert_array_equal(table.X, counts)
    assert table.y.fillna("missing").tolist() == ["missing", *CLASSES[1:]]


@pytest.mark.parametrize(
    ("shape", "message"),
    [((200_000, 30_000), "200,000 samples × 30,000 parts"), ((6, 24), "not a valid AnnData")],
)
def test_anndata_of_a_wrong_size(h5ad, shape, message):
    content, path = h5ad
    with content:
        del content["X"]
        add_sparse(content, "X", sparse.csr_matrix(shape))
    with pytest.raises(ValueError, match=message):
        read_table(path)


def test_labels_and_missing_codes_of_spss(tmp_path):
    readstat = pytest.importorskip("pyreadstat")
    frame = pd.DataFrame({"id": [*"abc"], "grp": [1, 2, 1], "Cu": [5, -9, 7], "Zn": [1, 2, 99]})
    labels = {"grp": {1: "low", 2: "high"}, "Zn": {99: "lost"}}
    path = str(tmp_path / "table")
    readstat.write_sav(frame, path, variable_value_labels=labels, missing_ranges={"Cu": [-9]})
    table = read_table(path, response="grp")
    np.testing.assert_array_equal(table.X, [[5, 1], [np.nan, 2], [7, 99]])
    assert table.y.tolist() == ["low", "high", "low"]
    assert "Only some values of 'Zn' have labels" in notices(table)


def test_mwtab_with_two_analyses(save):
    text = (CASES / "mwtab.txt").read_text().partition("\n")[2]
    start = "#METABOLOMICS WORKBENCH ANALYSIS_ID:AN00000"
    path = save(f"{start}1\n{text}\n{start}2\n{text.replace('164.6', '7')}")
    first = read_table(path)
    assert re.search("Read analysis 'AN000001'.*not 'AN000002'", notices(first))
    chosen = [read_table(path, sheet=sheet).X.iloc[0, 0] for sheet in (1, 2, "AN000002")]
    assert (first.X.iloc[0, 0], chosen) == (164.6, [164.6, 7, 7])


def distances():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("0a/metadata.yaml", "uuid: 0a\ntype: DistanceMatrix\n")
        archive.writestr("0a/data/distance-matrix.tsv", "\tS1\tS2\nS1\t0\t1\nS2\t1\t0\n")
    return packed.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("!Checksum\t1a\n^HEADER\n!Version\t1.2\n", "SomaScan.*read_adat"),
        ("COM\tstudy\nMTD\tmzTab-version\t2.0.0-M\n", "mzTab.*SML"),
        (distances(), "type DistanceMatrix.*qiime tools export"),
        ("Assay,IL6,IL8\nOlinkID,OID1,OID2\nA1,1.5,2.5\n", "Olink's wide.*long format"),
        ("$FL2 cut short", "not a valid SPSS file"),
    ],
    ids=["adat", "mzTab", "qza", "Olink", "sav"],
)
def test_a_format_that_is_not_read_is_named(save, content, message):
    if "SPSS" in message:
        pytest.importorskip("pyreadstat")
    with pytest.raises(ValueError, match=message):
        read_table(save(content))
