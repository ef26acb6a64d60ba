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
from plspb._tasks.base import Reader
from plspb._tasks.infer import Inferred

Fitted = TypeVar("Fitted", bound="_PrincipalBalances")


@dataclass(eq=False, repr=False)
class _PrincipalBalances(BalanceEstimator):
    n_balances: int | None = None

    __metadata_request__fit: ClassVar = {"groups": True}

    def fit(self: Fitted, X: Any, y: Any = None, *, groups: Any = None) -> Fitted:
        """Find the balances.

        Parameters
        ----------
        X : table of shape (n_samples, n_columns)
            Non-negative parts, and any covariates: pandas, NumPy, SciPy sparse or polars.
        y : array of shape (n_samples,)
            The response. A Series is matched to a DataFrame by its labels.
        groups : array of shape (n_samples,), optional
            The subject of each sample, for ``paired=True``.
        """
        check_whole("n_balances", self.n_balances, 1, None)
        options = options_of(self)
        return self._finish_fit(fit_balances(options, options.read(X, y, groups)))


@dataclass(kw_only=True, eq=False, repr=False)
class PLSPB(TableOptions, PLSOptions, _PrincipalBalances):
    """PLS principal balances (Nesrstová et al.): balances that covary most with a response.

    The parts are split again and again along the first PLS loading of each subset,
    which gives D − 1 orthonormal balances. Each rises with the response.
    ``transform`` gives the balances' values alone, without the covariates.

    Parameters
    ----------
    n_balances : int, optional
        Keep only the strongest ones. They equal the head of the full basis, at less cost.
    criterion : {"cov", "cor"}, default "cov"
        The strength of a balance: its absolute covariance with the response, as in the paper, or
        its absolute correlation.
    leftover : {"recurse", "attach"}, default "recurse"
        Parts that a split leaves out are split on their own, as in the paper, or are attached a few
        at a time, as in the authors' scripts.
    deflate : bool, default False
        Search all parts again for each balance, after adjusting for those before it. Such balances
        may share parts and are not orthogonal.
    max_parts : int, optional
        Use the short search in place of the paper's: a few balances of at most this many parts,
        which share none. 6 is a good start.
    covariates : list of column names, optional
        Columns of X, numeric or categorical, to adjust for. They are not parts.
    categorical : list of column names, optional
        Covariates whose numbers are codes, such as batches 1 to 4. Text always is.
    curved : list of column names, optional
        Numeric covariates to fit by a natural cubic spline, and not by a straight line.
    adjust_total : bool, default False
        Adjust for the log of each sample's total, such as its sequencing depth.
    groups : column name, optional
        The column of X with each sample's subject. Unlike ``fit``'s, it travels with the rows.
    cohorts : column name, optional
        The column of X with each sample's study or site. Each is held out in turn. New samples
        need not have it, and then get the mean of the cohorts' intercepts.
    sampled_at : column name, optional
        The column of X with each sample's time, where the response belongs to the subject. Each
        of the ``groups`` counts once, with the mean of its logs over the ``window``.
    window : (start, end), optional
        By default, the medians of the subjects' first and last times. ``window_`` holds it.
    paired : bool, default False
        Study the change within groups: each group's mean is subtracted from its samples' logs,
        covariates and numeric response. It needs ``groups``, for new samples too.
    robust : bool, default False
        Set aside samples whose composition or response is far out.
    zeros : {"replace", "minimum", "pseudocount", "bayes", "error"}, default "replace"
        "replace" makes a zero 0.65 × its part's detection limit or smallest positive training
        value; in counts, that value is a proportion of the sample's total. "minimum" takes no
        account of the total. "pseudocount" adds to every cell, "bayes" estimates zeros from counts,
        and "error" refuses them.
    pseudocount : float, default 1
        What ``zeros="pseudocount"`` adds.
    detection_limits : mapping of part to limit, or one number, optional
        For ``zeros="replace"``. By default, those that `read_table` found.
    min_prevalence : float, default 0
        Leave out parts that are positive in a smaller share of the training samples.
    missing : {"error", "not-detected", "impute"}, default "error"
        Refuse a missing cell; take it for a zero; or give it its part's typical training ratio to
        the sample's known parts.
    task : {"auto", "regression", "classification", "survival"}, default "auto"
        "auto" takes text, categories, booleans and 0/1 for classes, and no other numbers; and a
        table with the columns ``time`` and ``event`` for survival.
    classes : list of labels, optional
        The order of the classes, if not sorted. scikit-learn's scorers assume that they are.
    positive : label, optional
        The class of interest, by default the last. Balances rise with it.

    Attributes
    ----------
    balances_ : Balances
        The balances, strongest first, or if deflated or short in the order found.
    n_balances_ : int
        Their number.
    outliers_ : list
        With ``robust=True``, the labels of the samples that were set aside.
    outlier_scores_ : DataFrame or None
        With ``robust=True``, each sample's ``distance``, ``residual`` and ``set_aside``.
    notes_ : list of str
        What was done to the data. Each note is also raised once as a `PLSPBWarning`.

    References
    ----------
    Nesrstová et al. (2023). Principal balances of compositional data for regression and
    classification using partial least squares. Journal of Chemometrics 37(12): e3518.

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


@dataclass(kw_only=True, eq=False, repr=False)
class PCAPB(ZeroOptions, _PrincipalBalances):
    """PCA principal balances (Martín-Fernández et al., 2018): balances of largest variance.

    The response is not used. Each balance has a non-negative mean.

    Parameters
    ----------
    n_balances : int, optional
        Keep only the strongest ones. They equal the head of the full basis, at less cost.
    leftover : {"attach", "recurse"}, default "attach"
        Parts that a split leaves out are attached a few at a time, or are split on their own.
    zeros : {"replace", "minimum", "pseudocount", "bayes", "error"}, default "replace"
        "replace" makes a zero 0.65 × its part's detection limit or smallest positive training
        value; in counts, that value is a proportion of the sample's total. "minimum" takes no
        account of the total. "pseudocount" adds to every cell, "bayes" estimates zeros from counts,
        and "error" refuses them.
    pseudocount : float, default 1
        What ``zeros="pseudocount"`` adds.
    detection_limits : mapping of part to limit, or one number, optional
        For ``zeros="replace"``. By default, those that `read_table` found.
    min_prevalence : float, default 0
        Leave out parts that are positive in a smaller share of the training samples.
    missing : {"error", "not-detected", "impute"}, default "error"
        Refuse a missing cell; take it for a zero; or give it its part's typical training ratio to
        the sample's known parts.

    Attributes
    ----------
    balances_ : Balances
        The balances, strongest first, or if deflated or short in the order found.
    n_balances_ : int
        Their number.
    notes_ : list of str
        What was done to the data. Each note is also raised once as a `PLSPBWarning`.

    References
    ----------
    Martín-Fernández, Pawlowsky-Glahn, Egozcue and Tolosana-Delgado (2018). Advances in principal
    balances for compositional data. Mathematical Geosciences 50: 273-298.

    Examples
    --------
    >>> from plspb import PCAPB, datasets
    >>> len(PCAPB().fit(datasets.make_markers("one-block").X).balances_)
    99
    """

    leftover: str = "attach"

    def _search(self) -> Search:
        return PCASearch(self.leftover)
