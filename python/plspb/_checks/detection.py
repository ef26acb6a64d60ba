"""Dilution. A dilute sample has more non-detects, whatever is done to its scale afterwards."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from plspb._checks.base import Challenge, Check
from plspb._checks.total import EQUAL_DEPTH, LEAST_ZEROS, by_response, thinned
from plspb._data.association import goes_with_response
from plspb._data.dataset import Dataset
from plspb._data.detection import enough_complete, non_detects, reads_behind
from plspb._data.samples import Samples
from plspb._data.training import Training
from plspb._support.arrays import Bools, Floats
from plspb._support.messages import count

KIND = "detection"
PASSED = "The number of non-detects in a sample shows no sign of unequal dilution."
_FEW_PARTS, _FEW_SHARE = 3, 0.15  # the latter of the parts that have non-detects
_ENOUGH_NON_DETECTS, _SLIGHT_Z = 10, 1.0


def look(data: Dataset, training: Training) -> Iterator[Check | Challenge]:
    samples, scale = data.samples, data.schema.scale
    reads = reads_behind(samples.values, scale)
    are_counts_or_shares = reads is not None and (scale.is_closed or "counts" in scale.kinds)
    if are_counts_or_shares and not samples.values.all():
        return  # their zeros are left to the check of totals
    if scale.is_rarefied:
        return
    absent = non_detects(samples.values) if reads is None else reads == 0
    number = absent.sum(axis=1).astype(float)
    if absent.mean() < LEAST_ZEROS or not goes_with_response(number, samples):
        return
    if reads is None and rests_on_few_parts(absent, samples):
        return
    name, complete = samples.task.response.name, np.count_nonzero(absent, axis=0) == 0
    how = by_response(number, samples, "mean")
    seen = (
        f"The number of non-detects in a sample goes with {name} ({how}). "
        "Unequal dilution or depth would do that, and can pass for a signal"
    )
    if reads is not None:
        challenge = Challenge(EQUAL_DEPTH, partial(_at_one_depth, reads))
    elif enough_complete(complete):
        condition = f"on the {count(int(complete.sum()), 'part')} detected in every sample"
        # A true signal may lie in the other parts alone, so a failure does not show noise.
        challenge = Challenge(condition, partial(_complete_parts, complete), conclusive=False)
    else:
        condition = "with equally many non-detects in each sample"
        challenge = Challenge(condition, partial(_equal_non_detects, absent), conclusive=False)
    yield Check(KIND, f"{seen}, so the verdict was also tested {challenge.condition}.")
    yield challenge


def rests_on_few_parts(absent: Bools, samples: Samples) -> bool:
    """Dilution hides all faint parts alike. A few true markers under the limit do not.

    So the few parts that follow the trend most are left out. The others must have enough
    non-detects to show a dilution, and show next to none.
    """
    combined, target = samples.design.combine(absent.astype(float)), samples.target.T
    target = target - target.mean(axis=0)
    trend = target @ np.linalg.lstsq(target, combined.sum(axis=1), rcond=1e-9)[0]
    n_few = max(_FEW_PARTS, int(_FEW_SHARE * absent.any(axis=0).sum()))
    others = np.argsort(trend @ combined)[:-n_few]
    number = combined[:, others].sum(axis=1)
    if absent[:, others].sum() < _ENOUGH_NON_DETECTS or not np.ptp(number) or not np.ptp(trend):
        return False
    return bool(np.corrcoef(number, trend)[0, 1] * np.sqrt(len(trend)) < _SLIGHT_Z)


def _complete_parts(complete: Bools, data: Dataset) -> Dataset:
    """Each other part gets a fixed ratio to the complete ones, and so carries no signal.

    The columns stay, so that a model that is fitted already can be challenged in the same way.
    """
    values = data.samples.values
    size = np.exp(np.log(values[:, complete]).mean(axis=1, keepdims=True))
    typical = np.where(values > 0, values / size, 0).sum(axis=0) / (values > 0).sum(axis=0).clip(1)
    return data.with_values(np.where(complete, values, size * typical))


def _equal_non_detects(absent: Bools, data: Dataset) -> Dataset:
    """Dilute each sample until it has as few detected parts as the most dilute ones have."""
    detected = np.where(absent, 0, data.samples.values)
    margins = detected / detected.min(axis=0, where=~absent, initial=np.inf)
    n_kept = max(2, int(np.quantile((~absent).sum(axis=1), 0.02)))
    limits = np.sort(margins, axis=1)[:, [-n_kept]]
    values = np.where(margins >= limits, detected, 0) / np.where(limits > 0, limits, 1)
    return data.with_values(values)


def _at_one_depth(reads: Floats, data: Dataset) -> Dataset:
    """On the table's own scale, with a pseudocount if it had no zero."""
    given = data.samples.values
    values = thinned(reads, counts=True) + (1 if given.all() else 0)
    values *= np.median(np.nansum(given, axis=1)) / np.nansum(values, axis=1, keepdims=True)
    return data.with_values(values)
