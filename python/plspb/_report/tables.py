"""The report's tables and lists of parts."""

from __future__ import annotations

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from plspb._model.record import FittedModel
from plspb._report.findings import Candidate, Findings
from plspb._tasks.base import balance_score
from plspb._words.summary import formula

MOST_BALANCES = 20
SIDES = {"numerator": "+", "denominator": "−"}


class Listed(NamedTuple):
    """A balance, with the parts of each side, strongest first."""

    name: str
    sides: dict[str, pd.DataFrame]


class Formula(NamedTuple):
    name: str
    text: str
    stand_ins: dict[str, list[str]]


def membership(found: Findings, own: Candidate) -> pd.DataFrame:
    """All parts, with the ``balances`` that hold each, and how often it is ``chosen``."""
    places: dict[Any, list[str]] = defaultdict(list)
    listed = own.model.balances.to_frame()
    for name, side, part in zip(listed["balance"], listed["side"], listed["part"], strict=True):
        places[part].append(name + SIDES[side])
    table, steady = found.parts.table, own.stability.result
    chosen = np.nan if steady is None else steady.frequency["any"]
    return table.assign(balances=[" ".join(places[part]) for part in table.index], chosen=chosen)


def all_parts(found: Findings, memberships: list[pd.DataFrame]) -> pd.DataFrame:
    """As the CSV has it: two columns for each model."""
    table = found.parts.table.copy()
    for own, held in zip(found.candidates, memberships, strict=True):
        title = own.model.options.search.title
        table[f"{title}: balances"] = held["balances"].str.replace(SIDES["denominator"], "-")
        table[f"{title}: chosen"] = held["chosen"]
    return table


def listed_balances(found: Findings) -> list[Listed]:
    balances = found.model.balances[:MOST_BALANCES]
    return [
        Listed(name, {side: found.parts.in_order(getattr(balances, side)(i)) for side in SIDES})
        for i, name in enumerate(balances.names)
    ]


def formulas(found: Findings, model: FittedModel) -> list[Formula]:
    labels, listed = found.parts.labels, []
    for i, name in enumerate(model.balances.names):
        sides = [found.parts.in_order(getattr(model.balances, side)(i)) for side in SIDES]
        stand_ins = {
            label: labels(others)
            for side in sides
            for part, label in side["label"].items()
            if (others := model.stand_ins.get(part))
        }
        listed.append(Formula(name, formula(*(list(side["label"]) for side in sides)), stand_ins))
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
