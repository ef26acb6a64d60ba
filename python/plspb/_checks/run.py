"""All checks of a study."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from plspb._checks import (
    batch,
    codes,
    curve,
    detection,
    few_groups,
    logged,
    one_part,
    order,
    outliers,
    rare_class,
    repeats,
    skewed,
    times,
    total,
)
from plspb._checks.base import Challenge, Check, CheckKind, Probe
from plspb._data.dataset import Dataset
from plspb._data.training import Preparation, Training

# Challenges are applied in this order. That of non-detects must see the table as it was given.
_MODULES = (
    detection,
    total,
    curve,
    times,
    repeats,
    batch,
    few_groups,
    one_part,
    order,
    codes,
    rare_class,
    skewed,
    outliers,
    logged,
)
CHECKS = tuple(CheckKind(module.KIND, module.PASSED, module.look) for module in _MODULES)


class Inspection(NamedTuple):
    checks: list[Check]
    challenge: Challenge | None
    probes: list[Probe]


def run_checks(
    data: Dataset, kinds: Sequence[CheckKind] = CHECKS, training: Training | None = None
) -> Inspection:
    """``training`` is of all samples, where the caller has it already."""
    if training is None or training.screening:  # what a robust fit has set aside is looked at too
        training = Preparation(data.zeros)(data.samples)
    found = [seen for kind in kinds for seen in kind.look(data, training)]
    checks = [seen for seen in found if isinstance(seen, Check)]
    challenges = [seen for seen in found if isinstance(seen, Challenge)]
    probes = [seen for seen in found if isinstance(seen, Probe)]
    return Inspection(checks, _all_at_once(challenges) if challenges else None, probes)


def _all_at_once(challenges: list[Challenge]) -> Challenge:
    """Taken one at a time, a model could pass each on an artefact that another one removes."""
    condition = " and ".join(dict.fromkeys(challenge.condition for challenge in challenges))
    conclusive = all(challenge.conclusive for challenge in challenges)
    return Challenge(condition, partial(_apply_each, challenges), conclusive)


def _apply_each(challenges: list[Challenge], data: Dataset) -> Dataset:
    for challenge in challenges:
        data = challenge.apply(data)
    return data
