"""A response of two or more classes: linear discriminant analysis. ``y`` holds codes from 0."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import expit, log_softmax, softmax

from plspb._core.logs import Logs
from plspb._support.arrays import TIE, Bools, Floats, Ints
from plspb._support.columns import as_numbers, encode, name_of, spelling
from plspb._support.frames import sorted_levels
from plspb._support.messages import count, listing, notify, quote
from plspb._support.wording import option
from plspb._tasks.base import Align, Exchange, Linear, Misfit, Task
from plspb._tasks.class_metrics import AUC, BRIER, MISCLASSIFICATION, recall
from plspb._tasks.class_misfit import class_misfit
from plspb._tasks.least_squares import least_squares
from plspb._tasks.like_covariates import like_covariates
from plspb._tasks.metric import Metric
from plspb._tasks.response import Classes

# The least share of a discriminant's variance that lies within classes. It keeps the
# coefficients finite where the classes separate perfectly.
_WITHIN = 1e-8
# A class is rare with less than this of an equal share: under a fifth, of two classes.
_RARE = 0.4
_LEAST_SHRINKAGE = 1e-3


@dataclass(frozen=True, eq=False)
class Classification(Task):
    response: Classes = field(default_factory=Classes)

    kind, metrics, proper_score = "classification", (MISCLASSIFICATION, AUC), BRIER

    def read(self, y: Any, align: Align) -> tuple[Task, Floats]:
        column = align(y)
        if column.dtype.kind == "f":
            _refuse_measurements(as_numbers(column, "The response", "Correct it."))
        levels = sorted_levels(column)
        if len(levels) < 2:
            raise ValueError(
                f"The response has only one class, {quote(levels[0])}, so there is nothing to "
                "tell apart. Include samples of another class."
            )
        if self.response.levels is not None:
            levels = _in_order(levels, self.response.levels)
        asked = self.response.positive
        response = Classes(
            name_of(column), levels, None if asked is None else _among(levels, asked)
        )
        return Classification(response), encode(column, levels, "The response").astype(float)

    def read_new(self, y: Any, align: Align) -> Floats:
        levels = self.response.levels
        codes = encode(align(y), levels, "The response")
        if absent := [level for code, level in enumerate(levels) if code not in codes]:
            raise ValueError(f"No sample is of class {listing(absent)}. Give some of each class.")
        return codes.astype(float)

    def fit(self, covariates: Floats, values: Floats, y: Floats, sizes: Ints) -> Linear:
        """By optimal scoring: the analysis of the least-squares fit to scores of the classes
        (Hastie, Tibshirani and Buja, 1994), so that one decomposition serves every size."""
        n, codes, features = len(y), self.strata(y), np.hstack((covariates, values))
        priors, means = self._shares(y), features.mean(axis=0)
        present = priors > 0
        roots = np.sqrt(priors[present])
        scores = np.zeros((len(priors), len(roots) - 1))
        scores[present] = np.linalg.svd(roots[None])[2][1:].T / roots[:, None]
        slopes = least_squares(covariates, values, scores[codes], sizes)
        between, rotation = np.linalg.eigh(scores[codes].T @ (features - means) / n @ slopes)
        within = np.maximum(1 - between, _WITHIN) * n / max(n - len(roots), 1)
        rotated = scores @ rotation
        weighted = rotated / within[:, None]
        log_priors = np.log(priors, out=np.full(len(priors), -np.inf), where=present)
        intercept = log_priors - (weighted * rotated * between[:, None]).sum(axis=-1) / 2
        slopes = slopes @ rotation @ weighted.transpose(0, 2, 1)
        return Linear(intercept - means @ slopes, slopes)

    def shrink(self, baseline: Floats, model: Floats, share: float) -> Floats:
        return self.link(super().shrink(_logs(baseline), _logs(model), share))

    def shrinkage(self, baseline: Floats, model: Floats, y: Floats) -> float:
        """The share with the lowest log loss. It stays above 0, which would lose the ranks."""
        start, step = _logs(baseline), _logs(model) - _logs(baseline)
        own = np.arange(len(y)), self.strata(y)

        def loss(log_share: float) -> float:
            return -float(log_softmax(start + np.exp(log_share) * step, axis=1)[own].mean())

        best = minimize_scalar(loss, bounds=(np.log(_LEAST_SHRINKAGE), 0), method="bounded")
        return 1.0 if loss(0) <= best.fun else float(np.exp(best.x))

    def auto_metric(self, y: Floats) -> Metric:
        return AUC if are_rare(self.response.tally(y)).any() else MISCLASSIFICATION

    def exchange(self, y: Floats, covariates: Floats, blocks: Ints) -> Exchange:
        indicators = self._indicators(y)
        shares = indicators - Logs(covariates, covariates).residual(indicators)
        alike = blocks * len(y) + like_covariates(covariates, shares[1:])
        return Exchange(np.zeros_like(y), y, alike, "strata")

    def target(self, y: Floats, covariates: Floats) -> Floats:
        """The indicators of the classes. Balances rise with the last row."""
        indicators = np.roll(self._indicators(y), -1 - self.response.positive_code, axis=0)
        return indicators[-1:] if self.response.oriented else indicators

    def from_target(self, fitted: Floats) -> Floats:
        every = np.hstack((1 - fitted, fitted)) if self.response.oriented else fitted
        return np.roll(every, 1 + self.response.positive_code, axis=1)

    def strata(self, y: Floats) -> Ints:
        return y.astype(np.intp)

    def link(self, scores: Floats) -> Floats:
        log_odds = scores.shape[-1] == 1
        return np.asarray(expit(scores * [-1, 1]) if log_odds else softmax(scores, axis=-1))

    def misfit(self, fitted: Floats, y: Floats, covariates: Floats, kept: Bools) -> Misfit:
        return class_misfit(fitted, y)

    def residuals(self, predictions: Floats, y: Floats) -> Floats:
        """A class's indicator less its probability; of two classes, the last one's."""
        residuals = self._indicators(y).T - predictions
        return residuals[:, 1:] if self.response.oriented else residuals

    @property
    def measures(self) -> tuple[Metric, ...]:
        if not self.response.oriented:
            return AUC, MISCLASSIFICATION
        code, about = self.response.positive_code, f"for {quote(self.response.interest)}"
        sensitivity = recall("sensitivity", f"sensitivity {about}", code)
        specificity = recall("specificity", f"specificity {about}", 1 - code)
        return AUC, MISCLASSIFICATION, sensitivity, specificity

    def _shares(self, y: Floats) -> Floats:
        return np.bincount(self.strata(y), minlength=self.response.n_outputs) / len(y)

    def _indicators(self, y: Floats) -> Floats:
        return np.eye(self.response.n_outputs)[:, self.strata(y)]


def are_rare(tally: list[int]) -> Bools:
    """For each class, whether it is too rare to be judged by counting mistakes."""
    return np.asarray(np.array(tally) * len(tally) < (_RARE - TIE) * sum(tally))


def _logs(probabilities: Floats) -> Floats:
    return np.asarray(np.log(probabilities.clip(np.finfo(float).tiny)))


def _in_order(levels: list[Any], order: Any) -> list[Any]:
    asked = [*map(str, order)]
    if sorted(asked) != sorted(map(str, levels)):
        raise ValueError(
            option("classes") + " must list each class of the response once "
            f"({listing(levels)}), but is {listing(order)}."
        )
    if asked != [*map(str, levels)]:
        note = (
            option("classes") + " is not in sorted order, which scikit-learn's scorers and "
            "calibration assume: there an AUC of 0.8 would read 0.2. To orient the "
            "balances, give " + option("positive", asked[-1]) + " instead."
        )
        notify([note])
    return sorted(levels, key=lambda level: asked.index(str(level)))


def _among(levels: list[Any], positive: Any) -> Any:
    """A flag gives text where a class may be a number."""
    for level in levels:
        if level == positive or spelling(level) == spelling(positive):
            return level
    raise ValueError(
        option("positive") + f" must be one of the classes ({listing(levels, 10)}), "
        f"not {quote(positive)}."
    )


def _refuse_measurements(y: Floats) -> None:
    distinct = len(np.unique(y))
    if (y % 1).any() and distinct > max(2, len(y) // 4):
        raise ValueError(
            f"Unknown label type: the response is continuous, with {count(distinct, 'value')} in "
            f"{count(len(y), 'sample')}. Use regression, or cut it into classes."
        )
