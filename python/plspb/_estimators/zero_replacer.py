"""The zero rules as a transformer."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from plspb._data.dataset import Dataset
from plspb._estimators.base import CompositionEstimator
from plspb._support.arrays import Floats
from plspb._support.docs import documented


@documented
class ZeroReplacer(CompositionEstimator):
    """Make a table positive, by a rule learned from the training samples.

    Parts that are never positive, or rarer than ``min_prevalence``, are left out
    with a notice. ``zeros="bayes"`` gives proportions.

    Parameters
    ----------
    $zeros

    Examples
    --------
    >>> ZeroReplacer().fit_transform([[0, 5], [2, 1], [4, 3]])
    array([[1.3, 5. ],
           [2. , 1. ],
           [4. , 3. ]])
    """

    def __init__(
        self,
        *,
        zeros: str = "replace",
        pseudocount: float = 1.0,
        detection_limits: Any = None,
        min_prevalence: float = 0.0,
    ) -> None:
        self._set_options(locals())

    def fit(self, X: Any, y: Any = None) -> ZeroReplacer:
        """Learn the replacement from the parts ``X``; ``y`` is not used."""
        return self._fit_aloud(X, y)

    def transform(self, X: Any) -> Floats:
        """The kept parts of ``X``, all positive."""
        cells, _ = self._read_new(X)
        return self._replacement.apply(cells.values)

    def get_feature_names_out(self, input_features: Any = None) -> NDArray[np.object_]:
        """The names of the kept parts."""
        self._check_input_features(input_features)
        names = self._schema.parts if input_features is None else input_features
        return np.array([str(name) for name in names], dtype=object)[self._replacement.kept]

    def _fit(self, data: Dataset) -> ZeroReplacer:
        self._learn_zeros(data, data.zeros.learn(data.samples.values, data.samples.smallest))
        return self
