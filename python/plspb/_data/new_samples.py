"""New samples, in the form of the training table. Only the parts in use need be there."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from plspb._data import zero_rules
from plspb._data.amounts import Amounts
from plspb._data.covariates import Covariates
from plspb._data.facts import read_facts
from plspb._data.samples import Samples
from plspb._data.scale import Scale
from plspb._data.schema import Schema
from plspb._data.zeros import Replacement
from plspb._designs.base import Facts
from plspb._support.arrays import Bools, Floats, Ints
from plspb._support.frames import Cells, as_cells, as_table, select_columns
from plspb._support.messages import count, listing, notify
from plspb._support.wording import option

MISSING_PARTS_REMEDY = (
    "Check that they have no other name there. Only a part that was looked for and never found "
    "may be added as a column of zeros."
)
# A table whose parts made up less of a training sample cannot stand for its total.
_LEAST_SHARE = 0.8


@dataclass(frozen=True, eq=False)
class NewSamples:
    samples: Samples  # with all the parts that the training table had, and no response
    given: Cells  # the parts that this table has, with 0 for a missing cell
    n_zeros: int
    facts: Facts
    labelled: bool  # so that a Series is matched to it by label


def read_new(
    X: Any, groups: Any, schema: Schema, zeros: Replacement, missing: str, used: Ints, owner: str
) -> NewSamples:
    """The parts and the covariates, by name where there are names."""
    table = as_table(X)
    if not (schema.named and isinstance(table, pd.DataFrame)):
        table = _by_position(table, schema, owner)
    needed = schema.parts[used].append(pd.Index(schema.covariate_names))
    select_columns(table.iloc[:0], needed, MISSING_PARTS_REMEDY)
    if not len(table):
        raise ValueError("The table has 0 samples. Give at least one.")
    present = schema.parts.isin(table.columns)
    cells = as_cells(select_columns(table, schema.parts[present], ""))
    cells, values, notes = zero_rules.settle_missing(cells, missing)
    notify(notes)
    _, totals = cells.check(allow_empty=not (present.all() or zeros.needs_totals))
    parts = _widened(values, present, np.nan if zeros.typical.size else 0.0)
    if zeros.rule == "error":
        zero_rules.check_cells(zeros.rule, replace(cells, values=values), schema.scale)
    if (parts == 0)[:, used].any() or zeros.rule == "pseudocount":
        scale = Scale.of(cells.values, totals)
        zero_rules.check_cells(zeros.rule, replace(cells, values=values), scale)
        if not (zeros.relative.size and zeros.relative.all()):
            _check_scale(schema, scale, totals, present, "The zero replacement")
        if zeros.needs_totals:
            _check_totals(schema, present, "zeros", zeros.rule, "minimum")
    covariates = Covariates.read(schema.covariates, table)
    if schema.adjust_total:
        _check_totals(schema, present, "adjust_total", True, False)
        scale = Scale.of(cells.values, totals)
        _check_scale(schema, scale, totals, present, "The effect of the total")
        covariates = covariates.with_log_totals(parts)
    labelled = isinstance(X, pd.DataFrame)
    facts = read_facts(table, cells.ids, labelled, schema.design_columns, groups)
    design = schema.design.read_new(facts)
    samples = Samples(Amounts(parts), covariates, np.zeros(len(parts)), schema.task, design)
    return NewSamples(samples, cells, int((values == 0).sum()), facts, labelled)


def _widened(values: Floats, present: Bools, absent: float) -> Floats:
    if present.all():
        return values
    parts = np.full((len(values), len(present)), absent)
    parts[:, present] = values
    return parts


def _check_scale(schema: Schema, new: Scale, totals: Floats, present: Bools, what: str) -> None:
    if not present.all():  # the totals of a few parts say little, but for their typical size
        whole = float(np.median(totals)) / (np.dot(schema.scale.shares, present) or 1)
        new = Scale([kind for kind in new.kinds if kind == "counts"], whole, whole, [])
    schema.scale.check(new, what)


def _check_totals(schema: Schema, present: Bools, name: str, value: Any, other: Any) -> None:
    if present.all():
        return
    share = np.dot(schema.scale.shares, present)
    problem = (
        option(name, value) + " needs each sample's total, but the table lacks "
        f"{count(int((~present).sum()), 'part')} ({listing(schema.parts[~present], 3)}) that made "
        f"up {1 - share:.0%} of the total in training. "
    )
    if share < _LEAST_SHARE:
        raise ValueError(
            problem + "Give them too, as zeros if they were looked for and not found. For a panel "
            "of a few parts, refit with " + option(name, other) + "."
        )
    notify([problem + "The total of the others is used."])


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
