import numpy as np
import pandas as pd
import pytest

from plspb import PLSPBRegressor, report


@pytest.fixture(scope="session")
def table():
    """Counts in which the first part rises with the response and the second falls."""
    random = np.random.default_rng(0)
    y = pd.Series(random.normal(size=40), name="<i>pH</i>")
    logs = 5 + random.normal(size=(40, 8)) / 2 + np.outer(y, [1, -1, 0, 0, 0, 0, 0, 0])
    lineage = "k__Bacteria;p__" + "Firmicutes" * 12 + ";g__Blautia;s__"
    names = ["<script>alert(1)</script>", lineage, *"cdefgh"]
    X = pd.DataFrame(np.exp(logs).round(), columns=names)
    X.loc[0, "h"] = 0
    return X, y


@pytest.fixture(scope="session")
def model(table):
    return PLSPBRegressor(2, max_balances=3, n_repeats=2, random_state=7).fit(*table)


@pytest.fixture(scope="session")
def written(model, table, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    return report(model, *table, path, notes=["Left out <b>S9</b>."], n_resamples=5, n_repeats=2)
