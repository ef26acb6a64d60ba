"""Regression and classification on PLS principal balances."""

from dataclasses import dataclass, field
from typing import Any

from plspb._data.options import TableOptions
from plspb._estimators.linear import BalanceClassifier, BalanceModel, BalanceRegressor
from plspb._searches.base import Search
from plspb._searches.choose import PLSOptions, pls_search
from plspb._selection.size import RULES
from plspb._support.arguments import check_whole
from plspb._support.docs import documented


@dataclass(kw_only=True, eq=False, repr=False)
class PLSPBModel(TableOptions, PLSOptions, BalanceModel):
    n_balances: int | str = field(default="1se", kw_only=False)
    max_balances: int = 20
    metric: str = "auto"
    cv: Any = 5
    n_repeats: int = 10
    random_state: Any = 0
    n_jobs: int | None = None

    def _search(self) -> Search:
        check_whole("n_balances", self.n_balances, 1, *RULES)
        return pls_search(self)


@documented
class PLSPBRegressor(PLSPBModel, BalanceRegressor):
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


@documented
@dataclass(kw_only=True, eq=False, repr=False)
class PLSPBClassifier(PLSPBModel, BalanceClassifier):
    """Linear discriminant analysis on the first PLS principal balances, for two or more classes.

    Folds are stratified, the verdict rests on the AUC, and probabilities are calibrated on
    held-out scores. Zero replacement, the filter and the search see each training fold only.

    Parameters
    ----------
    $size
    $folds
    $running
    $search
    $covariates
    $zeros
    $classes
    $calibrate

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
