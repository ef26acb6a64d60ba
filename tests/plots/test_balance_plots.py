"""What the heat map, the list of parts and the tree draw."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

from plspb import Balances, plots

SIGNS = [[0, 0, 1, -1, 0], [-1, 0, 1, 1, -1], [1, 0, 0, 0, -1]]
BALANCES = Balances.from_signs(SIGNS, parts=list("abcde"))
LOADINGS = pd.DataFrame([[0.1, -0.2, 0, 0.4, 0.2]], ["PLS1"], list("edcba"))


def drawn(ax, gid):
    return [artist for artist in ax.get_children() if artist.get_gid() == gid]


def texts(artists):
    return [" ".join(artist.get_text().split()) for artist in artists]


def test_heatmap_sets_sides_beside_loadings_matched_by_name(ax):
    plots.heatmap(BALANCES, loadings=LOADINGS, parts=list("abcde"), ax=ax)
    (sides,), (loadings,) = drawn(ax, "balances"), drawn(ax, "loadings")
    assert sides.get_array().filled(0).T.tolist() == SIGNS
    assert loadings.get_array().ravel().tolist() == [0.5, 1, 0, -0.5, 0.25]
    assert [to_hex(sides.to_rgba(sign)) for sign in (1, -1)] == ["#d55e00", "#0072b2"]
    assert texts(ax.get_xticklabels()) == ["PLS1", "PB1", "PB2", "PB3"]
    assert texts(ax.get_yticklabels()) == list("abcde")


def test_heatmap_frames_the_highlighted_and_groups_the_rest_by_side(ax):
    plots.heatmap(BALANCES, highlight=["e", "b"], max_balances=2, ax=ax)
    assert texts(ax.get_yticklabels()) == list("becad")
    (frame,) = drawn(ax, "highlight")
    assert (frame.get_y(), frame.get_height()) == (0, 2)
    assert texts(drawn(ax, "footnote")) == ["The first 2 of 3 balances."]


def test_heatmap_of_thousands_names_the_highlighted_and_counts_the_rest(free_ax):
    balances = Balances.from_signs([1] * 1000 + [-1] * 2000 + [0] * 2000, parts=range(5000))
    plots.heatmap(balances, highlight=[4999], ax=free_ax)
    assert texts(free_ax.get_yticklabels()) == ["4999"]
    assert texts(drawn(free_ax, "footnote")) == [
        "Not shown: 1,999 parts in none of these balances. 3,000 parts drawn without names."
    ]


def test_balance_parts_is_a_fraction(ax):
    plots.balance_parts(BALANCES, "PB2", order=["e"], ax=ax)
    above, below = drawn(ax, "numerator"), drawn(ax, "denominator")
    assert (texts(above), texts(below)) == (["c", "d"], ["e", "a"])
    heights = [[text.get_window_extent().y0 for text in side] for side in (above, below)]
    assert min(heights[0]) > ax.transData.transform((0, 0))[1] > max(heights[1])


def test_balance_parts_counts_those_that_it_does_not_name(ax, lineages):
    balances = lineages[5000][0]
    *names, rest = texts(drawn(plots.balance_parts(balances, ax=ax), "numerator"))
    assert rest == f"and {len(balances.numerator()) - len(names):,} more"


def test_tree_puts_each_balance_between_its_sides(ax):
    plots.tree(BALANCES, ax=ax)
    assert texts(ax.get_yticklabels()) == list("cdae")
    nodes = {text.get_text(): text.xy for text in ax.texts if text.get_text() in BALANCES.names}
    assert nodes == {"PB2": (1, 1.5), "PB1": (2, 0.5), "PB3": (2, 2.5)}
    (arms,) = drawn(ax, "sides")
    for arm, colour in zip(arms.get_segments(), arms.get_colors(), strict=True):
        assert to_hex(colour) == ("#d55e00" if arm[-1, 1] < arm[0, 1] else "#0072b2")
    assert texts(drawn(ax, "footnote")) == ["Not shown: 1 part in none of these balances."]


def test_tree_folds_the_largest_group_first(ax):
    plots.tree(Balances.from_parts(["a", "b"], ["c", "d", "e"]), max_names=4, ax=ax)
    assert texts(ax.get_yticklabels()) == ["a", "b", "3 parts"]


def test_tree_deeper_than_pythons_recursion_limit(ax):
    n = 1200
    chain = Balances.from_signs(np.eye(n, n + 1) - np.triu(np.ones((n, n + 1)), 1))
    plots.tree(chain, max_balances=n, ax=ax)
    assert len(drawn(ax, "sides")[0].get_segments()) == 2 * n
    assert texts(drawn(ax, "footnote")) == ["1,201 leaves are too many to name."]


@pytest.mark.parametrize("other", [[0, 1, -1, 0], [0, 0, 1, -1], [1, 1, -1, 0]])
def test_tree_refuses_balances_that_are_not_nested(other):
    with pytest.raises(ValueError, match="'PB1' and 'PB2' share parts"):
        plots.tree(Balances.from_signs([[1, 1, -1, 0], other]))


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: plots.heatmap(BALANCES.signs), "must be a Balances"),
        (lambda: plots.heatmap(BALANCES, highlight="zz"), "highlight names 'zz'"),
        (lambda: plots.heatmap(BALANCES, loadings=LOADINGS[["a"]]), "one column for each"),
        (lambda: plots.heatmap(BALANCES, parts=[]), "parts is empty"),
        (lambda: plots.balance_parts(BALANCES, "PB9"), "no balance 'PB9'"),
        (lambda: plots.tree(BALANCES[:0]), "0 balances"),
    ],
)
def test_bad_input_is_refused(draw, message):
    with pytest.raises(ValueError, match=message):
        draw()
