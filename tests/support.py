"""Tables for the tests."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from plspb._estimators.base import options_of

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
SIMULATED = ["tiny", "wide", "sim_one", "sim_same", "sim_different"]
REAL = ["crohn", "hiv", "scd14"]


def shared(path):
    if not (SHARED / path).exists():
        pytest.skip(f"../shared/{path} is absent")
    return SHARED / path


def reference_file(folder, name):
    if name.split(".")[0] in REAL:
        return shared(f"reference/{folder}/{name}")
    return ROOT / "tests" / "reference" / folder / name


def reference_table(name, covariate=False):
    """Parts, with 1 added where there are zeros, and the response."""
    table = pd.read_csv(reference_file("tables", f"{name}.csv"), index_col=0)
    X = table.iloc[:, :-1].drop(columns="MSM", errors="ignore")
    X = X + int((X == 0).any(axis=None))
    return X.join(table["MSM"]) if covariate else X, table.iloc[:, -1]


def expected_selbal(name):
    return json.loads(reference_file("expected", f"{name}.json").read_text())


def random_table(n_samples=40, n_parts=12, seed=0, noise=0.5):
    """Correlated parts, and a response that follows the ratio of the first two."""
    random = np.random.default_rng(seed)
    logs = random.normal(size=(n_samples, n_parts)) * random.uniform(0.7, 1.3, n_parts)
    logs += random.normal(size=(n_samples, 2)) @ random.normal(size=(2, n_parts)) / 3
    ids = [f"s{i}" for i in range(n_samples)]
    X = pd.DataFrame(np.exp(logs), index=ids, columns=[f"p{j}" for j in range(n_parts)])
    y = logs[:, 0] - logs[:, 1] + noise * random.normal(size=n_samples)
    return X, pd.Series(y, index=ids, name="y")


def count_table(n_samples=40, n_parts=12, seed=0):
    X, y = random_table(n_samples, n_parts, seed)
    counts = np.floor(2 * X)
    counts.iloc[:, -1] += 1
    return counts, y


def classes_of(y, n_classes=2):
    return pd.qcut(y, n_classes, labels=False).map(dict(enumerate("abcdef")))


def samples_of(model, X, y, groups=None):
    """As the model's fit would see them."""
    return options_of(model).read(X, y, groups).samples


def run_python(code, **environment):
    """Run ``code`` in a new interpreter, and fail with its output if it fails."""
    paths = os.pathsep.join([str(ROOT / "tests"), os.environ.get("PYTHONPATH", "")])
    done = subprocess.run(
        [sys.executable, "-c", code],
        env=os.environ | {"PYTHONPATH": paths} | environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done
