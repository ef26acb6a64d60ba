"""From the tests of the parts to a list of markers, at a false discovery rate."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import false_discovery_control

from plspb._checks import times
from plspb._checks.base import Check, CheckKind
from plspb._checks.run import run_checks
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._markers.search import USUAL_PREVALENCE, Judged, effects_by_block, estimate, judge_parts
from plspb._markers.tests import Tests
from plspb._support.messages import TooFewSamplesError, count
from plspb._support.threads import one_thread

USUAL_FDR = 0.05
# The checks that bear on a test of each part. Depth, dilution and curves are dealt with in it.
_CHECKS = "repeats", "batch", "few-groups", "order", "codes", "logged"
# The reference is in doubt where those that move one way outnumber the others by this share of all.
_MOST_ONE_WAY = 0.25


class MarkerList(NamedTuple):
    """What a fitted model keeps."""

    n_judged: int
    names: list[Any]  # strongest first
    effects: list[float]
    doubts: list[str]  # about the markers alone


@dataclass(frozen=True, eq=False)
class MarkerTests:
    table: pd.DataFrame
    found: pd.Index
    by_block: pd.DataFrame | None
    judged: Judged
    prevalence: float
    where: str  # as in "within groups"
    study_checks: list[Check]

    @property
    def checks(self) -> list[Check]:
        """Those about the markers alone."""
        return [*self._reference(), *self._dilution()]

    def as_list(self) -> MarkerList:
        effects, doubts = self.table["effect"][self.found], [own.message for own in self.checks]
        return MarkerList(len(self.judged.parts), self.found.tolist(), effects.tolist(), doubts)

    def _reference(self) -> list[Check]:
        signs, n = np.sign(self.table["effect"][self.found]), len(self.judged.parts)
        if self.judged.has_majority and abs(signs.sum()) <= _MOST_ONE_WAY * n:
            return []
        said = "So many parts move that the reference is in doubt. Report only relative changes."
        return [Check("reference", said)]

    def _dilution(self) -> list[Check]:
        if not (n := int(self.judged.withheld.sum())):
            return []
        said = f"Not tested: {count(n, 'part')} whose non-detects may come from unequal dilution."
        return [Check("detection", said)]


def list_markers(
    data: Dataset,
    kinds: Sequence[CheckKind],
    fdr: float = USUAL_FDR,
    seed: int = 0,
    training: Training | None = None,
) -> MarkerTests:
    prevalence = data.zeros.min_prevalence or USUAL_PREVALENCE
    with one_thread():
        wanted = [kind for kind in kinds if kind.name in _CHECKS]
        checks, challenge, _ = run_checks(data, wanted, training)
        tests = _tests(challenge.apply(data) if challenge else data)
        judged = judge_parts(tests, data.schema.scale, prevalence, np.random.default_rng(seed))
        table, by_block = _tables(judged, tests, data.schema.parts, fdr)
    markers = table[table["marker"]]
    found = markers.assign(size=-markers["effect"].abs()).sort_values(["p_value", "size"]).index
    return MarkerTests(table, found, by_block, judged, prevalence, tests.contrast.where, checks)


def _tests(data: Dataset) -> Tests:
    """The total is no covariate here, as depth is equalised in its place."""
    covariates = data.samples.given_covariates.first(len(data.schema.covariates))
    samples = replace(data.samples, given_covariates=covariates)
    tests = Tests.of(samples, times.times_go_with_response(data))
    if tests.freedom < 1:
        units = count(samples.design.n_units, samples.design.words.unit)
        raise TooFewSamplesError(f"{units} are too few to test a part, beyond any covariates.")
    return tests


def _tables(
    judged: Judged, tests: Tests, parts: pd.Index, fdr: float
) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    samples, names = tests.samples, parts[judged.parts]
    effect, low, high, rows = estimate(judged.log2, tests)
    table = pd.DataFrame({"effect": effect, "low": low, "high": high}, names)
    if not samples.task.response.oriented:
        table.insert(0, "class", samples.task.response.target_classes[rows])
    q_values = false_discovery_control(judged.p_values) if len(names) else []
    table = table.assign(p_value=judged.p_values, q_value=q_values).reindex(parts.rename("part"))
    table = table.assign(marker=table["q_value"] <= fdr, present=judged.present)
    if (cohorts := samples.design.block_names) is None:
        return table, None
    each = pd.DataFrame(effects_by_block(judged.log2, samples, rows), names, cohorts)
    return table, each.reindex(table.index)
