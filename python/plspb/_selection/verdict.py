"""The verdict: do the parts predict the response better than the baseline does?

`decide` is the only place where that is settled. Each rule that applies sets a limit, and the
verdict is the lowest limit. `gain_test` is the test behind the first rule.

A raised check bears on the verdict in two ways. One that *undermines* it limits it to "unclear":
"order", "few-groups" and some cases of "repeats". One that offers a *challenge* has the study
repeated without the artefact, and the gain must hold there too: "total", "detection", "curve",
"times", "repeats" and "batch". Other checks only warn.

A permutation test never makes a verdict "better". It can lower "better" to "unclear", or raise
"no better" to "unclear".

Standard errors are over units: samples, or groups. The spread over repeats cannot replace them,
as all repeats use the same samples.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import ndtri, stdtr

from plspb._checks import few_groups
from plspb._checks.base import Check
from plspb._support.arrays import Floats

Level = Literal["unknown", "no better", "unclear", "better"]
LEVELS: tuple[Level, ...] = "unknown", "no better", "unclear", "better"

# Two standard errors: a one-sided p-value of 0.023.
Z_BETTER = 2.0
# One standard error, as in the paper's rule for the size. Under the null hypothesis a model's
# squared error is above the baseline's, so noise seldom reaches this.
Z_UNCLEAR = 1.0
# Under the null hypothesis the gain in AUC or C is centred on 0, so use the one-sided 10% point.
Z_UNCLEAR_BY_RANKS = 1.28
# The usual significance level, for the permutation test.
ALPHA = 0.05
# Each sample is tested once but trains the other folds' models, so the units' losses are not
# independent (Bates, Hastie and Tibshirani, 2024), and standard errors are multiplied by this.
# It was set with benchmarks/verdict.py. The test of a squared error needs none: see Z_UNCLEAR.
SHARED_TRAINING = 1.5
# Near an AUC of 1 ranks have no room to show a gain, and the Brier score is tested as well: if the
# covariates alone exceed the first AUC, or the model the second with at least this many degrees
# of freedom (fewer units can separate by chance). All three were set with benchmarks/verdict.py.
HIGH_BASELINE_AUC, HIGH_AUC, LEAST_FREEDOM = 0.75, 0.95, 9
# A permutation test that can move the response of a smaller share of the samples leaves even a
# true signal in place, so its p-value does not count against a model.
LEAST_REACH = 0.5


@dataclass(frozen=True)
class Evidence:
    """The held-out error beside the baseline's, as `assessment.weigh` finds it.

    For classes the error is 1 − AUC, and for survival 1 − C. ``spread`` is its standard deviation
    over the repeats, or with one repeat its standard error over the folds. ``z`` is from
    `gain_test`.
    """

    error: float
    spread: float
    baseline: float
    z: float
    least_z: float = Z_UNCLEAR
    beats_chance: bool = True  # once calibrated, it has an AUC or C over 0.5, or an R² over 0
    conclusive: bool = True  # false under a challenge that can also remove a true signal


class Permutations(NamedTuple):
    p_value: float
    n_run: int
    reach: float  # the share of the samples whose response could move


class Reason(NamedTuple):
    """A rule that applied, and the most that it allows."""

    rule: str
    limit: Level


class Verdict(NamedTuple):
    level: Level
    reasons: tuple[Reason, ...]  # the first is the one that set the level

    @property
    def rule(self) -> str:
        return self.reasons[0].rule


def decide(
    evidence: Evidence | None,
    challenged: Evidence | None = None,
    checks: Sequence[Check] = (),
    permutations: Permutations | None = None,
    *,
    overlap: bool = False,
) -> Verdict:
    """``challenged`` is the evidence under the checks' challenges, if they offered any.

    ``overlap`` says that the test samples include some that trained the model.
    """
    reasons = list(_reasons(evidence, challenged, checks, permutations, overlap))
    reasons.sort(key=lambda reason: LEVELS.index(reason.limit))
    return Verdict(reasons[0].limit, tuple(reasons))


def _reasons(
    evidence: Evidence | None,
    challenged: Evidence | None,
    checks: Sequence[Check],
    permutations: Permutations | None,
    overlap: bool,
) -> Iterator[Reason]:
    if evidence is None or overlap:
        yield Reason("overlap" if overlap else "untested", "unknown")
        return
    if any(check.kind == few_groups.KIND for check in checks):
        # Such a design shows neither a signal nor its absence.
        yield Reason("few-groups", "unclear")
        return
    undermined = any(check.undermines for check in checks)
    # What undermines a verdict would give a small p-value too, so that is then no evidence.
    associated = bool(permutations and permutations.p_value <= ALPHA) and not undermined
    tested = {"gain": evidence, "challenge": challenged} if challenged else {"gain": evidence}
    for rule, own in tested.items():
        level = _level(own)
        if level != "better" and associated:
            # The permutations show a signal, however small its gain.
            yield Reason("weak", "unclear")
        elif level == "no better" and not own.conclusive:
            yield Reason(rule, "unclear")
        else:
            yield Reason(rule, level)
    if not evidence.beats_chance:  # it may still beat covariates that do even worse
        yield Reason("chance", "unclear")
    if undermined:
        yield Reason("check", "unclear")
    if permutations and _fails(permutations):
        yield Reason("permutations", "unclear")


def _level(evidence: Evidence) -> Level:
    """The error must lie one spread below the baseline's, and the gain must pass its test."""
    if evidence.error + evidence.spread >= evidence.baseline or evidence.z < evidence.least_z:
        return "no better"
    return "better" if evidence.z >= Z_BETTER else "unclear"


def _fails(test: Permutations) -> bool:
    """A test too short to reach ALPHA speaks against a model only if a permutation did as well."""
    return test.reach >= LEAST_REACH and test.p_value > max(ALPHA, 1 / (test.n_run + 1))


def is_gone(own: Evidence, probed: Evidence) -> bool:
    """Whether a signal that was found is no longer found, and has lost over half of its gain."""
    halved = probed.baseline - probed.error < (own.baseline - own.error) / 2
    return _level(own) == "better" and _level(probed) != "better" and halved


def gain_test(gain: float, standard_error: float, freedom: int) -> float:
    """Student's t of a gain, as the normal deviate with the same one-sided p-value."""
    t = gain / max(standard_error, 1e-9 * abs(gain), 1e-300)
    return float(np.clip(-ndtri(stdtr(freedom, -t)), -40, 40))


def mean_and_error(gains: Floats) -> tuple[float, float]:
    """Of the units' gains in a loss such as the squared error: the paired t-test."""
    return float(gains.mean()), float(gains.std(ddof=1) / np.sqrt(len(gains)))


def ratio_and_error(
    losses: Floats, weights: Floats, *, of_pairs: bool, added: float, cross_validated: bool
) -> tuple[float, float]:
    """The ratio of the units' summed losses and weights, and its standard error.

    ``added`` is the weight of one independent observation. It joins the variance, so that zero
    errors do not give an interval of zero width.
    """
    total, n = weights.sum() or np.nan, len(weights)
    ratio = losses.sum() / total
    squares = ((losses - ratio * weights) ** 2).sum() * n / max(n - 1, 1)
    if of_pairs:  # a pair is counted at both its samples, and moves with either (DeLong, 1988)
        squares *= 2**2
    inflation = SHARED_TRAINING if cross_validated else 1.0
    return float(ratio), float(inflation * np.sqrt(squares + added**2) / total)


def ranks_at_ceiling(baseline_auc: float, auc: float, freedom: int) -> bool:
    return baseline_auc > HIGH_BASELINE_AUC or (auc > HIGH_AUC and freedom >= LEAST_FREEDOM)
