"""What the plots of errors, frequencies, samples and predictions draw."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

from plspb import compare, datasets, plots

CURVE = pd.DataFrame({"size": [0, 1, 2, 3], "error": [4.0, 3, 2, 2.5], "spread": [0, 0.5, 0.2, 0]})
SELBAL = pd.DataFrame({"method": "selbal", "size": [0, 1], "error": [4, 2.8], "spread": 0.1})
FREQUENCY = pd.DataFrame(
    {"numerator": [0.1, 0.9, 0, 0.3], "denominator": [0.7, 0, 0, 0]}, index=list("abcd")
)


def lines(ax, label):
    return [line.get_xydata().tolist() for line in ax.lines if line.get_label() == label]


def texts(artists):
    return [artist.get_text() for artist in artists]


def test_a_models_curve_has_its_band_baseline_and_chosen_size(ax):
    assert plots.error_curves(CURVE, chosen=2, label="Loss", ax=ax) is ax
    assert lines(ax, "model") == [[[1, 3], [2, 2], [3, 2.5]]]
    assert lines(ax, "chosen") == [[[2, 2]]]
    assert [y for _, y in lines(ax, "baseline")[0]] == [4, 4]
    band = ax.collections[0].get_paths()[0].vertices
    assert set(band[band[:, 0] == 1, 1]) == {2.5, 3.5}
    assert ax.get_ylabel() == "Loss"


def test_a_method_of_one_size_is_a_level_line(ax):
    errors = pd.concat([CURVE.assign(method="_mine"), SELBAL])
    plots.error_curves(errors, chosen={"_mine": 3}, ax=ax)
    assert lines(ax, "selbal") == [[[x, 2.8] for x in ax.get_xlim()]]
    assert lines(ax, "chosen") == [[[3, 2.5]]]
    assert texts(ax.get_legend().texts) == ["_mine", "selbal", "baseline", "chosen size"]


def test_different_baselines_are_all_drawn(ax):
    plots.error_curves(pd.concat([CURVE.assign(method="a"), SELBAL.assign(error=[5, 1])]), ax=ax)
    assert [line[0][1] for line in lines(ax, "baseline")] == [4, 5]


def test_a_comparison_marks_the_sizes_of_its_summary(ax):
    soils = datasets.load_soils()
    result = compare(soils.X, soils.y, methods=["pls-pb", "pls"], max_balances=5, n_repeats=1)
    marks = [point for (point,) in lines(result.plot(ax=ax), "chosen")]
    assert marks == result.summary()[["size", "error"]].to_numpy().tolist()


def test_stability_sets_the_sides_back_to_back(ax):
    above, below = plots.stability(FREQUENCY, ax=ax).containers
    assert texts(ax.get_yticklabels()) == ["b", "d", "a"]
    assert list(above.datavalues) == [0.9, 0.3, 0.1]
    assert list(below.datavalues) == [0, 0, -0.7]
    assert [to_hex(bars[0].get_facecolor()) for bars in (above, below)] == ["#d55e00", "#0072b2"]
    assert texts(ax.texts) == ["Not shown: 1 part, never in this balance."]


def test_stability_shows_both_sides_among_ties_and_tells_of_the_rest(ax):
    tied = pd.DataFrame({"numerator": [1] * 9 + [0] * 9, "denominator": [0] * 9 + [1] * 9})
    plots.stability(tied, max_parts=4, ax=ax)
    assert texts(ax.get_yticklabels()) == ["0", "1", "9", "10"]
    assert "14 parts, of which the steadiest reaches 100%" in " ".join(texts(ax.texts)[0].split())


def test_inclusion_has_a_lane_for_each_method_with_markers_set_off(ax):
    shares = pd.DataFrame([[1, 0.5, 0.1], [0.2, 0, 0]], ["one", "two"], list("abc"))
    plots.inclusion(shares, markers=["a", "b"], ax=ax)
    heights = [step.get_data().values - step.get_data().baseline for step in ax.patches]
    nan = np.nan
    np.testing.assert_allclose(
        heights, [[nan, nan, 0.1], [1, 0.5, nan], [nan, nan, 0], [0.2, 0, nan]]
    )
    assert texts(ax.texts) == ["one", "two"]
    assert texts(ax.get_xticklabels()) == ["a", "b", "c"]


def test_covariance_is_centred_on_zero(ax):
    matrix = datasets.make_markers("one-block").covariance
    (image,) = plots.covariance(matrix, ax=ax).images
    np.testing.assert_array_equal(image.get_array(), matrix)
    assert image.get_clim() == (-2, 2)


def test_values_meet_the_response_by_label(ax):
    values = pd.DataFrame({"A": [0, 0, 0], "B": [1, 2, 3]}, index=list("pqr"))
    y = pd.Series([30, 10, 20], index=list("rpq"), name="pH")
    plots.balance_values(values, y, balance="B", ax=ax)
    assert ax.collections[0].get_offsets().tolist() == [[1, 10], [2, 20], [3, 30]]
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("B", "pH")


def test_a_categorical_of_integers_is_classes_in_its_own_order(ax):
    plots.balance_values([1, 2, 3, 9], pd.Categorical([5, 7, 5, 5], [7, 6, 5]), ax=ax)
    assert texts(ax.get_yticklabels()) == ["7", "5"]
    seven, _, five, median = ax.collections
    assert [cloud.get_offsets()[:, 0].tolist() for cloud in (seven, five)] == [[2], [1, 3, 9]]
    assert median.get_segments()[0][0, 0] == 3


def test_samples_are_coloured_by_class(ax):
    plots.samples([[1, 2, 0], [3, 4, 0], [5, 6, 0]], ["b", "a", "b"], ax=ax)
    assert [c.get_offsets().tolist() for c in ax.collections] == [[[3, 4]], [[1, 2], [5, 6]]]
    assert texts(ax.get_legend().texts) == ["a", "b"]
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("PB1", "PB2")


def test_samples_are_coloured_by_a_number(ax):
    (cloud,) = plots.samples([[1, 2, 3], [4, 5, 6]], [7, 8], balances=(2, 0), ax=ax).collections
    assert cloud.get_offsets().tolist() == [[3, 1], [6, 4]]
    assert cloud.get_array().tolist() == [7, 8]


def test_predictions_lie_beside_the_line_of_equality(ax):
    plots.predictions(pd.Series([1, 2], name="pH"), [0, 5], ax=ax)
    assert ax.collections[0].get_offsets().tolist() == [[1, 0], [2, 5]]
    assert ax.lines[0].get_xydata().tolist() == [[0, 0], [5, 5]]
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Observed pH", "Predicted pH")


@pytest.mark.parametrize("form", ["column", "array", "frame"])
def test_roc_of_two_classes(ax, form):
    ill = np.array([0.1, 0.4, 0.35, 0.8])
    frame = pd.DataFrame({"fit": 1 - ill, "ill": ill})
    given = {"column": ill, "array": frame.to_numpy(), "frame": frame}[form]
    plots.roc(["fit", "fit", "ill", "ill"], given, ax=ax)
    assert ax.lines[0].get_xydata().tolist() == [[0, 0], [0, 0.5], [0.5, 0.5], [0.5, 1], [1, 1]]
    assert texts(ax.get_legend().texts) == ["ill, AUC 0.750", "chance"]


def test_roc_of_several_classes_follows_the_columns(ax):
    plots.roc(list("abc"), pd.DataFrame(np.eye(3), columns=list("acb")), ax=ax)
    assert texts(ax.get_legend().texts)[:3] == ["a, AUC 1.000", "c, AUC 0.250", "b, AUC 0.250"]


def test_confusion_has_the_observed_in_its_rows(ax):
    plots.confusion(list("aaab"), list("abbc"), ax=ax)
    assert "".join(texts(ax.texts)) == "120001000"
    assert ax.texts[1].get_position() == (1, 0)
    assert texts(ax.get_yticklabels()) == texts(ax.get_xticklabels()) == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: plots.error_curves(CURVE.drop(columns="spread")), "no column 'spread'"),
        (lambda: plots.error_curves(CURVE, chosen=9), "chosen is 9"),
        (lambda: plots.error_curves(SELBAL, chosen={"pls": 1}), "chosen names 'pls'"),
        (lambda: plots.error_curves(pd.concat([CURVE, CURVE])), "each size once"),
        (lambda: plots.stability(FREQUENCY * 100), "shares from 0 to 1"),
        (lambda: plots.stability(None), "must be a DataFrame"),
        (lambda: plots.stability(FREQUENCY, max_parts=0), "max_parts must"),
        (lambda: plots.inclusion(FREQUENCY.T, markers=["z"]), "markers names 'z'"),
        (lambda: plots.covariance(np.ones((2, 3))), "square"),
        (lambda: plots.balance_values([1, 2], [1, 2, 3]), "3 values for 2 samples"),
        (lambda: plots.balance_values([1, 2], ["a", None]), "missing for 1 sample"),
        (lambda: plots.balance_values([1, np.inf], [1, 2]), "infinite"),
        (lambda: plots.samples([[1], [2]], [1, 2]), "needs 2"),
        (lambda: plots.samples(np.eye(2), balances=(0, 2)), "no balance 2"),
        (lambda: plots.predictions(pd.Series({"a": 1}), pd.Series({"b": 1})), "do not match"),
        (lambda: plots.predictions(["a"], ["a"]), "Use confusion"),
        (lambda: plots.confusion([0.5], [0.4]), "use predictions"),
        (lambda: plots.roc(["a", "a"], [0.1, 0.2]), "needs 2 classes"),
        (lambda: plots.roc(list("abc"), [0.1, 0.2, 0.3]), "one column for each"),
    ],
)
def test_bad_input_is_refused(draw, message):
    with pytest.raises(ValueError, match=message):
        draw()
