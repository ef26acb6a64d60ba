"""The report's tables and lists of parts."""

from __future__ import annotations

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from plspb._model.record import FittedModel
from plspb._report.findings import Findings
from plspb._tasks.base import balance_score
from plspb._words.summary import formula

MOST_BALANCES = 20
SIDES = {"numerator": "+", "denominator": "-"}


class Listed(NamedTuple):
    """A balance, with the parts of each side, strongest first."""

    name: str
    sides: dict[str, pd.DataFrame]


class Formula(NamedTuple):
    name: str
    text: str
    substitutes: dict[str, list[str]]


def all_parts(found: Findings) -> pd.DataFrame:
    """Each part's test, the ``balances`` that hold it, and how often it was ``chosen``."""
    places: dict[Any, list[str]] = defaultdict(list)
    listed = found.model.balances.to_frame()
    for name, side, part in zip(listed["balance"], listed["side"], listed["part"], strict=True):
        places[part].append(name + SIDES[side])
    table, steady, markers = found.parts.table, found.stability.result, found.markers.result
    tested = pd.DataFrame(markers.table if markers else None, table.index, ["effect", "q_value"])
    chosen = np.nan if steady is None else steady.frequency["any"]
    balances = [" ".join(places[part]) for part in table.index]
    return table.join(tested.astype(float)).assign(balances=balances, chosen=chosen)


def marker_tests(found: Findings) -> pd.DataFrame | None:
    """Every part's test: the markers first, then the other parts by their p-values."""
    if (markers := found.markers.result) is None:
        return None
    others = markers.table.drop(index=markers.found).sort_values("p_value", kind="stable")
    table = pd.concat([markers.table.loc[markers.found], others])
    if markers.by_cohort is not None:
        table = table.join(markers.by_cohort.add_prefix("effect in "))
    return table.join(found.parts.table[["label", "lineage"]])


def listed_balances(found: Findings) -> list[Listed]:
    balances = found.model.balances[:MOST_BALANCES]
    return [
        Listed(name, {side: found.parts.in_order(getattr(balances, side)(i)) for side in SIDES})
        for i, name in enumerate(balances.names)
    ]


def formulas(found: Findings, model: FittedModel) -> list[Formula]:
    labels, listed = found.parts.labels, []
    markers = set(found.markers.result.found if found.markers.result else ())
    for i, name in enumerate(model.balances.names):
        sides = [found.parts.in_order(getattr(model.balances, side)(i)) for side in SIDES]
        substitutes = {
            label: labels(others)
            for side in sides
            for part, label in side["label"].items()
            if (others := model.stand_ins.get(part))
        }
        marked = (
            [f"●{own}" if part in markers else own for part, own in side["label"].items()]
            for side in sides
        )
        listed.append(Formula(name, formula(*marked), substitutes))
    return listed


def coefficients(model: FittedModel) -> pd.DataFrame:
    """An intercept that centring has made 0 is shown so, and not as rounding noise."""
    table = model.coefficients()
    intercept = table.iloc[0]
    table.iloc[0] = intercept.mask(intercept.abs() < 1e-12 * table.abs().max(), 0.0)
    return table


def additions(model: FittedModel) -> pd.DataFrame | None:
    """The cross-validated measure as each balance joins those before it, from the baseline on."""
    if (checked := model.validation) is None:
        return None
    balances, metric = model.balances, checked.metric
    errors = pd.Series(checked.curve.error, checked.curve.sizes).reindex(range(len(balances) + 1))
    used: set[Any] = set()
    rows = [("baseline", "", 0)]
    for i, name in enumerate(balances.names):
        above, below = balances.numerator(i), balances.denominator(i)
        used.update(above, below)
        rows.append((name, f"{len(above):,} against {len(below):,}", len(used)))
    table = pd.DataFrame(rows, columns=["balance", "parts", "parts so far"])
    table[metric.label] = 1 - errors if metric.complement else errors
    table["change"] = table[metric.label].diff()
    if checked.alone:
        table[f"{balance_score(model.task).label} alone"] = [np.nan, *checked.alone]
    return table.set_index("balance")
