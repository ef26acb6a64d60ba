"""Long tables, with a row for each sample and part."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest

from plspb import PLSPBRegressor, read_table
from plspb._files.layout import long_columns
from plspb._files.layout.long_columns import is_long
from plspb._support import limits

IDS, PARTS = [f"k{i:02}" for i in range(12)], ["Cu", "Zn", "Pb", "As", "Ni"]
WIDE = pd.DataFrame(np.random.default_rng(0).integers(1, 900, (12, 5)), IDS, PARTS, dtype=float)
GROUP = dict(zip(IDS, ["low", "high"] * 6, strict=True))


def long(sample="sample", part="analyte", value="value", wide=WIDE):
    frame = wide.rename_axis(sample).reset_index().melt(sample, var_name=part, value_name=value)
    return frame.assign(grp=frame[sample].map(GROUP))


def check(table, wide=WIDE):
    assert table.X.shape == wide.shape
    np.testing.assert_allclose(table.X.loc[wide.index, wide.columns], wide, rtol=1e-12)
    assert table.metadata["grp"].to_dict() == {sample: GROUP[sample] for sample in wide.index}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "names",
    [
        ("Sample", "OTU", "Abundance"),
        ("id", "name", "value"),
        ("Name", "variable", "value"),
        ("Replicate", "Peptide", "Area"),
        ("Run", "PeptideSequence", "Intensity"),
        ("Sample ID", "Parameter", "Result"),
        ("muestra", "elemento", "valor"),
    ],
)
def test_any_order_of_rows_and_columns(save, names, seed):
    frame = long(*names).assign(ph=lambda rows: rows[names[0]].str[1:].astype(int) / 2)
    frame = frame.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed)
    assert is_long(frame)
    for source in (frame, save(frame.to_csv()), save(frame.to_csv(sep=";", decimal=","), "b")):
        table = read_table(source, response="grp")
        check(table)
        assert table.metadata.loc["k03", "ph"] == 1.5


def test_the_order_of_equivalent_columns_does_not_matter():
    frame = long("Sample", "OTU", "Abundance")
    frame = frame.assign(Genus="g" + frame["OTU"], SampleID="x" + frame["Sample"])
    check(read_table(frame))
    check(read_table(frame.iloc[:, ::-1]))


def test_only_a_guess_is_a_notice():
    assert read_table(long()).notices == ()
    table = read_table(long("muestra", "elemento", "valor"), response="grp")
    assert [note for note in table.notes if "samples in 'muestra'" in note] == [*table.notices]


def test_unclear_columns_are_asked_for():
    frame = long("a", "b", "c")
    with pytest.raises(ValueError, match="give sample_column=, part_column= and value_column="):
        read_table(frame)
    check(read_table(frame, sample_column="a"))
    check(read_table(frame, sample_column="a", part_column="b", value_column="c"))
    with pytest.raises(ValueError, match="nothing matches 'd', given in part_column"):
        read_table(frame, part_column="d")


def test_a_long_report_with_other_measures():
    frame = long("Run", "PeptideSequence", "Intensity")
    check(read_table(frame.assign(score=frame["Intensity"] / 7)))


def test_an_unclear_value_is_asked_for():
    frame = long(value="area").assign(intensity=lambda rows: rows["area"] * 2)
    with pytest.raises(ValueError, match=r"any of 'area', 'intensity'.*value_column"):
        read_table(frame)
    table = read_table(frame, value_column="intensity")
    check(table, WIDE * 2)
    assert table.notices == ("Left out, for varying within samples and parts: 'area'.",)


def test_a_repeated_pair_is_asked_about_unless_its_sample_is_dropped(save):
    frame = long().assign(plate=lambda rows: rows["sample"].str[1])
    again = frame[frame["sample"] == "k00"].assign(plate="9", value=1)
    path = save(pd.concat([frame, again]).to_csv(index=False))
    with pytest.raises(ValueError, match=r"line 62 .*'k00'.*repeats line 2.*'value', 'plate'"):
        read_table(path)
    check(read_table(path, drop="k00", annotations="plate"), WIDE.iloc[1:])
    both = read_table(path, sample_column=["sample", "plate"]).X
    assert (both.loc["k00 9", "Cu"], both.loc["k00 0", "Cu"]) == (1, WIDE.iloc[0, 0])


@pytest.mark.parametrize(
    ("scale", "option", "taken"),
    [(1, None, 0), (1 / 7, None, np.nan), (1, "missing", np.nan), (1 / 7, "zero", 0)],
)
def test_absent_pairs(scale, option, taken):
    expected = WIDE * scale
    table = read_table(long(wide=expected).drop(index=1), absent_pairs=option)
    expected.iloc[1, 0] = taken
    check(table, expected)
    (note,) = (note for note in table.notes if "have no row (1)" in note)
    assert f"taken as {'zero' if taken == 0 else 'missing'}" in note
    assert (note in table.notices) == (option is None)


def test_an_absent_pair_is_missing_where_zeros_are_written():
    frame = long()
    frame.loc[0, "value"] = 0
    assert np.isnan(read_table(frame.drop(index=1)).X.loc["k01", "Cu"])


def test_annotations_of_parts():
    frame = long(part="OTU")
    frame = frame.assign(Order="O", Family="F" + frame["OTU"].str[0], Genus="G" + frame["OTU"])
    table = read_table(frame.assign(LOD=frame["OTU"].map(WIDE.iloc[0])))
    assert table.lineages["Zn"] == "o__O; f__FZ; g__GZn"
    assert table.detection_limits == WIDE.iloc[0].to_dict()


def test_cells_are_read_as_in_a_wide_table(save):
    frame = long().astype({"value": object})
    frame.loc[:2, "value"] = ["<0.5", "n.d.", "NA"]
    table = read_table(frame)
    np.testing.assert_array_equal(table.X["Cu"][:3], [0, 0, np.nan])
    assert table.detection_limits == {"Cu": 0.5}
    frame.loc[13, "value"] = "1O"
    with pytest.raises(ValueError, match=r"line 15 \(sample 'k01', part 'Zn'\): '1O'"):
        read_table(save(frame.to_csv(index=False)))


@pytest.mark.parametrize(
    ("column", "cell", "message"),
    [
        ("unit", "ug/L", "line 15: 'unit' differs.*one unit"),
        ("grp", "low", "line 15: 'grp' differs from the sample's"),
        ("sample", "", "line 15: 'sample' is blank"),
    ],
)
def test_a_row_that_contradicts_the_others(save, column, cell, message):
    frame = long().assign(unit="mg/L")
    frame.loc[13, column] = cell
    with pytest.raises(ValueError, match=message):
        read_table(save(frame.to_csv(index=False)), response="grp")


def test_metadata_is_joined():
    metadata = pd.DataFrame({"sample": IDS[::-1], "grp": [GROUP[name] for name in IDS[::-1]]})
    check(read_table(long().drop(columns="grp"), metadata=metadata, response="grp"))


def test_one_sample():
    check(read_table(long(wide=WIDE.iloc[:1]), parts=PARTS), WIDE.iloc[:1])


@pytest.mark.parametrize(
    "labels",
    [
        {"subject": [*"aaabbbcccddd"], "visit": [*"xyz" * 4]},
        {"site": [*"aaabbbcccddd"], "Species": [*"xyz" * 4]},
        {"tube": IDS, "site": [*"aaabbbcccddd"], "Species": [*"xyz" * 4], "Count": range(12)},
        {"site": [*"aaabbbcccddd"], "Species": [*"xyz" * 4], "Leaf area": np.arange(12) / 7},
        {"Variety": [*"aaabbbcccddd"], "Protein": [9.5, 10, 11] * 4, "Oil pct": range(12)},
        {"tube": IDS, "Sample": [*"aaabbbcccddd"], "Species": [*"xyz" * 4]},
        {"sample": IDS, "Compound": [*"xyz" * 4], "Concentration": [1, 5] * 6},
    ],
)
def test_repeated_measures_are_not_long(labels):
    frame = WIDE.reset_index(drop=True).assign(**labels)
    assert not is_long(frame)
    np.testing.assert_array_equal(read_table(frame, annotations=[*labels][1:]).X, WIDE)


def test_a_wide_frame_keeps_its_index_and_every_digit():
    check(read_table((WIDE / 7).assign(grp=pd.Series(GROUP, dtype="category"))), WIDE / 7)


def test_logs_are_undone():
    logs = np.log2(WIDE / 100)
    frame = long("SampleID", "Assay", "NPX", logs)
    frame = frame.assign(Count=range(60, 0, -1), LOD=frame["Assay"].map(logs.min()))
    table = read_table(frame)
    assert "NPX values are logs, not amounts; give log_base=2." in table.notices
    with pytest.raises(ValueError, match=r"Negative.*log_base"):
        PLSPBRegressor().fit(table.X, np.arange(12.0))
    table = read_table(frame, log_base=2)
    check(table, WIDE / 100)
    assert table.detection_limits == pytest.approx((WIDE.min() / 100).to_dict())
    check(read_table(long(wide=np.log(WIDE)), log_base="e"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"log_base": 1}, "above 1, not 1"),
        ({"log_base": "two"}, "above 1, not 'two'"),
        ({"log_base": 2}, "too large for a log"),
        ({"log_base": 2, "negative": "missing"}, "not both"),
    ],
)
def test_a_wrong_log_base(options, message):
    with pytest.raises(ValueError, match=message):
        read_table(long(), **options)


def test_a_large_table_is_recognised_from_some_of_its_rows(monkeypatch):
    monkeypatch.setattr(long_columns, "_CELLS_EXAMINED", 0)
    monkeypatch.setattr(limits, "MAX_LABELS", 10_000)
    wide = pd.DataFrame(np.random.default_rng(1).random((8000, 5)), columns=PARTS).rename(str)
    np.testing.assert_array_equal(read_table(long(wide=wide)).X, wide)


def test_too_many_cells_are_refused_before_they_are_made(save):
    rows = (f"s{i},p{i + step},{i + step}\n" for i in range(20_000) for step in (0, 1))
    path = save("sample,OTU,count\n" + "".join(rows))
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="pivoted, has 20,000 samples × 20,001 parts"):
            read_table(path, sample_column="sample", part_column="OTU", value_column="count")
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()
