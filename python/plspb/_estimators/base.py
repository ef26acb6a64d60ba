"""What all estimators share: options go in as one value, and a record of the fit comes back."""

from collections.abc import Sequence
from typing import Any, ClassVar, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from plspb._checks.base import CheckKind
from plspb._checks.run import CHECKS
from plspb._data.new_samples import NewSamples
from plspb._data.options import TableOptions
from plspb._designs.choose import DesignRequest
from plspb._model.options import Options
from plspb._model.record import FittedBalances, FittedZeros
from plspb._searches.base import Search
from plspb._selection.size import SizeOptions
from plspb._support.arguments import options_from
from plspb._support.arrays import Floats
from plspb._support.messages import notify
from plspb._tasks.base import Reader

Self = TypeVar("Self", bound="CompositionEstimator")


class CompositionEstimator(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    _record: FittedZeros

    def _finish_fit(self: Self, record: FittedZeros) -> Self:
        notify(record.notes)
        return with_record(self, record)

    def _set_attributes(self) -> None:
        """Show the record under scikit-learn's names."""
        schema, self.notes_ = self._record.schema, self._record.notes
        self.n_samples_, self.n_features_in_ = self._record.n_samples, len(schema.columns)
        if schema.named and schema.columns.inferred_type == "string":
            self.feature_names_in_ = schema.columns.to_numpy(dtype=object)

    def _read_new(self, X: Any, groups: Any = None) -> NewSamples:
        check_is_fitted(self)
        return self._record.read_new(X, type(self).__name__, groups)

    def _check_input_features(self, input_features: Any) -> None:
        check_is_fitted(self)
        if input_features is None:
            return
        if len(input_features) != self.n_features_in_:
            raise ValueError(f"input_features should have length equal to {self.n_features_in_}.")
        if list(getattr(self, "feature_names_in_", input_features)) != list(input_features):
            raise ValueError("input_features is not equal to feature_names_in_.")

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.positive_only = tags.input_tags.sparse = True
        tags.input_tags.allow_nan = getattr(self, "missing", "error") != "error"
        return tags


class BalanceEstimator(CompositionEstimator):
    _record: FittedBalances
    # Where scikit-learn routes groups to a splitter, a paired model needs them too.
    __metadata_request__transform: ClassVar = {"groups": True}

    def _search(self) -> Search:
        raise NotImplementedError

    def _response(self) -> Reader | None:
        """What reads the response, if there is one."""
        return None

    def _design(self) -> DesignRequest:
        return options_from(DesignRequest, self)

    def _checks(self) -> Sequence[CheckKind]:
        return CHECKS

    def transform(self, X: Any, *, groups: Any = None) -> Floats:
        """The value of each balance in each sample, after the learned zero replacement.

        Parameters
        ----------
        X : table of shape (n_samples, n_columns)
            Matched to the training columns by name; only the parts in use need be there.
        groups : array of shape (n_samples,), optional
            The subject of each sample, if no column of X has it. A paired model gives values less
            their group's mean, and a model of trajectories each subject's mean. Others ignore it.
        """
        samples = self._read_new(X, groups).samples
        return self._record.values(samples)[samples.design.observations]

    def transform_samples(self, X: Any, *, groups: Any = None) -> pd.DataFrame:
        """As `transform`, but each sample by itself: neither centred on a group nor averaged."""
        new = self._read_new(X, groups)
        values = self._record.values_by_row(new.samples)
        return pd.DataFrame(values, new.given.ids, self.balances_.names)

    def fit_transform(self, X: Any, y: Any = None, **fit_params: Any) -> Floats:
        """`fit`, then `transform`. Any ``groups`` go to both."""
        values: Floats = self.fit(X, y, **fit_params).transform(X, groups=fit_params.get("groups"))
        return values

    def get_feature_names_out(self, input_features: Any = None) -> NDArray[np.object_]:
        """The names of the balances: ``PB1``, ``PB2``, …"""
        self._check_input_features(input_features)
        return np.array(self.balances_.names, dtype=object)

    def _set_attributes(self) -> None:
        super()._set_attributes()
        self.balances_, self.n_balances_ = self._record.balances, len(self._record.contrasts)
        self.outliers_, self.outlier_scores_ = self._record.outliers, self._record.outlier_scores
        self.window_ = self._record.schema.design.window

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.target_tags.required = self._response() is not None
        return tags


def options_of(estimator: BalanceEstimator) -> Options:
    search, table = estimator._search(), options_from(TableOptions, estimator)
    response, size = estimator._response(), options_from(SizeOptions, estimator)
    return Options(table, response, search, size, estimator._design(), estimator._checks())


def record_of(estimator: CompositionEstimator) -> Any:
    """A `FittedZeros`, `FittedBalances` or `FittedModel`, as the estimator's class has it."""
    check_is_fitted(estimator)
    return estimator._record


def with_record(estimator: Self, record: FittedZeros) -> Self:
    for name in ("feature_names_in_", "cv_results_"):  # a fit need not have these
        estimator.__dict__.pop(name, None)
    estimator._record = record
    estimator._set_attributes()
    return estimator
