"""Samples of one subject that are not in one group, and so are tested on their own twins."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from plspb._checks.base import Challenge, Check
from plspb._checks.twins import CLEAR_GAP, COMMON, find_twins
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._designs.choose import joined
from plspb._designs.folds import units_by_stratum
from plspb._designs.grouped import varies_within
from plspb._support.arrays import Ints, centre
from plspb._support.detectors import names_one_of
from plspb._support.messages import count, listing, quote
from plspb._support.wording import option

KIND, PASSED = "repeats", "Groups were given, or the samples show no sign of repeated subjects."
Seen = Iterator[Check | Challenge]

_SUBJECTS = (
    "subject|patient|donor|participant|individual|person|host|animal|mouse|cage|litter|family|pair"
)
_ID = re.compile(r"(\b|_)id\b|ID\b|Id\b")
_RISK = "A model can then recognise the subject, so that noise seems to predict. "
_GIVE_GROUPS = "If so, give each sample's subject as " + option("groups", ...) + "."
# With fewer samples for each level, a covariate is more likely to name subjects than batches.
_FEWEST_PER_LEVEL = 4


def look(data: Dataset, training: Training) -> Seen:
    """Ids and column names are surer signs of subjects than near twins are, so they come first."""
    named = []
    if not data.samples.design.n_groups:
        named = [*_subject_covariate(data), *_repeated_ids(data)] or list(_subject_column(data))
    yield from named or _twins(data, training)


def _subject_covariate(data: Dataset) -> Iterator[Check]:
    n = len(data.samples)
    for covariate in data.schema.named_covariates:
        if (n_levels := len(covariate.levels or ())) > max(5, n / _FEWEST_PER_LEVEL):
            pairing = option("groups", str(covariate.column)) + " with " + option("paired", True)
            yield Check(
                KIND,
                f"The covariate {quote(covariate.column)} has {n_levels:,} values for {n:,} "
                "samples, so cross-validation cannot estimate its effects. If it names subjects, "
                "give " + pairing + " instead.",
            )


def _repeated_ids(data: Dataset) -> Seen:
    if data.ids.inferred_type == "string" and not data.ids.is_unique:
        names = listing(data.ids[data.ids.duplicated()].unique())
        seen = f"Sample ids recur ({names}), as if subjects did. "
        yield Check(KIND, seen + _RISK + _GIVE_GROUPS, undermines=True)
        codes = pd.factorize(data.ids)[0]
        yield from _challenge(data, codes, "with each id's samples in one group")


def _subject_column(data: Dataset) -> Seen:
    """A column of the metadata with many values that recur, which is named as subjects are."""
    y, n_outcomes = data.samples.y, len(np.unique(data.samples.y))
    # Subjects must clearly outnumber the classes, or the column may only repeat the response.
    least_levels = max(4, 2 * n_outcomes) if n_outcomes < 10 else 4
    for name, column in data.metadata.items():
        n_levels, n_recurring = column.nunique(), column.dropna().duplicated(keep=False).sum()
        if n_levels < least_levels or n_recurring < len(y) / 2:
            continue
        codes = pd.factorize(column)[0]
        codes = np.where(codes < 0, n_levels + np.arange(len(codes)), codes)  # each blank is alone
        fixes_response = not varies_within(y, codes).any()
        if names_one_of(_SUBJECTS, name) or (fixes_response and _ID.search(name)):
            seen = f"{quote(name)} has {n_levels:,} values for {len(y):,} samples"
            remedy = "If so, give " + option("groups", name) + "."
            message = f"{seen}, as subjects would. " + _RISK + remedy
            yield Check(KIND, message, undermines=fixes_response)
            yield from _challenge(data, codes, f"with the samples grouped by {quote(name)}")
            return


def _twins(data: Dataset, training: Training) -> Seen:
    samples, units = data.samples, data.samples.design.units
    twins = find_twins(training.logs, samples.design.mean_of_rows((samples.values > 0).sum(axis=1)))
    if twins is None or (twins.share >= COMMON and samples.design.n_groups):
        return
    rows, others = twins.pairs[:, units[twins.pairs[0]] != units[twins.pairs[1]]]
    if not len(rows):
        return
    target = centre(samples.target)
    alike = np.vdot(target[:, rows], target[:, others]) > 0.5 * np.sum(target[:, rows] ** 2)
    condition = "with near twins in one group"
    challenge = list(_challenge(data, twins.sets(len(samples)), condition))
    # Many twins that are not clearly apart are not all found, so their grouping is incomplete.
    unsettled = not challenge or (twins.share >= COMMON and twins.gap > CLEAR_GAP)
    pair = f"{quote(data.ids[rows[0]])} and {quote(data.ids[others[0]])}"
    seen = (
        f"{count(len(np.union1d(rows, others)), 'sample')} have near twins, such as {pair}, as "
        "if they were reruns or subjects recur. "
    )
    said = seen + _RISK + _GIVE_GROUPS
    if not unsettled:
        said += " If not, do nothing: the verdict allows for them."
    yield Check(KIND, said, undermines=bool(alike and unsettled))
    yield from challenge


def _challenge(data: Dataset, sets: Ints, condition: str) -> Iterator[Challenge]:
    """Yields nothing where the groups would be too few to cross-validate."""
    design = joined(data.samples.design, sets)
    if units_by_stratum(design.units, data.samples.strata).min() >= 4:
        # The grouping is a guess, so a failure does not show that there is no signal.
        yield Challenge(condition, partial(_grouped, sets), conclusive=False)


def _grouped(sets: Ints, data: Dataset) -> Dataset:
    return replace(data, samples=replace(data.samples, design=joined(data.samples.design, sets)))
