"""Regression and classification on PLS principal balances."""

from dataclasses import dataclass, field
from typing import Any

from plspb._data.options import TableOptions
from plspb._estimators.linear import BalanceClassifier, BalanceModel, BalanceRegressor
from plspb._searches.base import Search
from plspb._searches.choose import PLSOptions, pls_search
from plspb._selection.size import RULES
from plspb._support.arguments import check_whole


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


class PLSPBRegressor(PLSPBModel, BalanceRegressor):
    """Least squares on the first PLS principal balances, their number cross-validated.

    The error is the root mean squared error of prediction (RMSEP). Zero replacement,
    the filter and the search see each training fold only.

    Parameters
    ----------
    n_balances : {"1se", "min"} or int, default "1se"
        The smallest number whose cross-validated error is within one spread of the lowest; the
        number with the lowest error; or a fixed number, with which ``cv=None`` skips the
        cross-validation.
    max_balances : int, default 20
        The largest number that is tried.
    metric : {"auto", "rmsep", "robust-rmsep"}, default "auto"
        What chooses the number. "auto" is the RMSEP, or the robust one with ``robust=True``.
    cv : int or splitter, default 5
        The number of folds, lowered with a notice if a class or the groups are too few; or a
        scikit-learn splitter, or a list of (train, test) rows.
    n_repeats : int, default 10
        How often the folds are drawn, when ``cv`` is a number.
    random_state : int or None, default 0
        The seed. The same seed gives the same result.
    n_jobs : int, optional
        The number of joblib workers; -1 for all cores. It never changes the result.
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
    verdict_ : {"better", "unclear", "no better"} or None
        Against the baseline; None without cross-validation.
    markers_ : list or None
        The names that `find_markers` gives by default; None without cross-validation.
    stand_ins_ : dict
        For each part of a short model, the unchosen parts that could take its place.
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
    Nesrstová et al. (2023). Principal balances of compositional data for regression and
    classification using partial least squares. Journal of Chemometrics 37(12): e3518.

    Examples
    --------
    >>> from plspb import PLSPBRegressor, datasets
    >>> soils = datasets.load_soils()
    >>> model = PLSPBRegressor().fit(soils.X, soils.y)
    >>> model.predict(soils.X).shape
    (88,)
    """


@dataclass(kw_only=True, eq=False, repr=False)
class PLSPBClassifier(PLSPBModel, BalanceClassifier):
    """Linear discriminant analysis on the first PLS principal balances, for two or more classes.

    Folds are stratified, the verdict rests on the AUC, and probabilities are calibrated on
    held-out scores. Zero replacement, the filter and the search see each training fold only.

    Parameters
    ----------
    n_balances : {"1se", "min"} or int, default "1se"
        The smallest number whose cross-validated error is within one spread of the lowest; the
        number with the lowest error; or a fixed number, with which ``cv=None`` skips the
        cross-validation.
    max_balances : int, default 20
        The largest number that is tried.
    metric : {"auto", "misclassification", "auc"}, default "auto"
        What chooses the number. "auto" is the paper's misclassification rate, but the AUC where a
        class is rare or the search is short.
    cv : int or splitter, default 5
        The number of folds, lowered with a notice if a class or the groups are too few; or a
        scikit-learn splitter, or a list of (train, test) rows.
    n_repeats : int, default 10
        How often the folds are drawn, when ``cv`` is a number.
    random_state : int or None, default 0
        The seed. The same seed gives the same result.
    n_jobs : int, optional
        The number of joblib workers; -1 for all cores. It never changes the result.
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
    verdict_ : {"better", "unclear", "no better"} or None
        Against the baseline; None without cross-validation.
    markers_ : list or None
        The names that `find_markers` gives by default; None without cross-validation.
    stand_ins_ : dict
        For each part of a short model, the unchosen parts that could take its place.
    checks_ : list
        The ways in which this study may mislead. Each has a ``kind`` and a ``message``.
    cv_results_ : DataFrame
        ``size``, ``error`` and ``spread``; size 0 is the baseline. Absent with ``cv=None``.
    feature_importances_ : array of shape (n_columns,)
        The size of each column's coefficient; 0 for those that are not parts. Name it as the
        ``importance_getter`` of ``SelectFromModel`` or ``RFE`` where X has such columns.
    coef_, balance_coef_, covariate_coef_, intercept_ : arrays
        ``log(parts) @ coef_.T + covariates @ covariate_coef_.T + intercept_`` is the log-odds of
        the last of two classes, or one score for each of several. `coefficients` names them.
    classes_ : array
        The class labels.

    References
    ----------
    Nesrstová et al. (2023). Principal balances of compositional data for regression and
    classification using partial least squares. Journal of Chemometrics 37(12): e3518.

    Examples
    --------
    >>> from plspb import PLSPBClassifier, datasets
    >>> mice = datasets.load_mouse_diet()
    >>> model = PLSPBClassifier().fit(mice.X, mice.y, groups=mice.metadata["mouse"])
    >>> model.classes_.tolist()
    ['BK', 'Western']
    """
