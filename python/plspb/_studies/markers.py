"""Which parts move with the response, at a stated false discovery rate."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import false_discovery_control

from plspb import plots
from plspb._checks import times
from plspb._checks.base import Check
from plspb._checks.run import run_checks
from plspb._data.dataset import Dataset, read_training
from plspb._estimators.base import BalanceEstimator, options_of
from plspb._markers.search import USUAL_PREVALENCE, Judged, effects_by_block, estimate, judge_parts
from plspb._markers.tests import Tests
from plspb._model.options import Options
from plspb._studies.refits import check_groups, spawn_seeds
from plspb._studies.result import Result, table_text
from plspb._support.arguments import check_share
from plspb._support.messages import TooFewSamplesError, count, notify
from plspb._support.text import paragraph
from plspb._support.threads import one_thread
from plspb._support.wording import phrase
from plspb._words import markers as words

USUAL_FDR = 0.05
# The checks that bear on a test of each part. Depth, dilution and curves are dealt with in it.
_CHECKS = "repeats", "batch", "few-groups", "order", "codes", "logged"
# The reference is in doubt where over this share of the parts are markers, or where those that
# move one way outnumber the others by the second.
_MOST_MARKERS, _MOST_ONE_WAY = 0.5, 0.25
_MOST_LISTED = 10


@dataclass(frozen=True, eq=False, repr=False)
class Markers(Result):
    """What `find_markers` returns.

    Attributes
    ----------
    table : DataFrame, a row for each part
        ``effect`` is the log2 ratio of the class of interest to the other; for a number, for one
        unit of it; for survival, of samples with the event to those still at risk. Of several
        classes it is that of the ``class`` furthest from the mean of the others. ``low`` and
        ``high`` are its 95% interval, which does not allow for picking the strongest parts. Then
        come ``p_value``, ``q_value``, ``marker``, and the share of samples in which the part is
        ``present``. A part that was not judged has NaN, and a ``reason``.
    found : list
        The markers' names, strongest first.
    fdr : float
    by_cohort : DataFrame or None
        With ``cohorts``, parts × cohorts: the effect in each cohort alone.
    values : DataFrame
        Samples × markers: log2 amounts relative to the reference. Zeros lie just under the rest.
    observed : Series
        The response of those samples.
    checks : list
        What could make these markers false. Each has a ``kind`` and a ``message``.
    notes : list of str
    """

    table: pd.DataFrame
    found: list[Any]
    fdr: float
    by_cohort: pd.DataFrame | None
    values: pd.DataFrame
    observed: pd.Series
    checks: list[Check]
    notes: list[str]
    _label: str  # of the effect
    _labels: dict[Any, str]  # of the parts
    _method: str

    def summary(self) -> pd.DataFrame:
        """The markers' rows of ``table``, strongest first."""
        return self.table.loc[self.found].drop(columns=["marker", "reason"])

    def plot(self, *, ax: Any = None) -> Any:
        """Draw the strongest markers' effects with their intervals, and any cohort's own."""
        table, by_cohort = self.table.rename(index=self._labels), self.by_cohort
        by_cohort = None if by_cohort is None else by_cohort.set_axis(table.index)
        return plots.marker_effects(table, by_cohort=by_cohort, label=self._label, ax=ax)

    def _lines(self) -> list[str]:
        lines = [paragraph(words.headline(self.table, self.fdr))]
        if self.found:
            shown = self.summary().head(_MOST_LISTED).drop(columns=["p_value", "present"])
            lines += [paragraph(f"The effect is the {self._label}."), ""]
            lines.append(table_text(shown.rename(index=self._labels), index=True))
        if len(self.found) > _MOST_LISTED:
            lines.append(f"and {len(self.found) - _MOST_LISTED:,} more")
        return lines


def find_markers(
    estimator: Any,
    X: Any,
    y: Any,
    *,
    groups: Any = None,
    fdr: float = USUAL_FDR,
    random_state: Any = 0,
) -> Markers:
    """Test each part: does it move with the response, relative to the parts that do not?

    This is apart from any model, and is plspb's addition to the paper. It assumes that most parts
    do not move, or that as many fall as rise. Sequencing depth is equalised first, and the test
    is on ranks, so that no zero is replaced and no outlier decides.

    Parameters
    ----------
    estimator : any estimator of this package that takes a response
        It gives the task, the covariates and the design, and need not be fitted. Parts are tested
        if they are present in its ``min_prevalence`` of the samples, or else in 10%.
    X : table of shape (n_samples, n_columns)
        Non-negative parts, and any covariates: pandas, NumPy, SciPy sparse or polars.
    y : array of shape (n_samples,)
        The response. A Series is matched to a DataFrame by its labels.
    groups : array of shape (n_samples,), optional
        The subject of each sample.
    fdr : float, default 0.05
        The false discovery rate: the share of the markers that may, on average, be false.
    random_state : int or None, default 0
        The seed of the thinning and the permutations.

    Examples
    --------
    >>> from plspb import PLSPBRegressor, datasets, find_markers
    >>> data = datasets.make_markers("one-block")
    >>> set(data.markers) <= set(find_markers(PLSPBRegressor(), data.X, data.y).found)
    True
    """
    options = options_of(estimator) if isinstance(estimator, BalanceEstimator) else None
    if options is None or options.response is None:
        example = phrase("PLSPBClassifier().", r="the result of plspb().")
        raise ValueError("The estimator must be one that takes a response, such as " + example)
    check_share("fdr", fdr)
    data = read_training(X, y, groups, options.table, options.response, options.design)
    check_groups(estimator, data)
    found = markers_in(data, options, fdr, random_state)
    notify([*found.notes, *(check.message for check in found.checks)])
    return found


def markers_in(data: Dataset, options: Options, fdr: float, random_state: Any) -> Markers:
    prevalence = options.table.min_prevalence or USUAL_PREVALENCE
    with one_thread():
        checks, challenge, _ = run_checks(
            data, [own for own in options.checks if own.name in _CHECKS]
        )
        tests = _tests(challenge.apply(data) if challenge else data)
        random = np.random.default_rng(spawn_seeds(random_state, 1))
        judged = judge_parts(tests, data.schema.scale, prevalence, random)
        table, by_cohort = _tables(judged, tests, data.schema.parts, fdr)
    table["reason"] = words.reasons(judged, prevalence)
    ranked = table[table["marker"]].assign(size=lambda own: -own["effect"].abs())
    found = ranked.sort_values(["p_value", "size"]).index
    samples, response = data.samples, data.schema.task.response
    values = judged.log2[:, data.schema.parts[judged.parts].get_indexer(found)]
    return Markers(
        table=table,
        found=found.tolist(),
        fdr=fdr,
        by_cohort=by_cohort,
        values=pd.DataFrame(samples.design.combine(values), data.ids, found),
        observed=response.for_plots(samples.y, data.ids),
        checks=[*checks, *_reference_check(table), *words.dilution_check(judged)],
        notes=list(data.notes),
        _label=words.effect_label(data.schema.task),
        _labels=data.schema.labels,
        _method=words.method(judged, tests.contrast.where, prevalence, fdr),
    )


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
    *numbers, rows = estimate(judged.log2, tests)
    table = pd.DataFrame(dict(zip(("effect", "low", "high"), numbers, strict=True)), names)
    if not samples.task.response.oriented:
        table.insert(0, "class", samples.task.response.target_classes[rows])
    q_values = false_discovery_control(judged.p_values) if len(names) else []
    table = table.assign(p_value=judged.p_values, q_value=q_values).reindex(parts.rename("part"))
    table = table.assign(marker=table["q_value"] <= fdr, present=judged.present)
    if (cohorts := samples.design.block_names) is None:
        return table, None
    each = pd.DataFrame(effects_by_block(judged.log2, samples, rows), names, cohorts)
    return table, each.reindex(table.index)


def _reference_check(table: pd.DataFrame) -> list[Check]:
    effects, n_judged = table.loc[table["marker"], "effect"], table["q_value"].count()
    n_up, n_down = int((effects > 0).sum()), int((effects < 0).sum())
    if n_up + n_down <= _MOST_MARKERS * n_judged and abs(n_up - n_down) <= _MOST_ONE_WAY * n_judged:
        return []
    return [Check("reference", words.reference_in_doubt(n_up, n_down, n_judged))]
