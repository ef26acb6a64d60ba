"""Linear tests of many columns at once against the response, beyond the covariates."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import betainc, ndtri, stdtrit

from plspb._core.logs import Logs
from plspb._data.samples import Samples
from plspb._designs.base import Contrast, renumber
from plspb._markers.scores import normal_scores
from plspb._support import splines
from plspb._support.arrays import TIE, Floats, Ints, blocks, means_by, squared_norms
from plspb._tasks.like_covariates import like_covariates

# So many permutations that, pooled over the parts, they give about a million statistics.
_POOLED, _FEWEST_PERMUTATIONS, _MOST_PERMUTATIONS = 10**6, 200, 500
_UNITS_PER_TERM = 8  # for the covariates to get flexible curves
_LEVEL = 0.95


class Effects(NamedTuple):
    effect: Floats
    low: Floats
    high: Floats
    row: Ints  # of the target that each is about


@dataclass(frozen=True, eq=False)
class Tests:
    """A table that is passed to a method has a row for each row of the samples' table."""

    samples: Samples
    contrast: Contrast
    covariates: Floats  # for each observation

    @classmethod
    def of(cls, samples: Samples, adjust_for_time: bool = False) -> Tests:
        """Ranking makes a linear relation non-linear, so each numeric covariate gets a spline."""
        given, design = samples.given_covariates, samples.design
        pairs = zip(given.kinds, given.values.T, strict=True)
        numeric = [x for kind, x in pairs if kind.levels is None]
        if adjust_for_time and design.times is not None:
            numeric.append(design.times)
        contrast = design.contrast(samples.target.T)
        curves = [splines.flexible_terms(x) for x in numeric]
        if sum(own.shape[1] for own in curves) * _UNITS_PER_TERM > len(contrast.blocks):
            curves = [own[:, :2] for own in curves]
        return cls(samples, contrast, design.combine(np.hstack((given.encode(), *curves))))

    @cached_property
    def scored_target(self) -> Floats:
        """For each observation. A number becomes normal scores, as the parts do."""
        samples, design = self.samples, self.samples.design
        if samples.strata is not None:
            return samples.target.T
        return normal_scores(design.mean_of_rows(samples.given_y)[:, None], design.blocks)

    @cached_property
    def freedom(self) -> int:
        n_terms = self._given.basis.shape[1] + self._basis.shape[1] + self.contrast.n_means
        return len(self._basis) - n_terms if self._basis.size else 0

    def residuals(self, table: Floats) -> Floats:
        """A row for each column of the table, on the units that are compared."""
        return self._residuals(self.samples.design.combine(table))

    def p_values(self, residuals: Floats) -> Floats:
        """By Student's t, or with several classes by F."""
        return self._p_values(squared_norms(self._unit_length(residuals) @ self._basis))

    def conservative_p_values(self, residuals: Floats, random: np.random.Generator) -> Floats:
        """The largest of the t-test's, that among all parts' permutations, and that over groups."""
        scaled = self._unit_length(residuals)
        observed = squared_norms(scaled @ self._basis) / self._excess_variance(scaled)
        pooled = self._pooled_null(scaled, random)
        n_as_large = len(pooled) - pooled.searchsorted(observed * (1 - TIE))
        # The first discovery rests on a count of about 25, so take the count's upper 95% bound.
        at_most = n_as_large + 1 + ndtri(_LEVEL) * np.sqrt(n_as_large)
        by_permutation = at_most / (len(pooled) + 1)
        p_values = np.maximum(self._p_values(observed), by_permutation).clip(max=1)
        return np.asarray(np.maximum(p_values, self.p_values_over_groups(residuals)))

    def _excess_variance(self, scaled: Floats) -> float:
        """Above 1 where the samples that weigh most, as those of a small class do, vary most.

        A sample's variance is taken over all parts, so this costs no degrees of freedom.
        """
        unexplained = scaled - scaled @ self._basis @ self._basis.T
        variances, weights = squared_norms(unexplained.T), squared_norms(self._basis)
        labels = self._strata  # `_unit_length` has allowed for their differences
        expected = weights @ means_by(variances[:, None], labels)[labels, 0]
        return max(1.0, float(weights @ variances / max(expected, TIE)))

    @cached_property
    def _membership(self) -> Floats | None:
        """Rows × the groups in which the response varies; None unless the test is within groups.

        A group's samples may be replicates, or follow each other in time, and so not independent.
        """
        if not self.contrast.n_means:
            return None
        groups = self.contrast.blocks
        varying = np.flatnonzero(np.bincount(groups, np.abs(self._changes).sum(axis=1)) > 1e-9)
        return np.equal.outer(groups, varying).astype(float)

    @property
    def _changes(self) -> Floats:
        return self.contrast.reduce(self.scored_target)

    def p_values_over_groups(self, residuals: Floats) -> Floats:
        """Hotelling's test of each group's share of the statistic. For pairs, the paired t-test.

        Zeros, which raise no other p-value, unless the test is within groups.
        """
        if self._membership is None:
            return np.zeros(len(residuals))
        scaled = self._unit_length(residuals)
        shares = np.stack([(scaled * column) @ self._membership for column in self._basis.T], -1)
        n_groups, rank = shares.shape[1:]
        if n_groups <= rank:
            return np.ones(len(scaled))
        sums = shares.sum(axis=1)
        inverse = np.linalg.pinv(shares.transpose(0, 2, 1) @ shares, 1e-12)
        explained = np.einsum("pi,pij,pj->p", sums, inverse, sums) / n_groups
        return np.asarray(betainc((n_groups - rank) / 2, rank / 2, (1 - explained).clip(0, 1)))

    def _pooled_null(self, scaled: Floats, random: np.random.Generator) -> Floats:
        """The statistics of all parts under all permutations of the response, in rising order."""
        labels, null = self._strata, []
        n = int(np.clip(_POOLED / len(scaled), _FEWEST_PERMUTATIONS, _MOST_PERMUTATIONS))
        for some in blocks(n, self._basis.size, 8):
            n_now = len(range(n)[some])
            permuted = self._basis[_permutations(labels, n_now, random)].transpose(0, 2, 1)
            flat = self._given.residual(permuted.reshape(-1, len(labels)))
            flat /= np.sqrt(squared_norms(flat)).clip(TIE)[:, None]
            squares = (flat @ scaled.T) ** 2
            null.append(squares.reshape(n_now, -1, len(scaled)).sum(axis=1))
        return np.sort(np.concatenate(null), axis=None)

    def trend(self, x: Floats) -> tuple[Floats, float]:
        """For each row, the part of ``x`` that follows the response; and its p-value."""
        residuals = self.residuals(x[:, None])
        slopes = np.linalg.lstsq(self._residuals(self.scored_target).T, residuals[0], rcond=1e-9)[0]
        trend = (self.scored_target @ slopes)[self.samples.design.observations]
        return trend, float(self.p_values(residuals)[0])

    def effects(self, residuals: Floats, rows: Ints | None = None) -> Effects:
        """Slopes on the response. Of several classes: the class furthest from the others' mean.

        ``rows`` fixes that class for each part.
        """
        target = self._residuals(self.samples.target.T)
        n_rows, inverse = len(target), np.linalg.pinv(target.T, 1e-9)
        operator = inverse
        if n_rows > 1:  # each class against the mean of the others
            operator = (n_rows * inverse - inverse.sum(axis=0)) / (n_rows - 1)
        slopes, lengths = residuals @ operator.T, np.sqrt(squared_norms(operator))
        unexplained = squared_norms(residuals) - squared_norms(residuals @ inverse.T @ target)
        rows = np.abs(slopes / lengths.clip(TIE)).argmax(axis=1) if rows is None else rows
        effect, freedom = slopes[np.arange(len(slopes)), rows], max(self.freedom, 1)
        # The interval allows for the choice among the classes, by Bonferroni's rule.
        quantile = 1 - (1 - _LEVEL) / 2 / n_rows
        margin = stdtrit(freedom, quantile) * lengths[rows] * np.sqrt(unexplained.clip(0) / freedom)
        if self._membership is not None and (n := self._membership.shape[1]) > 1:
            errors = (residuals - residuals @ inverse.T @ target) * operator[rows]
            over_groups = np.sqrt(squared_norms(errors @ self._membership) * n / (n - 1))
            margin = np.maximum(margin, stdtrit(n - 1, quantile) * over_groups)
        return Effects(effect, effect - margin, effect + margin, rows)

    @cached_property
    def _given(self) -> Logs:
        covariates = self.contrast.reduce(self.covariates)
        return Logs(covariates, covariates)

    def _residuals(self, by_observation: Floats) -> Floats:
        return self._given.residual(self.contrast.reduce(by_observation).T)

    @cached_property
    def _basis(self) -> Floats:
        """Orthonormal, of what the covariates leave of the response."""
        residuals = self._residuals(self.scored_target).T
        left, singular, _ = np.linalg.svd(residuals, full_matrices=False)
        return left[:, singular > 1e-7 * np.linalg.norm(self.scored_target)]

    @cached_property
    def _strata(self) -> Ints:
        """Of rows that may be permuted: those of one block, and with like covariates."""
        labels, covariates = self.contrast.blocks, self._given.basis[:, 1:]
        if self.contrast.n_means or not covariates.size:
            return labels
        fitted = self.contrast.reduce(self.scored_target).T @ covariates @ covariates.T
        alike = np.empty(len(labels), dtype=np.intp)
        for rows in (labels == label for label in np.unique(labels)):
            alike[rows] = like_covariates(covariates[rows], fitted[-1:, rows])
        return renumber(labels * len(labels) + alike)

    def _unit_length(self, residuals: Floats) -> Floats:
        """Scaled so that each has the same variance under permutations within the strata.

        A part that varies mostly where the response does would otherwise have too small a p-value.
        """
        labels = self._strata
        spread = means_by(squared_norms(self._basis)[:, None], labels)[labels, 0]
        squares = np.einsum("ij,ij,j->i", residuals, residuals, spread / spread.mean())
        return np.asarray(residuals / np.sqrt(np.where(squares > TIE, squares, np.inf))[:, None])

    def _p_values(self, explained: Floats) -> Floats:
        rank = self._basis.shape[1]
        return np.asarray(betainc(self.freedom / 2, rank / 2, (1 - explained).clip(0, 1)))


def _permutations(labels: Ints, n: int, random: np.random.Generator) -> Ints:
    """``n`` rows. Each has, for each place, the place with the same label whose value it takes."""
    sources = np.empty((n, len(labels)), dtype=np.intp)
    keys = labels + random.random(sources.shape)
    sources[:, labels.argsort(kind="stable")] = keys.argsort(axis=1)
    return sources
