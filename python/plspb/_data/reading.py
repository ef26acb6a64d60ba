"""From the table and the response that a user passes to a validated `Dataset`."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from plspb._core.logs import Logs
from plspb._data import zero_rules
from plspb._data.amounts import Amounts
from plspb._data.covariates import Covariate, Covariates, covariate_columns, learn_covariates
from plspb._data.dataset import Dataset
from plspb._data.facts import design_columns, read_facts
from plspb._data.limits import detection_limits
from plspb._data.options import TableOptions
from plspb._data.samples import Samples
from plspb._data.scale import Scale
from plspb._data.schema import Schema
from plspb._data.training import Preparation
from plspb._data.zeros import ZeroRule
from plspb._designs.choose import DesignRequest
from plspb._support.arguments import check_choice, options_from
from plspb._support.arrays import Floats, centre
from plspb._support.carried import carried_metadata
from plspb._support.columns import as_column
from plspb._support.events import is_survival
from plspb._support.frames import Cells, as_cells, as_table, default_names
from plspb._support.messages import TooFewSamplesError, count, quote
from plspb._support.wording import option, phrase
from plspb._tasks.base import NoResponse, Reader, Task

_LEAST_SAMPLES = 3
_CONTROL = re.compile(
    r"(healthy[ _-]?)?(controls?|ctr?l|hc)|healthy|normal|negative|neg|no|none|placebo|untreated"
    r"|vehicle|sham|wt|wild[ _-]?type|non[ _-].*",
    re.IGNORECASE,
)


def read_training(
    X: Any,
    y: Any,
    groups: Any,
    options: TableOptions,
    reader: Reader | None,
    request: DesignRequest | None = None,
) -> Dataset:
    """Validate a training table. ``reader`` is None where there is no response."""
    table, request = as_table(X), request or options_from(DesignRequest, options)
    named = isinstance(table, pd.DataFrame)
    columns = table.columns if named else default_names(table.shape[1])
    of_design = design_columns(request, groups, columns)
    names = covariate_columns(options.covariates, columns)
    others, cells = _set_apart(table, columns, [*names, *of_design.values()])
    kinds = learn_covariates(others, names, options, columns)
    parts = _read_parts(cells, options, getattr(table, "attrs", {}))
    task, response = _read_response(y, parts.cells, named, reader)
    check_choice("robust", options.robust, (True, False))
    task = task.with_robust_measures() if options.robust else task
    if groups is not None and not isinstance(groups, str):
        groups = _read_column(groups, parts.cells, named, "grouping")
    facts = read_facts(others, cells.ids, named, of_design, groups)
    design = request.read(facts, task)
    if (cohorts := facts.column("cohorts")) is not None:
        kinds = [kind for kind in kinds if kind.column != of_design["cohorts"]]
        kinds.append(Covariate.of_cohorts(of_design["cohorts"], cohorts))
    covariates = _with_totals(Covariates.read(kinds, others), parts, options.adjust_total)
    schema = Schema(
        columns=columns,
        named=named,
        parts=cells.parts,
        covariates=kinds,
        scale=parts.scale,
        task=task,
        design=design.take(np.arange(0)),
        adjust_total=bool(options.adjust_total),
        labels=parts.labels,
        design_columns=of_design,
    )
    terms = pd.DataFrame(covariates.encode(), columns=schema.terms)
    notes = [*parts.notes, *_positive_note(task), *design.notes(task, response, terms, facts)]
    amounts = Amounts(parts.values, smallest=parts.smallest)
    samples = Samples(amounts, covariates, response, task, design)
    _check_enough(samples, schema)
    metadata = carried_metadata(cells.ids, X, y)
    if not metadata.empty:
        used = [*map(str, columns), *task.response.columns, str(getattr(groups, "name", ""))]
        metadata = metadata.drop(columns=used, errors="ignore")
    preparation, ids = Preparation(parts.zeros, bool(options.robust)), design.label(cells.ids)
    return Dataset(samples, ids, schema, preparation, tuple(notes), parts.n_missing, metadata)


class _Parts(NamedTuple):
    cells: Cells  # with 0 for a missing one
    values: Floats  # as a fit sees them
    smallest: Floats
    scale: Scale
    zeros: ZeroRule
    labels: dict[str, str]
    n_missing: int
    notes: list[str]


def _set_apart(table: Any, columns: pd.Index, names: list[Any]) -> tuple[pd.DataFrame, Cells]:
    """The columns that are not parts, and those that are."""
    if not names:
        cells = as_cells(table)
        return pd.DataFrame(index=cells.ids), cells
    frame, names = pd.DataFrame(table, columns=columns), list(dict.fromkeys(names))
    return frame[names], as_cells(frame.drop(columns=names))


def _read_parts(given: Cells, options: TableOptions, attrs: dict[str, Any]) -> _Parts:
    _check_shape(given)
    n_missing = 0 if options.missing == "error" else int(np.isnan(given.values).sum())
    cells, values, notes = zero_rules.settle_missing(given, options.missing)
    smallest, totals = cells.check()
    scale = Scale.of(cells.values, totals)
    limits, on_limits = detection_limits(options, cells, attrs)
    zeros = zero_rules.make_rule(options, limits, scale)
    zero_rules.check_cells(zeros.rule, replace(cells, values=values), scale)
    known = attrs.get("labels", {})
    labels = {part: known[part] for part in cells.parts if part in known} if known else {}
    return _Parts(cells, values, smallest, scale, zeros, labels, n_missing, notes + on_limits)


def _with_totals(covariates: Covariates, parts: _Parts, adjust_total: bool) -> Covariates:
    check_choice("adjust_total", adjust_total, (True, False))
    if not adjust_total:
        return covariates
    if parts.scale.is_closed:
        raise ValueError(
            option("adjust_total") + " has nothing to adjust for: all samples have the same total. "
            "Leave it out."
        )
    return covariates.with_log_totals(parts.values)


def _read_response(y: Any, cells: Cells, named: bool, reader: Reader | None) -> tuple[Task, Floats]:
    if reader is None:
        return NoResponse(), np.zeros(len(cells.ids))
    if y is None:
        problem = "This method requires y to be passed, but the target y is None"  # scikit-learn's
        raise ValueError(
            phrase(problem, r="The response y is missing")
            + ". Give a response; "
            + phrase("PCAPB", r="pca_balances()")
            + " finds balances without one."
        )
    return reader.read(y, lambda values: _read_column(values, cells, named, "response"))


def _positive_note(task: Task) -> list[str]:
    """Sorted, "control" comes after "case", and so would be the class of interest."""
    response, interest = task.response, task.response.interest
    is_chosen = getattr(response, "positive", None) is not None
    if response.classes is None or interest is None or is_chosen:
        return []
    if not _CONTROL.fullmatch(str(interest)):
        return []
    first = str(response.classes[0])
    return [
        f"Effects, balances and the sensitivity are for the class {quote(interest)}, as it is the "
        "last. You may want " + option("positive", first) + "."
    ]


def _read_column(values: Any, cells: Cells, named: bool, what: str) -> pd.Series:
    if what == "response" and is_survival(values):
        raise ValueError(
            "The response is a time and an event. "
            + phrase("Use PLSPBSurvival, or ", r="Use plspb(), with ", cli="Give ")
            + option("task", "survival")
            + "."
        )
    column = as_column(values, cells.ids, named, what)
    if named and isinstance(column.name, str) and column.name in cells.parts:
        part = cells.values[:, cells.parts.get_loc(column.name)]
        if np.array_equal(part, column.to_numpy()):
            raise ValueError(
                f"The {what} {column.name!r} is also among the parts. "
                "Drop that column from the table."
            )
    return column


def _check_shape(cells: Cells) -> None:
    n_samples, n_parts = shape = cells.values.shape
    if n_parts < 2:
        raise ValueError(
            f"Too few parts: the table has {n_parts} feature(s) (shape={shape}) while a minimum "
            "of 2 is required for a ratio. Put the parts in the columns."
        )
    if n_samples < _LEAST_SAMPLES:
        raise ValueError(
            f"Too few samples: the table has {count(n_samples, 'sample')}, and at least "
            f"{_LEAST_SAMPLES} are needed. Put the samples in the rows."
        )


def _check_enough(samples: Samples, schema: Schema) -> None:
    """Refuse a study that leaves nothing to learn, once the design and covariates are applied."""
    if len(samples) < _LEAST_SAMPLES:
        few = count(len(samples), samples.design.words.observation)
        raise TooFewSamplesError(f"The table has {few}, and at least {_LEAST_SAMPLES} are needed.")
    if not schema.terms:
        return
    names = schema.adjusted_for or "the cohorts"
    logs = Logs(samples.covariates, samples.covariates)
    if logs.basis.shape[1] > len(samples) - 2:
        raise ValueError(
            f"The covariates ({names}) make {count(samples.covariates.shape[1], 'term')}, too many "
            f"for {count(len(samples), 'sample')}. Use fewer, or merge their levels."
        )
    y = centre(samples.target)
    if np.linalg.norm(logs.residual(y)) <= 1e-9 * np.linalg.norm(y):
        raise ValueError(
            f"The covariates ({names}) determine the response, and leave nothing for the parts "
            "to explain. Leave out the covariate that repeats it."
        )
