"""A response of two or more classes: linear discriminant analysis. ``y`` holds codes from 0."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar
from scipy.special import expit, log_softmax, softmax

from plspb._core.logs import Logs
from plspb._support.arrays import TIE, Bools, Floats, Ints, means_by, within
from plspb._support.columns import as_numbers, encode, name_of, spelling
from plspb._support.frames import sorted_levels
from plspb._support.messages import count, listing, notify, quote
from plspb._support.text import figure
from plspb._support.wording import option
from plspb._tasks.base import Align, Exchange, Linear, Metric, Misfit, Task
from plspb._tasks.class_metrics import AUC, BRIER, MISCLASSIFICATION, likeliest, recall
from plspb._tasks.class_misfit import class_misfit
from plspb._tasks.least_squares import least_squares
from plspb._tasks.like_covariates import like_covariates

# The least share of a discriminant's variance that lies within classes. It keeps the
# coefficients finite where the classes separate perfectly.
_WITHIN = 1e-8
# A class is rare with less than this of an equal share: under a fifth, of two classes.
_RARE = 0.4
_LEAST_SHRINKAGE = 1e-3


@dataclass(frozen=True, eq=False)
class Classification(Task):
    levels: Any = None  # before reading, the order that the user asked for
    positive: Any = None  # the class of interest, if not the last

    kind, estimator_type, stratum = "classification", "classifier", "class"
    metrics, baseline = (MISCLASSIFICATION, AUC), "the commonest class"
    proper_score, pictures = BRIER, ("roc", "precision_recall", "calibration", "confusion")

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
        levels = levels if self.levels is None else _in_order(levels, self.levels)
        positive = None if self.positive is None else _among(levels, self.positive)
        codes = encode(column, levels, "The response")
        return Classification(name_of(column), levels, positive), codes.astype(float)

    def read_new(self, y: Any, align: Align) -> Floats:
        codes = encode(align(y), self.levels, "The response")
        if absent := [level for code, level in enumerate(self.levels) if code not in codes]:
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
        return AUC if self.rare(y) else MISCLASSIFICATION

    def rare(self, y: Floats) -> list[Any]:
        return list(self.classes[self._shares(y) * self.n_outputs < _RARE - TIE])

    def tally(self, y: Floats) -> str:
        counts = np.bincount(self.strata(y), minlength=self.n_outputs)
        return ", ".join(f"{quote(c)}: {n:,}" for c, n in zip(self.levels, counts, strict=True))

    def exchange(self, y: Floats, covariates: Floats, blocks: Ints) -> Exchange:
        indicators = self._indicators(y)
        shares = indicators - Logs(covariates, covariates).residual(indicators)
        alike = blocks * len(y) + like_covariates(covariates, shares[1:])
        # The two samples of a pair seldom have like covariates. Without their tie to the classes
        # a permutation has more room to gain, so the test errs on the safe side.
        if self.paired and 2 * np.count_nonzero(within(y, alike)) < np.count_nonzero(
            within(y, blocks)
        ):
            return Exchange(
                0 * y, y, blocks, "The classes were permuted {}, whatever the covariates."
            )
        return Exchange(0 * y, y, alike, "The classes were permuted {} with like covariates.")

    def target(self, y: Floats, covariates: Floats) -> Floats:
        """The indicators of the classes. Balances rise with the last row."""
        indicators = np.roll(self._indicators(y), -1 - self.positive_code, axis=0)
        return indicators[-1:] if self.oriented else indicators

    def from_target(self, fitted: Floats) -> Floats:
        every = np.hstack((1 - fitted, fitted)) if self.oriented else fitted
        return np.roll(every, 1 + self.positive_code, axis=1)

    def strata(self, y: Floats) -> Ints:
        return y.astype(np.intp)

    def link(self, scores: Floats) -> Floats:
        log_odds = scores.shape[-1] == 1
        return np.asarray(expit(scores * [-1, 1]) if log_odds else softmax(scores, axis=-1))

    def reduce(self, rows: Floats) -> Floats:
        """Two classes have one row, for the log-odds."""
        return np.diff(rows, axis=0) if self.oriented else rows

    def floor_baseline(self, fitted: Floats, y: Floats, rows: Ints, adjusted: bool) -> Floats:
        """No worse than always naming the table's commonest class.

        Of classes about equal in size, a training fold's commonest is its test fold's rarest.
        A baseline fitted there does worse than chance, and noise would seem to beat it.
        """
        constant = np.broadcast_to(self._shares(y), fitted.shape)
        own, floor = ((likeliest(p) != y[rows]).sum() for p in (fitted, constant))
        return fitted if adjusted and own <= floor else constant

    def centred(self, y: Floats, groups: Ints) -> Floats:
        return y

    def extremes(self, y: Floats) -> Floats:
        return np.zeros(len(y))

    def misfit(self, fitted: Floats, y: Floats, covariates: Floats, kept: Bools) -> Misfit:
        return class_misfit(fitted, y)

    def class_means(self, values: Floats, y: Floats) -> Floats:
        return means_by(values, self.strata(y))

    def observed(self, y: Floats) -> Any:
        return self.classes[self.strata(y)]

    def predicted(self, predictions: Floats) -> NDArray[Any]:
        return self.classes[likeliest(predictions)]

    def probabilities(self, predictions: Floats, ids: pd.Index) -> pd.DataFrame:
        return pd.DataFrame(predictions, index=ids, columns=self.classes)

    def residuals(self, predictions: Floats, y: Floats) -> Floats:
        """A class's indicator less its probability; of two classes, the last one's."""
        return (self._indicators(y).T - predictions)[:, int(self.oriented) :]

    def ask(self, estimator: Any, X: pd.DataFrame, y: Floats, new: pd.DataFrame) -> Floats:
        codes, scores = self.strata(y), np.zeros((len(new), self.n_outputs))
        scores[:, np.unique(codes)] = _class_scores(estimator.fit(X, codes), new, np.unique(codes))
        return scores

    @property
    def positive_code(self) -> int:
        return (
            len(self.levels) - 1 if self.positive is None else int(self.levels.index(self.positive))
        )

    @property
    def measures(self) -> tuple[Metric, ...]:
        code = self.positive_code
        both = recall("sensitivity", code), recall("specificity", 1 - code)
        return AUC, MISCLASSIFICATION, *(both if self.oriented else ())

    @property
    def sign(self) -> int:
        return -1 if self.oriented and self.positive_code == 0 else 1

    @property
    def classes(self) -> NDArray[Any]:
        return np.array(pd.Series(self.levels).to_numpy())

    @property
    def interest(self) -> Any:
        return self.levels[self.positive_code] if self.oriented else None

    @property
    def interest_was_chosen(self) -> bool:
        return self.positive is not None

    @property
    def n_outputs(self) -> int:
        return len(self.levels)

    @property
    def oriented(self) -> bool:
        return len(self.levels) == 2

    @property
    def description(self) -> str:
        return f"classification of {self.name} into {listing(self.levels, 10)}{self._within}"

    @property
    def score_meaning(self) -> str:
        several = "a score for each class, and the highest score wins"
        return f"the log-odds of class {self.levels[-1]}" if self.oriented else several

    def direction(self, means: Floats | None, names: list[str]) -> str:
        if self.oriented or means is None:
            return self._rises_with(f"the class {quote(self.levels[self.positive_code])}")
        table = pd.DataFrame(means.T, names, self.classes).to_string(float_format=figure)
        return f"The mean of each balance by class:\n{table}\n"

    def fit_sentence(self, balances: str) -> str:
        what = f"{self.name} ({listing(self.levels, 10)})"
        return f"We classified {what} by linear discriminant analysis on {balances}."

    def _shares(self, y: Floats) -> Floats:
        return np.bincount(self.strata(y), minlength=self.n_outputs) / len(y)

    def _indicators(self, y: Floats) -> Floats:
        return np.eye(self.n_outputs)[:, self.strata(y)]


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
        notify(
            [
                option("classes") + " is not in sorted order, which scikit-learn's scorers and "
                "calibration assume: there an AUC of 0.8 would read 0.2. To orient the "
                "balances, give " + option("positive", asked[-1]) + " instead."
            ]
        )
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


def _class_scores(model: Any, X: pd.DataFrame, codes: Ints) -> Any:
    """Probabilities, or else numbers from 0 to 1 that rank the samples as the model does."""
    if hasattr(model, "predict_proba"):
        return model.predict_proba(X)
    if not hasattr(model, "decision_function"):
        return np.ravel(model.predict(X))[:, None] == codes
    decisions = model.decision_function(X)
    if decisions.ndim == 1:
        decisions = np.column_stack((-decisions, decisions))
    return 0.5 + np.arctan(decisions) / np.pi
