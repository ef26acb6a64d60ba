"""Lineages, labels, and sums by rank."""

import pickle

import numpy as np
import pandas as pd
import pytest

from plspb import PLSPBWarning, read_table
from plspb._files.lineages import make_labels, sum_to_rank

COUNTS = "OTU ID,x,y\nOTU_1,1,2\nOTU_2,3,4\nOTU_3,5,6\nOTU_4,7,8\n"
RANKS = pd.DataFrame(
    [["Bacteria", "P", "C", "O", "Fam", genus] for genus in ("Blautia", "Dorea", "Blautia", None)],
    index=[f"OTU_{i}" for i in range(1, 5)],
    columns=["Kingdom", "Phylum", "Class", "Order", "Family", "Genus"],
)


def whole(form):
    levels = RANKS.fillna("").to_numpy()
    return pd.Series([";".join(map(form, range(6), row)) for row in levels], RANKS.index)


PREFIXED = whole(lambda depth, name: f" {'dpcofg'[depth]}__{name}")
FILES = {
    "QIIME 2": PREFIXED.rename_axis("Feature ID").rename("Taxon").to_csv(sep="\t"),
    "no header": PREFIXED.to_frame().assign(sure=0.9).to_csv(sep="\t", header=False),
    "SILVA": whole(lambda depth, name: f"D_{depth}__{name or 'uncultured'}").to_csv(sep="\t"),
    "mothur": whole(lambda _, name: f"{name or 'Fam_unclassified'}(99)").to_csv(sep="\t"),
    "DADA2": RANKS[::-1].to_csv(na_rep="NA"),
    "write.table": RANKS.to_csv(sep="\t", na_rep="NA").lstrip("\t"),
}


@pytest.mark.parametrize("form", [*FILES, "frame", "dict", "in the table"])
def test_taxonomy_gives_labels_and_sums(save, form):
    path, taxonomy = save(COUNTS), {"frame": RANKS, "dict": PREFIXED.to_dict()}.get(form)
    if form in FILES:
        taxonomy = save(FILES[form], "taxonomy.txt")
    elif taxonomy is None:
        path = save(pd.read_csv(path, index_col=0).join(RANKS).to_csv())
    table = read_table(path, taxonomy=taxonomy)
    assert list(table.X) == list(RANKS.index)
    assert list(table.labels.values()) == ["Blautia #1", "Dorea", "Blautia #2", "Fam (family)"]
    assert table.X.attrs == {"lineages": table.lineages, "labels": table.labels}
    sums = read_table(path, taxonomy=taxonomy, rank="genus").X
    assert sums.loc["x"].to_dict() == {"Blautia": 6, "Dorea": 3, "unclassified Fam": 7}


def test_parts_are_named_before_or_after_summing(save):
    def read(**options):
        return (
            read_table(save(COUNTS), taxonomy=RANKS, rank="genus", **options).X.loc["x"].to_dict()
        )

    assert read(exclude=["OTU_1", "unclassified*"]) == {"Dorea": 3, "Blautia": 5}
    assert read(parts="Blautia") == read(parts="OTU_[13]") == {"Blautia": 6}


def test_faults_of_a_taxonomy(save):
    with pytest.raises(ValueError, match=r"'OTU_1'.*'zOTU_1'.*share no name"):
        read_table(save(COUNTS), taxonomy=RANKS.rename(index="z{}".format))
    with pytest.raises(ValueError, match="'species', given in rank="):
        read_table(save(COUNTS), taxonomy=RANKS, rank="species")
    with pytest.warns(PLSPBWarning, match="no lineage: 'OTU_4'"):
        assert list(read_table(save(COUNTS), taxonomy=RANKS[:3], rank="family").X) == [
            "Fam",
            "OTU_4",
        ]


def test_namesakes_are_not_merged_and_a_missing_cell_stays_missing():
    X = pd.DataFrame([[1, 2, np.nan, 4]], columns=list("wxyz"))
    lineages = {"w": "f__A; g__G", "x": "f__B; g__G", "y": "f__B; g__G", "z": "Unassigned"}
    sums, summed = sum_to_rank(X, lineages, "genus")
    assert sums.fillna(-1).iloc[0].to_dict() == {"G (A)": 1, "G (B)": -1, "unclassified": 4}
    assert summed == {"G (A)": "f__A; g__G", "G (B)": "f__B; g__G"}


def test_only_what_is_unreadable_gets_a_label():
    lineage = "k__Bacteria; g__Dorea; s__"
    lineages = {"Dorea": lineage, "4b5eeb30": lineage, 7: lineage + "longicatena", "9": "k__; p__"}
    assert make_labels([*lineages, "k__B|g__C|s__C_d", "PC 34:1|PC 16:0_18:1"], lineages) == {
        "4b5eeb30": "Dorea #1",
        7: "Dorea longicatena",
        "k__B|g__C|s__C_d": "C d",
    }


def test_pandas_does_not_copy_the_lineages(save):
    X = read_table(save(COUNTS), taxonomy=RANKS).X
    assert (2 * X).iloc[:1].attrs["lineages"] is X.attrs["lineages"]
    assert pickle.loads(pickle.dumps(X)).attrs == X.attrs


def test_a_mothur_table_is_summed_by_its_taxonomy(save):
    path = save("label\tGroup\tnumOtus\tOTU_1\tOTU_3\n0.03\tx\t2\t1\t4\n0.03\ty\t2\t0\t6\n")
    assert read_table(path, taxonomy=RANKS, rank="genus").X.to_dict() == {
        "Blautia": {"x": 5, "y": 6}
    }
