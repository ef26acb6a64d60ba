"""Folds that share a table's logs get exactly what each would compute from its own rows."""

import numpy as np
import pytest

from plspb._data.amounts import Amounts
from plspb._data.zeros import ZeroRule

LIMITS = np.where(np.arange(40) % 3 == 0, 0.5, np.nan)
RULES = [
    ZeroRule(),
    ZeroRule(relative=True),
    ZeroRule(relative=True, limits=LIMITS, min_prevalence=0.3),
    ZeroRule(limits=LIMITS),
    ZeroRule("pseudocount", pseudocount=0.5),
]


def sparse_table(random):
    return random.poisson(random.lognormal(0, 2, 40) * random.lognormal(0, 1, (50, 40))) * 1.0


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("n_train", [4, 40])
def test_a_fold_gets_its_own_logs_whatever_the_other_rows_hold(rule, n_train):
    random = np.random.default_rng(n_train)
    table, other = sparse_table(random), sparse_table(random)
    train, test = np.split(random.permutation(50), [n_train])
    other[train] = table[train]
    alone = rule.learn(table[train])
    gathered = []
    for values in table, other:
        shared = Amounts(values).for_refits(rule)
        assert shared.shared is not None
        learned = shared.take(train).learn(rule)
        np.testing.assert_array_equal(learned.kept, alone.kept)
        np.testing.assert_array_equal(learned.fill, alone.fill)
        np.testing.assert_allclose(
            shared.take(test).logs(learned), alone.logs(values[test]), atol=1e-12
        )
        gathered.append(shared.take(train).logs(learned))
    np.testing.assert_array_equal(*gathered)
