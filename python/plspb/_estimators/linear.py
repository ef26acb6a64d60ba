"""Linear models on balances: what the PLS-PB and the selbal models share."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit, softmax
from sklearn.base import ClassifierMixin, RegressorMixin
from sklearn.metrics import accuracy_score, r2_score
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from plspb._core.contrasts import Contrasts
from plspb._core.methods import LogContrastMethod
from plspb._core.metrics import likeliest
from plspb._data.dataset import Dataset
from plspb._data.samples import Training
from plspb._estimators.base import BalanceEstimator, Self
from plspb._model.summary import summarise
from plspb._selection.crossval import CrossValidation, Evidence, cross_validate
from plspb._selection.scheme import Design, check_design, plan_folds
from plspb._support.arguments import check_choice
from plspb._support.arrays import Floats, Ints
from plspb._support.columns import as_column
from plspb._support.docs import documented
from plspb._tasks.linear import nested_fit


class BalanceModel(BalanceEstimator):
    _evidence: Evidence | None
    _design: Design | None
    _class_means: Floats | None  # classes × balances

    @documented
    def fit(self: Self, X: Any, y: Any, groups: Any = None) -> Self:
        """Find the balances and fit the model on them.

        Parameters
        ----------
        $X
        $y
        $groups
        """
        return self._fit_aloud(X, y, groups)

    def summary(self, *, max_parts: int | None = 100) -> str:
        """The model in words: size, error beside the baseline's, balances, and data notes.

        Parameters
        ----------
        max_parts : int or None, default 100
            The most names to list for one side of a balance.
        """
        check_is_fitted(self)
        return summarise(self, max_parts)

    def coefficients(self, of: str = "balances") -> pd.DataFrame:
        """The intercept, and the slopes of the covariates and the ``"balances"`` or ``"parts"``.

        Those of the parts apply to their logs. There is one column, or with several
        classes one for each. No p-values are given: the balances were chosen for their
        fit to these same samples, so the usual tests would overstate the evidence.
        """
        check_is_fitted(self)
        check_choice("of", of, ("balances", "parts"))
        names, slopes = self.balances_.names, self.balance_coef_
        if of == "parts":
            names, slopes = self.balances_.parts, self.coef_
        pieces = (np.reshape(self.intercept_, (-1, 1)), self.covariate_coef_, slopes)
        table = np.hstack([np.atleast_2d(piece) for piece in pieces]).T
        columns = ["coefficient"] if table.shape[1] == 1 else self.classes_
        terms = pd.Index(["(intercept)", *self._schema.terms, *names], name="term")
        return pd.DataFrame(table, index=terms, columns=columns)

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """R², or for classes the accuracy. A Series is matched to a DataFrame by its labels."""
        if isinstance(X, pd.DataFrame) and isinstance(y, pd.Series):
            y = as_column(y, X.index, True, "response")
        measure = r2_score if self._task == "regression" else accuracy_score
        return float(measure(y, self.predict(X), sample_weight=sample_weight))

    def _title(self) -> str:
        """The name of the method."""
        raise NotImplementedError

    def _choice(self) -> str:
        """How the balances came to be kept."""
        raise NotImplementedError

    def _validate(self, data: Dataset) -> tuple[CrossValidation, int]:
        """Cross-validate every size; also return the place of the size to keep."""
        raise NotImplementedError

    def _read(self, X: Any, y: Any, groups: Any = None) -> Dataset:
        self._search()
        data = super()._read(X, y, groups)
        if self.cv is not None:
            check_design(data, self.cv, self.n_repeats)
        return data

    def _folds(self, data: Dataset) -> Any:
        return plan_folds(data.samples, self.cv, self.n_repeats, self.random_state)

    def _cross_validate(self, data: Dataset, folds: Any, sizes: Ints) -> CrossValidation:
        method = LogContrastMethod(data.zeros, self._search())
        return cross_validate(method, data.samples, folds, sizes, n_jobs=self.n_jobs)

    def _record_validation(self, data: Dataset) -> int | None:
        """Cross-validate if asked to, and return the size to keep."""
        self._evidence = self._design = None
        self.__dict__.pop("cv_results_", None)
        if self.cv is None:
            return None
        validation, place = self._validate(data)
        curve = validation.curve()
        self._evidence = validation.evidence(curve, place)
        self._design = Design.of(data.samples, validation.folds)
        self.notes_ += self._design.notes(self.cv, data.samples.n_classes)
        self.cv_results_ = curve.to_frame()
        return int(curve.sizes[place])

    def _fit_linear(self, training: Training, contrasts: Contrasts) -> None:
        values = contrasts.apply(training.logs)
        fit = nested_fit(values, training.samples, np.array([len(contrasts)]))
        intercept, slopes = fit.intercept[0], fit.slopes[0].T
        if len(intercept) == 2:
            intercept, slopes = np.diff(intercept), np.diff(slopes, axis=0)
        self._keep_coefficients(intercept, slopes)
        self._class_means = None
        if training.samples.n_classes:
            self._class_means = pd.DataFrame(values).groupby(training.samples.y).mean().to_numpy()

    def _keep_coefficients(self, intercept: Floats, slopes: Floats) -> None:
        """``slopes`` is outputs × (covariates, then balances)."""
        covariates, balances = np.split(slopes, [len(self._schema.terms)], axis=1)
        parts = self.balances_._contrasts.combine(balances, len(self._schema.parts))
        self.intercept_: Any = intercept
        self.covariate_coef_, self.balance_coef_, self.coef_ = covariates, balances, parts

    def _scores(self, values: Floats, covariates: Floats) -> Floats:
        """Samples × outputs."""
        parts = np.atleast_2d(self.coef_)[:, self._replacement.kept]
        adjusted = covariates @ np.atleast_2d(self.covariate_coef_).T
        scores: Floats = self._replacement.logs(values) @ parts.T + adjusted + self.intercept_
        return scores

    def _forecast(self, values: Floats, covariates: Floats) -> Floats:
        """Samples × (the response, or the probability of each class)."""
        return self._scores(values, covariates)

    def _forecast_new(self, X: Any) -> Floats:
        cells, covariates = self._read_new(X)
        return self._forecast(cells.values, covariates)


class BalanceRegressor(RegressorMixin, BalanceModel):  # type: ignore[misc]
    _task = "regression"
    score = BalanceModel.score

    def predict(self, X: Any) -> Floats:
        """The predicted response of each sample. Columns are matched by name."""
        return self._forecast_new(X)[:, 0]

    def _keep_coefficients(self, intercept: Floats, slopes: Floats) -> None:
        super()._keep_coefficients(intercept, slopes)
        self.intercept_ = float(intercept[0])
        self.coef_, self.balance_coef_ = self.coef_[0], self.balance_coef_[0]
        self.covariate_coef_ = self.covariate_coef_[0]


class BalanceClassifier(ClassifierMixin, BalanceModel):  # type: ignore[misc]
    _task = "classification"
    score = BalanceModel.score

    def predict(self, X: Any) -> NDArray[Any]:
        """The likeliest class of each sample. Columns are matched by name."""
        codes = likeliest(self._forecast_new(X))
        return self.classes_[codes]

    def predict_proba(self, X: Any) -> Floats:
        """The probability of each class, in the order of ``classes_``."""
        return self._forecast_new(X)

    def decision_function(self, X: Any) -> Floats:
        """The log-odds of the last of two classes, or one score for each of several."""
        cells, covariates = self._read_new(X)
        scores = self._scores(cells.values, covariates)
        return scores[:, 0] if scores.shape[1] == 1 else scores

    def _keep_coefficients(self, intercept: Floats, slopes: Floats) -> None:
        super()._keep_coefficients(intercept, slopes)
        self.classes_: NDArray[Any] = np.array(self._schema.classes)

    def _forecast(self, values: Floats, covariates: Floats) -> Floats:
        scores = self._scores(values, covariates)
        two = scores.shape[1] == 1
        return np.asarray(expit(scores * [-1, 1]) if two else softmax(scores, axis=1))

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        # scikit-learn's yardstick is three blobs in two columns, which hold a single ratio.
        tags.classifier_tags.poor_score = True
        return tags
