"""selbal's single balance as scikit-learn models."""

from dataclasses import dataclass
from typing import Any

from sklearn.utils import Tags

from plspb._data.options import TableOptions
from plspb._estimators.linear import BalanceClassifier, BalanceRegressor
from plspb._searches.base import Search
from plspb._searches.choose import selbal_search
from plspb._support.docs import documented


@dataclass(kw_only=True, eq=False, repr=False)
class _SelbalModel(TableOptions):
    engine: str = "r"
    max_parts: int | None = None
    cv: Any = None
    n_repeats: int = 10
    random_state: Any = 0
    n_jobs: int | None = None


@documented
class SelbalRegressor(_SelbalModel, BalanceRegressor):
    """Least squares on the one balance that selbal (Rivera-Pinto et al., 2018) selects.

    It grows from the best pair of parts while the training mean squared error falls.

    Parameters
    ----------
    $selbal
    $covariates
    $zeros
    $optional_folds
    $running

    Attributes
    ----------
    $fitted
    $selection
    $model

    Examples
    --------
    >>> from plspb import SelbalRegressor, datasets
    >>> data = datasets.make_markers("one-block")
    >>> len(SelbalRegressor(engine="native", max_parts=4).fit(data.X, data.y).order_)
    4
    """

    def _search(self) -> Search:
        return selbal_search(self.engine, self.max_parts)


@documented
@dataclass(kw_only=True, eq=False, repr=False)
class SelbalClassifier(_SelbalModel, BalanceClassifier):
    """Linear discriminant analysis on the one balance that selbal selects for two classes.

    It grows from the best pair of parts while the training accuracy of a logistic fit rises.

    Parameters
    ----------
    $selbal
    accuracy : {"AUC", "Dev", "Rsq", "Tjur"}, default "AUC"
        selbal's measure. The native engine has "AUC" only, and takes no covariates.
    $covariates
    $zeros
    $classes
    $calibrate
    $optional_folds
    $running

    Attributes
    ----------
    $fitted
    $selection
    $model
    """

    accuracy: str = "AUC"

    def _search(self) -> Search:
        return selbal_search(self.engine, self.max_parts, self.accuracy)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.multi_class = False
        return tags
