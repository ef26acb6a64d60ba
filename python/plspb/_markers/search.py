"""The steps of the test of each part, in order."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.stats import false_discovery_control

from plspb._data.detection import non_detects, reads_behind
from plspb._data.samples import Samples
from plspb._data.scale import Scale
from plspb._markers.depth import non_detects_follow_response, shares_to_keep, thin
from plspb._markers.scores import log2_amounts, log_of, normal_scores, sample_sizes
from plspb._markers.tests import Effects, Tests
from plspb._support.arrays import Bools, Floats, Ints, blocks

USUAL_PREVALENCE = 0.1
# The search for a reference is slow to settle where many parts move one way.
_MOST_ROUNDS = 7
# A part leaves the reference under this p-value, but at most twice as many leave as there are
# discoveries at this false discovery rate. Otherwise chance differences among correlated parts
# shift the reference, and then confirm themselves.
_REFERENCE_P, _LEAVING_PER_DISCOVERY = 0.1, 2
_LEAST_REFERENCE, _LEAST_REFERENCE_SHARE = 2, 0.1
# If a smaller share of the parts is unchanged, all parts are the reference, which assumes that as
# many fall as rise.
_MAJORITY = 0.45
# For speed, the reference is sought among the commonest parts: as many as fill this number of
# cells, but no fewer than the second number.
_REFERENCE_CELLS, _LEAST_CANDIDATES = 300_000, 200


@dataclass(frozen=True, eq=False)
class Judged:
    """``present``, ``rare`` and ``withheld`` have all parts, and the rest the judged ``parts``."""

    present: Floats
    rare: Bools
    withheld: Bools  # as their non-detects may show dilution
    parts: Ints
    p_values: Floats
    log2: Floats  # rows × parts, relative to the reference; NaN where missing
    thinned: bool
    has_majority: bool = True  # of parts that do not move


def judge_parts(
    tests: Tests, scale: Scale, prevalence: float, random: np.random.Generator
) -> Judged:
    values = tests.samples.values
    reads = reads_behind(values, scale)
    absent = non_detects(values) if reads is None else ~(reads > 0)
    present = 1 - absent.mean(axis=0)
    rare = (present < prevalence - 1e-9) | (present == 0)
    withheld = np.zeros_like(rare)
    if reads is None and non_detects_follow_response(absent[:, ~rare], tests):
        withheld = absent.any(axis=0) & ~rare
    if (~rare & ~withheld).sum() < 2:  # a lone part has nothing to be compared with
        withheld = ~rare
    parts = np.flatnonzero(~rare & ~withheld)
    if not len(parts):
        return Judged(present, rare, withheld, parts, np.empty(0), values[:, :0], False)
    amounts = np.where(absent & (values > 0), 0, values) if reads is None else reads
    table = _Table(amounts[:, parts], reads is not None and bool((reads == 0).any()))
    del amounts, reads  # each is as large as the table
    reference, has_majority = _find_reference(table, tests, random)
    logs, thinned = table.relative_logs(reference, tests, random)
    p_values = tests.conservative_p_values(_scores(logs, tests), random)
    return Judged(
        present, rare, withheld, parts, p_values, log2_amounts(logs), thinned, has_majority
    )


class _Table(NamedTuple):
    amounts: Floats
    can_thin: bool

    def relative_logs(
        self, reference: Ints, tests: Tests, random: np.random.Generator
    ) -> tuple[Floats, bool]:
        """The logs at equal depth, less each sample's log size; and whether counts were thinned."""
        shares = shares_to_keep(self.amounts, reference, tests) if self.can_thin else None
        logs = log_of(thin(self.amounts, shares, random))
        return logs - sample_sizes(logs[:, reference])[:, None], shares is not None


def _find_reference(table: _Table, tests: Tests, random: np.random.Generator) -> tuple[Ints, bool]:
    """The parts that seem not to move, and whether these are a majority."""
    amounts = table.amounts
    commonest = np.lexsort((np.nansum(amounts, axis=0), (amounts > 0).sum(axis=0)))
    candidates = np.sort(commonest[-max(_LEAST_CANDIDATES, _REFERENCE_CELLS // len(amounts)) :])
    table, reference = table._replace(amounts=amounts[:, candidates]), np.arange(len(candidates))
    least = max(_LEAST_REFERENCE, int(_LEAST_REFERENCE_SHARE * len(candidates)))
    for _ in range(_MOST_ROUNDS):
        logs, _ = table.relative_logs(reference, tests, random)
        scores = _scores(logs, tests)
        p_values = np.maximum(tests.p_values(scores), tests.p_values_over_groups(scores))
        n_discoveries = int((false_discovery_control(p_values) <= _REFERENCE_P).sum())
        n_leaving = min(_LEAVING_PER_DISCOVERY * n_discoveries, len(candidates) - least)
        former = reference
        reference = np.flatnonzero(p_values >= min(_REFERENCE_P, np.sort(p_values)[n_leaving]))
        if np.array_equal(reference, former):
            break
    if len(reference) < _MAJORITY * len(candidates):
        return candidates, False
    return candidates[reference], True


def _scores(logs: Floats, tests: Tests) -> Floats:
    """Some parts at a time, as ranking takes eight times the memory of what is ranked."""
    design, (n_rows, n_parts) = tests.samples.design, logs.shape
    labels = design.blocks[design.observations]
    each = (normal_scores(logs[:, some], labels) for some in blocks(n_parts, n_rows))
    return np.vstack([tests.residuals(scores) for scores in each])


def estimate(log2: Floats, tests: Tests, rows: Ints | None = None) -> Effects:
    """A missing cell takes its part's mean, and the effect is scaled back up for that."""
    missing = np.isnan(log2)
    if not missing.any():
        return tests.effects(tests.residuals(log2), rows)
    known = 1 - missing.mean(axis=0).clip(max=1 - 1e-9)
    centred = log2 - np.nansum(log2, axis=0) / (known * len(log2))
    effect, low, high, rows = tests.effects(tests.residuals(np.where(missing, 0, centred)), rows)
    return Effects(effect / known, low / known, high / known, rows)


def effects_by_block(log2: Floats, samples: Samples, rows: Ints) -> Floats:
    """Parts × blocks. NaN where a block cannot show the effect."""
    design, each = samples.design, []
    for block in np.unique(design.blocks):
        own = samples.with_values(log2).take(np.flatnonzero(design.blocks == block))
        # A part that is never detected in a block has one value there.
        varies = (np.ptp(own.target, axis=1)[rows] > 0) & (np.ptp(own.values, axis=0) != 0)
        tests = Tests.of(own)
        effect = estimate(own.values, tests, rows).effect if tests.freedom > 0 else np.nan
        each.append(np.where(varies, effect, np.nan))
    return np.column_stack(each)
