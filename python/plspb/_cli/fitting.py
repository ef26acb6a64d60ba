"""``plspb fit``."""

import argparse
import sys
from pathlib import Path
from typing import Any

import pandas as pd

from plspb._cli import terminal
from plspb._cli.cores import all_cores, cores_if_large
from plspb._cli.flags import (
    ADJUSTING,
    CLASSES,
    FOLDS,
    REPORT,
    RUNNING,
    SEARCH,
    given,
)
from plspb._cli.origin import origin_of
from plspb._cli.output import FIT_FILES, Files, balance_values, check_folder, write_out
from plspb._cli.tables import Question, read_question
from plspb._estimators.base import record_of
from plspb._estimators.models import PLSPBClassifier, PLSPBRegressor
from plspb._estimators.survival import PLSPBSurvival
from plspb._files.write import csv_text
from plspb._model.parts import part_facts
from plspb._model.record import FittedModel
from plspb._report.findings import Settings, gather
from plspb._report.page import render_report
from plspb._saving import to_json
from plspb._support.parallel import forking, showing_progress
from plspb._tasks.infer import infer_task, refuse_class_options
from plspb._words.summary import summarise


def fit(arguments: argparse.Namespace) -> list[str]:
    check_folder(arguments.out, FIT_FILES)
    settings = Settings(**given(arguments, RUNNING | REPORT))
    question = read_question(arguments, sys.stdout)
    model = _fit_model(arguments, question)
    record: FittedModel = record_of(model)
    if "verbose" in arguments:
        print(summarise(record, 100, "cli"), flush=True)
    else:
        data = record.options.read(question.X, question.y, question.groups)
        print(*terminal.describe_fit(record, part_facts(data, question.X)), sep="\n", flush=True)
    if arguments.out:
        with all_cores(question.X.size), forking(), showing_progress(None):
            found = gather(model, question.X, question.y, question.groups, settings)
            page = render_report(found, question.notes, origin_of(arguments))
        write_out(arguments.out, _fit_files(model, question) | {"report.html": page})
        print(f"Report: {Path(arguments.out, 'report.html')}")
        print(*terminal.report_verdict(found), sep="\n")
    elif "verbose" not in arguments:
        print(*terminal.own_verdict(record), sep="\n")
    return [*question.notes, *record.notes, *(check.message for check in record.checks)]


def _fit_model(arguments: argparse.Namespace, question: Question) -> Any:
    with cores_if_large(question.X.size), forking():
        return _make_model(arguments, question).fit(question.X, question.y, question.groups)


def _fit_files(model: Any, question: Question) -> Files:
    values = balance_values(model, question.X, question.X.index, question.groups, question.y)
    return {
        "model.json": to_json(model),
        "balances.csv": csv_text(_balance_table(model, question.lineages)),
        "values.csv": csv_text(values, index=True),
        "errors.csv": csv_text(model.cv_results_),
        **_design_tables(record_of(model)),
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


def _design_tables(record: FittedModel) -> Files:
    tables = {"hazard_ratios.csv": record.hazard_ratios(), "outliers.csv": record.outlier_scores}
    return {name: csv_text(own, index=True) for name, own in tables.items() if own is not None}
