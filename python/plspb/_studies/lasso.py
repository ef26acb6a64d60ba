"""scikit-learn's lasso on the clr, as a method of a comparison."""

from dataclasses import dataclass

import numpy as np
from sklearn.linear_model import LassoCV, MultiTaskLassoCV

from plspb._core.logs import standardised_svd
from plspb._data.samples import Samples
from plspb._data.training import Preparation
from plspb._selection.methods import Forecast
from plspb._selection.plan import folds_to_choose, make_folds
from plspb._studies.refits import beside_baseline
from plspb._support.arrays import Floats, Ints, centre

_PENALTIES = np.geomspace(1, 0.01, 30)  # as shares of the one that leaves no part


@dataclass(frozen=True, eq=False)
class Lasso:
    """Least squares on what a search sees, also for classes. Covariates are not penalised.

    The penalty has the lowest error in five folds of the training samples, groups kept whole.
    """

    prepare: Preparation

    def __call__(self, train: Samples, test: Samples, sizes: Ints) -> Forecast:
        training = self.prepare(train)
        train = training.samples
        known = np.hstack((train.target.T, centre(training.logs)))
        n_rows, expected = len(train.target), _from_covariates(known, train, test)
        residuals = training.adjusted().residual(known.T).T
        slopes = _slopes(residuals[:, n_rows:], residuals[:, :n_rows], train)
        clr = centre(test.logs(training.replacement))
        if train.task.predicts_target:
            fitted = expected[:, :n_rows] + (clr - expected[:, n_rows:]) @ slopes.T
            predictions = train.task.from_target(fitted)
        else:  # the lasso's log-contrast enters the task's own model, as a balance would
            model = train.fit(known[:, n_rows:] @ slopes.T, np.array([n_rows]))
            predictions = train.task.link(model.scores(test.covariates, clr @ slopes.T))[0]
        return beside_baseline(train, test, predictions, slopes.any(axis=0).sum())


def _from_covariates(known: Floats, train: Samples, test: Samples) -> Floats:
    """The columns of ``known`` as the covariates predict them for the test samples."""
    basis, to_basis = standardised_svd(train.covariates)
    new = (test.covariates - train.covariates.mean(axis=0)) @ to_basis
    return np.asarray(known.mean(axis=0) + new @ (basis.T @ known))


def _slopes(clr: Floats, target: Floats, train: Samples) -> Floats:
    largest = np.linalg.norm(clr.T @ target, axis=1).max(initial=0) / len(clr)
    if not largest or train.design.n_units < 2:
        return np.zeros((target.shape[1], clr.shape[1]))
    drawn = folds_to_choose(train, 5, 1, 0) or make_folds(train, 5, 1, 0)
    folds = [(fold.train, fold.test) for fold in drawn]
    kind, y = (LassoCV, target[:, 0]) if target.shape[1] == 1 else (MultiTaskLassoCV, target)
    lasso = kind(alphas=largest * _PENALTIES, cv=folds, tol=1e-3, max_iter=10_000)
    return np.atleast_2d(lasso.fit(clr, y).coef_)
