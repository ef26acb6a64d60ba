"""Closure, clr and pivot coordinates."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import softmax

from plspb._support.arrays import Floats
from plspb._support.frames import as_cells, as_table, positive_cells


def closure(X: Any) -> Any:
    """Scale each sample to sum to 1.

    Parameters
    ----------
    X : table of shape (n_samples, n_parts), or one sample
        Non-negative amounts. A DataFrame gives a DataFrame.

    Examples
    --------
    >>> closure([1, 1, 2])
    array([0.25, 0.25, 0.5 ])
    """
    cells = as_cells(_rows(X))
    _, totals = cells.check()
    return _same_type_as(X, cells.values / totals[:, None], cells.parts)


def clr(X: Any) -> Any:
    """Centred log-ratios: ``log(x / gmean(x))`` for each sample.

    Parameters
    ----------
    X : table of shape (n_samples, n_parts), or one sample
        Positive amounts. A DataFrame gives a DataFrame.

    Examples
    --------
    >>> clr([1, 1, 8]).round(3)
    array([-0.693, -0.693,  1.386])
    """
    cells = positive_cells(_rows(X))
    logs = np.log(cells.values)
    return _same_type_as(X, logs - logs.mean(axis=1, keepdims=True), cells.parts)


def pivot_coordinates(X: Any) -> Any:
    """The D − 1 orthonormal balances of each part against all later ones.

    ``z[j] = sqrt((D − j) / (D − j + 1)) · log(x[j] / gmean(x[j+1], …, x[D]))``
    (Fišerová and Hron, 2011).

    Parameters
    ----------
    X : table of shape (n_samples, n_parts), or one sample
        Positive amounts. A DataFrame gives a DataFrame, each coordinate named
        after its pivot.

    Examples
    --------
    >>> pivot_coordinates([4, 2, 2]).round(3)
    array([0.566, 0.   ])
    """
    cells = positive_cells(_rows(X))
    logs = np.log(cells.values)
    later = np.arange(logs.shape[1] - 1, 0, -1)
    later_means = logs[:, :0:-1].cumsum(axis=1)[:, ::-1] / later
    coordinates = np.sqrt(later / (later + 1)) * (logs[:, :-1] - later_means)
    return _same_type_as(X, coordinates, cells.parts[:-1])


def pivot_inverse(Z: Any) -> Floats:
    """The compositions, closed to 1, that have the pivot coordinates ``Z``.

    Parameters
    ----------
    Z : array of shape (n_samples, n_parts − 1), or one sample

    Examples
    --------
    >>> pivot_inverse(pivot_coordinates([4, 2, 2]))
    array([0.5 , 0.25, 0.25])
    """
    cells = as_cells(_rows(Z))
    z = cells.values
    if not np.isfinite(z).all():
        cells.refuse(~np.isfinite(z), "Missing or infinite coordinate", "Correct it.")
    later = np.arange(z.shape[1], 0, -1)
    logs = np.zeros((len(z), z.shape[1] + 1))
    logs[:, :-1] = z * np.sqrt(later / (later + 1))
    logs[:, 1:] -= (z / np.sqrt(later * (later + 1))).cumsum(axis=1)
    parts: Floats = softmax(logs[0] if _is_one_sample(Z) else logs, axis=-1)
    return parts


def _is_one_sample(X: Any) -> bool:
    return np.ndim(X) == 1


def _rows(X: Any) -> Any:
    return as_table(np.asarray(X)[None] if _is_one_sample(X) else X)


def _same_type_as(X: Any, values: Floats, columns: pd.Index) -> Any:
    if isinstance(X, pd.DataFrame):
        return pd.DataFrame(values, index=X.index, columns=columns)
    return values[0] if _is_one_sample(X) else values
