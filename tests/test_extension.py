"""A search and a task from outside the package need no change in it."""

from dataclasses import dataclass

import numpy as np
import pytest

import plspb
from plspb._core.contrasts import Contrasts
from plspb._estimators.linear import BalanceRegressor
from plspb._searches.base import Found, Search
from plspb._searches.pls import PLSSearch
from plspb._tasks.base import Linear, Metric, Task
from plspb._tasks.least_squares import least_squares
from support import random_table


class BestPair(Search):
    title, sole_balance = "Best pair", "the two most opposed parts"

    def find(self, training, first):
        c = training.adjusted().residual(training.samples.target[0]) @ training.logs
        pair = Contrasts.from_sides([(c.argmax()[None], c.argmin()[None])])
        return Found(pair, np.ptp(c)[None])


def log_ratios(predictions, y):
    return np.abs(np.log(predictions[..., 0] / y)), np.ones(len(y))


class Growth(Task):
    """A positive response, fitted on the log scale."""

    kind, baseline = "growth model", "the geometric mean"
    metrics = (Metric("male", "mean absolute log error", log_ratios),)

    def read(self, y, align):
        return Growth(y.name), align(y).to_numpy()

    def target(self, y, covariates):
        return np.log(y)[None]

    def fit(self, covariates, values, y, sizes):
        logs = np.log(y)
        slopes = least_squares(covariates, values, (logs - logs.mean())[:, None], sizes)
        return Linear(logs.mean() - np.hstack((covariates, values)).mean(axis=0) @ slopes, slopes)

    def link(self, scores):
        return np.exp(scores)


@dataclass(eq=False, repr=False)
class PairRegressor(BalanceRegressor):
    cv: int = 5

    def _search(self):
        return BestPair()


@dataclass(eq=False, repr=False)
class GrowthModel(BalanceRegressor):
    n_balances: str = "1se"
    cv: int = 5

    def _search(self):
        return PLSSearch()

    def _response(self):
        return Growth()


def test_a_search_of_ones_own():
    X, y = random_table(100)
    summary = PairRegressor().fit(X, y).summary()
    assert "Best pair regression of y" in summary
    assert "1 balance, the two most opposed parts" in summary
    assert "numerator:   p0\n  denominator: p1" in summary
    assert "predicts better than the baseline" in summary
    assert plspb.compare(X, y, methods={"pair": BestPair()}).summary()["n_parts"].item() == 2


def test_a_task_of_ones_own():
    X, y = random_table(100)
    model = GrowthModel().fit(X, np.exp(y))
    for words in "growth model of y", "Mean absolute log error by", "(the geometric mean)":
        assert words in model.summary()
    same = plspb.PLSPBRegressor(model.n_balances_, cv=None).fit(X, y)
    np.testing.assert_allclose(model.predict(X), np.exp(same.predict(X)))
    result = plspb.nested_cv(model, X, np.exp(y), n_repeats=1)
    assert (result.metric, result.verdict) == ("male", "better")


def test_an_unknown_metric_is_an_error():
    with pytest.raises(ValueError, match="metric must be one of 'male', not 'mse'"):
        Growth().metric("mse")
