"""What is said of markers."""

import numpy as np
import pandas as pd

from plspb._checks.base import Check
from plspb._markers.search import Judged
from plspb._support.messages import count
from plspb._support.text import sentences
from plspb._tasks.base import Task
from plspb._words.tasks import words_of

REFERENCE = (
    "Benjamini Y., Hochberg Y. (1995). Controlling the false discovery rate. Journal of the Royal "
    "Statistical Society B 57(1): 289-300."
)
_DILUTION = "its non-detects may show dilution"


def headline(table: pd.DataFrame, fdr: float) -> str:
    n_found, n_judged = int(table["marker"].sum()), int(table["q_value"].count())
    tested = f"{count(n_judged, 'part')} tested"
    if n_judged < len(table):
        tested += f" (of {len(table):,})"
    return f"Markers: {n_found or 'none'} of {tested}, at a false discovery rate of {fdr * 100:g}%."


def effect_label(task: Task) -> str:
    return words_of(task).effect


def reasons(judged: Judged, prevalence: float) -> list[str]:
    """For each part, why it was not judged; empty if it was."""
    rare = f"present in under {prevalence * 100:g}% of the samples"
    return list(np.select([judged.rare, judged.withheld], [rare, _DILUTION], "").tolist())


def dilution_check(judged: Judged) -> list[Check]:
    if not judged.withheld.any():
        return []
    said = (
        "The number of non-detects in a sample goes with the response, as with unequal dilution, "
        f"so {count(int(judged.withheld.sum()), 'part')} could not be tested as markers."
    )
    return [Check("detection", said)]


def reference_in_doubt(n_up: int, n_down: int, n_judged: int) -> str:
    return (
        f"Of {n_judged:,} parts, {n_up:,} rise and {n_down:,} fall. With so many markers the "
        "reference is in doubt: the other parts may have moved the other way. Report markers as "
        "relative changes only."
    )


def method(judged: Judged, where: str, prevalence: float, fdr: float) -> str:
    """For a methods paragraph."""
    thinned = "Counts were first thinned until depth did not go with the response."
    return sentences(
        f"For markers, each part present in at least {prevalence * 100:g}% of the samples was "
        "divided by the median ratio of the parts that did not change, turned into normal scores, "
        f"and tested against the response {where}, beyond any covariates.",
        thinned if judged.thinned else "",
        "Parts with non-detects were not tested." if judged.withheld.any() else "",
        "The larger of the parametric and the pooled permutation p-value was adjusted for a false "
        f"discovery rate of {fdr * 100:g}% (Benjamini and Hochberg, 1995).",
    )
