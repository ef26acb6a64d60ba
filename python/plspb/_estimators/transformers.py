"""Principal balances as scikit-learn transformers."""

from __future__ import annotations

from typing import Any

from plspb._core.methods import PCASearch, Search
from plspb._data.dataset import Dataset, read_training
from plspb._estimators.base import (
    LEFTOVERS,
    BalanceEstimator,
    Self,
    check_enough_parts,
    pls_search,
)
from plspb._support.arguments import check_choice, check_whole
from plspb._support.docs import documented


class _PrincipalBalances(BalanceEstimator):
    n_balances: int | None

    @documented
    def fit(self: Self, X: Any, y: Any = None) -> Self:
        """Find the balances.

        Parameters
        ----------
        $X
        $y
        """
        return self._fit_aloud(X, y)

    def _fit(self, data: Dataset) -> _PrincipalBalances:
        search = self._search()
        check_whole("n_balances", self.n_balances, 1, None)
        check_enough_parts(self.n_balances, data)
        # A full basis gathers many small groups, and would otherwise copy the logs to do so.
        training = self._prepare(data, by_part=self.n_balances is None)
        contrasts, strength = search.balances(training, self.n_balances)
        self._keep_balances(contrasts, strength, self.n_balances)
        return self


@documented
class PLSPB(_PrincipalBalances):
    """PLS principal balances (Nesrstová et al.): balances that covary most with a response.

    The parts are split again and again along the first PLS loading of each group,
    which gives D − 1 orthonormal balances. Each rises with the response.
    ``transform`` gives the balances' values alone, without the covariates.

    Parameters
    ----------
    n_balances : int, optional
        Keep only the strongest ones. They equal the head of the full basis, at less cost.
    $search
    $covariates
    $zeros
    $task
    $classes

    Attributes
    ----------
    $fitted

    Examples
    --------
    >>> from plspb import PLSPB, datasets
    >>> data = datasets.make_markers("one-block")
    >>> PLSPB(3).fit_transform(data.X, data.y).shape
    (250, 3)
    """

    _task = "auto"

    def __init__(
        self,
        n_balances: int | None = None,
        *,
        criterion: str = "cov",
        leftover: str = "recurse",
        deflate: bool = False,
        covariates: Any = None,
        zeros: str = "replace",
        pseudocount: float = 1.0,
        detection_limits: Any = None,
        min_prevalence: float = 0.0,
        task: str = "auto",
        classes: Any = None,
    ) -> None:
        self._set_options(locals())

    def _read(self, X: Any, y: Any, groups: Any = None) -> Dataset:
        return read_training(X, y, groups, vars(self), self.task)

    def _search(self) -> Search:
        return pls_search(self)


@documented
class PCAPB(_PrincipalBalances):
    """PCA principal balances (Martín-Fernández et al., 2018): balances of largest variance.

    The response is not used. Each balance has a non-negative mean.

    Parameters
    ----------
    n_balances : int, optional
        Keep only the strongest ones. They equal the head of the full basis, at less cost.
    leftover : {"attach", "recurse"}, default "attach"
        Parts that a split leaves out are attached a few at a time, or form a group of their own.
    $zeros

    Attributes
    ----------
    $fitted

    Examples
    --------
    >>> from plspb import PCAPB, datasets
    >>> len(PCAPB().fit(datasets.make_markers("one-block").X).balances_)
    99
    """

    def __init__(
        self,
        n_balances: int | None = None,
        *,
        leftover: str = "attach",
        zeros: str = "replace",
        pseudocount: float = 1.0,
        detection_limits: Any = None,
        min_prevalence: float = 0.0,
    ) -> None:
        self._set_options(locals())

    def _search(self) -> Search:
        check_choice("leftover", self.leftover, LEFTOVERS)
        return PCASearch(self.leftover)
