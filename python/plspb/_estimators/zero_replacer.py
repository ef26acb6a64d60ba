"""The zero rules as a transformer."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from plspb._data.dataset import read_training
from plspb._data.options import TableOptions, ZeroOptions
from plspb._estimators.base import CompositionEstimator
from plspb._model.fitting import fit_zeros
from plspb._support.arguments import options_from
from plspb._support.arrays import Floats
from plspb._support.docs import documented


@documented
class ZeroReplacer(ZeroOptions, CompositionEstimator):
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

    def fit(self, X: Any, y: Any = None) -> ZeroReplacer:
        """Learn the replacement from the parts ``X``; ``y`` is not used."""
        data = read_training(X, None, None, options_from(TableOptions, self), None)
        replacement = data.zeros.learn(data.samples.values, data.samples.smallest)
        return self._finish_fit(fit_zeros(data, replacement, self.missing))

    def transform(self, X: Any) -> Floats:
        """The kept parts of ``X``, all positive."""
        new = self._read_new(X)
        return self._record.replacement.apply(new.parts)

    def get_feature_names_out(self, input_features: Any = None) -> NDArray[np.object_]:
        """The names of the kept parts."""
        self._check_input_features(input_features)
        names = self._record.schema.parts if input_features is None else input_features
        return np.array([str(name) for name in names], dtype=object)[self._record.replacement.kept]
