"""A missing cell gets the ratio to its sample's known parts that is typical in training.

The logs are fitted by a term for each part and one for each sample. The sample's term takes up
its scale, so known ratios stay as they are, and a diluted sample gets a diluted value.
"""

import numpy as np

from plspb._support.arrays import Bools, Floats

_ROUNDS = 5  # of alternating means, which settle at once unless most cells are missing


def typical_logs(logs: Floats, missing: Bools) -> Floats:
    typical: Floats = np.zeros(logs.shape[1])
    for _ in range(_ROUNDS):
        scale = _known_means(logs - typical, missing)
        typical = _known_means((logs - scale[:, None]).T, missing.T)
    return typical


def impute(positive: Floats, missing: Bools, typical: Floats) -> Floats:
    scale = _known_means(np.log(positive) - typical, missing)
    return np.where(missing, np.exp(scale[:, None] + typical), positive)


def _known_means(rows: Floats, missing: Bools) -> Floats:
    return np.asarray((rows * ~missing).sum(axis=1) / (~missing).sum(axis=1).clip(1))
