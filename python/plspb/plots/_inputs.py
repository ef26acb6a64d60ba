"""Checks of what a plot is given, made before anything is drawn."""

from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from plspb._core.balances import Balances
from plspb._support.arrays import Floats, Ints
from plspb._support.frames import sorted_levels
from plspb._support.messages import count, listing, quote


def check_frame(frame: Any, what: str, source: str, columns: Sequence[str] = ()) -> None:
    if not isinstance(frame, pd.DataFrame) or frame.empty:
        got = "an empty one" if isinstance(frame, pd.DataFrame) else type(frame).__name__
        raise ValueError(f"{what} must be a DataFrame such as {source}, not {got}.")
    if missing := [column for column in columns if column not in frame.columns]:
        raise ValueError(f"{what} has no column {listing(missing)}. Pass {source}.")


def check_balances(balances: Any) -> None:
    if not isinstance(balances, Balances):
        raise ValueError(
            f"balances must be a Balances, such as a fitted estimator's balances_, "
            f"not {type(balances).__name__}."
        )
    if not len(balances):
        raise ValueError("There are 0 balances. Give at least one.")


def finite(values: Any, what: str) -> Floats:
    try:
        numbers = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{what} must hold numbers only.") from None
    if wrong := int((~np.isfinite(numbers)).sum()):
        raise ValueError(f"{what} has {count(wrong, 'missing or infinite value')}.")
    return numbers


def shares(values: Any, what: str) -> Floats:
    numbers = finite(values, what)
    if numbers.min() < 0 or numbers.max() > 1 + 1e-9:
        raise ValueError(
            f"{what} must hold shares from 0 to 1, not {numbers.min():g} to {numbers.max():g}."
        )
    return numbers


def positions_of(names: Any, parts: pd.Index, what: str) -> Ints:
    """The places among ``parts`` of some names, of one name, or of None."""
    if names is None:
        names = []
    given = [names] if np.isscalar(names) else list(dict.fromkeys(names))
    if unknown := [name for name in given if name not in parts]:
        raise ValueError(f"{what} names {listing(unknown)}, not among the parts {listing(parts)}.")
    return np.array([parts.get_loc(name) for name in given], dtype=np.intp)


def position_of(balance: Any, names: Sequence[Any]) -> int:
    """A balance given by position or by name."""
    if isinstance(balance, Integral) and -len(names) <= int(balance) < len(names):
        return int(balance) % len(names)
    if isinstance(balance, str) and balance in names:
        return names.index(balance)
    raise ValueError(
        f"There is no balance {quote(balance)}. Give a position from 0 to {len(names) - 1}, "
        f"or one of {listing(names)}."
    )


def column_for(values: Any, what: str, rows: Any = None) -> pd.Series:
    """One value for each of ``rows``: by label where both have labels, else by position."""
    if np.ndim(values) != 1 or not len(values):
        raise ValueError(f"{what} must be one value for each sample, not shape {np.shape(values)}.")
    column = values if isinstance(values, pd.Series) else pd.Series(values)
    if missing := int(column.isna().sum()):
        raise ValueError(f"{what} is missing for {count(missing, 'sample')}. Leave them out.")
    if rows is None:
        return column
    if len(column) != len(rows):
        raise ValueError(
            f"{what} has {count(len(column), 'value')} for {count(len(rows), 'sample')}."
        )
    labelled = column is values and isinstance(rows, pd.Series | pd.DataFrame)
    return _aligned(column, rows.index, what) if labelled else column


def is_classes(column: pd.Series) -> bool:
    return column.dtype.kind not in "fiu"


def in_classes(column: pd.Series) -> pd.Series:
    """Classes as they are, and a number with more than three values in thirds."""
    if is_classes(column):
        return column
    thirds = ["lowest third", "middle third", "highest third"]
    if column.nunique() <= len(thirds):
        return column.astype("category")
    return pd.cut(column.rank(pct=True), [0, 1 / 3, 2 / 3, 1], labels=thirds)


def classes_of(column: pd.Series) -> list[Any]:
    """The classes that occur: in a Categorical's own order, else sorted."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        return list(column.cat.remove_unused_categories().cat.categories)
    return sorted_levels(column)


def codes_of(column: pd.Series, classes: Sequence[Any]) -> Ints:
    places = {label: i for i, label in enumerate(classes)}
    return np.array([places[label] for label in column.tolist()], dtype=np.intp)


def _aligned(column: pd.Series, ids: pd.Index, what: str) -> pd.Series:
    labels, counted = column.index, pd.RangeIndex(len(ids))
    if labels.equals(ids):
        return column
    if ids.is_unique and labels.is_unique and labels.isin(ids).all():
        return column.reindex(ids)
    if ids.equals(counted) or labels.equals(counted):
        return column
    raise ValueError(
        f"The sample labels of {what} ({listing(labels, 3)}) do not match the others "
        f"({listing(ids, 3)}). Give both the same labels, or a plain array to match by position."
    )
