"""What a kind of response must say of itself. Nothing outside `_tasks` asks which it is."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from plspb._support.arguments import check_choice
from plspb._support.arrays import Floats, Ints
from plspb._support.text import figure, paragraph

# Matches what the user gave to the table's samples.
Align = Callable[[Any], pd.Series]


class Metric(NamedTuple):
    """``error`` takes predictions (sizes × samples × outputs) and ``y``. Lower is better."""

    name: str
    label: str
    error: Callable[[Floats, Floats], Floats]
    by_fold: bool = False  # a rank measure, as the models of two folds share no scale
    text: Callable[[float], str] = figure
    in_full: str = ""
    sentence: str = "its error is {}"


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


class Reader(Protocol):
    def read(self, y: Any, align: Align) -> tuple[Task, Floats]:
        """The task of this response, and its checked values."""


@dataclass(frozen=True, eq=False)
class Task:
    """The defaults suit a response that is one number. ``y`` has a row for each sample."""

    response: str | None = None

    kind: ClassVar[str]
    metrics: ClassVar[tuple[Metric, ...]]  # the first chooses the size
    baseline: ClassVar[str]  # the model without balances or covariates, in words
    estimator_type: ClassVar[str | None] = None  # of the scikit-learn estimators that suit it
    stratum: ClassVar[str] = ""  # what folds are stratified by
    pictures: ClassVar[tuple[str, ...]] = ()  # of held-out predictions, from the report's gallery

    def read(self, y: Any, align: Align) -> tuple[Task, Floats]:
        raise NotImplementedError

    def fit(self, covariates: Floats, values: Floats, y: Floats, sizes: Ints) -> Linear:
        """Fit the covariates and the first k columns of ``values``, for each k in ``sizes``."""
        raise NotImplementedError

    def losses(self, predictions: Floats, y: Floats) -> Floats:
        """Each sample's loss, on which the verdict rests."""
        raise NotImplementedError

    def exchange(self, y: Floats, covariates: Floats, blocks: Ints) -> Exchange:
        """How to permute ``y`` and keep its tie to the covariates."""
        raise NotImplementedError

    def fit_sentence(self, balances: str) -> str:
        """The model, for a methods paragraph."""
        raise NotImplementedError

    def target(self, y: Floats, covariates: Floats) -> Floats:
        """What a search sees: one or more rows, with a value for each sample."""
        return y[None]

    def strata(self, y: Floats) -> Ints | None:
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
        """``y`` in the user's terms."""
        return y

    def predicted(self, predictions: Floats) -> NDArray[Any]:
        return predictions[:, 0]

    def probabilities(self, predictions: Floats, ids: pd.Index) -> pd.DataFrame | None:
        return None

    def residuals(self, predictions: Floats, y: Floats) -> Floats:
        return y[:, None] - predictions

    def ask(self, estimator: Any, X: pd.DataFrame, y: Floats, new: pd.DataFrame) -> Floats:
        """Fit a scikit-learn estimator, and give its predictions in our form."""
        return np.reshape(estimator.fit(X, y).predict(new), (-1, 1))

    def metric(self, name: str | None = None) -> Metric:
        known = {metric.name: metric for metric in self.metrics}
        name = self.metrics[0].name if name is None else name
        check_choice("metric", name, known)
        return known[name]

    @property
    def classes(self) -> NDArray[Any] | None:
        return None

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
    def description(self) -> str:
        return f"{self.kind} of {self.name}"

    @property
    def score_meaning(self) -> str:
        """What a model's terms add up to."""
        return f"the predicted value of {self.name}"

    def direction(self, means: Floats | None, names: list[str]) -> str:
        """How to read the balances."""
        return self._rises_with(f"a higher {self.response or 'response'}")

    def _rises_with(self, high: str) -> str:
        return paragraph(f"More numerator, relative to the denominator, goes with {high}.")


class NoResponse(Task):
    """For what is learned from the parts alone."""

    oriented = False
