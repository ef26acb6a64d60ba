"""Whether something that is known of the samples goes with the response."""

import numpy as np
from scipy.special import betainc

from plspb._core.logs import Logs
from plspb._data.samples import Samples
from plspb._support.arrays import Floats, means_by

# A check sees an association that explains this share, at this p-value. With up to five such
# checks on a table, about one clean table in twenty raises one.
_LEAST_EXPLAINED, _P_VALUE = 0.02, 0.01


def goes_with_response(x: Floats, samples: Samples) -> bool:
    """Beyond the covariates. ``x`` has one or more values for each row of the table."""
    by_observation = samples.design.combine(x.reshape(len(x), -1))
    return _are_associated(by_observation, samples.target.T, samples)


def goes_with_residuals(x: Floats, samples: Samples) -> bool:
    """With what the model of the covariates alone leaves, such as a class less its probability."""
    residuals = samples.task.residuals(samples.baseline_for(samples), samples.y)
    return _are_associated(samples.design.combine(x), residuals, samples)


def _are_associated(x: Floats, response: Floats, samples: Samples) -> bool:
    """By Pillai's test, which for a single column on either side is the usual F test."""
    design, units, covariates = samples.design, samples.design.units, samples.covariates
    if design.n_means:
        response = design.combine(response)
    # Where each group has one response, a group counts as one observation.
    if np.allclose(means_by(response, units)[units], response):
        x, response, covariates = (means_by(table, units) for table in (x, response, covariates))
    given = Logs(covariates, covariates)
    first, second = _residual_basis(x, given), _residual_basis(response, given)
    p, q = first.shape[1], second.shape[1]
    free, rank = len(first) - design.n_means - given.basis.shape[1] - q, min(p, q)
    if rank < 1 or free < p:
        return False
    explained = min(float(((first.T @ second) ** 2).sum()) / rank, 1.0)
    p_value = betainc(rank * (free - p + rank) / 2, p * q / 2, 1 - explained)
    return bool(explained >= _LEAST_EXPLAINED and p_value <= _P_VALUE)


def _residual_basis(table: Floats, given: Logs) -> Floats:
    """An orthonormal basis of what the covariates leave of the columns."""
    lengths = np.linalg.norm(table, axis=0)
    residuals = given.residual(table.T).T / np.where(lengths > 0, lengths, 1)
    left, singular, _ = np.linalg.svd(residuals, full_matrices=False)
    return left[:, singular > 1e-7]
