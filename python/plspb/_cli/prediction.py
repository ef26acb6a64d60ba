"""``plspb predict``."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from plspb._cli.cohort import find_cohort, report_path
from plspb._cli.new_table import NewTable, read_new_samples
from plspb._cli.origin import origin_of
from plspb._cli.output import balance_values
from plspb._estimators.base import BalanceEstimator, record_of
from plspb._files.write import csv_text, write_files
from plspb._model.absent import with_all_parts
from plspb._report.validation import render_validation
from plspb._saving import load
from plspb._studies.result import describe
from plspb._support.messages import collecting_notes, notify


def predict(arguments: argparse.Namespace) -> list[str]:
    if arguments.out and Path(arguments.out).is_dir():
        raise ValueError(f"{arguments.out} is a folder. Give --out the name of a CSV file.")
    path = Path(arguments.model)
    model = load(path / "model.json" if path.is_dir() else path)
    if not isinstance(model, BalanceEstimator):
        raise ValueError(f"{arguments.model} holds no balances. Give the model.json of a fit.")
    record, page_path = record_of(model), report_path(arguments)
    new = read_new_samples(arguments, record, sys.stderr)
    with collecting_notes() as notes:
        text = csv_text(_predictions(arguments, model, new), index=True)
        cohort = find_cohort(arguments, record, new)
        notify(cohort.notes if cohort else [])
    notify(notes)
    files = {Path(arguments.out): text} if arguments.out else {}
    if cohort and page_path:
        every = list(dict.fromkeys([*new.notes, *notes]))
        files[page_path] = render_validation(cohort, every, origin_of(arguments))
    write_files(files)
    if not arguments.out:
        sys.stdout.write(text)
        sys.stdout.flush()
    if cohort:
        where = f"Report: {page_path}" if page_path else "--report FILE adds a short report."
        stream = sys.stdout if arguments.out else sys.stderr  # apart from the CSV
        print(describe(replace(cohort, notes=[]), "cli"), where, sep="\n", file=stream)
    return new.notes


def _predictions(arguments: argparse.Namespace, model: Any, new: NewTable) -> pd.DataFrame:
    X, ids, groups = new.X, new.ids, new.groups
    if isinstance(X, pd.DataFrame):
        X = with_all_parts(record_of(model), X, "absent_as_zero" in arguments)
    columns = []
    if hasattr(model, "predict"):
        columns.append(pd.Series(model.predict(X, groups=groups), index=ids, name="predicted"))
    if hasattr(model, "predict_proba"):
        names = [f"probability_{label}" for label in model.classes_]
        columns.append(pd.DataFrame(model.predict_proba(X, groups=groups), ids, names))
    if "times" in arguments:
        if not hasattr(model, "predict_survival"):
            raise ValueError(f"--times is for a survival model, and {arguments.model} is none.")
        curves = model.predict_survival(X, arguments.times, groups=groups).set_axis(ids)
        columns.append(curves.rename(columns="survival_at_{:g}".format))
    return balance_values(model, X, ids, groups, *columns)
