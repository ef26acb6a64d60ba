import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from plspb import PLSPB, pls_loadings
from plspb.plots._canvas import RESIZABLE


@pytest.fixture
def ax():
    """An Axes of the user's, which a plot must not resize."""
    return Figure(layout="constrained").add_subplot()


@pytest.fixture
def free_ax():
    """An Axes that a plot sizes as it would its own."""
    figure = Figure(layout="constrained")
    figure.set_gid(RESIZABLE)
    return figure.add_subplot()


@pytest.fixture(scope="session")
def lineages():
    """For 8 and 5,000 parts with names of 150 letters: balances, loadings, values, response."""

    def fit(n_parts):
        random = np.random.default_rng(0)
        stem = "k__Bacteria;p__Firmicutes;c__Clostridia;o__Oscillospirales;f__Ruminococcaceae;"
        names = [f"{stem}g__$\\bad{{$_{j};s__uncultured".ljust(150, "x") for j in range(n_parts)]
        y = pd.Series(random.normal(size=30), name="$\\bad{$")
        logs = random.normal(size=(30, n_parts)) + np.outer(y, random.normal(size=n_parts))
        X = pd.DataFrame(np.exp(logs), columns=names)
        model = PLSPB(7).fit(X, y)
        return model.balances_, pls_loadings(model, X, y), model.transform(X), y

    return {n_parts: fit(n_parts) for n_parts in (8, 5000)}
