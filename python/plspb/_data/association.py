"""Whether something that is known of the samples goes with the response."""

from typing import NamedTuple

import numpy as np
from scipy.special import betainc

from plspb._core.logs import Logs
from plspb._data.samples import Samples
from plspb._support.arrays import Floats, means_by

# A check sees an association that explains this share, at this p-value. With up to five such
# checks on a table, about one clean table in twenty raises one.
_LEAST_EXPLAINED, _P_VALUE = 0.02, 0.01


class Association(NamedTuple):
    explained: float
    p_value: float

    @property
    def is_clear(self) -> bool:
        return self.explained >= _LEAST_EXPLAINED and self.p_value <= _P_VALUE


def association(x: Floats, samples: Samples) -> Association:
    """Of ``x``, which has one or more values for each row of the table, beyond the covariates."""
    return association_of_observations(samples.design.combine(x.reshape(len(x), -1)), samples)


def association_of_observations(x: Floats, samples: Samples) -> Association:
    return _pillai(x, samples.target.T, samples)


def association_with_residuals(x: Floats, samples: Samples) -> Association:
    """With what the model of the covariates alone leaves, such as a class less its probability."""
    no_balances, task = np.empty((len(samples), 0)), samples.task
    (scores,) = samples.fit(no_balances, np.arange(1)).scores(samples.covariates, no_balances)
    return _pillai(samples.design.combine(x), task.residuals(task.link(scores), samples.y), samples)


def _pillai(x: Floats, response: Floats, samples: Samples) -> Association:
    """Pillai's test, which for a single column on either side is the usual F test."""
    design, units = samples.design, samples.design.units
    tables = [x, design.combine(response) if design.n_means else response, samples.covariates]
    if np.allclose(means_by(tables[1], units)[units], tables[1]):
        tables = [means_by(table, units) for table in tables]  # a group with one response is one
    given = Logs(tables[2], tables[2])
    first, second = (_residual_basis(table, given) for table in tables[:2])
    p, q = first.shape[1], second.shape[1]
    free, rank = len(first) - design.n_means - given.basis.shape[1] - q, min(p, q)
    if rank < 1 or free < p:
        return Association(0.0, 1.0)
    explained = min(float(((first.T @ second) ** 2).sum()) / rank, 1.0)
    p_value = betainc(rank * (free - p + rank) / 2, p * q / 2, 1 - explained)
    return Association(explained, float(p_value))


def _residual_basis(table: Floats, given: Logs) -> Floats:
    """An orthonormal basis of what the covariates leave of the columns."""
    lengths = np.linalg.norm(table, axis=0)
    residuals = given.residual(table.T).T / np.where(lengths > 0, lengths, 1)
    left, singular, _ = np.linalg.svd(residuals, full_matrices=False)
    return left[:, singular > 1e-7]
