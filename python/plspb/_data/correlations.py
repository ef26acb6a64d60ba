"""Each part's own correlation with the response, by which lists of parts are ordered.

The parts on one side of a balance share one coefficient, so the model cannot rank them.
"""

import numpy as np

from plspb._data.training import Training
from plspb._support.arrays import FLAT, Floats, centre, squared_norms


def correlations(training: Training) -> Floats:
    """Of each kept part's clr with what a search sees, both beyond any covariates.

    With several classes it is the multiple correlation, which has no sign.
    """
    logs = training.adjusted()
    clr, target = logs.residual_clr(), logs.residual(centre(training.samples.target))
    axes, singular, _ = np.linalg.svd(target.T, full_matrices=False)
    projected = axes[:, singular > 1e-9 * singular[0]].T @ clr
    r = np.sqrt(squared_norms(projected.T) / squared_norms(clr.T).clip(FLAT**2))
    return np.asarray(r * np.sign(target[0] @ clr) if len(target) == 1 else r)
