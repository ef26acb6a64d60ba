"""Cox regression on PLS principal balances."""

from typing import Any

import numpy as np
import pandas as pd
from sklearn.utils.validation import check_is_fitted

from plspb._estimators.models import PLSPBModel
from plspb._support.arrays import Floats
from plspb._support.columns import as_column
from plspb._support.events import read_events, survival_columns
from plspb._support.messages import notify
from plspb._support.text import figure
from plspb._support.wording import option
from plspb._tasks.base import Reader
from plspb._tasks.concordance import concordance
from plspb._tasks.survival import Survival


class PLSPBSurvival(PLSPBModel):
    """Cox regression on the first PLS principal balances, their number cross-validated.

    ``y`` is a DataFrame with the columns ``time`` and ``event`` (1 or True where it happened), or
    scikit-survival's array. Balances rise with the hazard. The measure is Harrell's C.

    Parameters
    ----------
    n_balances : {"1se", "min"} or int, default "1se"
        The smallest number whose cross-validated C is within one spread of the highest; the
        number with the highest C; or a fixed number, with which ``cv=None`` skips the folds.
    max_balances : int, default 20
        The largest number that is tried, and at most one for every two training events.
    metric : {"auto", "concordance"}, default "auto"
        Both are Harrell's C, taken within each fold.
    cv : int or splitter, default 5
        The number of folds, stratified by event; or a splitter, or a list of (train, test) rows.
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
    robust : bool, default False
        Set aside training samples whose composition is far out, or whose time is very unlikely.
    paired : bool, default False
        Refused: a time to an event is no change within a group.

    Attributes
    ----------
    verdict_ : {"better", "unclear", "no better"} or None
        Against the covariates alone; None without cross-validation.
    markers_ : list or None
        The names that `find_markers` gives by default; None without cross-validation.
    cv_results_ : DataFrame
        ``size``, ``error`` (1 − C) and ``spread``; size 0 is the baseline.
    feature_importances_ : array of shape (n_columns,)
        The size of each column's coefficient; 0 for those that are not parts. Name it as the
        ``importance_getter`` of ``SelectFromModel`` or ``RFE`` where X has such columns.
    coef_, balance_coef_, covariate_coef_, intercept_ : arrays
        ``log(parts) @ coef_ + covariates @ covariate_coef_ + intercept_`` is the risk.
    balances_ : Balances
        The balances, strongest first, or if deflated or short in the order found.
    n_balances_ : int
        Their number.
    stand_ins_ : dict
        For each part of a short model, the unchosen parts that could take its place.
    checks_ : list
        The ways in which this study may mislead. Each has a ``kind`` and a ``message``.
    notes_ : list of str
        What was done to the data. Each note is also raised once as a `PLSPBWarning`.
    outliers_ : list
        With ``robust=True``, the labels of the samples that were set aside.
    outlier_scores_ : DataFrame or None
        With ``robust=True``, each sample's ``distance``, ``residual`` and ``set_aside``.

    References
    ----------
    Nesrstová et al. (2023). Principal balances of compositional data for regression and
    classification using partial least squares. Journal of Chemometrics 37(12): e3518.

    Examples
    --------
    >>> from plspb import PLSPBSurvival, datasets
    >>> data = datasets.load_crohn_survival()
    >>> model = PLSPBSurvival(n_repeats=2).fit(data.X, data.y)
    >>> model.predict_survival(data.X, [1, 5]).shape
    (150, 2)
    """

    def predict(self, X: Any, *, groups: Any = None) -> Floats:
        """The risk of each sample: the log of its hazard, relative to the mean training sample.

        ``groups`` are for a model of trajectories, if no column of X has them.
        """
        return self._forecast(X, groups)[:, 0]

    def predict_survival(self, X: Any, times: Any = None, *, groups: Any = None) -> pd.DataFrame:
        """Samples × times: the probability of no event up to each time.

        Parameters
        ----------
        X : table of shape (n_samples, n_columns)
        times : list of numbers, optional
            By default, each time at which a training sample had the event.
        groups : array of shape (n_samples,), optional
            As in `predict`.
        """
        new, model = self._read_new(X, groups), self._record
        assert model.hazard
        at = model.hazard.times if times is None else _as_times(times)
        if at.max() > model.hazard.end:
            end = figure(model.hazard.end)
            notify([f"No training sample was followed beyond {end}, so later survival is unknown."])
        curves = model.hazard.survival(model.forecast(new.samples)[:, 0], at)
        return pd.DataFrame(
            curves[new.samples.design.observations], new.given.ids, pd.Index(at, name="time")
        )

    def hazard_ratios(self) -> pd.DataFrame:
        """For each covariate and balance, the ``hazard_ratio`` for one unit of it.

        ``per_doubling`` is that for twice the ratio of a balance's numerator to its denominator,
        as geometric means. The balances were chosen for their fit to these same samples, so
        their ratios are too far from 1, and no intervals are given.
        """
        check_is_fitted(self)
        return self._record.hazard_ratios()

    def proportional_hazards(self) -> pd.Series:
        """For each term, and for all, the p-value of the test that its effect is constant in time.

        This is the test of R's ``cox.zph`` (Grambsch and Therneau, 1994). All are NaN if the fit
        did not converge, or if the model was saved by release 0.2.
        """
        check_is_fitted(self)
        return self._record.proportional_hazards()

    def score(self, X: Any, y: Any, *, groups: Any = None) -> float:
        """Harrell's C. A DataFrame ``y`` is matched to a DataFrame ``X`` by its labels."""
        new, named = self._read_new(X, groups), isinstance(X, pd.DataFrame)
        columns = (as_column(own, new.given.ids, named, "response") for own in survival_columns(y))
        observed = new.samples.design.response(self._record.task, read_events(*columns))
        if np.isnan(score := concordance(self._record.forecast(new.samples)[:, 0], observed)):
            notify(["Harrell's C is undefined: no sample outlasts the event of another."])
        return score

    def _response(self) -> Reader:
        return Survival()


def _as_times(times: Any) -> Floats:
    numbers = pd.to_numeric(np.ravel(times), errors="coerce")
    if not (len(numbers) and (numbers >= 0).all()):
        raise ValueError(option("times") + f" must be numbers from 0, not {times!r}.")
    return np.asarray(numbers, dtype=float)
