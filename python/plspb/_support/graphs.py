"""Sets of things that are linked, directly or through others."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from plspb._support.arrays import Ints


def linked_sets(pairs: Ints, n: int) -> Ints:
    """A label for each of ``n`` things, from the links between them as 2 × pairs."""
    first, second = pairs.astype(np.int32)  # SciPy 1.11 gives wrong labels for wider indices
    links = coo_array((np.ones(len(first)), (first, second)), shape=(n, n))
    return np.asarray(connected_components(links, directed=False)[1], dtype=np.intp)
