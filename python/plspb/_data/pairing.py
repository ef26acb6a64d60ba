"""Paired samples: what is said of the groups, and the groups of new samples."""

from typing import Any

import numpy as np
import pandas as pd

from plspb._data.samples import Samples
from plspb._support.arrays import Bools, Floats, Ints, within
from plspb._support.columns import as_column
from plspb._support.messages import count, listing, notify
from plspb._support.wording import option

_NEEDS_GROUPS = " centres each subject's samples on their own mean, so give the subject of each as "


def pairing_notes(samples: Samples, names: pd.Index, terms: list[str]) -> list[str]:
    """Of samples that are not centred yet. Refuses a design in which nothing would be left."""
    task, groups = samples.task, samples.groups
    if groups is None:
        if task.paired:
            raise ValueError(option("paired", True) + _NEEDS_GROUPS + option("groups", ...) + ".")
        return []
    if not (task.paired or task.can_pair):
        return []
    varies = _varies(samples.y, groups)
    if not task.paired:
        return [_suggestion(varies)] if varies.any() else []
    if varies.sum() < 2:
        raise ValueError(
            option("paired", True) + " needs groups within which the response varies, and "
            f"{'only one' if varies.any() else 'none'} does. Give "
            + option("groups", ...)
            + " alone."
        )
    alone = np.bincount(groups) == 1
    notes = [
        f"With {what}, {count(int(some.sum()), 'group')} of {len(names):,} can show no change: "
        f"{listing(names[some])}. Such samples still count in the errors; you may leave them out."
        for what, some in (("one sample", alone), ("one response", ~(varies | alone)))
        if some.any()
    ]
    if constant := list(np.compress(~within(samples.covariates, groups).any(axis=0), terms)):
        notes.append(f"Constant within groups, so removed by the pairing: {listing(constant)}.")
    return notes


def read_new_groups(groups: Any, ids: pd.Index, labelled: bool) -> Ints:
    if groups is None:
        raise ValueError("A paired model" + _NEEDS_GROUPS + option("groups", ...) + ".")
    codes: Ints = pd.factorize(as_column(groups, ids, labelled, "grouping"))[0]
    alone = np.bincount(codes)[codes] == 1
    if alone.all():
        raise ValueError(
            "Each new sample is alone in its group, and a paired model can only compare the "
            "samples of one group. Give all samples of a subject together."
        )
    if alone.any():
        said = f"Alone in their groups, so predicted from nothing: {listing(ids[alone])}."
        notify([said + " Give all samples of a subject together."])
    return codes


def _varies(y: Floats, groups: Ints) -> Bools:
    return np.bincount(groups, within(y, groups) != 0) > 0


def _suggestion(varies: Bools) -> str:
    return (
        f"The response varies within {varies.sum():,} of {count(len(varies), 'group')}: to study "
        "the change within a group, give " + option("paired", True) + "."
    )
