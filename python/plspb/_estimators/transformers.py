"""Principal balances as scikit-learn transformers."""

from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

from plspb._data.options import TableOptions, ZeroOptions
from plspb._estimators.base import BalanceEstimator, options_of
from plspb._model.fitting import fit_balances
from plspb._searches.base import Search
from plspb._searches.choose import PLSOptions, pls_search
from plspb._searches.pca import PCASearch
from plspb._support.arguments import check_whole
from plspb._support.docs import documented
from plspb._tasks.base import Reader
from plspb._tasks.infer import Inferred

Fitted = TypeVar("Fitted", bound="_PrincipalBalances")


@dataclass(eq=False, repr=False)
class _PrincipalBalances(BalanceEstimator):
    n_balances: int | None = None

    __metadata_request__fit: ClassVar = {"groups": True}

    @documented
    def fit(self: Fitted, X: Any, y: Any = None, *, groups: Any = None) -> Fitted:
        """Find the balances.

        Parameters
        ----------
        $X
        $y
        groups : array of shape (n_samples,), optional
            The subject of each sample, for ``paired=True``.
        """
        check_whole("n_balances", self.n_balances, 1, None)
        options = options_of(self)
        return self._finish_fit(fit_balances(options, options.read(X, y, groups)))


@documented
@dataclass(kw_only=True, eq=False, repr=False)
class PLSPB(TableOptions, PLSOptions, _PrincipalBalances):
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

    task: str = "auto"
    classes: Any = None
    positive: Any = None

    def _response(self) -> Reader:
        return Inferred(self.task, self.classes, self.positive)

    def _search(self) -> Search:
        return pls_search(self)


@documented
@dataclass(kw_only=True, eq=False, repr=False)
class PCAPB(ZeroOptions, _PrincipalBalances):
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

    leftover: str = "attach"

    def _search(self) -> Search:
        return PCASearch(self.leftover)
