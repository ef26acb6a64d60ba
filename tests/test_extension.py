"""A search, a task, a design and a check from outside the package need no change in it."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from sklearn.model_selection import KFold

import plspb
from plspb._checks.base import Challenge, Check, CheckKind
from plspb._core.contrasts import Contrasts
from plspb._designs.base import Design, DesignWords
from plspb._designs.choose import DesignRequest
from plspb._designs.folds import Fold
from plspb._designs.shuffle import Shuffle, plan_exchange
from plspb._estimators.linear import BalanceRegressor
from plspb._searches.base import Found, Search
from plspb._searches.pls import PLSSearch
from plspb._tasks.base import Linear, Task, find_metric
from plspb._tasks.least_squares import least_squares
from plspb._tasks.metric import Metric
from plspb._tasks.response import Response
from plspb._words.tasks import words_of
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

    kind = "growth model"
    metrics = (Metric("male", "mean absolute log error", log_ratios),)

    def read(self, y, align):
        return Growth(Response(y.name)), align(y).to_numpy()

    def target(self, y, covariates):
        return np.log(y)[None]

    def fit(self, covariates, values, y, sizes):
        logs = np.log(y)
        slopes = least_squares(covariates, values, (logs - logs.mean())[:, None], sizes)
        return Linear(logs.mean() - np.hstack((covariates, values)).mean(axis=0) @ slopes, slopes)

    def link(self, scores):
        return np.exp(scores)


@words_of.register
def _(task: Growth):
    return words_of.dispatch(Task)(task)._replace(baseline="the geometric mean")


class Sequence(Design):
    """Samples in the order of measurement. Neighbours are alike, so folds are unbroken runs."""

    words = DesignWords(scope=" along the sequence")

    def folds(self, strata, n, n_repeats, random_state):
        runs = np.array_split(self.units, n)
        return [Fold(0, np.setdiff1d(self.units, run), run) for run in runs]

    def shuffle(self, task, y, covariates):
        exchange = plan_exchange(task, y, covariates, self.units // 10)
        return Shuffle(exchange, self.units, "among ten neighbours")


class InSequence(DesignRequest):
    def read(self, facts, task):
        return Sequence(np.arange(len(facts.ids)))


def without_standard(data):
    values = np.where(data.schema.parts == "standard", 0, data.samples.values)
    return replace(data, samples=data.samples.with_values(values))


def look_for_standard(data, training):
    if "standard" in data.schema.parts:
        yield Check("standard", "The internal standard is among the parts.")
        yield Challenge("without the standard", without_standard)


@dataclass(eq=False, repr=False)
class SequenceModel(BalanceRegressor):
    n_balances: str = "1se"
    cv: int = 4

    def _search(self):
        return PLSSearch()

    def _design(self):
        return InSequence()

    def _checks(self):
        return [*super()._checks(), CheckKind("standard", "No standard.", look_for_standard)]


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
    assert "Verdict: better than the baseline" in summary
    assert plspb.compare(X, y, methods={"pair": BestPair()}).summary()["n_parts"].item() == 2


def test_a_task_of_ones_own():
    X, y = random_table(100)
    model = GrowthModel().fit(X, np.exp(y))
    for words in "growth model of y", "mean absolute log error: ", "(the geometric mean)":
        assert words in model.summary()
    same = plspb.PLSPBRegressor(model.n_balances_, cv=None).fit(X, y)
    np.testing.assert_allclose(model.predict(X), np.exp(same.predict(X)))
    result = plspb.nested_cv(model, X, np.exp(y), n_repeats=1)
    assert (result.metric, result.verdict) == ("male", "better")


def test_a_design_of_ones_own():
    X, y = random_table(100)
    model = SequenceModel().fit(X, y)
    in_runs = plspb.PLSPBRegressor(cv=KFold(4)).fit(X, y)
    np.testing.assert_allclose(model.cv_results_, in_runs.cv_results_)
    assert "The composition predicts y along the sequence." in " ".join(model.summary().split())
    assert plspb.nested_cv(model, X, y).error == plspb.nested_cv(in_runs, X, y, cv=KFold(5)).error
    test = plspb.permutation_test(model, X, y, n_permutations=19)
    assert (test.p_value, test.scheme) == (0.05, "The response was permuted among ten neighbours.")


@pytest.mark.parametrize("real", [False, True])
def test_a_check_with_a_challenge_of_ones_own(real):
    X, y = random_table(100, noise=0.5 if real else 100)
    X["standard"] = np.exp(3 * y / y.std())
    model = SequenceModel().fit(X, y)
    assert "standard" in [check.kind for check in model.checks_]
    assert model.cv_results_["error"].min() < y.std() / 2
    assert (
        (model.verdict_ == "better") == (plspb.nested_cv(model, X, y).verdict == "better") == real
    )
    assert (plspb.permutation_test(model, X, y, n_permutations=19).p_value == 0.05) == real
    said = "also without the standard" if real else "The gain does not hold without the standard"
    assert said in " ".join(model.summary().split())


def test_an_unknown_metric_is_an_error():
    with pytest.raises(ValueError, match="metric must be one of 'male', not 'mse'"):
        find_metric(Growth(), "mse")
