"""The permutation test's sequential stop."""

import joblib
import numpy as np
import pytest

from plspb import PLSPBRegressor, permutation_test
from plspb._studies import permutation
from support import random_table

MODEL = PLSPBRegressor(max_balances=2, n_repeats=1)


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_noise_stops_at_the_same_permutation_for_any_workers(n_jobs):
    X, y = random_table(seed=1)[0], np.random.default_rng(5).normal(size=40)
    whole = permutation_test(MODEL, X, y, n_permutations=30)
    with joblib.parallel_config(backend="threading"):
        early = permutation_test(MODEL, X, y, n_permutations=30, stop_after=3, n_jobs=n_jobs)
    needed = np.flatnonzero(whole.null_gains >= whole.gain)[2] + 1
    np.testing.assert_array_equal(early.null_gains, whole.null_gains[:needed])
    assert early.p_value == 3 / needed
    assert "stopped once 3 permutations did as well" in early.scheme


def test_a_signal_runs_every_permutation():
    result = permutation_test(MODEL, *random_table(), n_permutations=19, stop_after=3)
    assert (result.p_value, len(result.null_gains)) == (0.05, 19)


def test_the_stopped_p_value_keeps_its_level(monkeypatch):
    """Where the real gain is one more draw from the null, the rule alone is on trial."""
    random, (X, y) = np.random.default_rng(0), random_table(8, 3)
    monkeypatch.setattr(
        permutation, "_gain", lambda *_: permutation._Gain(random.normal(), 1.0, None)
    )
    options = {"n_permutations": 19, "stop_after": 3}
    p = np.array([permutation_test(MODEL, X, y, **options).p_value for _ in range(400)])
    for level in 0.05, 0.25, 0.5:
        assert abs((p <= level).mean() - level) < 3 * np.sqrt(level * (1 - level) / 400)
