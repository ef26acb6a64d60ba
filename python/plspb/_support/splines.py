"""The natural cubic spline with four knots, in Harrell's form (Regression Modeling Strategies).

Neither SciPy nor scikit-learn has this basis, which is straight beyond its outer knots.
"""

import numpy as np
from scipy.special import ndtri
from scipy.stats import rankdata

from plspb._support.arrays import Floats

KNOT_QUANTILES = 0.05, 0.35, 0.65, 0.95


def knots_of(x: Floats) -> list[float]:
    """Fewer than four where values are tied."""
    return list(np.unique(np.quantile(x, KNOT_QUANTILES)).tolist())


def spline_terms(x: Floats, knots: list[float]) -> Floats:
    """The two columns that join ``x`` itself. A knot that is lacking leaves a column of zeros."""
    terms = np.zeros((len(x), len(KNOT_QUANTILES) - 2))
    cubes = (x[:, None] - knots).clip(min=0) ** 3
    for j, knot in enumerate(knots[:-2]):
        before_last, last = knots[-2:]
        tail = cubes[:, -2] * (last - knot) - cubes[:, -1] * (before_last - knot)
        terms[:, j] = (cubes[:, j] - tail / (last - before_last)) / (last - knots[0]) ** 2
    return terms


def normal_scores(x: Floats) -> Floats:
    """The ranks as normal quantiles. Tied values share one."""
    return np.asarray(ndtri((rankdata(x) - 0.5) / len(x)))


def flexible_terms(x: Floats) -> Floats:
    """The splines of ``x`` and of its normal scores, with these two themselves.

    The first alone cannot follow a bend beyond its outer knots, as that of a log is near zero.
    """
    both = x, normal_scores(x)
    return np.column_stack([*both, *(spline_terms(own, knots_of(own)) for own in both)])
