"""``plspb compare`` and ``plspb study``."""

import argparse
import sys
from functools import partial
from typing import Any

import pandas as pd

from plspb import plots
from plspb._cli.cores import all_cores, cores_if_large
from plspb._cli.flags import ADJUSTING, FOLDS, METHODS, METRIC, RUNNING, RUNS, given
from plspb._cli.output import STUDY_FILES, Files, check_folder, write_out
from plspb._cli.question import read_question
from plspb._files.write import csv_text
from plspb._report.figures import figure_bytes
from plspb._studies.compare import compare as compare_methods
from plspb._studies.result import describe
from plspb._studies.simulation import SimulationStudy, simulation_study
from plspb.datasets import DESIGNS, make_markers


def compare(arguments: argparse.Namespace) -> list[str]:
    check_folder(arguments.out, STUDY_FILES)
    question = read_question(arguments, sys.stdout)
    names = ["task", "max_parts", *ADJUSTING, *METHODS, *METRIC, *FOLDS, *RUNNING]
    options = question.options | given(arguments, names)
    options.setdefault("groups", question.groups)
    with cores_if_large(question.X.size):
        result = compare_methods(question.X, question.y, **options)
    print(describe(result, "cli"))
    if arguments.out:
        tables = {"summary.csv": csv_text(result.summary()), "errors.csv": csv_text(result.errors)}
        write_out(arguments.out, {**tables, "errors.png": figure_bytes(result.plot)})
    return question.notes + result.notes


def study(arguments: argparse.Namespace) -> list[str]:
    check_folder(arguments.out, STUDY_FILES)
    results = {}
    for design in dict.fromkeys(getattr(arguments, "design", DESIGNS)):
        with all_cores():
            results[design] = simulation_study(design, **given(arguments, METHODS | RUNS | RUNNING))
        print(results[design], end="\n\n", flush=True)
    if arguments.out:
        write_out(arguments.out, _study_tables(results) | _study_figures(results))
    return []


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
            shares = pd.concat([result.inclusion, pd.DataFrame({"find_markers": result.found}).T])
            pictures["inclusion"] = partial(plots.inclusion, shares, markers=result.markers)
        files |= {f"{design}-{name}.png": figure_bytes(draw) for name, draw in pictures.items()}
    return files
