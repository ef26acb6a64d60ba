"""Which parts move with the response, at a stated false discovery rate."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from plspb import plots
from plspb._checks.base import Check
from plspb._data.dataset import Dataset
from plspb._data.reading import read_training
from plspb._markers.table import USUAL_FDR, MarkerList, list_markers
from plspb._model.options import Options
from plspb._studies.refits import check_groups, spawn_seeds, supervised_options
from plspb._studies.result import Result, table_text
from plspb._support.arguments import check_share, is_whole
from plspb._support.messages import notify
from plspb._support.text import paragraph
from plspb._support.wording import phrase
from plspb._words import markers as words
from plspb._words.tasks import words_of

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
    _list: MarkerList

    def summary(self) -> pd.DataFrame:
        """The markers' rows of ``table``, strongest first."""
        return self.table.loc[self.found].drop(columns=["marker", "reason"])

    def plot(self, *, ax: Any = None) -> Any:
        """Draw the strongest markers' effects with their intervals, and any cohort's own."""
        table, by_cohort = self.table.rename(index=self._labels), self.by_cohort
        by_cohort = None if by_cohort is None else by_cohort.set_axis(table.index)
        return plots.marker_effects(table, by_cohort=by_cohort, label=self._label, ax=ax)

    def _lines(self) -> list[str]:
        lines = [paragraph(words.headline(self._list, len(self.table), self.fdr))]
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
    example = phrase("PLSPBClassifier().", r="the result of plspb().")
    options = supervised_options(estimator, example)
    check_share("fdr", fdr)
    data = read_training(X, y, groups, options.table, options.response, options.design)
    check_groups(estimator, data)
    seed = random_state if is_whole(random_state, 0) else spawn_seeds(random_state, 1)[0]
    found = markers_in(data, options, fdr, seed)
    notify([*found.notes, *(check.message for check in found.checks)])
    return found


def markers_in(data: Dataset, options: Options, fdr: float = USUAL_FDR, seed: int = 0) -> Markers:
    tested, samples = list_markers(data, options.checks, fdr, seed), data.samples
    places = data.schema.parts[tested.judged.parts].get_indexer(tested.found)
    values = samples.design.combine(tested.judged.log2[:, places])
    return Markers(
        table=tested.table.assign(reason=words.reasons(tested)),
        found=tested.found.tolist(),
        fdr=fdr,
        by_cohort=tested.by_block,
        values=pd.DataFrame(values, data.ids, tested.found),
        observed=samples.task.response.for_plots(samples.y, data.ids),
        checks=[*tested.study_checks, *tested.checks],
        notes=list(data.notes),
        _label=words_of(samples.task).effect,
        _labels=data.schema.labels,
        _method=words.method(tested, fdr),
        _list=tested.as_list(),
    )
