"""Every plot, with long names that would be broken mathematics if they were parsed."""

import subprocess
import sys
from functools import partial
from itertools import combinations

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.text import Text

from plspb import plots

OF_PARTS = ["balance_parts", "heatmap", "inclusion", "marker_effects", "stability", "tree"]


def drawings(balances, loadings, values, y):
    parts = balances.parts
    classes = pd.qcut(y, 3, labels=parts[:3])
    shares = pd.DataFrame({"numerator": 0.6, "denominator": 0.1}, index=parts)
    errors = pd.DataFrame({"method": parts[0], "size": [0, 1, 2], "error": [3, 2, 1], "spread": 1})
    guesses, n = np.random.default_rng(0).dirichlet([1, 1, 1], len(y)), len(y)
    outcome = pd.DataFrame({"time": np.arange(n) + 1.0, "event": np.arange(n) % 2})
    scores = pd.DataFrame({"distance": 2 * y, "residual": 3 * np.roll(y, 1)})
    scores = scores.assign(set_aside=np.arange(n) < 4).set_axis(np.resize(parts, n))
    effects = pd.DataFrame({"effect": 1.0, "low": 0.5, "high": 2.0, "p_value": 0.001}, parts)
    effects = effects.assign(q_value=0.01, marker=True)
    of_cohorts = pd.DataFrame(0.8, parts, parts[:3])
    cohorts = pd.DataFrame({"model": 0.8, "low": 0.6, "high": 0.9, "baseline": 0.5}, parts[:5])
    cohorts = cohorts.assign(n=40, measure="auc", in_mean=True)
    amounts = pd.DataFrame(np.random.default_rng(0).normal(size=(n, 8)), y.index, parts[:8])
    over_time = (
        values[:, 0],
        np.arange(n) % 5,
        np.take(parts, np.arange(n) // 5 % 2),
        np.arange(n) // 5,
    )
    return {
        "cohorts": partial(plots.cohorts, cohorts),
        "marker_effects": partial(plots.marker_effects, effects, by_cohort=of_cohorts),
        "marker_values": partial(plots.marker_values, amounts, classes),
        "trajectories": partial(plots.trajectories, *over_time, window=(1, 3)),
        "balance_parts": partial(plots.balance_parts, balances),
        "balance_values": partial(plots.balance_values, values, classes),
        "calibration": partial(plots.calibration, classes, guesses),
        "confusion": partial(plots.confusion, classes, classes),
        "covariance": partial(plots.covariance, pd.DataFrame(np.eye(8), parts[:8], parts[:8])),
        "error_curves": partial(plots.error_curves, errors, chosen=2, label=y.name),
        "heatmap": partial(plots.heatmap, balances, loadings=loadings, highlight=parts[:3]),
        "inclusion": partial(plots.inclusion, shares.T.set_axis(parts[:2]), markers=parts[:3]),
        "kaplan_meier": partial(plots.kaplan_meier, outcome, y.to_numpy()),
        "outliers": partial(plots.outliers, scores),
        "precision_recall": partial(plots.precision_recall, classes, guesses),
        "predictions": partial(plots.predictions, y, y),
        "roc": partial(plots.roc, classes, np.full((len(y), 3), 1 / 3)),
        "samples": partial(plots.samples, values, classes),
        "stability": partial(plots.stability, shares),
        "tree": partial(plots.tree, balances),
    }


def text_boxes(figure, monkeypatch):
    """Where each text lands when the figure is drawn."""
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    seen, draw = [], Text.draw
    monkeypatch.setattr(Text, "draw", lambda text, r: (seen.append(text), draw(text, r)))
    renderer = RendererAgg(*map(int, figure.bbox.size), figure.dpi)
    figure.draw(renderer)
    return [(t, t.get_window_extent(renderer)) for t in seen if t.get_visible() and t.get_text()]


def assert_legible(figure, monkeypatch):
    boxes, page = text_boxes(figure, monkeypatch), figure.bbox.padded(1)
    assert len(boxes) > 5
    cut = [text for text, box in boxes if not (page.contains(*box.min) and page.contains(*box.max))]
    assert not cut
    # The upright boxes of slanted labels overlap although their letters do not.
    upright = [(text, box.padded(-1)) for text, box in boxes if text.get_rotation() % 90 == 0]
    assert not [(a, b) for (a, one), (b, two) in combinations(upright, 2) if one.overlaps(two)]


@pytest.mark.parametrize(
    ("name", "n_parts"), [(name, 8) for name in plots.__all__] + [(name, 5000) for name in OF_PARTS]
)
def test_no_text_overlaps_or_is_cut_off(name, n_parts, lineages, free_ax, monkeypatch):
    before = dict.copy(matplotlib.rcParams)
    assert drawings(*lineages[n_parts])[name](ax=free_ax) is free_ax
    assert_legible(free_ax.figure, monkeypatch)
    assert dict.copy(matplotlib.rcParams) == before


@pytest.mark.parametrize("name", plots.__all__)
def test_a_plots_own_figure_has_the_size_that_was_found_legible(name, lineages, free_ax):
    matplotlib.use("agg")
    draw = drawings(*lineages[5000])[name]
    own = draw().figure
    pyplot.close(own)
    assert own.get_size_inches().tolist() == draw(ax=free_ax).figure.get_size_inches().tolist()


@pytest.mark.parametrize("name", OF_PARTS)
def test_a_plot_adapts_to_the_users_axes(name, lineages, ax, monkeypatch):
    ax.figure.set_size_inches(5, 3.5)
    drawings(*lineages[5000])[name](ax=ax)
    assert_legible(ax.figure, monkeypatch)
    assert ax.figure.get_size_inches().tolist() == [5, 3.5]


def test_matplotlib_is_imported_late_and_a_plot_makes_its_own_figure():
    script = """
import sys, plspb
assert "matplotlib" not in sys.modules
import matplotlib
matplotlib.use("svg")
ax = plspb.plots.predictions([1, 2], [2, 1])
from matplotlib import pyplot
print(ax is pyplot.gca(), matplotlib.get_backend())
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout.split() == ["True", "svg"], run.stderr
