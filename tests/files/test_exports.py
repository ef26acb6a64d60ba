"""What instruments and pipelines add to a table, and what must not be mistaken for it."""

import numpy as np
import pandas as pd
import pytest

from plspb import PLSPBWarning, read_table

AMOUNTS = np.random.default_rng(0).lognormal(3, 1, (12, 3)).round(2)
IDS = [f"s{i}" for i in range(1, 13)]


def table(**more):
    frame = pd.DataFrame(AMOUNTS, pd.Index(IDS, name="sample"), list("abc"))
    return frame.assign(**more).to_csv()


@pytest.mark.parametrize(
    "column",
    [
        {"z": range(12, 0, -1)},
        {"z": [3, 4, 5, 7, 8, 9, 10, 12, 13, 14, 15, 17]},
        {"z": [7, 2, 11, 4, 1, 9, 12, 3, 6, 10, 5, 8]},
        {"Idx": [70, 2, 110, 4, 1, 9, 12, 3, 6, 10, 5, 8]},
        {"P.value": 0.01},
        {"Unassigned;__;__": 5},
        {"No_hits": 5},
        {"pearson_r": 0.5},
        {"Gesamt": AMOUNTS.sum(axis=1).round(2)},
    ],
)
def test_columns_that_are_no_parts(save, column):
    (name,) = column
    with pytest.warns(PLSPBWarning, match="so not a part"):
        assert list(read_table(save(table(**column))).metadata) == [name]
    assert name in read_table(save(table(**column)), parts=["*", name]).X


def test_a_counter_is_seen_before_samples_are_left_out(save):
    assert list(read_table(save(table(z=range(12))), keep=["s1", "s5", "s12"]).X) == list("abc")


def test_codes_are_named_among_measurements_but_rare_counts_are_not(save):
    with pytest.warns(PLSPBWarning, match="look like codes.*'grade'"):
        assert "grade" in read_table(save(table(grade=[1, 2, 3] * 4))).X
    counts = table(a=[0, 1, 0] * 4, b=[2, 0, 0] * 4, c=[0, 35, 1] * 4)
    assert "like codes" not in " ".join(read_table(save(counts)).notes)


def test_a_measurement_beside_shares_or_numbered_parts_is_named(save):
    shares = dict(zip("abc", (AMOUNTS.T / AMOUNTS.sum(axis=1)).round(3), strict=True))
    with pytest.warns(PLSPBWarning, match="add up to a whole without them: 'R2';"):
        assert "R2" in read_table(save(table(**shares, R2=AMOUNTS[:, 0] / 200))).X
    numbered = {f"M{j}": AMOUNTS[:, j % 3] + j for j in range(12)}
    with pytest.warns(PLSPBWarning, match="named unlike all others: 'a';"):
        assert "a" in read_table(save(table(**numbered)), exclude=["b", "c"]).X
    for content in (table(**shares), table(M1=1.5, M2=2.5, M3=3.5)):
        assert "Taken as parts" not in " ".join(read_table(save(content)).notes)


@pytest.mark.parametrize("cell", ["ND (<0.5)", "< LOD (0.5)", "<LOD=0.5", "BDL: 0.5", "n.d.<0.5"])
def test_a_word_with_its_limit(save, cell):
    read = read_table(save(table(z=[cell, *AMOUNTS[1:, 0]])))
    assert (read.X["z"].iloc[0], read.detection_limits) == (0, {"z": 0.5})


@pytest.mark.parametrize(
    "cell", ["n.d.", "ND*", "N/D", "< LOD", "<NWG", "BDL", "b.d.", "not detected", "Below LOD"]
)
def test_words_for_not_detected(save, cell):
    with pytest.warns(PLSPBWarning, match="below detection.*11 cells in 'z'"):
        assert read_table(save(table(z=[cell] * 11 + [2]))).X["z"].tolist() == [0] * 11 + [2]


def test_labels_that_read_like_not_detected_stay_labels(save):
    path = save(table(diet=["ND", "ND", "HFD"] * 4))
    assert list(read_table(path).metadata) == ["diet"]
    assert read_table(path, response="diet").y.tolist() == ["ND", "ND", "HFD"] * 4


def test_a_labs_own_words(save):
    path = save(table(z=["tr"] * 8 + ["lost", "-9999.0", "ND (<0.5)", 3], y=[*range(11), -9999]))
    read = read_table(path, not_detected="TR", missing_values=["lost", -9999], response="y")
    np.testing.assert_array_equal(read.X["z"], [0] * 8 + [np.nan, np.nan, 0, 3])
    assert (read.detection_limits, read.y.isna().sum()) == ({"z": 0.5}, 1)
    with pytest.raises(ValueError, match=r'not_detected="tr".*missing_values="tr"'):
        read_table(save(table(z=["tr", *AMOUNTS[1:, 0]])))


def test_out_of_range_as_missing(save):
    path = save(table(z=[">90", -5, *AMOUNTS[2:, 0]]))
    X = read_table(path, above_limit="missing", negative="missing").X
    assert X["z"].isna().tolist() == [True] * 2 + [False] * 10


@pytest.mark.parametrize("word", ["not provided", "Not Collected", "missing: control sample"])
@pytest.mark.parametrize("form", ["file", "declared", "categories"])
def test_a_fact_that_is_not_given_is_no_class(save, word, form):
    facts = pd.DataFrame({"sample": IDS, "y": ["u", "v", word] * 4})
    declared = facts.to_csv(index=False).replace("y\n", "y\n#q2:types,categorical\n", 1)
    text = {"file": facts.to_csv(), "declared": declared}.get(form)
    metadata = save(text, "m.csv") if text else facts.astype({"y": "category"})
    y = read_table(save(table()), metadata=metadata, response="y").y
    assert y.value_counts().to_dict() == {"u": 4, "v": 4}


def test_a_class_that_may_mean_missing_is_named(save):
    path = save(table(y=["u", "v", "Unknown"] * 4))
    with pytest.warns(PLSPBWarning, match='missing_values="Unknown"'):
        assert read_table(path, response="y").y.nunique() == 3
    assert read_table(path, response="y", missing_values="Unknown").y.nunique() == 2


def test_codes_stay_text_when_those_with_zeros_are_left_out(save):
    batches = [f"{i:02}" for i in range(1, 13)]
    own = read_table(save(table(batch=batches)), keep="s1?")
    facts = save(pd.DataFrame({"sample": IDS, "batch": batches}).to_csv(), "m.csv")
    joined = read_table(save(table()), metadata=facts, annotations="batch", keep="s1?")
    assert own.metadata["batch"].tolist() == joined.metadata["batch"].tolist() == batches[9:]


def test_keep_and_drop(save):
    path = save(table(grp=["ctl", "case", "QC"] * 4, day=[0.5] * 6 + [7] * 6, y=[1, 2, "QC"] * 4))
    read = read_table(path, keep={"grp": ["ctl", "case"], "day": 7}, drop="s11", response="y")
    assert read.y.to_dict() == {"s7": 1, "s8": 2, "s10": 1}
    assert list(read.X) == list("abc")
    assert len(read_table(path, drop={"sample": ["s1", "s2"], "grp": "QC", "day": 7}).X) == 2
    with pytest.raises(ValueError, match="'ctrl', given in keep=; did you mean 'ctl'"):
        read_table(path, keep={"grp": ["ctrl", "case"]})
    with pytest.raises(ValueError, match="'grps', given in drop=; did you mean 'grp'"):
        read_table(path, drop={"grps": "QC"})
    with pytest.raises(ValueError, match="leave no sample"):
        read_table(path, drop="s*")


@pytest.mark.parametrize("turned", [False, True])
def test_samples_that_share_an_id_can_be_dropped(save, turned):
    text = "taxon,x,QC,y,QC\na,1,2,3,4\nb,5,6,7,8\n" if turned else table().replace("s1,", "QC,")
    path = save(text.replace("s2,", "QC,"))
    with pytest.raises(ValueError, match=r"'QC'.*drop="):
        read_table(path)
    assert len(read_table(path, drop="QC").X) == (2 if turned else 10)


def test_empty_samples_may_share_an_id(save):
    path = save(table() + "N.S.,N.S.,N.S.,N.S.\n" * 2)
    assert list(read_table(path, drop_empty=True).X.index) == IDS
    with pytest.raises(ValueError, match="'s1' is on line 2 too"):
        read_table(save(table() + "s1,1,2,3\n"), drop_empty=True)


def test_the_metadata_is_not_another_version_of_the_table(tmp_path):
    pytest.importorskip("openpyxl")
    amounts = pd.DataFrame(AMOUNTS, pd.Index(IDS, name="sample"), list("abc"))
    with pd.ExcelWriter(path := tmp_path / "study.xlsx") as book:
        amounts.to_excel(book, sheet_name="raw")
        (amounts * 2).to_excel(book, sheet_name="scaled")
        amounts[[]].assign(diet="fat").to_excel(book, sheet_name="samples")
    assert list(read_table(path, metadata=path).metadata) == ["diet"]


def joined(save, samples, ids):
    frame = pd.DataFrame(np.arange(2.5, 2 * len(samples) + 2).reshape(-1, 2), samples, ["M1", "M2"])
    facts = pd.DataFrame({"sample": ids, "y": ids})
    return read_table(save(frame.rename_axis("sample").to_csv()), metadata=facts, response="y")


@pytest.mark.parametrize(
    ("own", "theirs"),
    [
        ("X{}", "{}"),
        ("S{}", "lab.S{}_L001"),
        ("S{}.mzML Peak area", "S{}.raw"),
        ("a_S{}_b", "S{}"),
        ("X2021.gut.{}", "2021-Gut {}"),
        ("m{0}_S{0}7_L001", "m{}"),
    ],
)
def test_ids_that_differ_by_an_affix(save, own, theirs):
    samples, ids = ([form.format(i) for i in (1, 10, 11, 2)] for form in (own, theirs))
    with pytest.warns(PLSPBWarning, match="one to one"):
        read = joined(save, samples, ids[::-1])
    assert read.X["M1"].to_dict() == dict(zip(ids, [2.5, 4.5, 6.5, 8.5], strict=True))


@pytest.mark.parametrize(
    ("samples", "ids"),
    [
        (["S1_a", "S2_a", "S1_b"], ["S1", "S2"]),
        (["S1", "S2"], ["S1_a", "S2_a", "S1_b", "S2_b"]),
        (["gut1", "gut2"], ["skin1", "skin2"]),
        (["S10", "S20"], ["S1", "S2"]),
        (["a.1", "a.2"], ["A-1", "A-2", "a-1", "a-2"]),
        (["u", "v"], ["1", "2"]),  # which are inside the names of the parts
    ],
)
def test_other_ids_are_not_joined_and_both_are_shown(save, samples, ids):
    with pytest.raises(ValueError, match=rf"\('{samples[0]}'.*\('{ids[0]}'.*share no sample id"):
        joined(save, samples, ids)


def test_a_failed_join_shows_samples_and_not_parts(save):
    path = save("row ID,row m/z,A.mzML Peak area,B.mzML Peak area\n1,90.5,1,2\n2,91.5,3,4\n")
    with pytest.raises(ValueError, match=r"\('A\.mzML Peak area', 'B.*share no"):
        read_table(path, metadata=pd.DataFrame({"sample": ["1", "2"], "y": [0, 1]}))


def test_measures_are_chosen_but_replicates_are_not(save):
    path = save("taxon,x_num,x_frac,y_num,y_frac\na,1,0.25,2,0.5\nb,3,0.75,2,0.5\n")
    assert read_table(path, measure="frac").X["a"].tolist() == [0.25, 0.5]
    with pytest.raises(ValueError, match="'area', given in measure="):
        read_table(path, measure="area")
    assert len(read_table(save("taxon,Area 1,Area 2,Shore 1,Shore 2\na,1,2,3,4\n")).X) == 4
    blocks = ",,Normalised,,Raw,\nCompound,m/z,x,y,x,y\na,90.5,1,2,3,4\nb,91.5,5,6,7,8\n"
    assert read_table(save(blocks), measure="Raw").X["a"].to_dict() == {"x": 3, "y": 4}


def test_class_means_beside_the_samples_are_no_samples(save):
    path = save(
        ",,Class,u,v,NA,NA\n,,Batch ID,1,1,Average,Stdev\nAlignment ID,Average Mz,Metabolite name,"
        "x,y,u,u\n0,90.5,Unknown,1,2,1,0\n1,91.5,Urea,3,4,3,0\n"
    )
    read = read_table(path, response="Class")
    assert (read.y.to_dict(), read.labels) == ({"x": "u", "y": "v"}, {"0": "m/z 90.5", "1": "Urea"})


def test_classes_in_the_headers_place_are_never_joined_by_position(save):
    path = save("diet,fat,fat,lean,lean\na,1,2,3,4\nb,5,6,7,8\n")
    assert read_table(path, response="diet").y.tolist() == ["fat", "fat", "lean", "lean"]
    with pytest.raises(ValueError, match="by position"):
        read_table(path, metadata=pd.DataFrame({"sample": list("2345"), "y": 1}))


def test_header_row_settles_doubt(save):
    path = save("tube,p,q\nanimal,x,y\na,1,2\nb,3,4\n")
    assert read_table(path, header_row=2, response="tube").y.to_dict() == {"x": "p", "y": "q"}
    with pytest.raises(ValueError, match="line 9 is blank or absent"):
        read_table(path, header_row=9)


def test_detection_limits_in_a_column(save):
    read = read_table(save("analyte,unit,LOD,x,y\nCd,ppm,0.5,1,<LOD\nPb,ppm,2,3,4\n"))
    assert (read.X["Cd"].tolist(), read.detection_limits) == ([1, 0], {"Cd": 0.5, "Pb": 2})


def test_blank_and_repeated_part_names(save):
    with pytest.warns(PLSPBWarning, match="no name|repeat"):
        X = read_table(save("sample,a,,a,a #1\nx,1,2,3,4\ny,5,6,7,8\n")).X
    assert X.loc["x"].to_dict() == {"a #2": 1, "a #3": 3, "a #1": 4}
    with pytest.raises(ValueError, match="'a' more than once"):
        read_table(save("sample,a,a,b\nx,1,2,3\ny,5,6,7\n"), response="a")


BODY = "x,1.5,2\ny,3,4.5\n"
FEATURES = "a,90.5,{0}1.5,3\nb,91.5,{0}2,4.5\n"
SPELLINGS = {
    "units of any kind": "sample,a,b\n,per cell,per leaf\n" + BODY,
    "units above": ",mg/kg,wt.%\nsample,a,b\n" + BODY,
    "methods": "Analyte Symbol,a,b\nUnit Symbol,ppb,%\nMethod Code,FA,ICP\n" + BODY,
    "dashes for units": "sample,a,b\n-,-,-\nLOD (calc.) 1023/1 [µM],1,1\n" + BODY,
    "units in capitals": "sample,a,b\nUnits,MG/KG,IU/L\n" + BODY,
    "summaries below": "sample,a,b\n" + BODY + "Mean,2,3\nSD,1,2\nMax,3,4.5\n",
    "flags before the ids": ",sample,a,b\n!,x,1.5,2\n!,y,3,4.5\n",
    "no first id, and commas": "ChEBI;Name;m/z;x;y\n;a;90,5;1,5;3\nC2;b;91,5;2;4,5\n",
    "limits below": "sample,a,b\n" + BODY + "Det. Lim.,1,1\n",
    "peaks in rows": "sample,a,b\nm/z,90.5,91.5\n" + BODY,
    "statistics": "Mixture,a,b,RMSE\nx,1.5,2,1\ny,3,4.5,1\n",
    "score under the titles": ",,Class,u,u\nName,m/z,S/N,x,y\n" + FEATURES.format("7,"),
    "score before samples": "Compound,Mass,RI,x,y\n" + FEATURES.format("7,"),
    "title on its own row": "Sample,x,y\nLabel,u,v\nMetabolite,,\na,1.5,3\nb,2,4.5\n",
    "numbered files": "Name,m/z,Area (Max.),Area: x.raw (F1),Area: y.raw (F2)\n"
    + FEATURES.format("7,"),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_other_spellings(save, name):
    metadata = (
        pd.DataFrame({"sample": ["y", "x"], "z": [1, 2]}) if "numbered files" in name else None
    )
    X = read_table(save(SPELLINGS[name]), metadata=metadata).X
    assert X.to_dict() == {"a": {"x": 1.5, "y": 3}, "b": {"x": 2, "y": 4.5}}


def test_columns_under_the_corner_of_the_response_are_no_samples(save):
    path = save(",,grp,u,v\nName,size,tR,x,y\n" + FEATURES.format("7,"))
    assert read_table(path, response="grp").y.to_dict() == {"x": "u", "y": "v"}


def test_raw_files_are_samples(save):
    assert list(read_table(save("Level 1,x.fastq,y.fastq\na,1,3\nb,2,4\n")).X) == ["a", "b"]


def test_facts_on_parts_may_follow_the_samples(save):
    X = read_table(save("S1,S2,row m/z,row ID\n1.5,3,90.5,7\n2,4.5,91.5,8\n")).X
    assert X.to_dict() == {"7": {"S1": 1.5, "S2": 3}, "8": {"S1": 2, "S2": 4.5}}


def test_detection_comes_before_quantification_and_ids_may_come_last(save):
    path = save("a,b,sample\n3,6,LOQ\n1,2,LOD\n5,n.d.,x\n7,8,y\n")
    assert read_table(path).detection_limits == {"a": 1, "b": 2}


@pytest.mark.parametrize(
    ("content", "asked", "given"),
    [
        (table(), {"response": "zzz"}, {"metadata": pd.DataFrame({"sample": IDS, "y": 1})}),
        ("sample;a;b\nx;1.5;2,25\ny;2.5;3.5\n", {}, {"decimal": "."}),
        ("sample,a,b\nid,u,v\nx,1,2\ny,3,4\n", {"samples_in": "rows"}, {"header_row": 1}),
    ],
    ids=["metadata", "decimal", "header_row"],
)
def test_no_error_asks_for_an_option_that_is_given(save, content, asked, given):
    (name,) = given
    with pytest.raises(ValueError, match=f"{name}="):
        read_table(save(content), **asked)
    with pytest.raises(ValueError, match=f"^(?!.*{name}=)"):
        read_table(save(content), **asked, **given)


def test_controls_among_numbers_are_no_typos(save):
    assert read_table(save(table(y=[1, 2] * 5 + [1, "blank"])), response="y").y.nunique() == 3
    with pytest.raises(ValueError, match=r'drop=\{"y": \["QC"\]\}'):
        read_table(save(table(y=[*AMOUNTS[1:, 0], "QC"])), response="y")


def test_labels_that_are_nearly_alike_are_named(save):
    with pytest.warns(PLSPBWarning, match="nearly alike.*'ctl', 'Ctl'"):
        read_table(save(table(y=["ctl", "case", "Ctl"] * 4)), response="y")


@pytest.mark.parametrize(
    "content", ["sample,grp,a\n1,DL,1.5\n2,LL,2\n3,DL,4\n", "sample,a\nDL,1.5\nAB,2\nRT,4\n"]
)
def test_classes_and_initials_are_no_limits_or_times(save, content):
    assert read_table(save(content)).X["a"].tolist() == [1.5, 2, 4]
