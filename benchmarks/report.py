"""How often the report's p-value and the validation on a second cohort claim a signal.

    python benchmarks/report.py [runs]

Each run draws 50 training and 50 new samples of 40 parts, as counts. A planted response follows
the ratio of two sets of five parts, so weakly that many studies of this size miss it.
"""

import sys
import warnings

import numpy as np
import pandas as pd

import plspb
from plspb._report.findings import STOP_AFTER
from plspb._selection.verdict import ALPHA

KINDS = {"number": plspb.PLSPBRegressor, "classes": plspb.PLSPBClassifier}
N, N_PARTS, POPULATION = 50, 40, 4000


def draw(kind: str, effect: float, seed: int) -> tuple[pd.DataFrame, pd.Series]:
    random = np.random.default_rng(seed)
    hidden = random.normal(size=POPULATION)
    loadings = np.repeat([effect, -effect, 0], [5, 5, N_PARTS - 10])
    logs = np.outer(hidden, loadings) + random.normal(size=(POPULATION, N_PARTS))
    counts = random.multinomial(2000, plspb.closure(np.exp(logs)))
    return pd.DataFrame(counts).add_prefix("p"), pd.Series(
        hidden if kind == "number" else hidden > 0
    )


def run(kind: str, effect: float, seed: int) -> dict[str, float]:
    X, y = draw(kind, effect, seed)
    model = KINDS[kind](n_repeats=2, max_balances=5).fit(X[:N], y[:N])
    better = plspb.nested_cv(model, X[:N], y[:N]).verdict == "better"
    once = KINDS[kind](n_repeats=1, max_balances=5)
    test = plspb.permutation_test(
        once, X[:N], y[:N], n_permutations=99, stop_after=STOP_AFTER, random_state=seed
    )
    cohort, everyone = (
        plspb.validate(model, X[rows], y[rows]) for rows in (slice(N, 2 * N), slice(2 * N, None))
    )
    low, high = cohort.summary().loc[0, ["low", "high"]]
    return {
        "nested better": better,
        "p ≤ 0.05": test.p_value <= ALPHA,
        "both": better and test.p_value <= ALPHA,
        "permutations": len(test.null_gains),
        "validation better": cohort.verdict == "better",
        "interval holds": low <= everyone.summary()["model"][0] <= high,
        "taken for training": cohort.verdict == "unknown",
    }


if __name__ == "__main__":
    warnings.simplefilter("ignore", plspb.PLSPBWarning)
    n_runs = int(sys.argv[1]) if sys.argv[1:] else 100
    rates = {
        (kind, signal): pd.DataFrame([run(kind, effect, seed) for seed in range(n_runs)]).mean()
        for kind in KINDS
        for signal, effect in (("noise", 0.0), ("planted", 0.3))
    }
    print(pd.DataFrame(rates).T.to_string(float_format="{:.3f}".format))
