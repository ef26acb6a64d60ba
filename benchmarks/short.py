"""The short search on simulated studies: what it recovers, what it claims on noise, what it costs.

python benchmarks/short.py [recovery] [noise] [cost] [--seeds N]
"""

import argparse
import sys
import time
import tracemalloc
import warnings
from functools import partial
from pathlib import Path

import numpy as np

import plspb

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import simulated_studies as studies

SHORT = {"max_parts": 6}


def recovery(seeds: int) -> None:
    """Whether the first balance is the planted one, and whether the model holds no other."""
    for n_markers in (2, 6):
        for r2 in (0.7, 0.4):
            first = whole = 0
            for seed in range(seeds):
                X, y, _ = studies.numeric(seed, 300, 100, r2, n_markers)
                signs = plspb.PLSPBRegressor(**SHORT).fit(X, y).balances_.signs.to_numpy()
                exact = (signs[0] == np.pad([1, -1] * (n_markers // 2), (0, 100 - n_markers))).all()
                first, whole = first + exact, whole + (exact and len(signs) == 1)
            print(
                f"{n_markers // 2} against {n_markers // 2} of 100 parts, 300 samples, R² {r2}: "
                f"first balance exact in {first} of {seeds}, and alone in {whole}"
            )


def noise(seeds: int) -> None:
    designs = {
        "a number, 50 × 200": partial(studies.numeric, n_samples=50, n_parts=200),
        "a number, 150 × 60": partial(studies.numeric, n_samples=150, n_parts=60),
        "two classes, 60 × 100, correlated": studies.correlated_noise,
        "two classes, 80 × 150, sparse counts": partial(studies.sequenced, ratio=1),
    }
    for name, study in designs.items():
        better, scores = 0, []
        for seed in range(seeds):
            X, y, _ = study(seed)
            kind = plspb.PLSPBRegressor if y.dtype.kind == "f" else plspb.PLSPBClassifier
            model = kind(**SHORT).fit(X, y)
            better += model.verdict_ == "better"
            if kind is plspb.PLSPBRegressor:
                scores.append(model.score(*study(seeds + seed, n_samples=1000)[:2]))
        on_new = f"; R² on new samples {np.mean(scores):.3f}" if scores else ""
        print(f'{name}: "better" in {better} of {seeds}{on_new}')


def cost(_: int) -> None:
    """CPU time against the default's, in turns, and peak memory as the parts double."""
    X, y, _ = studies.numeric(0, 500, 5000, 0.5)
    for kind, response in ((plspb.PLSPBRegressor, y), (plspb.PLSPBClassifier, y > 0)):
        seconds = np.zeros((3, 2))
        for turn, which in np.ndindex(seconds.shape):
            start = time.process_time()
            kind(**(SHORT, {})[which]).fit(X, response)
            seconds[turn, which] = time.process_time() - start
        short, default = np.median(seconds, axis=0)
        print(f"{kind.__name__}, 500 × 5,000: {short:.1f} s, {short / default:.2f} of the default")
    for n_parts in (2500, 5000, 10_000, 20_000):
        X, y, _ = studies.numeric(0, 500, n_parts, 0.5)
        tracemalloc.start()
        plspb.PLSPBRegressor(n_repeats=1, **SHORT).fit(X, y)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"500 × {n_parts:,}: {peak / 1e6:.0f} MB, {peak / (8 * X.size):.1f} times the table")


if __name__ == "__main__":
    sections = {section.__name__: section for section in (recovery, noise, cost)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sections", nargs="*", help=", ".join(sections))
    parser.add_argument("--seeds", type=int, default=100)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", plspb.PLSPBWarning)
    for name in arguments.sections or sections:
        sections[name](arguments.seeds)
