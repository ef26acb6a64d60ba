"""How many markers are false, and how many true ones are found.

    python benchmarks/markers.py implanted TABLE... [--peers FILE] [--seeds N] [--first-seed N]
    python benchmarks/markers.py simulated | invariance | coverage

`implanted` takes files or folders of NAME.csv.gz, in the form that accuracy.py reads. It draws 100
samples and up to 400 parts, gives them two classes at random, and lowers the markers in one class.
FILE is Python that defines PEERS: for each name, a function of the table, the classes and a batch
or None, which gives a frame with `effect` and `q_value` for each part.
"""

import argparse
import importlib
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import plspb
from verdict import over_seeds, studies

# The share of the parts that are markers, the share of those that rise, and what else differs.
DESIGNS = {
    "null": (0, 0, ""),
    "null depth": (0, 0, "depth"),
    "both ways": (0.1, 0.5, ""),
    "one way": (0.3, 1, ""),
    "depth": (0.1, 0.5, "depth"),
    "batch": (0.1, 0.5, "batch"),
}
N_SAMPLES, N_PARTS, FDR = 100, 400, 0.05


def read(path):
    return pd.read_csv(path, index_col=0).iloc[:, :-1].astype(float)


def lowered(X, shares, random):
    """Counts are thinned. Intensities fall to zero under a part's minimum, if it had zeros."""
    values = X.to_numpy()
    if not (values % 1).any():
        return random.binomial(values.astype(int), shares)
    floor = np.where((values == 0).any(axis=0), X.where(X > 0).min(), 0)
    return np.where(values * shares < floor, 0, values * shares)


def implant(table, design, random):
    """The table, the classes, any batch, and each part's true direction."""
    share, rising, other = DESIGNS[design]
    X = table.iloc[random.permutation(len(table))[:N_SAMPLES]]
    common = np.flatnonzero((X > 0).mean() >= 0.1)
    X, y = X.iloc[:, random.permutation(common)[:N_PARTS]], np.arange(len(X)) % 2
    markers = random.permutation(np.flatnonzero((X > 0).mean() >= 0.25))[: int(share * X.shape[1])]
    truth = np.zeros(X.shape[1])
    truth[markers] = np.where(np.arange(len(markers)) < rising * len(markers), 1, -1)
    factor = 5 if not (X % 1).any(axis=None) else 3 if (X == 0).mean(axis=None) > 0.3 else 1.6
    shares, batch = np.where(np.outer(2 * y - 1, truth) < 0, 1 / factor, 1), None
    if other == "depth":
        shares *= np.where(y, 0.25, 1)[:, None]
    if other == "batch":
        batch = 1 * (random.random(len(y)) < np.where(y, 0.75, 0.25))
        shares *= np.where(np.outer(batch, random.random(len(truth)) < 0.3), 1 / 3, 1)
    X = pd.DataFrame(lowered(X, shares, random), X.index, X.columns)
    kept = X.any(axis=1).to_numpy()
    return X[kept], y[kept], None if batch is None else batch[kept], truth


def ours(X, y, batch):
    if batch is None:
        return plspb.find_markers(plspb.PLSPBClassifier(), X, y).table
    return plspb.find_markers(
        plspb.PLSPBClassifier(covariates="batch"), X.assign(batch=batch), y
    ).table


def methods(peers):
    if peers is None:
        return {"plspb": ours}
    sys.path.append(str(peers.parent))
    return {"plspb": ours} | importlib.import_module(peers.stem).PEERS


def judge(path, peers, seed):
    rows, table, every = [], read(path), methods(peers)
    for place, design in enumerate(DESIGNS):
        X, y, batch, truth = implant(table, design, np.random.default_rng([seed, place]))
        for name, method in every.items():
            try:
                found = method(X, y, batch)
            except Exception:  # a peer that stops on a table is counted, and not held against it
                if method is ours:
                    raise
                rows.append((name, path.name.split(".")[0], design, np.nan, np.nan))
                continue
            called = (found["q_value"] <= FDR).to_numpy()
            right = called & (np.sign(found["effect"]) == truth)
            false = (called & ~right).sum() / max(called.sum(), 1)
            power = right.sum() / np.count_nonzero(truth) if truth.any() else np.nan
            rows.append((name, path.name.split(".")[0], design, false, power))
    return rows


def implanted(seeds, paths, peers):
    files = [own for path in paths for own in (sorted(path.glob("*.csv.gz")) or [path])]
    rows = [
        r for file in files for own in over_seeds(partial(judge, file, peers), seeds) for r in own
    ]
    table = pd.DataFrame(rows, columns=["method", "table", "design", "false", "found"])
    print("Runs that stopped:", table[table["false"].isna()]["method"].value_counts().to_dict())
    for by, some in ("table", table[table["method"] == "plspb"]), ("method", table):
        means = some.pivot_table(["false", "found"], by, "design", sort=False)
        print(means.round(3).to_string(), end="\n\n")


def n_found(study, seed):
    return len(studies.markers(study(seed)).found)


def simulated(seeds):
    """Each study is run without a signal and with one."""
    rows = {}
    for name, (study, signal) in studies.MARKER_STUDIES.items():
        noise, real = (
            over_seeds(partial(n_found, s), seeds) for s in (study, partial(study, **signal))
        )
        rows[name] = {"any, no signal": np.mean(np.array(noise) > 0)}
        rows[name] |= {"any, a signal": np.mean(np.array(real) > 0), "found": np.mean(real)}
        print(name, rows[name], file=sys.stderr, flush=True)
    print(pd.DataFrame(rows).T.round(3).to_string())


def invariance(seeds):
    """The Jaccard index of each list with that of the counts. Another seed shows chance alone."""

    def run(seed):
        X, y, _ = studies.sequenced(seed, effect=1.0)
        rows, columns = (np.random.default_rng(seed).permutation(n) for n in X.shape)
        find = partial(plspb.find_markers, plspb.PLSPBClassifier())
        lists = {
            "another seed": find(X, y, random_state=1),
            "shares": find(X.div(X.sum(axis=1), axis=0), y),
            "another order": find(X.iloc[rows, columns], y[rows]),
        }
        own = set(find(X, y).found)
        return {k: len(own & set(v.found)) / len(own | set(v.found)) for k, v in lists.items()}

    print(pd.DataFrame(over_seeds(run, seeds)).mean().round(3).to_string())


def coverage(seeds):
    """Of the 95% intervals, on 60 × 50 without zeros. The markers rise by one log2 unit."""

    def run(n_markers, seed):
        X, y, _ = studies.shifted(seed, 30, 30, 50)
        truth = 1.0 * (np.arange(50) < n_markers)
        table = plspb.find_markers(plspb.PLSPBClassifier(), X * 2 ** np.outer(y, truth), y).table
        return ((table["low"] <= truth) & (truth <= table["high"])).mean()

    for n_markers in 0, 5, 15:
        print(f"{n_markers} markers: {np.mean(over_seeds(partial(run, n_markers), seeds)):.3f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("section", choices=["implanted", "simulated", "invariance", "coverage"])
    parser.add_argument("tables", nargs="*", type=Path)
    parser.add_argument("--peers", type=Path)
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--first-seed", type=int, default=1000, help="tune on other seeds")
    given = parser.parse_args()
    more = (given.tables, given.peers) if given.section == "implanted" else ()
    globals()[given.section](range(given.first_seed, given.first_seed + given.seeds), *more)
