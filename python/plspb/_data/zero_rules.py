"""The zero options: checked, and told to the user."""

from dataclasses import replace

import numpy as np
import pandas as pd

from plspb._data.options import TableOptions
from plspb._data.scale import Scale
from plspb._data.zeros import MISSING_RULES, RULES, SHARE, Replacement, ZeroRule
from plspb._support.arguments import check_choice, check_positive, check_share
from plspb._support.arrays import Floats
from plspb._support.frames import Cells
from plspb._support.messages import count, listing
from plspb._support.wording import option


def make_rule(options: TableOptions, limits: Floats | None, scale: Scale) -> ZeroRule:
    check_choice("zeros", options.zeros, RULES)
    check_positive("pseudocount", options.pseudocount)
    check_share("min_prevalence", options.min_prevalence)
    return ZeroRule(
        options.zeros,
        options.min_prevalence,
        options.pseudocount,
        limits,
        relative=options.zeros == "replace" and "counts" in scale.kinds,
        imputes=options.missing == "impute",
    )


def settle_missing(cells: Cells, rule: str) -> tuple[Cells, Floats, list[str]]:
    """The cells with 0 for a missing one, the values that a fit sees, and what was done."""
    check_choice("missing", rule, MISSING_RULES)
    if rule == "error" or not (n_missing := int(np.isnan(cells.values).sum())):
        return cells, cells.values, []
    known = replace(cells, values=np.where(np.isnan(cells.values), 0, cells.values))
    which = f"{count(n_missing, 'missing cell')} ({n_missing / cells.values.size:.1%} of all)"
    if rule == "impute":
        # R's NA is a signalling NaN, on which NumPy's arithmetic would warn.
        values = np.where(np.isnan(cells.values), np.nan, cells.values)
        return known, values, [f"Imputed {which} from their typical ratios to known parts."]
    return known, known.values, [f"Took {which} as not detected, that is as zeros."]


def check_cells(rule: str, cells: Cells, scale: Scale) -> None:
    """Refuse a table that the rule cannot serve."""
    if rule == "error":
        remedy = "Choose how to replace zeros, such as " + option("zeros", "replace") + "."
        cells.refuse_zeros(remedy)
    if rule == "bayes" and "counts" not in scale.kinds:
        remedy = "For proportions or concentrations use " + option("zeros", "replace") + "."
        problem = option("zeros", "bayes") + " needs whole counts"
        cells.refuse(cells.values % 1 != 0, problem, remedy)


def describe(
    rule: ZeroRule,
    replacement: Replacement,
    n_zeros: int,
    n_samples: int,
    parts: pd.Index,
    robust: bool,
) -> list[str]:
    """All that the rule did to the training table, as at most one note."""
    sentences, kept = [], replacement.kept
    if len(kept) < len(parts):
        left, reason = parts.delete(kept), "zero in every sample"
        if rule.min_prevalence:
            reason = f"present in under {rule.min_prevalence * 100:g}% of the samples"
        if robust:
            reason += " not set aside"
        sentences.append(f"Left out {count(len(left), 'part')}, {reason}: {listing(left)}.")
    share = n_zeros / (n_samples * len(kept))
    percent = "under 0.1%" if 0 < share < 0.001 else f"{share:.1%}"
    zeros = f"{count(n_zeros, 'zero')} ({percent} of the cells)"
    if rule.rule == "pseudocount":
        sentences.append(f"Added a pseudocount of {rule.pseudocount:g} to every cell, for {zeros}.")
    elif n_zeros:
        sentences.append(f"Replaced {zeros} by {_replacement(rule)}.")
    return [" ".join(sentences)] if sentences else []


def _replacement(rule: ZeroRule) -> str:
    if rule.rule == "bayes":
        return "their Bayesian-multiplicative estimates"
    measure = "proportion × the sample's total" if rule.relative else "value"
    smallest = f"smallest positive {measure}"
    if rule.limits is None:
        return f"{SHARE} × the part's {smallest}"
    known = count(int(np.isfinite(rule.limits).sum()), "part")
    return f"{SHARE} × the part's detection limit (known for {known}), or else its {smallest}"
