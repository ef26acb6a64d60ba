"""The descriptions of options that several public names share."""

import inspect
from collections.abc import Callable
from string import Template
from typing import Any, TypeVar

Documented = TypeVar("Documented", bound=Callable[..., Any])

_SHARED = {
    "X": """X : table of shape (n_samples, n_columns)
    Non-negative parts, and any covariates: pandas, NumPy, SciPy sparse or polars.""",
    "y": """y : array of shape (n_samples,)
    The response. A Series is matched to a DataFrame by its labels.""",
    "groups": """groups : array of shape (n_samples,), optional
    The subject of each sample. A subject's samples always stay together.""",
    "search": """criterion : {"cov", "cor"}, default "cov"
    The strength of a balance: |covariance| with the response, as in the paper, or |correlation|.
leftover : {"recurse", "attach"}, default "recurse"
    Parts that a split leaves out form a group of their own, as in the paper, or
    are attached a few at a time, as in the authors' scripts.
deflate : bool, default False
    Search all parts again for each balance, after adjusting for those before it.
    Such balances may share parts and are not orthogonal.
max_parts : int, optional
    Use the short search in place of the paper's: a few balances of at most this many
    parts, which share none. 6 is a good start.""",
    "covariates": """covariates : list of column names, optional
    Columns of X, numeric or categorical, to adjust for. They are not parts.
categorical : list of column names, optional
    Covariates whose numbers are codes, such as batches 1 to 4. Text always is.
adjust_total : bool, default False
    Adjust for the log of each sample's total, such as its sequencing depth.
paired : bool, default False
    Study the change within groups: each group's mean is subtracted from its samples' logs,
    covariates and numeric response. It needs ``groups``, for new samples too.
robust : bool, default False
    Set aside training samples whose composition or response is far out, anew in each fold.
    Test samples all count, and a regression gives a robust RMSEP beside the plain one.""",
    "zeros": """zeros : {"replace", "minimum", "pseudocount", "bayes", "error"}, default "replace"
    Replace a zero by 0.65 × its part's detection limit or smallest positive training value,
    which for counts is a proportion of the sample's total; do so with no regard to the total;
    add a pseudocount to every cell; estimate it from counts; or refuse it.
pseudocount : float, default 1
    What ``zeros="pseudocount"`` adds.
detection_limits : mapping of part to limit, or one number, optional
    For ``zeros="replace"``. By default, those that `read_table` found.
min_prevalence : float, default 0
    Leave out parts that are positive in a smaller share of the training samples.
missing : {"error", "not-detected", "impute"}, default "error"
    Refuse a missing cell; take it for a zero; or give it its part's typical training ratio
    to the sample's known parts.""",
    "task": """task : {"auto", "regression", "classification", "survival"}, default "auto"
    "auto" takes text, categories, booleans and 0/1 for classes, and no other numbers;
    and a table with the columns ``time`` and ``event`` for survival.""",
    "classes": """classes : list of labels, optional
    The order of the classes, if not sorted. scikit-learn's scorers assume that they are.
positive : label, optional
    The class of interest, by default the last. Balances rise with it.""",
    "calibrate": """calibrate : bool, default True
    Shrink the scores as far as the held-out ones ask for, so that the probabilities hold for
    new samples. It needs ``cv``.""",
    "folds": """cv : int or splitter, default 5
    The number of folds, lowered with a notice if a class or the groups are too few;
    or a scikit-learn splitter, or a list of (train, test) rows.
n_repeats : int, default 10
    How often the folds are drawn, when ``cv`` is a number.""",
    "running": """random_state : int or None, default 0
    The seed. The same seed gives the same result.
n_jobs : int, optional
    The number of joblib workers; -1 for all cores. It never changes the result.""",
    "progress": """progress : bool, optional
    Show a progress bar on long runs. By default, in a terminal or a notebook.""",
    "fitted": """balances_ : Balances
    The balances, strongest first, or if deflated or short in the order found.
n_balances_ : int
    Their number.
outliers_ : list
    With ``robust=True``, the labels of the samples that were set aside.
outlier_scores_ : DataFrame or None
    With ``robust=True``, each sample's ``distance``, ``residual`` and ``set_aside``.
notes_ : list of str
    What was done to the data. Each note is also raised once as a `PLSPBWarning`.""",
    "size": """n_balances : {"1se", "min"} or int, default "1se"
    The smallest number whose cross-validated error is within one spread of the
    lowest; the number with the lowest error; or a fixed number, with which
    ``cv=None`` skips the cross-validation.
max_balances : int, default 20
    The largest number that is tried.
metric : {"auto", "rmsep", "robust-rmsep", "misclassification", "auc"}, default "auto"
    What chooses the number. "auto" is the paper's RMSEP or misclassification rate, but the
    AUC where a class is rare or the search is short, and the robust RMSEP with ``robust=True``.""",
    "model": """verdict_ : {"better", "unclear", "no better"} or None
    Against the baseline; None without cross-validation.
stand_ins_ : dict
    For each part of a short model, the unchosen parts that could take its place.
checks_ : list
    The ways in which this study may mislead. Each has a ``kind`` and a ``message``.
cv_results_ : DataFrame
    ``size``, ``error`` (by ``metric``) and ``spread``; size 0 is the baseline.
    The robust RMSEP stands beside the plain one, as ``robust_error`` and ``robust_spread``.
    Absent with ``cv=None``.
coef_, balance_coef_, covariate_coef_, intercept_ : arrays
    ``log(parts) @ coef_ + covariates @ covariate_coef_ + intercept_`` is the prediction,
    or the log-odds of the last of two classes, or one score for each of several.
    `coefficients` gives them with their names.""",
    "selbal": """engine : {"r", "native"}, default "r"
    The original R package through rpy2, or the same search in NumPy.
max_parts : int, optional
    The most parts that the balance may hold.""",
    "optional_folds": """cv : int or splitter, optional
    Cross-validate the whole search, for `summary` and ``cv_results_``.
n_repeats : int, default 10
    How often the folds are drawn, when ``cv`` is a number.""",
    "selection": """order_ : list
    The parts in order of entry.
accuracy_ : array
    The training accuracy of the first pair and after each later part.""",
}


def documented(target: Documented) -> Documented:
    """Fill each ``$name`` in the docstring."""
    if target.__doc__:
        target.__doc__ = Template(inspect.cleandoc(target.__doc__)).substitute(_SHARED)
    return target
