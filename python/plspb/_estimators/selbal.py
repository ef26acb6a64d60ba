"""selbal's single balance as scikit-learn models."""

from __future__ import annotations

from typing import Any

import numpy as np
from sklearn.utils import Tags

from plspb._data.dataset import Dataset
from plspb._estimators.linear import BalanceClassifier, BalanceModel, BalanceRegressor
from plspb._searches.selbal import SelbalSearch
from plspb._searches.selbal_bridge import OriginalSelbal
from plspb._searches.selbal_native import NativeSelbal
from plspb._selection.crossval import CrossValidation
from plspb._support.arguments import check_choice, check_whole
from plspb._support.docs import documented
from plspb._support.messages import listing

ENGINES: dict[str, type[SelbalSearch]] = {"r": OriginalSelbal, "native": NativeSelbal}


def check_selbal_task(search: SelbalSearch, data: Dataset) -> None:
    """Refuse what selbal, or its native engine, does not do."""
    classes = data.schema.classes
    if classes is not None and len(classes) > 2:
        raise ValueError(
            f"Only binary classification is supported. selbal takes two classes, and the response "
            f"has {len(classes)}: {listing(classes)}. Use PLS-PB, or keep two classes."
        )
    if classes is None or not isinstance(search, NativeSelbal):
        return
    if data.schema.covariates or search.accuracy != "AUC":
        what = "covariates" if data.schema.covariates else f"accuracy={search.accuracy!r}"
        raise ValueError(
            f"The native selbal does not take {what} with two classes. "
            'Use the original: engine="r", or the method "selbal".'
        )


class _SelbalModel(BalanceModel):
    def _search(self) -> SelbalSearch:
        accuracy = getattr(self, "accuracy", "AUC")
        check_choice("engine", self.engine, ENGINES)
        check_choice("accuracy", accuracy, ("AUC", "Dev", "Rsq", "Tjur"))
        check_whole("max_parts", self.max_parts, 2, None)
        return ENGINES[self.engine](self.max_parts, accuracy)

    def _fit(self, data: Dataset) -> _SelbalModel:
        check_selbal_task(self._search(), data)
        training = self._prepare(data)
        selection = self._search().select(training)
        self._record_validation(data)
        contrasts, strength = selection.balance(training)
        self._keep_balances(contrasts, strength)
        self._fit_linear(training, contrasts)
        self.order_ = data.schema.parts[training.replacement.kept[selection.order]].tolist()
        self.accuracy_ = selection.accuracy
        return self

    def _validate(self, data: Dataset) -> tuple[CrossValidation, int]:
        return self._cross_validate(data, self._folds(data), np.arange(2)), 1

    def _title(self) -> str:
        return "Native selbal" if self.engine == "native" else "selbal"

    def _choice(self) -> str:
        return "grown one part at a time"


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

    def __init__(
        self,
        *,
        engine: str = "r",
        max_parts: int | None = None,
        covariates: Any = None,
        zeros: str = "replace",
        pseudocount: float = 1.0,
        detection_limits: Any = None,
        min_prevalence: float = 0.0,
        cv: Any = None,
        n_repeats: int = 10,
        random_state: Any = 0,
        n_jobs: int | None = None,
    ) -> None:
        self._set_options(locals())


@documented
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
    $optional_folds
    $running

    Attributes
    ----------
    $fitted
    $selection
    $model
    """

    def __init__(
        self,
        *,
        engine: str = "r",
        max_parts: int | None = None,
        accuracy: str = "AUC",
        covariates: Any = None,
        zeros: str = "replace",
        pseudocount: float = 1.0,
        detection_limits: Any = None,
        min_prevalence: float = 0.0,
        classes: Any = None,
        cv: Any = None,
        n_repeats: int = 10,
        random_state: Any = 0,
        n_jobs: int | None = None,
    ) -> None:
        self._set_options(locals())

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.multi_class = False
        return tags
