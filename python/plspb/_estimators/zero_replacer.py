"""The zero rules as a transformer."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from plspb._data.options import TableOptions, ZeroOptions
from plspb._data.reading import read_training
from plspb._estimators.base import CompositionEstimator
from plspb._model.fitting import fit_zeros
from plspb._support.arguments import options_from
from plspb._support.arrays import Floats


class ZeroReplacer(ZeroOptions, CompositionEstimator):
    """Make a table positive, by a rule learned from the training samples.

    Parts that are never positive, or rarer than ``min_prevalence``, are left out
    with a notice. ``zeros="bayes"`` gives proportions.

    Parameters
    ----------
    zeros : {"replace", "minimum", "pseudocount", "bayes", "error"}, default "replace"
        "replace" makes a zero 0.65 × its part's detection limit or smallest positive training
        value; in counts, that value is a proportion of the sample's total. "minimum" takes no
        account of the total. "pseudocount" adds to every cell, "bayes" estimates zeros from counts,
        and "error" refuses them.
    pseudocount : float, default 1
        What ``zeros="pseudocount"`` adds.
    detection_limits : mapping of part to limit, or one number, optional
        For ``zeros="replace"``. By default, those that `read_table` found.
    min_prevalence : float, default 0
        Leave out parts that are positive in a smaller share of the training samples.
    missing : {"error", "not-detected", "impute"}, default "error"
        Refuse a missing cell; take it for a zero; or give it its part's typical training ratio to
        the sample's known parts.

    Examples
    --------
    >>> ZeroReplacer().fit_transform([[0, 20], [1, 9], [4, 6]])  # 0.65 × 10% × 20
    array([[ 1.3, 20. ],
           [ 1. ,  9. ],
           [ 4. ,  6. ]])
    """

    def fit(self, X: Any, y: Any = None) -> ZeroReplacer:
        """Learn the replacement from the parts ``X``; ``y`` is not used."""
        data = read_training(X, None, None, options_from(TableOptions, self), None)
        replacement = data.samples.amounts.learn(data.zeros)
        return self._finish_fit(fit_zeros(data, replacement, self.missing))

    def transform(self, X: Any) -> Floats:
        """The kept parts of ``X``, all positive."""
        new = self._read_new(X)
        return self._record.replacement.apply(new.samples.values)

    def get_feature_names_out(self, input_features: Any = None) -> NDArray[np.object_]:
        """The names of the kept parts."""
        self._check_input_features(input_features)
        names = self._record.schema.parts if input_features is None else input_features
        return np.array([str(name) for name in names], dtype=object)[self._record.replacement.kept]
