"""All that differs between PLS and PCA balances: direction and strength."""

from math import sqrt
from typing import Protocol

import numpy as np

from plspb._core.axes import generic_vector, leading_eigenvectors, principal_axes
from plspb._core.candidates import SplitCandidates
from plspb._core.contrasts import Contrasts
from plspb._core.logs import Logs
from plspb._core.subsets import Subsets
from plspb._support.arrays import FLAT, Bools, Floats, blocks, centre, last_row, squared_norms
from plspb._support.threads import one_thread


class LinearMap(Protocol):
    """Balances, candidate or final, as a map from parts to values."""

    def __len__(self) -> int: ...
    def apply(self, x: Floats) -> Floats: ...


class Objective(Protocol):
    logs: Logs
    flat: float  # A strength up to this value is rounding error.

    def direction(self, subsets: Subsets) -> Floats:
        """``p`` of each subset, in any scale; exactly 0 where a subset has none."""

    def strength(self, balances: LinearMap) -> Floats: ...

    def score(self, candidates: SplitCandidates, p: Floats) -> Floats:
        """What a split maximises."""

    def bound(self, subsets: Subsets) -> Floats:
        """A strength that no balance inside each subset exceeds."""

    def measure(self, balances: Contrasts) -> tuple[Floats, Bools]:
        """The strengths, and where numerator and denominator are to change places."""


class Covariance:
    """PLS-PB with ``criterion="cov"``. ``response`` has one row for each of its columns."""

    def __init__(self, logs: Logs, response: Floats) -> None:
        self.logs = logs
        # One column stays a vector, on which every later step is cheaper.
        centred = centre(response[0] if len(response) == 1 else response)
        y = logs.residual(centred)
        self.c = centre(y.dot(logs.values) / (logs.n_samples - 1))
        self.sd = sqrt(np.vdot(y, y) / (logs.n_samples - 1))
        largest = max(row.dot(row) for row in centred.reshape(response.shape))
        self.flat = self.no_covariance = FLAT * sqrt(largest / logs.n_samples)

    def weight(self, subsets: Subsets) -> Floats:
        """Step 1.i. The PLS weight ``w`` on a subset's own clr is its centred covariances."""
        c = subsets.centre(self.c.take(subsets.parts, -1))
        w = c if c.ndim == 1 else _leading_singular_vectors(subsets, c)
        noise = subsets.max(np.abs(w)) <= self.no_covariance
        if np.count_nonzero(noise):  # exactly 0, so that rounding cannot give a direction
            w[subsets.spread(noise)] = 0
        return w

    def direction(self, subsets: Subsets) -> Floats:
        """Step 1.ii."""
        return subsets.centre(self.logs.loadings(subsets, self.weight(subsets)))

    def strength(self, balances: LinearMap) -> Floats:
        return self._strength(balances, balances.apply(self.c))

    def score(self, candidates: SplitCandidates, p: Floats) -> Floats:
        return self.strength(candidates)

    def bound(self, subsets: Subsets) -> Floats:
        """By Cauchy-Schwarz, as a balance's coefficients sum to 0 and have length 1."""
        c = subsets.centre(self.c.take(subsets.parts, -1))
        bound: Floats = np.sqrt(subsets.sum(_norms(c) ** 2))
        return bound

    def measure(self, balances: Contrasts) -> tuple[Floats, Bools]:
        covariances = balances.apply(self.c)
        return self._strength(balances, covariances), last_row(covariances) < -self.no_covariance

    def _strength(self, balances: LinearMap, covariances: Floats) -> Floats:
        return _norms(covariances)


class Correlation(Covariance):
    """PLS-PB with ``criterion="cor"``."""

    def __init__(self, logs: Logs, response: Floats) -> None:
        super().__init__(logs, response)
        self.residuals = logs.residual_clr()
        # Rounding error in a correlation grows as the residual response gets smaller.
        self.flat = self.no_covariance / self.sd if self.sd else FLAT

    def bound(self, subsets: Subsets) -> Floats:
        return np.ones(len(subsets))

    def _strength(self, balances: LinearMap, covariances: Floats) -> Floats:
        covariance = _norms(covariances)
        scale = self.sd * np.sqrt(_variance(balances, self.residuals))
        real = (covariance > self.no_covariance) & (scale > self.no_covariance)
        return np.divide(covariance, scale, out=np.zeros(len(scale)), where=real)


class Variance:
    """PCA-PB."""

    flat = FLAT**2

    def __init__(self, logs: Logs) -> None:
        self.logs = logs
        self.residuals = logs.residual_clr()
        # The largest eigenvalue of the last subset that held each part bounds all its subsets.
        self.upper_bound = np.full(logs.n_parts, np.inf)

    def direction(self, subsets: Subsets) -> Floats:
        with one_thread():  # many small decompositions
            p, variance = principal_axes(self.logs, subsets)
        self.upper_bound[subsets.parts] = subsets.spread(variance)
        return np.asarray(p * subsets.spread(variance > self.flat))

    def strength(self, balances: LinearMap) -> Floats:
        return _variance(balances, self.residuals)

    def score(self, candidates: SplitCandidates, p: Floats) -> Floats:
        return np.asarray(np.abs(candidates.apply_ranked(p.copy())))

    def bound(self, subsets: Subsets) -> Floats:
        return subsets.max(self.upper_bound[subsets.parts])

    def measure(self, balances: Contrasts) -> tuple[Floats, Bools]:
        means = balances.apply(centre(self.logs.values.mean(axis=0)))
        return self.strength(balances), means < -FLAT


CRITERIA: dict[str, type[Covariance]] = {"cov": Covariance, "cor": Correlation}


def _norms(covariances: Floats) -> Floats:
    """The length of each column, a vector being one row."""
    if covariances.ndim == 1:
        return np.abs(covariances)
    return np.sqrt(squared_norms(covariances.T))


def _variance(balances: LinearMap, residuals: Floats) -> Floats:
    total = np.zeros(len(balances))
    for rows in blocks(*residuals.shape):
        total += squared_norms(balances.apply(residuals[rows]).T)
    return total / (len(residuals) - 1)


def _leading_singular_vectors(subsets: Subsets, c: Floats) -> Floats:
    """Each subset's leading singular vector of ``c``, times its singular value."""
    grams = np.array([subsets.sum(row * c) for row in c]).transpose(2, 0, 1)
    combination, _ = leading_eigenvectors(grams, generic_vector(len(c)))
    w: Floats = (subsets.spread(combination.T) * c).sum(axis=0)
    return w
