"""Regression and classification on PLS principal balances."""

from __future__ import annotations

from typing import Any

import numpy as np

from plspb._core.methods import Search
from plspb._data.dataset import Dataset
from plspb._estimators.base import check_enough_parts, pls_search
from plspb._estimators.linear import BalanceClassifier, BalanceModel, BalanceRegressor
from plspb._selection.crossval import CrossValidation, sizes_to_try
from plspb._support.arguments import check_whole
from plspb._support.docs import documented

_RULES = {
    "1se": "chosen by the one-standard-error rule",
    "min": "chosen for the lowest cross-validated error",
}


class _PLSPBModel(BalanceModel):
    def _search(self) -> Search:
        check_whole("n_balances", self.n_balances, 1, *_RULES)
        check_whole("max_balances", self.max_balances, 1)
        if self.cv is None and self.n_balances in _RULES:
            raise ValueError(
                f"n_balances={self.n_balances!r} needs cross-validation, but cv is None. "
                "Give a number of folds, or a fixed number of balances."
            )
        return pls_search(self)

    def _fit(self, data: Dataset) -> _PLSPBModel:
        check_enough_parts(self.n_balances, data)
        training = self._prepare(data)
        size = self._record_validation(data) or self.n_balances
        contrasts, strength = self._search().balances(training, size)
        self._keep_balances(contrasts, strength, size)
        self._fit_linear(training, contrasts)
        return self

    def _validate(self, data: Dataset) -> tuple[CrossValidation, int]:
        folds = self._folds(data)
        sizes = sizes_to_try(data.samples, data.zeros, folds, self.max_balances)
        if self.n_balances in _RULES:
            validation = self._cross_validate(data, folds, sizes)
            return validation, validation.curve().choose(self.n_balances)
        sizes = np.union1d(sizes, [self.n_balances])
        return self._cross_validate(data, folds, sizes), int(sizes.searchsorted(self.n_balances))

    def _title(self) -> str:
        return "Deflated PLS-PB" if self.deflate else "PLS-PB"

    def _choice(self) -> str:
        return _RULES.get(self.n_balances, "as asked")


@documented
class PLSPBRegressor(_PLSPBModel, BalanceRegressor):
    """Least squares on the first PLS principal balances, their number cross-validated.

    The error is the root mean squared error of prediction (RMSEP). Zero replacement,
    the filter and the search see each training fold only.

    Parameters
    ----------
    $size
    $folds
    $running
    $search
    $covariates
    $zeros

    Attributes
    ----------
    $fitted
    $model

    Examples
    --------
    >>> from plspb import PLSPBRegressor, datasets
    >>> soils = datasets.load_soils()
    >>> model = PLSPBRegressor().fit(soils.X, soils.y)
    >>> model.predict(soils.X).shape
    (88,)
    """

    def __init__(
        self,
        n_balances: int | str = "1se",
        *,
        max_balances: int = 20,
        cv: Any = 5,
        n_repeats: int = 10,
        random_state: Any = 0,
        n_jobs: int | None = None,
        criterion: str = "cov",
        leftover: str = "recurse",
        deflate: bool = False,
        covariates: Any = None,
        zeros: str = "replace",
        pseudocount: float = 1.0,
        detection_limits: Any = None,
        min_prevalence: float = 0.0,
    ) -> None:
        self._set_options(locals())


@documented
class PLSPBClassifier(_PLSPBModel, BalanceClassifier):
    """Linear discriminant analysis on the first PLS principal balances, for two or more classes.

    The error is the misclassification rate, over stratified folds. Zero replacement,
    the filter and the search see each training fold only.

    Parameters
    ----------
    $size
    $folds
    $running
    $search
    $covariates
    $zeros
    $classes

    Attributes
    ----------
    $fitted
    $model
    classes_ : array
        The class labels.

    Examples
    --------
    >>> from plspb import PLSPBClassifier, datasets
    >>> mice = datasets.load_mouse_diet()
    >>> model = PLSPBClassifier().fit(mice.X, mice.y, groups=mice.metadata["mouse"])
    >>> model.classes_.tolist()
    ['BK', 'Western']
    """

    def __init__(
        self,
        n_balances: int | str = "1se",
        *,
        max_balances: int = 20,
        cv: Any = 5,
        n_repeats: int = 10,
        random_state: Any = 0,
        n_jobs: int | None = None,
        criterion: str = "cov",
        leftover: str = "recurse",
        deflate: bool = False,
        covariates: Any = None,
        zeros: str = "replace",
        pseudocount: float = 1.0,
        detection_limits: Any = None,
        min_prevalence: float = 0.0,
        classes: Any = None,
    ) -> None:
        self._set_options(locals())
