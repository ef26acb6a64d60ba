"""Speed and memory through the public estimators, as ratios within one run.

    python benchmarks/speed.py [commands] [basis] [large] [scaling] [models] [study] [selbal]

Without arguments it runs all of them; "selbal" needs the original package in R.
"""

from __future__ import annotations

import gzip
import os
import runpy
import subprocess
import sys
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.cross_decomposition import PLSRegression

import plspb
from plspb import PCAPB, PLSPB

Job = Callable[[], Any]
ROOT = Path(__file__).resolve().parents[1]
plain = runpy.run_path(str(ROOT / "tests" / "plain_algorithm.py"))["pls_principal_balances"]
VARIANTS = {
    "default": PLSPB(),
    "cor": PLSPB(criterion="cor"),
    "attach": PLSPB(leftover="attach"),
    "deflate, 10": PLSPB(10, deflate=True),
    "PCA-PB": PCAPB(),
}


def dense_table(n_samples: int, n_parts: int) -> tuple[np.ndarray, np.ndarray]:
    table = plspb.datasets.make_markers("one-block", n_samples=n_samples, n_parts=n_parts)
    return np.ascontiguousarray(table.X), table.y.to_numpy()


def sparse_table(n_samples: int, n_parts: int) -> tuple[np.ndarray, np.ndarray]:
    """Counts with 95% zeros, in which half of the parts are copies of others."""
    random = np.random.default_rng(0)
    shape = n_samples, n_parts // 2
    X = np.ceil(random.lognormal(1, 1, shape)) * (random.random(shape) < 0.05)
    X[:, 0] += 1
    X = np.hstack((X, X[:, random.integers(n_parts // 20, size=n_parts // 2)]))
    return np.ascontiguousarray(X), np.log(X[:, 1:21] + 1).sum(axis=1) + random.normal(size=len(X))


def seconds(*jobs: Job, budget: float = 2.0) -> list[float]:
    """The best time of each job. They take turns, so that a busy moment hits all alike."""
    best, deadline = [np.inf] * len(jobs), time.perf_counter() + budget
    while np.isinf(best[0]) or time.perf_counter() < deadline:
        for i, job in enumerate(jobs):
            turn_ends = time.perf_counter() + 0.2  # a quick job runs warm, as in a study
            while (began := time.perf_counter()) < turn_ends:
                job()
                best[i] = min(best[i], time.perf_counter() - began)
    return best


def peak_bytes(job: Job) -> int:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def commands(turns: int = 3) -> list[dict[str, Any]]:
    """Whole processes, in imports of scikit-learn and pandas. The medians of a few turns."""
    with tempfile.TemporaryDirectory() as folder:
        fit = ["-m", "plspb", "fit", "--out", folder]
        tables = {"soils": [ROOT / "inst-data/soils.csv", "--response", "ph"]}
        if (packed := ROOT.parent / "shared/benchmark/qin_cirrhosis.csv.gz").exists():
            plain_text = Path(folder, "qin.csv")
            plain_text.write_bytes(gzip.decompress(packed.read_bytes()))
            tables["qin_cirrhosis"] = [plain_text, "--response", "response"]
        else:
            print("Skipped qin_cirrhosis: the table is absent.")
        jobs = {"import": ["-c", "import sklearn, pandas"], "--help": ["-m", "plspb", "--help"]}
        for name, table in tables.items():
            jobs |= {name: [*fit, *table], f"{name}, --n-jobs 1": [*fit, *table, "--n-jobs", "1"]}
        process_seconds(["-c", "import plspb._cli.main, plspb._cli.fitting"])  # compiles them
        runs = [{name: process_seconds(job) for name, job in jobs.items()} for _ in range(turns)]
    times = {name: np.median([run[name] for run in runs], axis=0) for name in jobs}
    ratios = {name: own / times["import"] for name, own in times.items()}
    return [
        {"command": name, "s": times[name][0], "× import": clock, "processor, × import": processor}
        for name, (clock, processor) in ratios.items()
    ]


def process_seconds(arguments: list[Any]) -> tuple[float, float]:
    """On the clock, and of all processors: other work on the machine hardly moves the second."""
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # as an installed package has it
    began, before = time.perf_counter(), os.times()
    subprocess.run([sys.executable, *arguments], env=environment, check=True, capture_output=True)
    return time.perf_counter() - began, sum(os.times()[2:4]) - sum(before[2:4])


def basis() -> list[dict[str, Any]]:
    rows = []
    for shape in (250, 100), (200, 1000):
        X, y = dense_table(*shape)
        jobs = {
            "PLSPB": partial(PLSPB().fit, X, y),
            "PLSPB, from a DataFrame": partial(PLSPB().fit, pd.DataFrame(X).add_prefix("V"), y),
            "Algorithm 1 as printed": partial(plain, X, y),
            "PLSRegression(10)": partial(PLSRegression(10, scale=False).fit, np.log(X), y),
        }
        times = seconds(*jobs.values(), budget=6)
        rows += [
            {"table": shape, "full basis": name, "ms": 1e3 * s, "× PLSPB": s / times[0]}
            for name, s in zip(jobs, times, strict=True)
        ]
    return rows


def large() -> list[dict[str, Any]]:
    X, y = dense_table(1000, 20_000)
    counts = pd.DataFrame(np.ceil(X) * (np.random.default_rng(0).random(X.shape) < 0.5))
    jobs = {
        "first 10": partial(PLSPB(10).fit, X, y),
        "full basis": partial(PLSPB().fit, X, y),
        "first 10, half zeros": partial(PLSPB(10).fit, counts, y),
        "full basis, half zeros": partial(PLSPB().fit, counts, y),
    }
    log, *times = seconds(partial(np.log, X), *jobs.values(), budget=12)
    return [
        {
            "1,000 × 20,000": name,
            "s": s,
            "× np.log": s / log,
            "peak × input": peak_bytes(job) / X.nbytes,
        }
        for (name, job), s in zip(jobs.items(), times, strict=True)
    ]


def scaling() -> list[dict[str, Any]]:
    """From 200 × 2,000 to ten times the samples, and to ten times the parts."""
    rows = []
    for kind, make in ("dense", dense_table), ("95% zeros", sparse_table):
        tables = [make(*shape) for shape in ((200, 2000), (2000, 2000), (200, 20_000))]
        for name, estimator in VARIANTS.items():
            jobs = [partial(estimator.fit, X, y) for X, y in tables]
            times, peaks = seconds(*jobs), [peak_bytes(job) for job in jobs]
            row = {"table": kind, "variant": name, "ms": 1e3 * times[0]}
            for i, grown in (1, "samples"), (2, "parts"):
                row |= {
                    f"time, {grown}": times[i] / times[0],
                    f"memory, {grown}": peaks[i] / peaks[0],
                }
            rows.append(row)
    return rows


def models() -> list[dict[str, Any]]:
    rows, model = [], plspb.PLSPBRegressor()
    for shape in (250, 100), (500, 5000), (300, 10_000):
        X, y = dense_table(*shape)
        fit, markers = partial(model.fit, X, y), partial(plspb.find_markers, model, X, y)
        times = dict(zip(("fit, s", "markers alone, s"), seconds(fit, markers), strict=True))
        rows.append({"PLSPBRegressor": shape, **times, "peak × input": peak_bytes(fit) / X.nbytes})
    return rows


def study() -> list[dict[str, Any]]:
    def whole() -> None:
        for design in plspb.datasets.DESIGNS:
            plspb.simulation_study(design, n_jobs=2)

    return [{"the whole study on 2 workers, s": seconds(whole, budget=0)[0]}]


def selbal() -> list[dict[str, Any]]:
    """The real table is used where the tests would find it."""
    rows = []
    for kind, path in (
        (plspb.SelbalRegressor, ROOT / "tests/reference/tables/sim_one.csv"),
        (plspb.SelbalClassifier, ROOT.parent / "shared/reference/tables/crohn.csv"),
    ):
        if not path.exists():
            print(f"Skipped {path.stem}: the table is absent.")
            continue
        table = pd.read_csv(path, index_col=0)
        X, y = table.iloc[:, :-1], table.iloc[:, -1]
        X = X + int((X == 0).any(axis=None))
        original, native = kind(engine="r"), kind(engine="native")
        original.fit(X.iloc[:, :3], y)  # starts R, which is not selbal's time
        (slow,), (fast,) = (seconds(partial(model.fit, X, y)) for model in (original, native))
        assert original.order_ == native.order_
        rows.append(
            {
                "table": path.stem,
                "original s": slow,
                "native ms": 1e3 * fast,
                "times as fast": slow / fast,
            }
        )
    return rows


if __name__ == "__main__":
    warnings.simplefilter("ignore", plspb.PLSPBWarning)
    sections = {f.__name__: f for f in (commands, basis, large, scaling, models, study, selbal)}
    for name in sys.argv[1:] or sections:
        try:
            table = pd.DataFrame(sections[name]())
            print(
                table.to_string(index=False, float_format="{:.2f}".format), end="\n\n", flush=True
            )
        except ImportError as error:
            print(f"Skipped {name}: {error}")
