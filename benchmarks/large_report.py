"""The time and memory of `plspb fit --out` on large tables, and how they grow.

    python benchmarks/large_report.py [OTHER]

OTHER is the `python` folder of another release's source, which then takes turns with this one.
Memory is the peak of the proportional set size, summed over the command and its workers (Linux).
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
from scipy.special import softmax

ROOT = Path(__file__).resolve().parents[1]
LARGE, SMALL = [(300, 10_000), (3000, 1000)], (300, 1000)
TURNS = 3


def write_counts(path: Path, n_samples: int, n_parts: int) -> None:
    """About four cells in five are zero. Ten parts differ between two classes."""
    random, y = np.random.default_rng(0), np.arange(n_samples) % 2
    logs = random.normal(0, 2, n_parts) + random.normal(size=(n_samples, n_parts))
    logs[:, np.argsort(-logs.mean(axis=0))[5:15]] += np.outer(y, np.resize([1, -1], 10))
    depth = random.lognormal(np.log(0.7 * n_parts), 0.4, n_samples).astype(int)
    counts = pd.DataFrame(random.multinomial(depth, softmax(logs, axis=1))).add_prefix("ASV")
    counts.insert(0, "response", np.where(y, "case", "control"))
    counts.rename(index="S{}".format).rename_axis("sample").to_csv(path)


def megabytes(process: psutil.Process) -> float:
    with suppress(psutil.Error):  # a process may end while it is measured
        family = [process, *process.children(recursive=True)]
        return sum(own.memory_full_info().pss for own in family) / 1e6
    return 0.0


def run(source: Path, table: Path, response: str) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "plspb", "fit", table, "--response", response]
        variables = os.environ | {"PYTHONPATH": str(source), "PYTHONDONTWRITEBYTECODE": ""}
        began, peak = time.perf_counter(), 0.0
        process = psutil.Popen([*command, "--out", out], env=variables, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            peak = max(peak, megabytes(process))
            time.sleep(0.2)
        assert process.returncode == 0
        return time.perf_counter() - began, peak


if __name__ == "__main__":
    sources = dict(
        zip(("this", "other"), [ROOT / "python", *map(Path, sys.argv[1:])], strict=False)
    )
    with tempfile.TemporaryDirectory() as folder:
        tables = {"soils": (ROOT / "inst-data/soils.csv", "ph")}
        for shape in SMALL, *LARGE:
            name = "{} × {}".format(*shape)
            tables[name] = Path(folder, f"{name}.csv"), "response"
            write_counts(tables[name][0], *shape)
        rows = [
            (name, release, *run(source, *table))
            for _ in range(TURNS)
            for name, table in tables.items()
            for release, source in sources.items()
        ]
    found = pd.DataFrame(rows, columns=["table", "release", "seconds", "MB"])
    medians = found.pivot_table(index="table", columns="release", aggfunc="median", sort=False)
    print(medians.round(1).to_string())
