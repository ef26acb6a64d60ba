"""The loadings of ordinary PLS, which the balances simplify."""

from typing import Any

import numpy as np
import pandas as pd

from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._searches.ordinary_pls import pls_components
from plspb._studies.refits import supervised_options
from plspb._support.arguments import check_whole
from plspb._support.wording import phrase


def pls_loadings(
    estimator: Any, X: Any, y: Any, *, n_components: int = 5, groups: Any = None
) -> pd.DataFrame:
    """The loadings of ordinary PLS on the clr, to set beside an estimator's balances.

    Parameters
    ----------
    estimator : any estimator of this package that takes a response
        Its zero rule, filter and covariates are used.
    X : table of shape (n_samples, n_columns)
        Non-negative parts, and any covariates: pandas, NumPy, SciPy sparse or polars.
    y : array of shape (n_samples,)
        The response. A Series is matched to a DataFrame by its labels.
    n_components : int, default 5
    groups : array of shape (n_samples,), optional
        The subject of each sample, for a paired estimator.

    Returns
    -------
    DataFrame, components × parts
        Each row has length 1, and 0 for parts that were left out.
    """
    check_whole("n_components", n_components, 1)
    options = supervised_options(estimator, phrase("PLSPB().", r="pls_balances()."))
    data = options.read(X, y, groups)
    return loadings_in(data, data.prepare(), n_components)


def loadings_in(data: Dataset, training: Training, n_components: int) -> pd.DataFrame:
    _, loadings = pls_components(training.adjusted(), training.samples.target, n_components)
    table = np.zeros((len(loadings), len(data.schema.parts)))
    table[:, training.replacement.kept] = loadings / np.linalg.norm(loadings, axis=1, keepdims=True)
    names = [f"PLS{i + 1}" for i in range(len(table))]
    return pd.DataFrame(table, index=names, columns=data.schema.parts)
