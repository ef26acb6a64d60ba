"""What is said of markers."""

import numpy as np

from plspb._data.schema import Schema
from plspb._markers.table import USUAL_FDR, MarkerList, MarkerTests
from plspb._support.messages import count
from plspb._support.text import paragraph, sentences
from plspb._words.lists import names_on_a_line
from plspb._words.tasks import words_of

REFERENCE = (
    "Benjamini Y., Hochberg Y. (1995). Controlling the false discovery rate. Journal of the Royal "
    "Statistical Society B 57(1): 289-300."
)
OTHERS = "may be there as a reference, or by chance"


def headline(markers: MarkerList, n_parts: int, fdr: float = USUAL_FDR) -> str:
    tested = f"{count(markers.n_judged, 'part')} tested"
    if markers.n_judged < n_parts:
        tested += f" (of {n_parts:,})"
    n_found = f"{len(markers.names):,}" if markers.names else "none"
    return f"Markers: {n_found} of {tested}, at a false discovery rate of {fdr * 100:g}%."


def beside_verdict(markers: MarkerList, level: str) -> str:
    """The two answer different questions, and so can seem to disagree."""
    if markers.names and level != "better":
        return "Parts can differ on average, even where no model predicts single samples well."
    if level == "better" and not markers.names:
        return "The parts predict together, but none stands out alone."
    return ""


def describe(markers: MarkerList | None, schema: Schema, level: str) -> list[str]:
    if markers is None:
        return []
    lines = [paragraph(headline(markers, len(schema.parts)))]
    names = np.array([str(schema.labels.get(name, name)) for name in markers.names], dtype=object)
    sides = {"strongest: ": np.ones(len(names), dtype=bool)}
    if schema.task.response.oriented:
        rises, high = np.array(markers.effects) > 0, words_of(schema.task).high_in_short
        sides = {f"higher {high}: ": rises, f"lower {high}:  ": ~rises}
    lines += [names_on_a_line(f"  {lead}", names[own]) for lead, own in sides.items() if own.any()]
    said = [*markers.doubts, beside_verdict(markers, level)]
    return lines + [paragraph(own, "  ") for own in said if own]


def reasons(tested: MarkerTests) -> list[str]:
    """For each part, why it was not judged; empty if it was."""
    rare = f"present in under {tested.prevalence * 100:g}% of the samples"
    cases = [tested.judged.rare, tested.judged.withheld]
    return list(np.select(cases, [rare, "its non-detects may come from dilution"], "").tolist())


def method(tested: MarkerTests, fdr: float) -> str:
    """For a methods paragraph."""
    thinned = "Counts were first thinned until depth did not go with the response."
    return sentences(
        f"For markers, each part present in at least {tested.prevalence * 100:g}% of the samples "
        "was taken relative to the parts that did not change, turned into normal scores, and "
        f"tested against the response {tested.where}, beyond any covariates.",
        thinned if tested.judged.thinned else "",
        "Parts with non-detects were not tested." if tested.judged.withheld.any() else "",
        "The larger of the parametric and the pooled permutation p-value was adjusted after "
        f"Benjamini and Hochberg (1995). At a false discovery rate of {fdr * 100:g}%, this gave "
        f"{count(len(tested.found), 'marker')} among {count(len(tested.judged.parts), 'part')}.",
    )
