"""The columns that give a design: groups, cohorts and times."""

from typing import Any

import numpy as np
import pandas as pd

from plspb._designs.base import Facts
from plspb._designs.choose import COLUMNS, DesignRequest
from plspb._support.arguments import is_whole
from plspb._support.columns import as_column
from plspb._support.messages import listing, quote
from plspb._support.wording import Message, option


def design_columns(request: DesignRequest, groups: Any, columns: pd.Index) -> dict[str, Any]:
    """For each option that names a column, its label. The argument ``groups`` may name one too."""
    named = {name: getattr(request, name) for name in COLUMNS}
    if isinstance(groups, str):
        named["groups"] = groups
    found = {name: _label(name, own, columns) for name, own in named.items() if own is not None}
    if len(set(found.values())) < len(found):
        first, *others = (option(name) for name in found)
        listed = Message(first, *(" and " + other for other in others))
        raise ValueError(listed + " must name different columns.")
    return found


def read_facts(
    table: Any, ids: pd.Index, labelled: bool, named: dict[str, Any], groups: Any
) -> Facts:
    """``table`` has those of the ``named`` columns that were given."""

    def column(name: str) -> pd.Series | None:
        label = groups if name == "groups" and isinstance(groups, str) else named.get(name)
        own = None
        if label is not None and label in table:
            own = as_column(table[label].set_axis(ids), ids, False, COLUMNS[name])
        if name != "groups" or groups is None or isinstance(groups, str):
            return own
        given = as_column(groups, ids, labelled, COLUMNS[name])
        if own is not None and not np.array_equal(pd.factorize(own)[0], pd.factorize(given)[0]):
            raise ValueError(
                f"The groups that were passed differ from those in the column {quote(label)}. "
                "Give only one of the two."
            )
        return given

    return Facts(ids, column)


def _label(name: str, given: Any, columns: pd.Index) -> Any:
    if np.ndim(given):
        raise ValueError(
            option(name) + " takes the name of a column of X, not its values. Join them to the "
            "table first."
        )
    if given in columns:
        return given
    if is_whole(given, 0) and given < len(columns):
        return columns[given]
    raise ValueError(
        option(name) + f" names {quote(given)}, which is not a column of the table. It has "
        f"{listing(columns)}."
    )
