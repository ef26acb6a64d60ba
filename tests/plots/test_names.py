import pytest

from plspb.plots._names import shorten

STEM = "k__Bacteria;p__Firmicutes;c__Clostridia;o__Clostridiales;"


def test_short_names_stay_as_they_are():
    assert shorten(["a;b;c", 7, "two\nlines"], 12) == ["a;b;c", "7", "two lines"]


def test_a_lineage_keeps_its_last_named_ranks():
    names = [STEM + "f__Lachnospiraceae;g__Blautia", STEM + "f__Veillonellaceae;g__;s__"]
    assert shorten(names, 30) == ["…f__Lachnospiraceae;g__Blautia", "…f__Veillonellaceae"]


def test_names_that_end_alike_show_where_they_differ():
    names = [f"{STEM}f__{family};g__uncultured;s__uncultured_bacterium" for family in ("Aa", "Bb")]
    first, second = shorten(names, 30)
    assert "f__Aa" in first
    assert "f__Bb" in second


@pytest.mark.parametrize("width", [12, 25, 40])
@pytest.mark.parametrize(
    "names",
    [
        ["x" * i + "y" + "x" * (149 - i) for i in range(150)],
        ["x" * n for n in range(1, 150)],
        [STEM + "g__A", STEM + "g__A;s__", STEM + "g__A;s__;t__", "…g__A"],
        [1, "1", "1 #1", "1 #2", "a b", "a  b"],
    ],
)
def test_labels_are_distinct_and_short(names, width):
    labels = shorten(names, width)
    assert len(set(labels)) == len(names)
    assert max(map(len, labels)) <= width
