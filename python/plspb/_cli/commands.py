"""The commands. Each returns the notes that it has printed, which are not to be repeated."""

import argparse
import os
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from plspb import plots
from plspb._checks import repeats
from plspb._cli import terminal
from plspb._cli.cohort import find_cohort, report_path
from plspb._cli.cores import all_cores, cores_if_large
from plspb._cli.flags import (
    ADJUSTING,
    CLASSES,
    FOLDS,
    METHODS,
    METRIC,
    REPORT,
    RUNNING,
    RUNS,
    SEARCH,
    given,
)
from plspb._cli.origin import origin_of
from plspb._cli.tables import NewTable, Question, read_new_samples, read_question
from plspb._estimators.base import BalanceEstimator, record_of, with_record
from plspb._estimators.models import PLSPBClassifier, PLSPBRegressor
from plspb._estimators.survival import PLSPBSurvival
from plspb._files.write import csv_text, write_files, write_folder
from plspb._model.parts import part_facts
from plspb._model.record import FittedModel
from plspb._model.summary import summarise
from plspb._report.figures import figure_bytes
from plspb._report.findings import Settings, gather
from plspb._report.page import render_report
from plspb._report.validation import render_validation
from plspb._saving import load, to_json
from plspb._studies.compare import compare as compare_methods
from plspb._studies.simulation import SimulationStudy, simulation_study
from plspb._support.messages import collecting_notes, notify
from plspb._support.parallel import showing_progress
from plspb._tasks.infer import infer_task, refuse_class_options
from plspb.datasets import DESIGNS, make_markers

Files = dict[str, str | bytes]


def fit(arguments: argparse.Namespace) -> list[str]:
    _check_folder(arguments.out)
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
        with all_cores(question.X.size), showing_progress(None):
            found = gather(model, question.X, question.y, question.groups, settings)
            page = render_report(found, question.notes, origin_of(arguments))
        _write(arguments.out, _fit_files(model, question) | {"report.html": page})
        print(f"Report: {Path(arguments.out, 'report.html')}")
        print(*terminal.report_verdict(found), sep="\n")
    elif "verbose" not in arguments:
        print(*terminal.own_verdict(record), sep="\n")
    return [*question.notes, *record.notes, *(check.message for check in record.checks)]


def _fit_model(arguments: argparse.Namespace, question: Question) -> Any:
    with cores_if_large(question.X.size):
        model = _make_model(arguments, question).fit(question.X, question.y, question.groups)
    record = record_of(model)
    if question.groups is None and not any(check.kind == repeats.KIND for check in record.checks):
        more = repeats.look_in_metadata(question.metadata, pd.DataFrame(question.y).iloc[:, 0])
        with_record(model, replace(record, checks=record.checks + more))
    return model


def _fit_files(model: Any, question: Question) -> Files:
    values = _values(model, question.X, question.X.index, question.groups, question.y)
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
        cohort = find_cohort(arguments, record, new) if isinstance(record, FittedModel) else None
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
        print(where, *terminal.cohort_verdict(cohort), sep="\n", file=stream)
    return new.notes


def _predictions(arguments: argparse.Namespace, model: Any, new: NewTable) -> pd.DataFrame:
    X, ids, groups = new.X, new.ids, new.groups
    columns = []
    if hasattr(model, "predict"):
        columns.append(pd.Series(model.predict(X, groups=groups), index=ids, name="predicted"))
    if hasattr(model, "predict_proba"):
        names = [f"probability_{label}" for label in model.classes_]
        columns.append(
            pd.DataFrame(model.predict_proba(X, groups=groups), index=ids, columns=names)
        )
    if "times" in arguments:
        if not hasattr(model, "predict_survival"):
            raise ValueError(f"--times is for a survival model, and {arguments.model} is none.")
        curves = model.predict_survival(X, arguments.times).set_axis(ids)
        columns.append(curves.rename(columns="survival_at_{:g}".format))
    return _values(model, X, ids, groups, *columns)


def compare(arguments: argparse.Namespace) -> list[str]:
    _check_folder(arguments.out)
    question = read_question(arguments, sys.stdout)
    options = question.options | given(
        arguments, ["task", "max_parts", *ADJUSTING, *METHODS, *METRIC, *FOLDS, *RUNNING]
    )
    with cores_if_large(question.X.size):
        result = compare_methods(question.X, question.y, groups=question.groups, **options)
    print(result)
    if arguments.out:
        tables = {"summary.csv": csv_text(result.summary()), "errors.csv": csv_text(result.errors)}
        _write(arguments.out, {**tables, "errors.png": figure_bytes(result.plot)})
    return question.notes + result.notes


def study(arguments: argparse.Namespace) -> list[str]:
    _check_folder(arguments.out)
    results = {}
    for design in dict.fromkeys(getattr(arguments, "design", DESIGNS)):
        with all_cores():
            results[design] = simulation_study(design, **given(arguments, METHODS | RUNS | RUNNING))
        print(results[design], end="\n\n", flush=True)
    if arguments.out:
        _write(arguments.out, _study_tables(results) | _study_figures(results))
    return []


def _balance_table(model: Any, lineages: dict[str, str]) -> pd.DataFrame:
    table = model.balances_.to_frame()
    return table.assign(lineage=table["part"].map(lineages)) if lineages else table


def _design_tables(record: FittedModel) -> Files:
    tables = {"hazard_ratios.csv": record.hazard_ratios(), "outliers.csv": record.outlier_scores}
    return {name: csv_text(own, index=True) for name, own in tables.items() if own is not None}


def _values(model: Any, X: Any, ids: pd.Index, groups: Any, *first: Any) -> pd.DataFrame:
    values = pd.DataFrame(
        model.transform(X, groups=groups), index=ids, columns=model.balances_.names
    )
    return pd.concat([*first, values], axis=1)


def _study_tables(results: dict[str, SimulationStudy]) -> Files:
    tables = {
        "summary.csv": {design: result.summary() for design, result in results.items()},
        "errors.csv": {design: result.errors for design, result in results.items()},
        "inclusion.csv": {design: r.inclusion.reset_index() for design, r in results.items()},
    }
    return {
        name: csv_text(pd.concat(by_design, names=["design"]).reset_index("design"))
        for name, by_design in tables.items()
    }


def _study_figures(results: dict[str, SimulationStudy]) -> Files:
    files: Files = {}
    for design, result in results.items():
        pictures: dict[str, Any] = {"errors": result.plot}
        pictures["covariance"] = partial(plots.covariance, make_markers(design).covariance)
        if len(result.inclusion):
            pictures["inclusion"] = partial(
                plots.inclusion, result.inclusion, markers=result.markers
            )
        files |= {f"{design}-{name}.png": figure_bytes(draw) for name, draw in pictures.items()}
    return files


def _check_folder(out: str | None) -> None:
    """Fail before the work is done, not after."""
    if out is None:
        return
    nearest = next(path for path in (Path(out), *Path(out).absolute().parents) if path.exists())
    if not (out and nearest.is_dir() and os.access(nearest, os.W_OK)):
        raise ValueError(
            f"{nearest} is not a folder that can be written to. Give another to --out."
        )


def _write(folder: str, files: Files) -> None:
    write_folder(folder, files)
    print(f"\nWrote to {folder}: {', '.join(files)}")
