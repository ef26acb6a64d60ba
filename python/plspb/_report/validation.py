"""Validation on a second cohort, and its page."""

import os
from dataclasses import replace
from typing import Any

import pandas as pd

from plspb._estimators.base import record_of
from plspb._files.write import write_text
from plspb._model.absent import absent_from, with_all_parts
from plspb._model.record import FittedModel
from plspb._report import answer
from plspb._report.html import render
from plspb._report.page import check_path
from plspb._report.pictures import draw_all
from plspb._report.predictions import prediction_sketches
from plspb._report.repeat import Origin
from plspb._studies.refits import model_options
from plspb._studies.second_cohort import PROVISO, SecondCohort, judge_on
from plspb._support.arguments import check_choice
from plspb._support.carried import carried_metadata
from plspb._support.frames import as_table
from plspb._support.messages import collecting_notes, count, notify
from plspb._version import __version__
from plspb._words import tasks, verdict
from plspb._words.measures import measure_rows
from plspb._words.summary import describe_table


def validate(
    model: Any,
    X: Any,
    y: Any,
    *,
    groups: Any = None,
    absent_as_zero: bool = False,
    report: str | os.PathLike[str] | None = None,
) -> SecondCohort:
    """Test a fitted model, unchanged, on a second cohort.

    Parameters
    ----------
    model : a fitted regressor, classifier or survival model of this package
    X : table of shape (n_samples, n_columns)
        Samples that had no part in the fit. Columns are matched by name.
    y : array of shape (n_samples,)
        Their response. A Series is matched to a DataFrame by its labels.
    groups : array of shape (n_samples,), optional
        The subject of each sample.
    absent_as_zero : bool, default False
        Take parts that the table lacks as not detected. Without it, a table that lacks parts of
        the balances is refused, and the error says how much of each balance they are.
    report : path, optional
        Write a page with the figures, their pictures and a methods paragraph.

    Examples
    --------
    >>> from plspb import PLSPBRegressor, datasets, validate
    >>> data = datasets.make_markers("one-block")
    >>> model = PLSPBRegressor(n_repeats=2).fit(data.X[:150], data.y[:150])
    >>> validate(model, data.X[150:], data.y[150:]).verdict
    'better'
    """
    model_options(model)
    check_choice("absent_as_zero", absent_as_zero, (True, False))
    path = None if report is None else check_path(report, "report")
    cohort = second_cohort(record_of(model), X, y, groups, absent_as_zero)
    notify([*cohort.notes, *(check.message for check in cohort.checks)])
    if path:
        grouping = ", groups=groups" if groups is not None else ""
        absent = ", absent_as_zero=True" if absent_as_zero else ""
        code = f'plspb.validate(model, X, y{grouping}{absent}, report="validation.html")'
        origin = Origin("python", code, "In Python, with the fitted model and the new samples.")
        write_text(path, render_validation(cohort, cohort.notes, origin))
    return cohort


def second_cohort(
    model: FittedModel, X: Any, y: Any, groups: Any, absent_as_zero: bool
) -> SecondCohort:
    """Its notes are in the result, and are not raised."""
    table = as_table(X)
    by_name = model.schema.named and isinstance(table, pd.DataFrame)
    absent = absent_from(model, table.columns if by_name else model.schema.parts)
    with collecting_notes() as notes:
        complete = with_all_parts(model, table, absent_as_zero) if by_name else table
        new = model.read_new(complete, "The model", groups)
        cohort = judge_on(model, new, y, absent, carried_metadata(new.given.ids, X, y))
    return replace(cohort, notes=list(dict.fromkeys([*notes, *cohort.notes])))


def render_validation(cohort: SecondCohort, notes: list[str], origin: Origin) -> str:
    model, held_out = cohort._model, cohort._held_out
    return render(
        "validation.html",
        origin.front,
        cohort=cohort,
        model=model,
        assessment=held_out.assessment,
        baseline=cohort._baseline,
        headline=verdict.headline(cohort._verdict, model.schema, held_out.assessment),
        explanation=verdict.explanation(cohort._verdict, held_out.assessment),
        trained_on=describe_table(model.schema, model.n_samples),
        in_training=cohort._in_training,
        proviso=PROVISO,
        tally=tasks.tally(model.schema, model.task.response.tally(held_out.y)),
        pictures=draw_all({"all": prediction_sketches(held_out, model.schema)}, 1)["all"],
        methods="" if cohort.verdict == "unknown" else _methods(cohort, origin.preparation),
        notes=notes,
        origin=origin,
    )


def _methods(cohort: SecondCohort, preparation: tuple[str, ...]) -> str:
    model, held_out = cohort._model, cohort._held_out
    results = "; ".join(
        f"{row.label}: {row.value} (95% interval {row.interval}), against {row.baseline}"
        for row in measure_rows(held_out.assessment)
        if row.decides
    )
    others = count(len(held_out.ids), f"other {model.schema.design.words.observation}")
    said = (
        f"The {model.options.search.title} model ({answer.size(model)}), fitted on "
        f"{count(model.n_samples, 'sample')}, was applied unchanged to {others} with plspb "
        f"{__version__}, and compared with {cohort._baseline}. {results[0].upper()}{results[1:]}."
    )
    if n_absent := cohort.absent["part"].nunique():
        said += f" Of its parts, {n_absent:,} had no column, and were taken as not detected."
    return " ".join((*preparation, said))
