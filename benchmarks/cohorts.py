"""Public studies with several cohorts, and with subjects over time.

    python benchmarks/cohorts.py cohorts FOLDER [--seeds N]
    python benchmarks/cohorts.py trajectories FOLDER

A table is NAME.csv.gz: the sample, the parts, and then `study` and `response` (0 or 1), or
`subject`, `time` and `response`. All fits have max_parts=6.
"""

import argparse
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import RepeatedStratifiedKFold

import plspb
from verdict import over_seeds

MODEL = partial(plspb.PLSPBClassifier, max_parts=6)


def shuffled(X, y, seed):
    """With the labels shuffled within cohorts: is the model "better", and is there a marker?"""
    labels = y.groupby(X["study"]).transform(np.random.default_rng(seed).permutation)
    model = MODEL(cohorts="study").fit(X, labels)
    return model.verdict_ == "better", bool(plspb.find_markers(model, X, labels).found)


def cohorts(X, y, seeds):
    model = MODEL(cohorts="study").fit(X, y)
    nested, markers = plspb.nested_cv(model, X, y), plspb.find_markers(model, X, y)
    better, any_marker = np.mean(over_seeds(partial(shuffled, X, y), seeds), axis=0)
    return {
        "verdicts": f"{model.verdict_}, nested {nested.verdict}",
        "AUC": nested.auc,
        "checks": ", ".join(check.kind for check in model.checks_),
        "markers": len(markers.found),
        "shuffled: better": better,
        "shuffled: a marker": any_marker,
    }


def trajectories(X, y, seeds):
    """The AUC over subjects, beside that of samples as rows with their predictions averaged."""
    subjects, scores = y.groupby(X["subject"], sort=False).first(), []
    models = {
        "trajectories": (MODEL(groups="subject", sampled_at="time"), X),
        "samples as rows": (MODEL(groups="subject"), X.drop(columns="time")),
    }
    folds = RepeatedStratifiedKFold(n_splits=5, n_repeats=3, random_state=1)
    for _, test in folds.split(subjects, subjects):
        held_out, row = X["subject"].isin(subjects.index[test]), {}
        for name, (model, table) in models.items():
            each = model.fit(table[~held_out], y[~held_out]).decision_function(table[held_out])
            means = pd.Series(each).groupby(X["subject"][held_out].to_numpy()).mean()
            row[name] = roc_auc_score(subjects[means.index], means)
        scores.append(row)
    return pd.DataFrame(scores).mean().to_dict()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("section", choices=["cohorts", "trajectories"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--first-seed", type=int, default=1000, help="tune on other seeds")
    given = parser.parse_args()
    warnings.simplefilter("ignore", plspb.PLSPBWarning)
    seeds, rows = range(given.first_seed, given.first_seed + given.seeds), {}
    for path in sorted(given.folder.glob("*.csv.gz")):
        table = pd.read_csv(path, index_col=0)
        response = table.pop("response")
        rows[path.name.split(".")[0]] = globals()[given.section](table, response, seeds)
    print(pd.DataFrame(rows).T.to_string(float_format="{:.3f}".format))
