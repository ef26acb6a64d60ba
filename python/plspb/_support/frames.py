"""Tables in memory, of any library, as checked numbers with their labels."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NoReturn

import numpy as np
import pandas as pd
from scipy import sparse

from plspb._support.arrays import Bools, Floats, tiles
from plspb._support.limits import check_dense_size
from plspb._support.messages import count, listing, quote
from plspb._support.wording import BY_DROP, MISSING, UNDO_LOG, literal, option, phrase

_MISSING_REMEDY = (
    "Fill it in, or give the estimator " + option("missing", "not-detected") + " if it was too "
    "small to measure, or " + option("missing", "impute") + " if it was not measured."
)


@dataclass(frozen=True, eq=False)
class Cells:
    """Samples × parts. ``values`` may be the caller's own memory: never write to it."""

    values: Floats
    ids: pd.Index
    parts: pd.Index

    def refuse(self, bad: Bools, problem: str, remedy: str) -> NoReturn:
        """Raise an error that names the first cell at which ``bad`` holds."""
        i, j = np.unravel_index(bad.argmax(), bad.shape)
        others = int(bad.sum()) - 1
        more = f" (and {count(others, 'more cell')})" if others else ""
        where = f"sample {quote(self.ids[i])}, part {quote(self.parts[j])}"
        value = literal(np.nan) if np.isnan(self.values[i, j]) else f"{self.values[i, j]:g}"
        raise ValueError(problem + ": " + value + f" at {where}{more}. " + remedy)

    def check(self, *, allow_empty: bool = False) -> tuple[Floats, Floats]:
        """Refuse what is no composition. Returns the `margins`."""
        x, (smallest, totals) = self.values, self.margins()
        if not np.isfinite(totals).all():
            if (missing := np.isnan(x)).any():
                self.refuse(missing, "Missing value (" + MISSING + ")", _MISSING_REMEDY)
            if (infinite := np.isinf(x)).any():
                self.refuse(
                    infinite, "Infinite value", "Correct it, or leave out the sample" + BY_DROP
                )
        if smallest.min(initial=0) < 0:
            remedy = "Give counts, proportions or concentrations, not logged or centred values. "
            self.refuse(x < 0, "Negative values in data", remedy + UNDO_LOG + " undoes a log.")
        if not (allow_empty or totals.all()):
            raise ValueError(
                f"Every part is zero in {count(int((totals == 0).sum()), 'sample')}: "
                f"{listing(self.ids[totals == 0])}. An empty sample has no ratios; "
                + phrase("remove it.", cli="leave it out with --drop-empty.")
            )
        return smallest, totals

    def refuse_zeros(self, remedy: str) -> None:
        if not self.values.all():
            self.refuse(self.values == 0, "A zero has no logarithm", remedy)

    def margins(self) -> tuple[Floats, Floats]:
        """Each part's minimum and each sample's total, in one pass over memory."""
        x = self.values
        smallest, totals = np.full(x.shape[1], np.inf), np.zeros(len(x))
        with np.errstate(invalid="ignore", over="ignore"):
            for rows, columns in tiles(x):
                tile = x[rows, columns]
                totals[rows] += np.einsum("ij->i", tile)
                np.minimum(smallest[columns], tile.min(axis=0), out=smallest[columns])
        return smallest, totals


def as_table(X: Any) -> Any:
    """A DataFrame if ``X`` has column names, otherwise a two-dimensional array."""
    if sparse.issparse(X):
        check_dense_size(X.shape[0], X.shape[-1], "The sparse table")
        X = X.toarray()
    elif hasattr(X, "iter_columns"):  # polars; its to_pandas would need pyarrow
        X = pd.DataFrame({column.name: column.to_numpy() for column in X.iter_columns()})
    if isinstance(X, pd.DataFrame):
        return _with_plain_labels(X)
    if isinstance(X, np.ma.MaskedArray):
        X = np.ma.filled(X.astype(float), np.nan)
    table = np.asarray(X)
    if table.ndim != 2:
        raise ValueError(
            f"X must be a table of samples × parts, but has {count(table.ndim, 'dimension')}. "
            "Reshape your data: X.reshape(1, -1) for a single sample."
        )
    return table


def as_cells(table: Any) -> Cells:
    """The numbers in the result of `as_table`."""
    if isinstance(table, pd.DataFrame):
        ids, parts = table.index, table.columns
        dtypes = set(table.dtypes.to_numpy())
        kinds = {dtype.kind for dtype in dtypes}
        if any(isinstance(dtype, pd.SparseDtype) for dtype in dtypes):
            check_dense_size(len(ids), len(parts), "The sparse table")
    else:
        ids, parts = pd.RangeIndex(len(table)), default_names(table.shape[1])
        kinds = {table.dtype.kind}
    if "c" in kinds:
        raise ValueError("Complex data not supported: parts are real, non-negative amounts.")
    if not kinds <= set("fiub"):
        return Cells(_parse(pd.DataFrame(table, index=ids, columns=parts)), ids, parts)
    if isinstance(table, pd.DataFrame):
        table = table.to_numpy(dtype=float, na_value=np.nan)
    return Cells(np.asarray(table, dtype=float), ids, parts)


def positive_cells(table: Any) -> Cells:
    """The numbers in the result of `as_table`, refused unless all are positive."""
    cells = as_cells(table)
    cells.check(allow_empty=True)  # the zero is the more telling error
    how = phrase("ZeroReplacer or an estimator's own transform", r="replace_zeros()")
    cells.refuse_zeros("Replace zeros first, with " + how + ".")
    return cells


def select_columns(frame: pd.DataFrame, names: pd.Index, remedy: str) -> pd.DataFrame:
    """The columns ``names``, in that order."""
    if frame.columns.equals(names):
        return frame
    if len(missing := names[~names.isin(frame.columns)]):
        lacking = count(len(missing), "column")
        raise ValueError(f"The table lacks {lacking}: {listing(missing)}. {remedy}")
    return frame[names]


def sorted_levels(column: pd.Series) -> list[Any]:
    levels = column.drop_duplicates().tolist()
    try:
        return sorted(levels)
    except TypeError:  # numbers among text
        return sorted(levels, key=str)


@lru_cache(maxsize=4)
def default_names(n_columns: int) -> pd.Index:
    """scikit-learn's names for the columns of an array."""
    return pd.Index([f"x{j}" for j in range(n_columns)])


def _with_plain_labels(frame: pd.DataFrame) -> pd.DataFrame:
    if frame.columns.inferred_type not in ("string", "integer", "empty"):
        frame = frame.set_axis([str(name) for name in frame.columns], axis=1)
    if not frame.columns.is_unique:
        repeated = frame.columns[frame.columns.duplicated()].unique()
        raise ValueError(
            f"Column names occur more than once: {listing(repeated)}. Rename or sum these columns."
        )
    return frame


def _parse(frame: pd.DataFrame) -> Floats:
    """Numbers from columns of objects or text."""
    values = np.empty(frame.shape)
    for j, (part, column) in enumerate(frame.items()):
        cells = column.astype(object).where(column.notna(), np.nan)
        try:
            values[:, j] = cells.to_numpy().astype(float)
        except (TypeError, ValueError):
            for sample, cell in cells.items():
                _check_number(cell, f"sample {quote(sample)}, part {quote(part)}")
            raise
    return values


def _check_number(cell: Any, where: str) -> None:
    try:
        float(cell)
    except (TypeError, ValueError) as error:
        problem = f"Not a number: {quote(cell)} at {where}."
        if isinstance(cell, dict):  # scikit-learn's convention for objects of the wrong type
            raise TypeError(f"{problem} {error}") from None
        remedy = " Correct it; if the column is no part, drop it or name it in "
        raise ValueError(problem + remedy + option("covariates", ...) + ".") from None
