"""A column of values for the samples: a response, groups or a covariate."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from sklearn.exceptions import DataConversionWarning

from plspb._support.arrays import Floats, Ints
from plspb._support.messages import count, listing, notify, quote
from plspb._support.wording import BY_DROP, MISSING, phrase


def as_column(values: Any, ids: pd.Index, labelled: bool, what: str) -> pd.Series:
    """``values`` on the table's ``ids``: by label where both have labels, else by position."""
    if hasattr(values, "iter_columns"):  # a polars frame
        values = values.to_series() if values.width == 1 else values.to_numpy()
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
        values = values.iloc[:, 0]
    column = values if isinstance(values, pd.Series) else _unlabelled(values, ids, what)
    if len(column) != len(ids):
        extra = _mismatch(column.index, ids, what) if labelled and column is values else ""
        raise ValueError(
            f"The table has {count(len(ids), 'sample')}, but the {what} has "
            f"{count(len(column), 'value')}.{extra} Give one value for each sample, "
            "with samples in the rows of the table."
        )
    if labelled and column is values:
        column = _align(column, ids, what)
    if column.index is not ids:
        column = column.set_axis(ids)
    refuse_missing(column, f"The {what}")
    return column


def name_of(column: pd.Series) -> str | None:
    return None if column.name is None else str(column.name)


def refuse_missing(column: pd.Series, what: str) -> None:
    missing = np.asarray(pd.isna(column.values))
    if column.dtype.kind in "OU":
        missing = missing | np.array([isinstance(v, str) and not v.strip() for v in column], bool)
    if missing.any():
        raise ValueError(
            f"{what} is missing (" + MISSING + f") for {count(int(missing.sum()), 'sample')}: "
            f"{listing(column.index[missing])}. Fill it in, or leave these samples out"
            + phrase(".", r=", in a fit with na.action = na.omit.", cli=" with --drop-missing.")
        )


def as_numbers(column: pd.Series, what: str, remedy: str) -> Floats:
    """Finite numbers, or an error that names the sample."""
    if column.dtype.kind in "cmM":
        raise ValueError(f"{what} holds values of type {column.dtype}. Convert it to real numbers.")
    plain = column.dtype.kind in "fiub"
    parsed = column if plain else pd.to_numeric(column.astype(object), errors="coerce")
    numbers: Floats = np.asarray(parsed.values, dtype=float)
    if not np.isfinite(numbers).all():
        i = int(np.isfinite(numbers).argmin())
        problem = "infinite" if np.isinf(numbers[i]) else "not a number"
        raise ValueError(
            f"{what} is {problem} for sample {quote(column.index[i])}: "
            f"{quote(column.iloc[i])}. {remedy}"
        )
    return numbers


def is_numeric(column: pd.Series) -> bool:
    """Numbers, or text that is mostly numbers: a typo must not turn a pH into classes."""
    if column.dtype.kind != "O" or isinstance(column.dtype, pd.CategoricalDtype):
        return column.dtype.kind in "fiucmM"
    distinct = pd.Series(column.unique(), dtype=object)
    if distinct.infer_objects().dtype.kind in "fiu":
        return True
    return len(distinct) > 2 and bool(pd.to_numeric(distinct, errors="coerce").notna().mean() > 0.5)


def places_among(column: pd.Series, levels: list[Any]) -> Ints:
    """The place of each value among ``levels``, or −1."""
    places = {level: i for i, level in enumerate(levels)}
    # A batch that was the label "1" in one file is the number 1 in the next.
    spelled = {spelling(level): i for level, i in places.items()}
    found = [places.get(value, spelled.get(spelling(value), -1)) for value in column.tolist()]
    return np.array(found, dtype=np.intp)


def encode(column: pd.Series, levels: list[Any], what: str) -> Ints:
    """The same, refused unless each value is one of them."""
    codes = places_among(column, levels)
    if (codes < 0).any():
        i = int(codes.argmin())
        raise ValueError(
            f"{what} is {quote(column.iloc[i])} for sample {quote(column.index[i])}, which is "
            f"none of {listing(levels)}. Correct it, or leave the sample out" + BY_DROP
        )
    return codes


def spelling(value: Any) -> str:
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _unlabelled(values: Any, ids: pd.Index, what: str) -> pd.Series:
    if isinstance(values, list | tuple) and np.ndim(values) == 1:
        return pd.Series(values)  # NumPy would turn a NaN among text into "nan"
    if isinstance(values, pd.api.extensions.ExtensionArray):
        return pd.Series(values)
    array = np.asarray(values)
    if array.ndim == 2 and array.shape[1] == 1:
        message = "A column-vector y was passed when a 1d array was expected; its column is used."
        warnings.warn(message, DataConversionWarning, stacklevel=2)
        array = array[:, 0]
    if array.ndim != 1:
        raise ValueError(
            f"The {what} must be one value for each sample, but has shape {array.shape}. "
            "Pass the column itself, not its name or a table."
        )
    name = getattr(values, "name", None) or None
    return pd.Series(array, ids if len(array) == len(ids) else None, name=name, copy=False)


def _align(column: pd.Series, ids: pd.Index, what: str) -> pd.Series:
    labels = column.index
    if labels.equals(ids):
        return column
    if ids.is_unique and labels.is_unique and labels.isin(ids).all():
        if _counts_rows(labels) or _counts_rows(ids):  # such labels may be an accident
            notify(
                [f"The {what} was matched to the table by its index, which is in another order."]
            )
        return column.reindex(ids)
    numbered = labels.inferred_type == ids.inferred_type == "integer"
    if not numbered and (_counts_rows(labels) or _counts_rows(ids)):
        return column
    raise ValueError(
        f"The sample labels of the {what} conflict with the table's."
        f"{_mismatch(labels, ids, what) or ' Repeated labels cannot be matched.'} "
        "Give both the same labels, or pass a plain array to match by position."
    )


def _counts_rows(labels: pd.Index) -> bool:
    return bool(labels.equals(pd.RangeIndex(len(labels))))


def _mismatch(labels: pd.Index, ids: pd.Index, what: str) -> str:
    sides = {"table": ids[~ids.isin(labels)], what: labels[~labels.isin(ids)]}
    return "".join(f" Only in the {k}: {listing(v)}." for k, v in sides.items() if len(v))
