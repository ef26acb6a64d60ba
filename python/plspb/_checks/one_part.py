"""A signal that rests on one column, which may be an age or a catalogue number and no part."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.special import betainc

from plspb._checks.base import Check, Probe
from plspb._data.correlations import correlations
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._support.arrays import Floats
from plspb._support.messages import quote
from plspb._support.wording import option, phrase

KIND, PASSED = "one-part", "No signal was found to rest on a single part."
# The fit is repeated without the strongest part only if that is associated with the response,
# and no other part clearly is. Both p-values are after Bonferroni's correction.
_STRONGEST, _OTHERS = 0.05, 0.001


def look(data: Dataset, training: Training) -> Iterator[Probe]:
    if training.logs.shape[1] < 3:
        return
    r = np.abs(correlations(training))
    if _p_value(r, training) > _STRONGEST:
        return
    others = replace(training, logs=np.delete(training.logs, r.argmax(), axis=1))
    if _p_value(correlations(others), training) < _OTHERS:
        return
    place = int(training.replacement.kept[r.argmax()])
    name = quote(data.schema.parts[place])
    check = Check(
        KIND,
        f"The signal goes once {name} is left out. Is it a part? One true marker is common. But if "
        "it is an age, an id or another fact on the samples, "
        + phrase("drop it", cli="leave it out with --exclude")
        + " or name it in "
        + option("covariates", ...)
        + ".",
    )
    yield Probe(partial(_without, place), check)


def _p_value(r: Floats, training: Training) -> float:
    samples = training.samples
    n_targets = max(1, len(samples.target) - 1)
    free = len(samples) - samples.design.n_means - samples.covariates.shape[1] - 1 - n_targets
    return len(r) * float(betainc(max(free, 1) / 2, n_targets / 2, max(1 - (r**2).max(), 0)))


def _without(place: int, data: Dataset) -> Dataset:
    """The part becomes zero throughout, so that a search leaves it out."""
    values = data.samples.values.copy()
    has_others = np.delete(values, place, axis=1).any(axis=1)  # a sample must not become empty
    values[has_others, place] = 0
    return data.with_values(values)
