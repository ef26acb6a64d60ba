"""selbal's single balance as scikit-learn models."""

from dataclasses import dataclass
from typing import Any

from sklearn.utils import Tags

from plspb._data.options import TableOptions
from plspb._estimators.linear import BalanceClassifier, BalanceRegressor
from plspb._searches.base import Search
from plspb._searches.choose import selbal_search


@dataclass(kw_only=True, eq=False, repr=False)
class _SelbalModel(TableOptions):
    engine: str = "r"
    max_parts: int | None = None
    cv: Any = None
    n_repeats: int = 10
    random_state: Any = 0
    n_jobs: int | None = None


class SelbalRegressor(_SelbalModel, BalanceRegressor):
    """Least squares on the one balance that selbal (Rivera-Pinto et al., 2018) selects.

    It grows from the best pair of parts while the training mean squared error falls.

    Parameters
    ----------
    engine : {"r", "native"}, default "r"
        The original R package through rpy2, or the same search in NumPy.
    max_parts : int, optional
        The most parts that the balance may hold.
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
        Set aside training samples whose composition or response is far out, anew in each fold. Test
        samples all count, and a regression gives a robust RMSEP beside the plain one.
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
    cv : int or splitter, optional
        Cross-validate the whole search, for `summary` and ``cv_results_``.
    n_repeats : int, default 10
        How often the folds are drawn, when ``cv`` is a number.
    random_state : int or None, default 0
        The seed. The same seed gives the same result.
    n_jobs : int, optional
        The number of joblib workers; -1 for all cores. It never changes the result.

    Attributes
    ----------
    balances_ : Balances
        The one balance.
    outliers_ : list
        With ``robust=True``, the labels of the samples that were set aside.
    outlier_scores_ : DataFrame or None
        With ``robust=True``, each sample's ``distance``, ``residual`` and ``set_aside``.
    notes_ : list of str
        What was done to the data. Each note is also raised once as a `PLSPBWarning`.
    order_ : list
        The parts in order of entry.
    accuracy_ : array
        The training accuracy of the first pair and after each later part.
    verdict_ : {"better", "unclear", "no better"} or None
        Against the baseline; None without cross-validation.
    markers_ : list or None
        The names that `find_markers` gives by default; None without cross-validation.
    checks_ : list
        The ways in which this study may mislead. Each has a ``kind`` and a ``message``.
    cv_results_ : DataFrame
        ``size``, ``error`` (by ``metric``) and ``spread``; size 0 is the baseline. The robust RMSEP
        stands beside the plain one, as ``robust_error`` and ``robust_spread``. Absent with
        ``cv=None``.
    feature_importances_ : array of shape (n_columns,)
        The size of each column's coefficient; 0 for those that are not parts. Name it as the
        ``importance_getter`` of ``SelectFromModel`` or ``RFE`` where X has such columns.
    coef_, balance_coef_, covariate_coef_, intercept_ : arrays
        ``log(parts) @ coef_ + covariates @ covariate_coef_ + intercept_`` is the prediction.
        `coefficients` gives them with their names.

    References
    ----------
    Rivera-Pinto et al. (2018). Balances: a new perspective for microbiome analysis. mSystems 3:
    e00053-18.

    Examples
    --------
    >>> from plspb import SelbalRegressor, datasets
    >>> data = datasets.make_markers("one-block")
    >>> len(SelbalRegressor(engine="native", max_parts=4).fit(data.X, data.y).order_)
    4
    """

    def _search(self) -> Search:
        return selbal_search(self.engine, self.max_parts)


@dataclass(kw_only=True, eq=False, repr=False)
class SelbalClassifier(_SelbalModel, BalanceClassifier):
    """Linear discriminant analysis on the one balance that selbal selects for two classes.

    It grows from the best pair of parts while the training accuracy of a logistic fit rises.

    Parameters
    ----------
    engine : {"r", "native"}, default "r"
        The original R package through rpy2, or the same search in NumPy.
    max_parts : int, optional
        The most parts that the balance may hold.
    accuracy : {"AUC", "Dev", "Rsq", "Tjur"}, default "AUC"
        selbal's measure. The native engine has "AUC" only, and takes no covariates.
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
        Set aside training samples whose composition is far out or fits another class, anew in each
        fold. Test samples all count.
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
    classes : list of labels, optional
        The order of the classes, if not sorted. scikit-learn's scorers assume that they are.
    positive : label, optional
        The class of interest, by default the last. Balances rise with it.
    calibrate : bool, default True
        Shrink the scores as far as the held-out ones ask for, so that the probabilities hold for
        new samples. It needs ``cv``.
    cv : int or splitter, optional
        Cross-validate the whole search, for `summary` and ``cv_results_``.
    n_repeats : int, default 10
        How often the folds are drawn, when ``cv`` is a number.
    random_state : int or None, default 0
        The seed. The same seed gives the same result.
    n_jobs : int, optional
        The number of joblib workers; -1 for all cores. It never changes the result.

    Attributes
    ----------
    balances_ : Balances
        The one balance.
    outliers_ : list
        With ``robust=True``, the labels of the samples that were set aside.
    outlier_scores_ : DataFrame or None
        With ``robust=True``, each sample's ``distance``, ``residual`` and ``set_aside``.
    notes_ : list of str
        What was done to the data. Each note is also raised once as a `PLSPBWarning`.
    order_ : list
        The parts in order of entry.
    accuracy_ : array
        The training accuracy of the first pair and after each later part.
    verdict_ : {"better", "unclear", "no better"} or None
        Against the baseline; None without cross-validation.
    markers_ : list or None
        The names that `find_markers` gives by default; None without cross-validation.
    checks_ : list
        The ways in which this study may mislead. Each has a ``kind`` and a ``message``.
    cv_results_ : DataFrame
        ``size``, ``error`` and ``spread``; size 0 is the baseline. Absent with ``cv=None``.
    feature_importances_ : array of shape (n_columns,)
        The size of each column's coefficient; 0 for those that are not parts. Name it as the
        ``importance_getter`` of ``SelectFromModel`` or ``RFE`` where X has such columns.
    coef_, balance_coef_, covariate_coef_, intercept_ : arrays
        ``log(parts) @ coef_.T + covariates @ covariate_coef_.T + intercept_`` is the log-odds of
        the last class. `coefficients` gives them with their names.

    References
    ----------
    Rivera-Pinto et al. (2018). Balances: a new perspective for microbiome analysis. mSystems 3:
    e00053-18.
    """

    accuracy: str = "AUC"

    def _search(self) -> Search:
        return selbal_search(self.engine, self.max_parts, self.accuracy)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.multi_class = False
        return tags
