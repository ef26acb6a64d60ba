"""Covariates: named columns of X, numeric or categorical."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from plspb._data.options import TableOptions
from plspb._support.arguments import is_whole
from plspb._support.arrays import Floats, Ints
from plspb._support.columns import as_numbers, encode, is_numeric, places_among, refuse_missing
from plspb._support.frames import sorted_levels
from plspb._support.messages import listing, notify, quote
from plspb._support.splines import knots_of, spline_terms
from plspb._support.wording import option


@dataclass(frozen=True)
class Covariate:
    """A categorical covariate has ``levels``, of which the first is the reference.

    A curved one has the ``knots`` of its spline. The cohort has the places of the levels that are
    ``known`` from training: a sample of any other, or of none, gets the mean of their intercepts.
    """

    column: Any
    levels: list[Any] | None = None
    knots: list[float] | None = None
    known: list[int] | None = None

    @classmethod
    def learn(cls, values: pd.Series, categorical: bool) -> Covariate:
        refuse_missing(values, f"The covariate {quote(values.name)}")
        if not categorical and is_numeric(values) and _is_measured(values):
            return cls(values.name)
        levels = sorted_levels(values)
        if not categorical and is_numeric(values):
            note = (
                f"The covariate {quote(values.name)} holds text, so each of its {len(levels)} "
                "values is a category. That suits a batch; convert a measurement to numbers."
            )
            notify([note])
        return cls(values.name, levels)

    @classmethod
    def of_cohorts(cls, column: Any, values: pd.Series) -> Covariate:
        levels = sorted_levels(values)
        return cls(column, levels, known=list(range(len(levels))))

    def curved(self, values: pd.Series) -> Covariate:
        if self.levels is not None:
            raise ValueError(
                option("curved") + f" names {quote(self.column)}, which is categorical. Only "
                "numbers can follow a curve."
            )
        return replace(self, knots=knots_of(self.read(values)))

    def relearned(self, values: Floats) -> Covariate:
        """From the values of a training fold alone."""
        if self.known is not None:
            return replace(self, known=np.unique(values).astype(int).tolist())
        return self if self.knots is None else replace(self, knots=knots_of(values))

    @property
    def is_linear(self) -> bool:
        return self.levels is None and self.knots is None

    @property
    def terms(self) -> list[str]:
        """The names of its columns in the model."""
        if self.knots is not None:
            return [str(self.column), f"{self.column}'", f"{self.column}''"]
        if self.levels is None:
            return [str(self.column)]
        return [f"{self.column}={level}" for level in self.levels[1:]]

    def read(self, values: pd.Series) -> Floats:
        """Numbers, or each value's place among the levels."""
        what = f"The covariate {quote(self.column)}"
        if self.known is not None and self.levels:
            return places_among(values, self.levels).astype(float)
        refuse_missing(values, what)
        if self.levels is None:
            return as_numbers(values, what, "Correct it, or make the column categorical.")
        return encode(values, self.levels, what).astype(float)

    def encode(self, values: Floats) -> Floats:
        """From what `read` gave, a column for each term."""
        if self.knots is not None:
            return np.column_stack((values, spline_terms(values, self.knots)))
        if self.levels is None:
            return values[:, None]
        indicators = np.eye(len(self.levels))[:, 1:]
        terms: Floats = indicators[values.astype(np.intp)]
        if self.known is not None:
            terms[~np.isin(values, self.known)] = indicators[self.known].mean(axis=0)
        return terms


LOG_TOTAL = Covariate("log(total)")


@dataclass(frozen=True, eq=False)
class Covariates:
    """The covariates of some rows. ``values`` has a column for each of the ``kinds``."""

    kinds: tuple[Covariate, ...]
    values: Floats

    @classmethod
    def read(cls, kinds: list[Covariate], table: Any) -> Covariates:
        unknown = pd.Series([None] * len(table), dtype=object)  # only the cohort may be absent
        columns = [kind.read(table.get(kind.column, unknown)) for kind in kinds]
        return cls(tuple(kinds), np.column_stack(columns) if kinds else np.empty((len(table), 0)))

    def with_log_totals(self, parts: Floats) -> Covariates:
        values = np.column_stack((self.values, np.log(np.nansum(parts, axis=1))))
        return Covariates((*self.kinds, LOG_TOTAL), values)

    def inserted(self, place: int, kind: Covariate, values: Floats) -> Covariates:
        kinds = *self.kinds[:place], kind, *self.kinds[place:]
        return Covariates(kinds, np.insert(self.values, place, values, axis=1))

    def first(self, n: int) -> Covariates:
        return Covariates(self.kinds[:n], self.values[:, :n])

    def take(self, rows: Ints) -> Covariates:
        return Covariates(self.kinds, self.values[rows])

    def relearned(self) -> Covariates:
        pairs = zip(self.kinds, self.values.T, strict=True)
        return Covariates(tuple(kind.relearned(own) for kind, own in pairs), self.values)

    def encode(self) -> Floats:
        columns = [kind.encode(own) for kind, own in zip(self.kinds, self.values.T, strict=True)]
        return np.hstack(columns) if columns else self.values


def _is_measured(values: pd.Series) -> bool:
    """True of numbers, and of many distinct numbers with a typo, which `read` then refuses."""
    if values.infer_objects().dtype.kind != "O":
        return True
    many = values.nunique() > len(values) / 2
    return many and bool(pd.to_numeric(values.astype(object), errors="coerce").isna().any())


def learn_covariates(
    frame: pd.DataFrame, names: list[Any], options: TableOptions, columns: pd.Index
) -> list[Covariate]:
    coded = _among(names, columns, "categorical", options.categorical)
    curved = _among(names, columns, "curved", options.curved)
    kinds = [Covariate.learn(frame[name], name in coded) for name in names]
    return [kind.curved(frame[kind.column]) if kind.column in curved else kind for kind in kinds]


def _among(names: list[Any], columns: pd.Index, name: str, value: Any) -> list[Any]:
    """The covariates that the option ``name`` picks."""
    picked = covariate_columns(value, columns)
    if others := [own for own in picked if own not in names]:
        raise ValueError(
            option(name)
            + f" names {listing(others)}, which must also be among the "
            + option("covariates")
            + "."
        )
    return picked


def covariate_columns(covariates: Any, columns: pd.Index) -> list[Any]:
    """The labels of the columns that ``covariates`` gives by name or, failing that, position."""
    if covariates is None:
        return []
    if np.ndim(covariates) > 1 or isinstance(covariates, pd.Series | dict):
        raise ValueError(
            option("covariates")
            + " takes the names of columns of X, not their values. Join them to the "
            'table first: X.join(metadata["age"]) with covariates=["age"].'
        )
    names = [covariates] if np.ndim(covariates) == 0 else covariates
    return list(dict.fromkeys(_column_label(name, columns) for name in names))


def _column_label(name: Any, columns: pd.Index) -> Any:
    if name in columns:
        return name
    if is_whole(name, 0) and name < len(columns):
        return columns[name]
    raise ValueError(
        f"The covariate {quote(name)} is not a column of the table, which has "
        f"{listing(columns)}. Add it to the table as a column."
    )
