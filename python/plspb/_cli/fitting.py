"""``plspb fit``."""

import argparse
import sys
from typing import Any

import pandas as pd

from plspb._cli import terminal
from plspb._cli.cores import all_cores, cores_if_large
from plspb._cli.flags import ADJUSTING, CLASSES, FOLDS, REPORT, RUNNING, SEARCH, given
from plspb._cli.origin import origin_of
from plspb._cli.output import FIT_FILES, Files, balance_values, check_folder, write_out
from plspb._cli.question import Question, read_question
from plspb._estimators.base import record_of
from plspb._estimators.models import PLSPBClassifier, PLSPBRegressor
from plspb._estimators.survival import PLSPBSurvival
from plspb._files.write import csv_text
from plspb._model.record import FittedModel
from plspb._report.findings import Findings, Settings, gather
from plspb._report.page import render_report
from plspb._report.tables import marker_tests
from plspb._saving import to_json
from plspb._support.parallel import forking
from plspb._support.progress import showing_progress, step
from plspb._tasks.infer import infer_task, refuse_class_options

_SHARE_OF_THE_FIT = 0.1  # in the time that a report takes


def fit(arguments: argparse.Namespace) -> list[str]:
    check_folder(arguments.out, FIT_FILES)
    settings = Settings(**given(arguments, RUNNING | REPORT))
    question = read_question(arguments, sys.stdout)
    found, page = None, ""
    with showing_progress(None):
        with step(_SHARE_OF_THE_FIT if arguments.out else 1):
            model = _fit_model(arguments, question)
        if arguments.out:
            with all_cores(question.X.size), forking(), step(1 - _SHARE_OF_THE_FIT):
                found = gather(model, question.X, question.y, question.groups, settings)
                page = render_report(found, question.notes, origin_of(arguments))
    record: FittedModel = record_of(model)
    print(terminal.describe_fit(record, found, "verbose" in arguments), flush=True)
    if found:
        write_out(arguments.out, {"report.html": page} | _fit_files(model, question, found))
    checks = found.checks if found else record.checks
    return [*question.notes, *record.notes, *(check.message for check in checks)]


def _fit_model(arguments: argparse.Namespace, question: Question) -> Any:
    with cores_if_large(question.X.size), forking():
        return _make_model(arguments, question).fit(question.X, question.y, question.groups)


def _fit_files(model: Any, question: Question, found: Findings) -> Files:
    values = balance_values(model, question.X, question.X.index, question.groups, question.y)
    return {
        "model.json": to_json(model),
        "balances.csv": csv_text(_balance_table(model, question.lineages)),
        "values.csv": csv_text(values, index=True),
        "errors.csv": csv_text(model.cv_results_),
        **_further_tables(found),
    }


def _make_model(arguments: argparse.Namespace, question: Question) -> Any:
    options = question.options | given(arguments, [*ADJUSTING, *SEARCH, *FOLDS, *RUNNING])
    for_classes = given(arguments, CLASSES)
    task = infer_task(question.y, **given(arguments, ["task"]))
    if task == "survival":
        refuse_class_options(for_classes)
        return PLSPBSurvival(**options)
    if task == "regression" and "positive" not in for_classes:
        return PLSPBRegressor(**options)
    return PLSPBClassifier(**options, **for_classes)


def _balance_table(model: Any, lineages: dict[str, str]) -> pd.DataFrame:
    table = model.balances_.to_frame()
    return table.assign(lineage=table["part"].map(lineages)) if lineages else table


def _further_tables(found: Findings) -> Files:
    """Those that only some fits have."""
    tables = {
        "markers.csv": marker_tests(found),
        "cohorts.csv": found.nested.result.by_cohort if found.nested.result else None,
        "hazard_ratios.csv": found.model.hazard_ratios(),
        "outliers.csv": found.model.outlier_scores,
    }
    return {name: csv_text(own, index=True) for name, own in tables.items() if own is not None}
