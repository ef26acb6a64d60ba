"""What a kind of response must say of itself. Nothing outside `_tasks` asks which it is."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from plspb._support.arguments import check_choice
from plspb._support.arrays import Bools, Floats, Ints, within
from plspb._support.deviations import FAR, MISFIT, deviations
from plspb._support.text import paragraph
from plspb._tasks.cox import Hazard

# Matches what the user gave to the table's samples.
Align = Callable[[Any], pd.Series]

_PAIRED = (
    "Samples were paired: each group's mean was subtracted from its samples' log parts, and from "
    "any covariate or numeric response (Westerhuis et al., 2010)."
)
_ROBUST = (
    f"Training samples were set aside if their composition was over {FAR:g} robust standard "
    f"deviations from the median, or their response over {MISFIT:g} from a leave-one-out ridge "
    "regression. This was done anew in each training fold, and no test sample was left out."
)


class Metric(NamedTuple):
    """An error that is a ratio of sums over samples, so that it has a standard error.

    ``terms`` takes predictions (sizes × samples × outputs) and ``y``. It gives each sample's
    loss at each size, and each sample's weight. A rank measure counts a sample's misordered
    and its comparable pairs; it is taken ``by_fold``, as two folds' models share no scale.
    """

    name: str
    label: str
    terms: Callable[[Floats, Floats], tuple[Floats, Floats]]
    by_fold: bool = False
    root: bool = False  # the error is the square root of the ratio
    share: bool = False  # it lies between 0 and 1
    complement: bool = False  # people read 1 − error, and the label is of that
    in_full: str = ""

    def error(self, predictions: Floats, y: Floats) -> Floats:
        """One for each size. Lower is better; NaN where no sample has weight."""
        losses, weights = self.terms(predictions, y)
        ratio: Floats = losses.sum(axis=-1) / (weights.sum() or np.nan)
        return np.sqrt(ratio) if self.root else ratio

    @property
    def error_label(self) -> str:
        return f"1 - {self.label}" if self.complement else self.label


class Linear(NamedTuple):
    """One linear model for each size."""

    intercept: Floats  # sizes × outputs
    slopes: Floats  # sizes × (covariates, then balances) × outputs

    def scores(self, covariates: Floats, values: Floats) -> Floats:
        return np.asarray(np.hstack((covariates, values)) @ self.slopes + self.intercept[:, None])


class Exchange(NamedTuple):
    """A permuted response is ``fixed`` plus ``movable``, permuted within ``blocks``."""

    fixed: Floats
    movable: Floats
    blocks: Ints
    sentence: str  # has a place for the units that are exchanged


class Misfit(NamedTuple):
    """For each sample, its residual in robust deviations, and whether that can count against it."""

    residual: Floats
    doubtful: Bools


class Reader(Protocol):
    def read(self, y: Any, align: Align) -> tuple[Task, Floats]:
        """The task of this response, and its checked values."""


@dataclass(frozen=True, eq=False)
class Task:
    """The defaults suit a response that is one number. ``y`` has a row for each sample."""

    response: str | None = None
    paired: bool = field(default=False, kw_only=True)  # the question is the change within groups
    robust: bool = field(default=False, kw_only=True)  # outliers are set aside in training

    kind: ClassVar[str]
    metrics: ClassVar[tuple[Metric, ...]]  # those that may choose the size
    proper_score: ClassVar[Metric | None] = None  # beside a verdict by ranks
    robust_metric: ClassVar[Metric | None] = None  # which chooses the size beside the first
    can_pair: ClassVar[bool] = True
    predicts_target: ClassVar[bool] = True  # a fit to the target is a prediction, by `from_target`
    estimator_type: ClassVar[str | None] = None  # of the scikit-learn estimators that suit it
    stratum: ClassVar[str] = ""  # what folds are stratified by
    pictures: ClassVar[tuple[str, ...]] = ()  # of held-out predictions, from the report's gallery

    def read(self, y: Any, align: Align) -> tuple[Task, Floats]:
        raise NotImplementedError

    def read_new(self, y: Any, align: Align) -> Floats:
        """The response of other samples, in the terms of this fitted task."""
        return self.read(y, align)[1]

    def fit(self, covariates: Floats, values: Floats, y: Floats, sizes: Ints) -> Linear:
        """Fit the covariates and the first k columns of ``values``, for each k in ``sizes``."""
        raise NotImplementedError

    def exchange(self, y: Floats, covariates: Floats, blocks: Ints) -> Exchange:
        """How to permute ``y`` and keep its tie to the covariates."""
        raise NotImplementedError

    def fit_sentence(self, balances: str) -> str:
        """The model, for a methods paragraph."""
        raise NotImplementedError

    def under(self, paired: bool, robust: bool) -> Task:
        """This task in a study of that design."""
        return replace(self, paired=paired, robust=robust)

    def centred(self, y: Floats, groups: Ints) -> Floats:
        """``y`` as a paired study sees it."""
        return within(y, groups)

    def extremes(self, y: Floats) -> Floats:
        """How far out each response is by itself, in robust deviations."""
        return np.abs(deviations(y))

    def misfit(self, fitted: Floats, y: Floats, covariates: Floats, kept: Bools) -> Misfit:
        """From a fit to the target of the ``kept`` samples, with a column for each of its rows."""
        residuals = self.target(y, covariates)[0] - fitted[:, 0]
        return Misfit(deviations(residuals), np.ones(len(y), dtype=bool))

    def most_terms(self, y: Floats) -> int:
        """The most slopes that these responses can bear."""
        return len(y)

    def faults(self, terms: Floats, y: Floats, names: list[str]) -> list[str]:
        """Notes on what is wrong with the fit to these covariates and balances."""
        return []

    def hazard(self, scores: Floats, y: Floats) -> Hazard | None:
        return None

    def target(self, y: Floats, covariates: Floats) -> Floats:
        """What a search sees: one or more rows, with a value for each sample."""
        return y[None]

    def from_target(self, fitted: Floats) -> Floats:
        """Predictions from a least-squares fit to the target, which has a column for each row."""
        return fitted

    def strata(self, y: Floats) -> Ints | None:
        return None

    def lone_stratum(self, code: int) -> tuple[str, str] | None:
        """The name of a stratum that is no class, and what to do if it has only one unit."""
        return None

    def link(self, scores: Floats) -> Floats:
        """Predictions from the scores of a linear model."""
        return scores

    def reduce(self, rows: Floats) -> Floats:
        """Coefficients, a row for each output, in the form that users are given."""
        return rows

    def floor_baseline(self, fitted: Floats, y: Floats, rows: Ints, adjusted: bool) -> Floats:
        """The baseline's predictions for ``rows``, mended where folds bias them."""
        return fitted

    def class_means(self, values: Floats, y: Floats) -> Floats | None:
        return None

    def observed(self, y: Floats) -> Any:
        """One value for each sample, in the user's terms."""
        return y

    def labelled(self, y: Floats, ids: pd.Index) -> pd.Series | pd.DataFrame:
        """All of ``y``, in the form in which users give it."""
        return pd.Series(self.observed(y), index=ids, name=self.response)

    def predicted(self, predictions: Floats) -> NDArray[Any]:
        return predictions[:, 0]

    def probabilities(self, predictions: Floats, ids: pd.Index) -> pd.DataFrame | None:
        return None

    def residuals(self, predictions: Floats, y: Floats) -> Floats:
        return y[:, None] - predictions

    def ask(self, estimator: Any, X: pd.DataFrame, y: Floats, new: pd.DataFrame) -> Floats:
        """Fit a scikit-learn estimator, and give its predictions in our form."""
        return np.reshape(estimator.fit(X, y).predict(new), (-1, 1))

    def shrink(self, baseline: Floats, model: Floats, share: float) -> Floats:
        """Predictions whose scores go a ``share`` of the way from the baseline's to the model's."""
        return baseline + share * (model - baseline)

    def shrinkage(self, baseline: Floats, model: Floats, y: Floats) -> float:
        """The share at which these held-out predictions fit best."""
        return 1.0

    def metric(self, name: str | None = None) -> Metric:
        known = {metric.name: metric for metric in self.metrics}
        name = self.metrics[0].name if name is None else name
        check_choice("metric", name, known)
        return known[name]

    def auto_metric(self, y: Floats) -> Metric:
        """What chooses the size, unless the user says."""
        return self.metrics[0]

    def tally(self, y: Floats) -> str:
        """How many samples there are of each kind, in words."""
        return ""

    def rare(self, y: Floats) -> list[Any]:
        """The classes that are too rare to be judged by counting mistakes."""
        return []

    @property
    def baseline(self) -> str:
        """The model without balances or covariates, in words."""
        raise NotImplementedError

    @property
    def design_sentence(self) -> str:
        """Pairing and outliers, for a methods paragraph. Empty without either."""
        return " ".join([_PAIRED] * self.paired + [_ROBUST] * self.robust)

    @property
    def measures(self) -> tuple[Metric, ...]:
        """What results show. The verdict rests on the first."""
        return self.metrics

    @property
    def score(self) -> Metric:
        """The first measure for which more is better, to set balances side by side."""
        return next((m for m in self.measures if m.complement), self.measures[0])

    @property
    def sign(self) -> int:
        """−1 where the model's score falls as the balances rise."""
        return 1

    @property
    def classes(self) -> NDArray[Any] | None:
        return None

    @property
    def interest(self) -> Any:
        """Of two classes, the one that sensitivity and the balances' direction are about."""
        return None

    @property
    def interest_was_chosen(self) -> bool:
        return False

    @property
    def response_columns(self) -> tuple[str, ...]:
        """The names under which a table would hold the response."""
        return () if self.response is None else (self.response,)

    @property
    def n_outputs(self) -> int:
        return 1

    @property
    def oriented(self) -> bool:
        """Whether a balance rises with the response as a whole."""
        return True

    @property
    def name(self) -> str:
        return self.response or "the response"

    @property
    def target_name(self) -> str:
        """What a search sees, in words."""
        return self.name

    @property
    def description(self) -> str:
        return f"{self.kind} of {self.name}{self._within}"

    @property
    def score_meaning(self) -> str:
        """What a model's terms add up to."""
        less = ", less the mean of the sample's group" * self.paired
        return f"the predicted value of {self.name}{less}"

    @property
    def _within(self) -> str:
        return ", within groups" * self.paired

    def direction(self, means: Floats | None, names: list[str]) -> str:
        """How to read the balances."""
        return self._rises_with(f"a higher {self.response or 'response'}")

    def _rises_with(self, high: str) -> str:
        more = "Within a group, more" if self.paired else "More"
        return paragraph(f"{more} numerator, relative to the denominator, goes with {high}.")


class NoResponse(Task):
    """For what is learned from the parts alone."""

    oriented = can_pair = False
