"""The loadings of ordinary PLS, which the balances simplify."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone

from plspb._core.deflation import pls_components
from plspb._core.logs import Logs
from plspb._data.samples import Training
from plspb._support.arguments import check_whole
from plspb._support.docs import documented


@documented
def pls_loadings(estimator: Any, X: Any, y: Any, *, n_components: int = 5) -> pd.DataFrame:
    """The loadings of ordinary PLS on the clr, to set beside an estimator's balances.

    Parameters
    ----------
    estimator : any estimator of this package that takes a response
        Its zero rule, filter and covariates are used.
    $X
    $y
    n_components : int, default 5

    Returns
    -------
    DataFrame, components × parts
        Each row has length 1, and 0 for parts that were left out.
    """
    check_whole("n_components", n_components, 1)
    if getattr(estimator, "_task", None) is None:
        raise ValueError("The estimator must be one that takes a response, such as PLSPB().")
    data = clone(estimator)._read(X, y)
    training = Training.prepare(data.samples, data.zeros)
    logs = Logs(training.logs, data.samples.covariates)
    _, loadings = pls_components(logs, data.samples.response, n_components)
    table = np.zeros((len(loadings), len(data.schema.parts)))
    table[:, training.replacement.kept] = loadings / np.linalg.norm(loadings, axis=1, keepdims=True)
    names = [f"PLS{i + 1}" for i in range(len(table))]
    return pd.DataFrame(table, index=names, columns=data.schema.parts)
