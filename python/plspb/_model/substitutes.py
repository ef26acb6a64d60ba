"""What a short list hides: parts that would have served as well, and parts that are mostly zero."""

import numpy as np

from plspb._core.contrasts import Contrasts
from plspb._data.training import Training
from plspb._support.arrays import FLAT, Floats, Ints, centre, squared_norms
from plspb._support.messages import listing
from plspb._support.wording import option

# A substitute moves with the part, and in its place the balance keeps its tie to the response.
_LEAST_CORRELATION, _LEAST_KEPT, _MOST = 0.7, 0.9, 5
_LEAST_PREVALENCE = 0.1


def find_substitutes(training: Training, contrasts: Contrasts) -> dict[int, Ints]:
    """For each part of the balances, its substitutes, best first, as places among the kept."""
    logs = training.adjusted()
    clr, target = logs.residual_clr().T, logs.residual(centre(training.samples.target))
    lengths, used = np.sqrt(squared_norms(clr)).clip(FLAT), contrasts.used()
    rare = _rare(training)
    found: dict[int, Ints] = {}
    for weights in contrasts.coefficients(len(clr)):
        parts = np.flatnonzero(weights)
        values = weights[parts] @ clr[parts]
        correlations = clr[parts] @ clr.T / lengths[parts, None] / lengths
        correlations[:, used] = correlations[:, rare] = 0
        for part, row in zip(parts.tolist(), correlations, strict=True):
            alike = np.flatnonzero(row >= _LEAST_CORRELATION)
            strengths = _strengths(values + weights[part] * (clr[alike] - clr[part]), target)
            order = np.argsort(-strengths, kind="stable")
            enough = strengths[order] >= _LEAST_KEPT * _strengths(values[None], target)
            found[part] = alike[order][enough][:_MOST]
    return found


def rare_parts_note(training: Training, contrasts: Contrasts, names: list[object]) -> list[str]:
    """Such a part is nearly a constant, against which the other parts are measured."""
    rare = np.intersect1d(_rare(training), contrasts.used())
    if not len(rare):
        return []
    return [
        f"In a balance, but zero in over {1 - _LEAST_PREVALENCE:.0%} of the samples: "
        f"{listing(names[j] for j in rare)}. The signal may lie in what replaces those zeros, and "
        "not in the part. Before you name it, fit again with "
        + option("min_prevalence", _LEAST_PREVALENCE)
        + "."
    ]


def _rare(training: Training) -> Ints:
    seen = (training.samples.values != 0).mean(axis=0)
    return np.flatnonzero(seen[training.replacement.kept] < _LEAST_PREVALENCE)


def _strengths(values: Floats, target: Floats) -> Floats:
    """In proportion to each row's correlation with the response."""
    squares = squared_norms(values @ target.T) / squared_norms(values).clip(FLAT**2)
    return np.asarray(np.sqrt(squares))
