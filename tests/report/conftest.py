import numpy as np
import pandas as pd
import pytest

from plspb import PLSPBRegressor, report
from plspb._report import pictures


@pytest.fixture(scope="session")
def table():
    """Counts in which the first part rises with the response and the second falls."""
    random = np.random.default_rng(0)
    y = pd.Series(random.normal(size=40), name="<i>pH</i>")
    effects = np.append([1, -1], np.zeros(28))
    logs = 5 + random.normal(size=(40, 30)) / 2 + np.outer(y, effects)
    lineage = "k__Bacteria;p__" + "Firmicutes" * 12 + ";g__Blautia;s__"
    names = ["<script>alert(1)</script>", lineage, "=1+1", *"defgh", *(f"p{j}" for j in range(22))]
    X = pd.DataFrame(np.exp(logs).round(), columns=names)
    X.loc[0, "h"] = 0
    return X, y


@pytest.fixture(scope="session")
def model(table):
    return PLSPBRegressor(2, max_balances=3, n_repeats=2, random_state=7).fit(*table)


@pytest.fixture(scope="session")
def written(model, table, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    sizes = {"n_resamples": 5, "n_repeats": 2, "n_permutations": 19}
    return report(model, *table, path, notes=["Left out <b>S9</b>."], **sizes)


@pytest.fixture
def axes(monkeypatch):
    """Keep what the report draws, and save the time of encoding it."""
    from matplotlib.figure import Figure

    drawn = []

    def keep(draw):
        drawn.append(draw(ax=Figure().add_subplot()))
        return b'<svg width="1pt" height="1pt"/>'

    monkeypatch.setattr(pictures, "figure_svg", keep)
    return drawn


@pytest.fixture
def page_of(axes, tmp_path):
    """A quick report, as text."""

    def page_of(model, X, y, **options):
        options = {"n_resamples": 3, "n_repeats": 1, "n_permutations": 3} | options
        return report(model, X, y, tmp_path / "quick.html", **options).read_text("utf-8")

    return page_of
