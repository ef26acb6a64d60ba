"""All that differs between PLS and PCA balances: direction and strength."""

from __future__ import annotations

from typing import Protocol

import numpy as np

from plspb._core.arrays import FLAT, Floats, Ints, blocks, squared_norms
from plspb._core.axes import generic_vector, leading_eigenvectors, principal_axes
from plspb._core.candidates import SplitCandidates
from plspb._core.contrasts import Contrasts
from plspb._core.groups import Groups
from plspb._core.logs import Logs
from plspb._core.threads import one_thread


class LinearMap(Protocol):
    """Balances, candidate or final, as a map from parts to values."""

    def __len__(self) -> int: ...
    def apply(self, x: Floats) -> Floats: ...


class Objective(Protocol):
    logs: Logs
    flat: float  # a strength up to this is rounding noise

    def direction(self, groups: Groups) -> Floats:
        """``p`` of each group, in any scale; exactly 0 where a group has none."""

    def strength(self, balances: LinearMap) -> Floats: ...

    def score(self, candidates: SplitCandidates, p: Floats) -> Floats:
        """What a split maximises."""

    def bound(self, groups: Groups) -> Floats:
        """A strength that no balance inside each group exceeds."""

    def orientation(self, balances: Contrasts) -> Ints:
        """+1, or −1 where numerator and denominator are to change places."""


class Covariance:
    """PLS-PB with ``criterion="cov"``. ``response`` has one row for each of its columns."""

    def __init__(self, logs: Logs, response: Floats) -> None:
        self.logs = logs
        y = logs.residual(response - response.mean(axis=1, keepdims=True))
        c = y @ logs.values / (logs.n_samples - 1)
        self.c = c - c.mean(axis=1, keepdims=True)
        self.sd = float(np.sqrt(np.vdot(y, y) / (logs.n_samples - 1)))
        self.flat = self.no_covariance = FLAT * float(response.std(axis=1).max())

    def weight(self, groups: Groups) -> Floats:
        """``w`` of each group; exactly 0 where it is only noise."""
        if len(self.c) == 1:
            w = groups.centre(self.c[0][groups.parts])
        else:
            w = _leading_singular_vectors(groups, groups.centre(self.c[:, groups.parts]))
        noise = groups.max(np.abs(w)) <= self.no_covariance
        if np.count_nonzero(noise):
            w[groups.spread(noise)] = 0
        return w

    def direction(self, groups: Groups) -> Floats:
        return groups.centre(self.logs.loadings(groups, self.weight(groups)))

    def strength(self, balances: LinearMap) -> Floats:
        covariances = balances.apply(self.c)
        return np.asarray(
            np.abs(covariances[0]) if len(self.c) == 1 else np.linalg.norm(covariances, axis=0)
        )

    def score(self, candidates: SplitCandidates, p: Floats) -> Floats:
        return self.strength(candidates)

    def bound(self, groups: Groups) -> Floats:
        c = groups.centre(self.c.take(groups.parts, axis=1))
        bound: Floats = np.sqrt(groups.sum(squared_norms(c.T)))
        return bound

    def orientation(self, balances: Contrasts) -> Ints:
        return np.where(balances.apply(self.c[-1:])[0] < -self.no_covariance, -1, 1)


class Correlation(Covariance):
    """PLS-PB with ``criterion="cor"``."""

    def __init__(self, logs: Logs, response: Floats) -> None:
        super().__init__(logs, response)
        self.residuals = logs.residual_clr()
        # The less of the response is left, the more of a correlation is rounding noise.
        self.flat = self.no_covariance / self.sd if self.sd else FLAT

    def strength(self, balances: LinearMap) -> Floats:
        covariance = super().strength(balances)
        scale = self.sd * np.sqrt(_variance(balances, self.residuals))
        real = (covariance > self.no_covariance) & (scale > self.no_covariance)
        return np.divide(covariance, scale, out=np.zeros(len(scale)), where=real)

    def bound(self, groups: Groups) -> Floats:
        return np.ones(len(groups))


class Variance:
    """PCA-PB."""

    flat = FLAT**2

    def __init__(self, logs: Logs) -> None:
        self.logs = logs
        self.residuals = logs.residual_clr()
        # The largest eigenvalue of the last group that held each part bounds all its subgroups.
        self.ceiling = np.full(logs.n_parts, np.inf)

    def direction(self, groups: Groups) -> Floats:
        with one_thread():  # many small decompositions
            p, variance = principal_axes(self.logs, groups)
        self.ceiling[groups.parts] = groups.spread(variance)
        return np.asarray(p * groups.spread(variance > self.flat))

    def strength(self, balances: LinearMap) -> Floats:
        return _variance(balances, self.residuals)

    def score(self, candidates: SplitCandidates, p: Floats) -> Floats:
        return np.asarray(np.abs(candidates.apply_ranked(p[None])[0]))

    def bound(self, groups: Groups) -> Floats:
        return groups.max(self.ceiling[groups.parts])

    def orientation(self, balances: Contrasts) -> Ints:
        means = self.logs.values.mean(axis=0, keepdims=True)
        return np.where(balances.apply(means - means.mean())[0] < -FLAT, -1, 1)


CRITERIA: dict[str, type[Covariance]] = {"cov": Covariance, "cor": Correlation}


def _variance(balances: LinearMap, residuals: Floats) -> Floats:
    total = np.zeros(len(balances))
    for rows in blocks(*residuals.shape):
        total += squared_norms(balances.apply(residuals[rows]).T)
    return total / (len(residuals) - 1)


def _leading_singular_vectors(groups: Groups, c: Floats) -> Floats:
    """Each group's leading singular vector of ``c``, times its singular value."""
    grams = np.array([groups.sum(row * c) for row in c]).transpose(2, 0, 1)
    combination, _ = leading_eigenvectors(grams, generic_vector(len(c)))
    w: Floats = (groups.spread(combination.T) * c).sum(axis=0)
    return w
