"""From what the user passes to validated samples, for fitting and for prediction."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from plspb._core.logs import Logs
from plspb._data import zero_rules
from plspb._data.covariates import Covariates, covariate_columns, learn_covariates
from plspb._data.limits import detection_limits
from plspb._data.options import TableOptions
from plspb._data.samples import Samples
from plspb._data.scale import Scale
from plspb._data.schema import Schema
from plspb._data.training import Preparation, Training
from plspb._data.zeros import Replacement, ZeroRule
from plspb._designs.base import Facts
from plspb._designs.choose import DesignRequest
from plspb._support.arguments import check_choice, options_from
from plspb._support.arrays import Floats, Ints, centre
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


@dataclass(frozen=True, eq=False)
class Dataset:
    samples: Samples
    ids: pd.Index
    schema: Schema
    preparation: Preparation
    notes: tuple[str, ...] = ()  # on missing cells and on the design
    n_missing: int = 0  # cells
    metadata: pd.DataFrame | None = None  # columns of the user's file that the fit does not use

    def __sizeof__(self) -> int:
        return self.samples.__sizeof__()

    @property
    def zeros(self) -> ZeroRule:
        return self.preparation.zeros

    def prepare(self, by_part: bool = False) -> Training:
        return self.preparation(self.samples, by_part)

    def take(self, rows: Ints) -> Dataset:
        return replace(self, samples=self.samples.take(rows), ids=self.ids[rows], metadata=None)

    def zero_notes(self, replacement: Replacement) -> list[str]:
        """What the zero rule does to this table. Refuses one that it leaves without ratios."""
        n_kept = len(replacement.kept)
        if n_kept < 2:
            raise TooFewSamplesError(
                f"Only {count(n_kept, 'part')} of {len(self.schema.parts):,} is present in enough "
                "samples, and a balance needs 2. Lower "
                + option("min_prevalence")
                + ", or add parts."
            )
        n_zeros, n = self.count_zeros(replacement), len(self.samples.values)
        robust = self.preparation.robust
        notes = zero_rules.describe(self.zeros, replacement, n_zeros, n, self.schema.parts, robust)
        adds_one = self.zeros.rule == "pseudocount" and self.zeros.pseudocount == 1
        if adds_one and "counts" not in self.schema.scale.kinds:
            notes[0] += " The table does not hold counts: check that 1 is small beside it."
        return [*self.notes, *notes]

    def count_zeros(self, replacement: Replacement) -> int:
        values, smallest = self.samples.values, self.samples.smallest
        if smallest is not None and smallest.all():
            return 0
        return int((values == 0).sum(axis=0)[replacement.kept].sum())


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
    covariates, cells = _read_columns(table, columns, options)
    _check_shape(cells)
    n_missing = 0 if options.missing == "error" else int(np.isnan(cells.values).sum())
    cells, values, notes = zero_rules.settle_missing(cells, options.missing)
    smallest, totals = cells.check()
    scale = Scale.of(cells.values, totals)
    limits, limit_notes = detection_limits(options, cells, table)
    zeros = zero_rules.make_rule(options, limits, scale)
    zero_rules.check_cells(zeros.rule, replace(cells, values=values), scale)
    task, response = _read_response(y, cells, named, reader)
    for name in ("adjust_total", "robust"):
        check_choice(name, getattr(options, name), (True, False))
    task = task.with_robust_measures() if options.robust else task
    grouping = None if groups is None else _read_column(groups, cells, named, "grouping")
    facts = Facts(cells.ids, {"groups": grouping}.get)
    design, adjust_total = request.read(facts, task), bool(options.adjust_total)
    labels = getattr(table, "attrs", {}).get("labels", {})
    labels = {part: labels[part] for part in cells.parts if part in labels} if labels else {}
    own, no_samples = list(covariates.kinds), design.take(np.arange(0))
    schema = Schema(columns, named, cells.parts, own, scale, task, no_samples, adjust_total, labels)
    if adjust_total:
        _check_totals_differ(scale)
        covariates = covariates.with_log_totals(values)
    terms = pd.DataFrame(covariates.encode(), columns=schema.terms)
    notes += limit_notes + _positive_note(task) + design.notes(task, response, terms, facts)
    samples = Samples(values, covariates, response, task, design, smallest=smallest)
    if schema.adjusted_for:
        _check_covariates(samples, schema.adjusted_for)
    used = [*map(str, columns), *task.response.columns, str(getattr(grouping, "name", ""))]
    metadata = carried_metadata(cells.ids, X, y).drop(columns=used, errors="ignore")
    preparation = Preparation(zeros, bool(options.robust))
    return Dataset(samples, cells.ids, schema, preparation, tuple(notes), n_missing, metadata)


def _read_columns(table: Any, columns: pd.Index, options: TableOptions) -> tuple[Covariates, Cells]:
    names = covariate_columns(options.covariates, columns)
    if not names and options.categorical is None and options.curved is None:
        return Covariates.read([], table), as_cells(table)
    frame = pd.DataFrame(table, columns=columns)
    kinds = learn_covariates(frame, names, options)
    cells = as_cells(frame.drop(columns=names))
    return Covariates.read(kinds, frame), cells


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
    interest = task.response.interest
    if getattr(task.response, "positive", None) is not None or not _CONTROL.fullmatch(
        str(interest)
    ):
        return []
    if (classes := task.response.classes) is None or interest is None:
        return []
    return [
        f"The balances rise with the class {quote(interest)}, and the sensitivity is that of this "
        "class, as it is the last. You may want " + option("positive", str(classes[0])) + "."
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


def _check_totals_differ(scale: Scale) -> None:
    if scale.is_closed:
        raise ValueError(
            option("adjust_total") + " has nothing to adjust for: all samples have the same total. "
            "Give the counts, or the log of the sequencing depth as a covariate."
        )


def _check_covariates(samples: Samples, names: str) -> None:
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
