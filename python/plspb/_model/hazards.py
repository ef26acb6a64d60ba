"""What to know before the hazard ratios of a Cox model are reported."""

from dataclasses import replace

import numpy as np

from plspb._model.record import FittedModel
from plspb._support.arrays import Floats
from plspb._support.messages import listing, quote
from plspb._support.text import figure
from plspb._tasks.cox import cox_slopes, proportional_hazards_test

# A hazard ratio between two samples of over exp(this) is no estimate.
_RUNAWAY = 10
_ALPHA = 0.05
_MOST_NAMED = 5


def with_diagnostics(model: FittedModel, terms: Floats, y: Floats) -> FittedModel:
    """``terms`` are the covariates and then the balances."""
    assert model.hazard
    names, n_covariates = [*model.schema.terms, *model.balances.names], len(model.schema.terms)
    (slopes,), converged = cox_slopes(terms, y, np.array([len(names)]))
    if not converged:
        reach = np.abs(slopes) * np.ptp(terms, axis=0)
        diverging = np.compress(reach >= min(_RUNAWAY, reach.max()), names)
        return replace(model, notes=[*model.notes, _not_converged(list(diverging))])
    p_values = proportional_hazards_test(terms, slopes, y)
    notes = _not_proportional(p_values[:-1], names)
    if n_covariates:
        (alone,), _ = cox_slopes(terms[:, :n_covariates], y, np.array([n_covariates]))
        notes.append(_inflated(alone, names))
    hazard = model.hazard._replace(proportional=p_values.tolist())
    return replace(model, hazard=hazard, notes=[*model.notes, *notes])


def _not_converged(names: list[str]) -> str:
    return (
        f"The Cox model did not converge: the hazard ratios of {listing(names)} grow without "
        "limit, as where a level has no events or the terms order all events rightly. Risks "
        "still rank the samples, but do not report those ratios or the survival curves. Merge "
        "rare levels, or use fewer covariates or balances."
    )


def _not_proportional(p_values: Floats, names: list[str]) -> list[str]:
    failing = p_values * len(p_values) < _ALPHA  # Bonferroni's correction
    if not failing.any():
        return []
    return [
        f"The hazards are not proportional for {listing(np.compress(failing, names))} (p = "
        f"{p_values.min():.2g}): the effect changes with time. Its hazard ratio is then an average "
        "over the follow-up, and predicted survival curves are approximate."
    ]


def _inflated(slopes: Floats, names: list[str]) -> str:
    ratios = np.exp(slopes[:_MOST_NAMED].clip(max=100))
    each = ", ".join(f"{quote(name)} {figure(r)}" for name, r in zip(names, ratios, strict=False))
    return (
        "Balances that were chosen on these samples move the covariates' hazard ratios away from "
        f"1, even if they are noise. Report the ratios without balances: {each}."
    )
