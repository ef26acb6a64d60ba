"""Linear models on balances: what the PLS-PB and the selbal models share."""

from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import ClassifierMixin, RegressorMixin
from sklearn.metrics import accuracy_score, r2_score
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from plspb._data.new_samples import NewSamples
from plspb._estimators.base import BalanceEstimator, options_of
from plspb._model.fitting import fit_and_judge
from plspb._model.record import FittedModel
from plspb._support.arrays import Floats, first_rows
from plspb._support.columns import as_column, as_numbers
from plspb._support.messages import notify
from plspb._tasks.base import Reader
from plspb._tasks.classification import Classification
from plspb._tasks.regression import Regression
from plspb._tasks.response import Classes
from plspb._words.summary import summarise

Fitted = TypeVar("Fitted", bound="BalanceModel")


class BalanceModel(BalanceEstimator):
    _record: FittedModel
    __metadata_request__fit: ClassVar = {"groups": True}
    __metadata_request__predict: ClassVar = {"groups": True}
    __metadata_request__score: ClassVar = {"groups": True}

    def fit(self: Fitted, X: Any, y: Any, groups: Any = None) -> Fitted:
        """Find the balances and fit the model on them.

        Parameters
        ----------
        X : table of shape (n_samples, n_columns)
            Non-negative parts, and any covariates: pandas, NumPy, SciPy sparse or polars.
        y : array of shape (n_samples,)
            The response. A Series is matched to a DataFrame by its labels.
        groups : array of shape (n_samples,), optional
            The subject of each sample. A subject's samples always stay together.
        """
        options = options_of(self)
        model = fit_and_judge(options, options.read(X, y, groups))
        self._finish_fit(model)
        notify(check.message for check in model.checks)
        return self

    def summary(self, *, max_parts: int | None = 100) -> str:
        """In words: the verdict, the markers, what to watch for, and then the balances.

        Parameters
        ----------
        max_parts : int or None, default 100
            The most names to list for one side of a balance.
        """
        check_is_fitted(self)
        return summarise(self._record, max_parts)

    def coefficients(self, of: str = "balances") -> pd.DataFrame:
        """The intercept, and the slopes of the covariates and the ``"balances"`` or ``"parts"``.

        Those of the parts apply to their logs. There is one column, or with several
        classes one for each. No p-values are given: the balances were chosen for their
        fit to these same samples, so the usual tests would overstate the evidence.
        """
        check_is_fitted(self)
        return self._record.coefficients(of)

    def _forecast(self, X: Any, groups: Any = None) -> Floats:
        samples = self._read_new(X, groups).samples
        return self._record.forecast(samples)[samples.design.observations]

    def _set_attributes(self) -> None:
        super()._set_attributes()
        model = self._record
        slopes = model.intercept, model.covariate_slopes, model.balance_slopes, model.part_slopes
        # As in scikit-learn, a classifier's have a row for each score, and a regressor's none.
        rows = 0 if model.task.response.n_outputs == 1 else slice(None)
        self.intercept_, self.covariate_coef_, self.balance_coef_, self.coef_ = (
            array[rows] for array in slopes
        )
        self.checks_, self.verdict_ = model.checks, model.verdict.level if model.verdict else None
        strengths = pd.Series(np.abs(model.part_slopes).sum(axis=0), model.schema.parts)
        by_column = strengths.reindex(model.schema.columns, fill_value=0.0)
        self.feature_importances_ = by_column.to_numpy()
        self.markers_ = model.markers.names if model.markers else None
        self.stand_ins_ = model.stand_ins
        if model.validation:
            self.cv_results_ = model.validation.curve.beside(model.validation.plain)
        if model.steps:
            self.order_, self.accuracy_ = model.steps


class BalanceRegressor(RegressorMixin, BalanceModel):  # type: ignore[misc]
    def predict(self, X: Any, *, groups: Any = None) -> Floats:
        """The predicted response of each sample. Columns are matched by name.

        A paired model needs ``groups``, and predicts the response less its group's mean.
        """
        return self._forecast(X, groups)[:, 0]

    def score(self, X: Any, y: Any, sample_weight: Any = None, *, groups: Any = None) -> float:
        """R², of a paired model within ``groups``. A Series is matched to a DataFrame by label."""
        new = self._read_new(X, groups)
        column = as_column(_aligned(y, X), new.given.ids, False, "response")
        given = as_numbers(column, "The response", "Correct it.")
        observed = new.samples.design.response(self._record.task, given)
        predicted = self._record.forecast(new.samples)[:, 0]
        return float(
            r2_score(observed, predicted, sample_weight=_by_observation(sample_weight, new))
        )

    def _response(self) -> Reader:
        return Regression()


@dataclass(kw_only=True, eq=False, repr=False)
class BalanceClassifier(ClassifierMixin, BalanceModel):  # type: ignore[misc]
    classes: Any = None
    positive: Any = None
    calibrate: bool = True

    __metadata_request__predict_proba: ClassVar = {"groups": True}
    __metadata_request__decision_function: ClassVar = {"groups": True}

    def predict(self, X: Any, *, groups: Any = None) -> NDArray[Any]:
        """The likeliest class of each sample. Columns are matched by name.

        A paired model needs ``groups``, here and in the other methods that take them.
        """
        probabilities = self._forecast(X, groups)
        return self._record.task.response.predicted(probabilities)

    def predict_proba(self, X: Any, *, groups: Any = None) -> Floats:
        """The probability of each class, in the order of ``classes_``."""
        return self._forecast(X, groups)

    def decision_function(self, X: Any, *, groups: Any = None) -> Floats:
        """The log-odds of the last of two classes, or one score for each of several."""
        samples = self._read_new(X, groups).samples
        scores = self._record.scores(samples)[samples.design.observations]
        return scores[:, 0] if scores.shape[1] == 1 else scores

    def score(self, X: Any, y: Any, sample_weight: Any = None, *, groups: Any = None) -> float:
        """The accuracy. A Series is matched to a DataFrame by its labels."""
        new = self._read_new(X, groups)
        predicted = self._record.task.response.predicted(self._record.forecast(new.samples))
        observed = _by_observation(_aligned(y, X), new)
        return float(
            accuracy_score(observed, predicted, sample_weight=_by_observation(sample_weight, new))
        )

    def _response(self) -> Reader:
        return Classification(Classes(None, self.classes, self.positive))

    def _set_attributes(self) -> None:
        super()._set_attributes()
        self.classes_ = self._record.task.response.classes

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        # scikit-learn's yardstick is three blobs in two columns, which hold a single ratio.
        tags.classifier_tags.poor_score = True
        return tags


def _aligned(y: Any, X: Any) -> Any:
    labelled = isinstance(X, pd.DataFrame) and isinstance(y, pd.Series)
    return as_column(y, X.index, True, "response") if labelled else y


def _by_observation(values: Any, new: NewSamples) -> Any:
    """Of a value for each row, that of each observation's first, so that each counts once."""
    rows = new.samples.design.observations
    if values is None or len(new.samples) == len(rows):
        return values
    return np.asarray(values)[first_rows(rows)]
