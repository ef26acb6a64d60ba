"""From what the user passes to validated samples, for fitting and for prediction."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from plspb._core.logs import Logs
from plspb._data import zero_rules
from plspb._data.covariates import Covariate, covariate_columns, encode_covariates
from plspb._data.options import TableOptions
from plspb._data.samples import Samples
from plspb._data.scale import Scale
from plspb._data.zeros import Replacement, ZeroRule
from plspb._support.arrays import Floats, Ints, centre
from plspb._support.columns import as_column
from plspb._support.frames import Cells, as_cells, as_table, default_names, select_columns
from plspb._support.messages import count, listing, notify
from plspb._support.wording import option, phrase
from plspb._tasks.base import NoResponse, Reader, Task

_LEAST_SAMPLES = 3
MISSING_PARTS_REMEDY = (
    "Check that they have no other name there. Only a part that was looked for and never found "
    "may be added as a column of zeros."
)


@dataclass(frozen=True, eq=False)
class Schema:
    """The form of the training table, which new samples must share."""

    columns: pd.Index
    named: bool
    parts: pd.Index
    covariates: list[Covariate]
    scale: Scale
    task: Task

    @property
    def terms(self) -> list[str]:
        return [term for covariate in self.covariates for term in covariate.terms]

    @property
    def covariate_names(self) -> list[Any]:
        return [covariate.column for covariate in self.covariates]

    @property
    def baseline(self) -> str:
        """The model without balances, in words."""
        return "the covariates alone" if self.covariates else self.task.baseline


@dataclass(frozen=True, eq=False)
class Dataset:
    samples: Samples
    ids: pd.Index
    schema: Schema
    zeros: ZeroRule

    def __sizeof__(self) -> int:
        return self.samples.__sizeof__()

    def take(self, rows: Ints) -> Dataset:
        return replace(self, samples=self.samples.take(rows), ids=self.ids[rows])

    def zero_notes(self, replacement: Replacement) -> list[str]:
        """What the zero rule does to this table. Refuses one that it leaves without ratios."""
        n_kept = len(replacement.kept)
        if n_kept < 2:
            raise ValueError(
                f"Only {count(n_kept, 'part')} of {len(self.schema.parts):,} is present in enough "
                "samples, and a balance needs 2. Lower "
                + option("min_prevalence")
                + ", or add parts."
            )
        n_zeros, n = self.count_zeros(replacement), len(self.samples)
        notes = zero_rules.describe(self.zeros, replacement, n_zeros, n, self.schema.parts)
        adds_one = self.zeros.rule == "pseudocount" and self.zeros.pseudocount == 1
        if adds_one and "counts" not in self.schema.scale.kinds:
            notes[0] += " The table does not hold counts: check that 1 is small beside it."
        return notes

    def count_zeros(self, replacement: Replacement) -> int:
        values, smallest = self.samples.values, self.samples.smallest
        if smallest is not None and smallest.all():
            return 0
        return int((values == 0).sum(axis=0)[replacement.kept].sum())


def read_training(
    X: Any, y: Any, groups: Any, options: TableOptions, reader: Reader | None
) -> Dataset:
    """Validate a training table. ``reader`` is None where there is no response."""
    table = as_table(X)
    named = isinstance(table, pd.DataFrame)
    columns = table.columns if named else default_names(table.shape[1])
    covariates, cells, encoded = _read_columns(table, columns, options.covariates)
    _check_shape(cells)
    smallest, totals = cells.check()
    scale = Scale.of(cells.values, totals)
    zeros = zero_rules.make_rule(options, cells.parts, table)
    zero_rules.check_cells(zeros.rule, cells, scale)
    task, response = _read_response(y, cells, named, reader)
    if groups is not None:
        groups = pd.factorize(_read_column(groups, cells, named, "grouping"))[0]
    samples = Samples(cells.values, encoded, response, task, groups, smallest=smallest)
    if covariates:
        _check_covariates(samples, covariates)
    schema = Schema(columns, named, cells.parts, covariates, scale, task)
    return Dataset(samples, cells.ids, schema, zeros)


def read_new(X: Any, schema: Schema, rule: str, owner: str) -> tuple[Cells, Floats]:
    """The parts and the covariates of new samples, by name where there are names."""
    table = as_table(X)
    if schema.named and isinstance(table, pd.DataFrame):
        table = select_columns(table, schema.columns, MISSING_PARTS_REMEDY)
    else:
        table = _by_position(table, schema, owner)
    cells = as_cells(table[schema.parts] if schema.covariates else table)
    if not len(table):
        raise ValueError("The table has 0 samples. Give at least one.")
    smallest, totals = cells.check()
    if rule == "pseudocount" or not smallest.all():
        scale = Scale.of(cells.values, totals)
        zero_rules.check_cells(rule, cells, scale)
        schema.scale.check(scale)
    return cells, encode_covariates(schema.covariates, table)


def _read_columns(
    table: Any, columns: pd.Index, named: Any
) -> tuple[list[Covariate], Cells, Floats]:
    names = covariate_columns(named, columns)
    if not names:
        return [], as_cells(table), np.empty((len(table), 0))
    frame = pd.DataFrame(table, columns=columns)
    covariates = [Covariate.learn(frame[name]) for name in names]
    return covariates, as_cells(frame.drop(columns=names)), encode_covariates(covariates, frame)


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


def _read_column(values: Any, cells: Cells, named: bool, what: str) -> pd.Series:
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


def _check_covariates(samples: Samples, covariates: list[Covariate]) -> None:
    names = listing(covariate.column for covariate in covariates)
    logs = Logs(samples.values, samples.covariates)
    if logs.basis.shape[1] > len(samples) - 2:
        raise ValueError(
            f"The covariates {names} make {count(samples.covariates.shape[1], 'term')}, too many "
            f"for {count(len(samples), 'sample')}. Use fewer, or merge their levels."
        )
    y = centre(samples.target)
    if np.linalg.norm(logs.residual(y)) <= 1e-9 * np.linalg.norm(y):
        raise ValueError(
            f"The covariates {names} determine the response, and leave nothing for the parts to "
            "explain. Leave out the covariate that repeats it."
        )


def _by_position(table: Any, schema: Schema, owner: str) -> pd.DataFrame:
    if table.shape[1] != len(schema.columns):
        raise ValueError(
            f"X has {table.shape[1]} features, but {owner} is expecting {len(schema.columns)} "
            "features as input. Give the columns of the training table, in its order."
        )
    if not isinstance(table, pd.DataFrame):
        if schema.columns.inferred_type == "string" and schema.named:
            notify(["X has no column names, so its columns are taken in the training order."])
        return pd.DataFrame(table, columns=schema.columns, copy=False)
    if table.columns.inferred_type == "string" and not table.columns.equals(schema.columns):
        notify([f"{owner} was fitted without column names, so columns are taken by position."])
    return table.set_axis(schema.columns, axis=1)
