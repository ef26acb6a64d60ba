import numpy as np
import pandas as pd
import pytest

from plspb import PCAPB, PLSPB
from support import REAL, SIMULATED, reference_file, reference_table

ESTIMATORS = {
    "cov.attach": PLSPB(leftover="attach"),
    "cor.attach": PLSPB(criterion="cor", leftover="attach"),
    "var.attach": PCAPB(),
    "cov.recurse": PLSPB(),
    "cor.recurse": PLSPB(criterion="cor"),
    "deflate": PLSPB(5, deflate=True),
}


@pytest.mark.parametrize("variant", ESTIMATORS)
@pytest.mark.parametrize("name", SIMULATED + REAL)
def test_reference_balances_are_reproduced(name, variant):
    expected = pd.read_csv(reference_file("expected", f"{name}.{variant}.csv"))
    balances = ESTIMATORS[variant].fit(*reference_table(name)).balances_
    signs, wanted = balances.signs.to_numpy(), expected.iloc[:, 1:].to_numpy()
    flips = np.sign((signs * wanted).sum(axis=1, keepdims=True))
    np.testing.assert_array_equal(signs * flips, wanted)
    np.testing.assert_allclose(balances.strength, expected["strength"], rtol=1e-8)
