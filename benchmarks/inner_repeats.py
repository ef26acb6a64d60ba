"""Whether the report loses anything by drawing the inner folds twice, and not ten times.

    python benchmarks/inner_repeats.py FOLDER

FOLDER has tables in the form that accuracy.py reads. Each gets the report's nested cross-validation
with ten inner repeats, with two, and, to show the noise, with ten from another seed.
"""

import sys
import warnings
from pathlib import Path

import pandas as pd
from joblib import Parallel, delayed

import plspb
from accuracy import ours, read
from plspb._report.findings import MOST_INNER_REPEATS

RUNS = {
    "ten": {},
    "two": {"n_repeats": MOST_INNER_REPEATS},
    "ten, another seed": {"random_state": 1},
}


def judge(path: Path) -> list[tuple[str, str, float, float, str]]:
    warnings.simplefilter("ignore", plspb.PLSPBWarning)
    X, y, classes = read(path)
    rows = []
    for name, options in RUNS.items():
        nested = plspb.nested_cv(ours(classes, **options), X, y)
        score = nested.summary().set_index("measure").loc["auc" if classes else "r2"]
        rows.append((path.name, name, score["model"], score["high"] - score["low"], nested.verdict))
    return rows


if __name__ == "__main__":
    paths = sorted(Path(sys.argv[1]).glob("*.csv.gz"))
    rows = [row for own in Parallel(n_jobs=-1)(map(delayed(judge), paths)) for row in own]
    table = pd.DataFrame(rows, columns=["table", "run", "score", "width", "verdict"])
    table = table.pivot(index="table", columns="run")
    change = table["score"].sub(table["score", "ten"], axis=0)
    summary = {
        "mean change in AUC or R²": change.mean(),
        "mean size": change.abs().mean(),
        "largest": change.abs().max(),
        "other verdicts": table["verdict"].ne(table["verdict", "ten"], axis=0).sum(),
    }
    print(pd.DataFrame(summary).drop(index="ten").round(4).to_string())
    print(f"{len(table)} tables; the mean interval is {table['width', 'ten'].mean():.3f} wide")
