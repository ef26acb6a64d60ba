"""What all estimators share: validation, the zero rule, and the values of balances."""

from __future__ import annotations

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from plspb._core.balances import Balances
from plspb._core.contrasts import Contrasts
from plspb._core.methods import PLSSearch, Search
from plspb._core.objectives import CRITERIA
from plspb._data.dataset import Dataset, Schema, read_new, read_training
from plspb._data.samples import Training
from plspb._data.zeros import Replacement
from plspb._support.arguments import check_choice
from plspb._support.arrays import Floats
from plspb._support.frames import Cells
from plspb._support.messages import count, notify
from plspb._support.threads import threads_for

Self = TypeVar("Self", bound="CompositionEstimator")
LEFTOVERS = ("recurse", "attach")


class CompositionEstimator(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """`_read` validates, once; `_fit` computes, and may run on many subsets of what was read."""

    _task: str | None = None
    notes_: list[str]

    def _set_options(self, arguments: dict[str, Any]) -> None:
        """Store a constructor's arguments under their own names, as scikit-learn requires."""
        self.__dict__.update({name: value for name, value in arguments.items() if name != "self"})

    def _read(self, X: Any, y: Any, groups: Any = None) -> Dataset:
        return read_training(X, y, groups, vars(self), self._task)

    def _fit(self: Self, data: Dataset) -> Self:
        raise NotImplementedError

    def _fit_aloud(self: Self, X: Any, y: Any, groups: Any = None) -> Self:
        data = self._read(X, y, groups)
        with threads_for(data.samples.values.size):
            self._fit(data)
        notify(self.notes_)
        return self

    def _learn_zeros(self, data: Dataset, replacement: Replacement) -> None:
        self.notes_ = data.zero_notes(replacement)
        self._adopt(data.schema, replacement, len(data.samples), announced=bool(self.notes_))

    def _adopt(self, schema: Schema, zeros: Replacement, n_samples: int, announced: bool) -> None:
        self._schema, self._replacement, self._announced = schema, zeros, announced
        self.n_samples_, self.n_features_in_ = n_samples, len(schema.columns)
        self.__dict__.pop("feature_names_in_", None)
        if schema.named and schema.columns.inferred_type == "string":
            self.feature_names_in_ = schema.columns.to_numpy(dtype=object)

    def _read_new(self, X: Any) -> tuple[Cells, Floats]:
        check_is_fitted(self)
        cells, covariates = read_new(X, self._schema, self._replacement.rule, type(self).__name__)
        # Where the training table had zeros, the fit has already said how they are treated.
        if not self._announced and (n_zeros := int((cells.values == 0).sum())):
            rule = f'zeros="{self._replacement.rule}"'
            notify([f"Replaced {count(n_zeros, 'zero')} in the new samples by the rule {rule}."])
        return cells, covariates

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
        tags.target_tags.required = self._task is not None
        return tags


class BalanceEstimator(CompositionEstimator):
    balances_: Balances

    def _search(self) -> Search:
        """The search that the options ask for, once they are checked."""
        raise NotImplementedError

    def transform(self, X: Any) -> Floats:
        """The value of each balance in each sample, after the learned zero replacement.

        Parameters
        ----------
        X : table of shape (n_samples, n_columns)
            Matched to the training columns by name; other columns are not used.
        """
        cells, _ = self._read_new(X)
        contrasts = self.balances_._contrasts.restrict(self._replacement.kept)
        return contrasts.apply(self._replacement.logs(cells.values))

    def get_feature_names_out(self, input_features: Any = None) -> NDArray[np.object_]:
        """The names of the balances: ``PB1``, ``PB2``, …"""
        self._check_input_features(input_features)
        return np.array(self.balances_.names, dtype=object)

    def _prepare(self, data: Dataset, by_part: bool = False) -> Training:
        training = Training.prepare(data.samples, data.zeros, by_part)
        self._learn_zeros(data, training.replacement)
        return training

    def _keep_balances(self, contrasts: Contrasts, strength: Floats, asked: Any = None) -> None:
        self.balances_ = Balances(
            contrasts.expand(self._replacement.kept), self._schema.parts, strength
        )
        self.n_balances_ = len(contrasts)
        if isinstance(asked, int | np.integer) and len(contrasts) < asked:
            found = count(len(contrasts), "balance")
            self.notes_.append(f"Kept {found}, not {asked}: there is no other that adds anything.")


def pls_search(estimator: Any) -> PLSSearch:
    check_choice("criterion", estimator.criterion, CRITERIA)
    check_choice("leftover", estimator.leftover, LEFTOVERS)
    check_choice("deflate", estimator.deflate, (True, False))
    return PLSSearch(estimator.criterion, estimator.leftover, bool(estimator.deflate))


def check_enough_parts(n_balances: Any, data: Dataset) -> None:
    most = len(data.schema.parts) - 1
    if isinstance(n_balances, int | np.integer) and n_balances > most:
        raise ValueError(
            f"n_balances is {n_balances}, but {count(most + 1, 'part')} have only "
            f"{count(most, 'balance')}. Ask for at most {most}."
        )
