"""What missing cells cost: each table whole, and with 5% of its cells blanked at random.

    python benchmarks/imputation.py TABLE... [--seeds N]

Tables, folds and scores are those of accuracy.py. Test samples have blanks too.
"""

import argparse
import warnings
from pathlib import Path

import numpy as np

import plspb
from accuracy import evaluate, ours, read

BLANKED = 0.05

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tables", nargs="+", type=Path)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", plspb.PLSPBWarning)
    for path in arguments.tables:
        X, y, classes = read(path)
        whole = evaluate(ours(classes), X, y, classes)[0]
        changes = []
        for seed in range(arguments.seeds):
            blanked = X.mask(np.random.default_rng(seed).random(X.shape) < BLANKED)
            changes.append(
                evaluate(ours(classes, missing="impute"), blanked, y, classes)[0] - whole
            )
        each = ", ".join(f"{change:+.3f}" for change in changes)
        print(
            f"{path.name}: {whole:.3f} whole; imputed {np.mean(changes):+.3f} ({each})", flush=True
        )
