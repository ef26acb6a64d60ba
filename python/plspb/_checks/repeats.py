"""Samples of one subject that were not given as groups, and so are tested on their own twins."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from plspb._checks.base import Check
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._support.arrays import Floats, Ints, centre, squared_norms
from plspb._support.messages import listing, quote
from plspb._support.wording import option

KIND, PASSED = "repeats", "Groups were given, or the samples show no sign of repeated subjects."
# Twins are this much nearer to a sample than the next sample is. Among few parts, or for a few
# samples, such a gap is chance.
_GAP, _MOST_TWINS, _LEAST_PARTS, _LEAST_SHARE = 0.65, 10, 8, 0.3
_MOST_LOOKED_AT = 200
_SUBJECT = re.compile(
    "subject|patient|donor|participant|individual|person|host|animal|mouse|cage|litter|family|pair",
    re.IGNORECASE,
)
_RISK = "A model then recognises the subject, and noise can seem to predict. "


def look(data: Dataset, training: Training) -> Iterator[Check]:
    if data.samples.design.n_groups:
        return
    found = list(_look_in_table(data, training))
    if not found and data.metadata is not None:
        y = data.samples.given_y
        found = look_in_metadata(data.metadata, pd.Series(y if y.ndim == 1 else y[:, 0], data.ids))
    yield from found


def _look_in_table(data: Dataset, training: Training) -> Iterator[Check]:
    remedy = _RISK + "If so, give each sample's subject as " + option("groups", ...) + "."
    if data.ids.inferred_type == "string" and not data.ids.is_unique:
        names = listing(data.ids[data.ids.duplicated()].unique())
        yield Check(KIND, f"Sample ids recur ({names}), as if subjects did. " + remedy, True)
        return
    rows, twins, share = _twins(training.logs)
    if share >= _LEAST_SHARE:
        target = centre(data.samples.target)
        alike = np.vdot(target[:, rows], target[:, twins]) > 0.5 * np.vdot(
            target[:, rows], target[:, rows]
        )
        pair = f"{quote(data.ids[rows[0]])} and {quote(data.ids[twins[0]])}"
        seen = f"{share:.0%} of the samples have near twins, such as {pair}, as if subjects recur. "
        yield Check(KIND, seen + remedy, undermines=bool(alike))


def look_in_metadata(metadata: pd.DataFrame, y: pd.Series) -> list[Check]:
    """A column with many values that recur, which names subjects or settles the response."""
    for name, column in metadata.items():
        n_levels, recurring = column.nunique(), column[column.notna()].duplicated(keep=False)
        if n_levels < max(4, 2 * y.nunique() * (y.nunique() < 10)) or recurring.sum() < len(y) / 2:
            continue
        settles = bool(y.groupby(column).nunique().max() == 1) and column.dtype.kind != "f"
        if _SUBJECT.search(str(name)) or (
            settles and re.search(r"(\b|_)id\b|ID\b|Id\b", str(name))
        ):
            seen = (
                f"{quote(name)} has {n_levels:,} values for {len(y):,} samples, as subjects would. "
            )
            remedy = "If so, give " + option("groups", str(name)) + "."
            return [Check(KIND, seen + _RISK + remedy, undermines=settles)]
    return []


def _twins(logs: Floats) -> tuple[Ints, Ints, float]:
    """The samples that have a twin, their nearest, and their share of those looked at."""
    most = min(_MOST_TWINS, len(logs) // 6)
    rows = np.unique(np.linspace(0, len(logs) - 1, _MOST_LOOKED_AT).astype(int))
    if most < 1 or logs.shape[1] < _LEAST_PARTS:
        return rows[:0], rows[:0], 0.0
    clr = centre(logs - logs.mean(axis=0))
    norms = squared_norms(clr)
    squares = norms[rows, None] + norms - 2 * clr[rows] @ clr.T
    squares[np.arange(len(rows)), rows] = np.inf
    nearest = np.sort(squares, axis=1)[:, : most + 1].clip(1e-9 * norms.mean())
    has_twin = (nearest[:, :-1] < _GAP**2 * nearest[:, 1:]).any(axis=1)
    return rows[has_twin], squares[has_twin].argmin(axis=1), float(has_twin.mean())
