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
_MOST_NAMED = 3  # in each direction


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
    sides = _sides(markers, schema)
    width = 1 + max(map(len, sides), default=0)
    lines += [names_on_a_line(f"  {lead + ':':{width}} ", names) for lead, names in sides.items()]
    said = [*markers.doubts, beside_verdict(markers, level)]
    return lines + [paragraph(own, "  ") for own in said if own]


def for_a_paper(markers: MarkerList, schema: Schema) -> str:
    n_parts, n_found = len(schema.parts), len(markers.names)
    among = f" (of {n_parts:,})" if markers.n_judged < n_parts else ""
    said = (
        f"Of {count(markers.n_judged, 'part')} tested{among}, {n_found or 'none'} changed with "
        f"{schema.task.response.name} relative to the others, at a false discovery rate of "
        f"{USUAL_FDR:.0%}"
    )
    named = [
        f"{lead}: {', '.join(names[:_MOST_NAMED])}"
        + (" and others" if len(names) > _MOST_NAMED else "")
        for lead, names in _sides(markers, schema).items()
    ]
    return f"{said} ({'; '.join(named)})." if named else f"{said}."


def _sides(markers: MarkerList, schema: Schema) -> dict[str, list[str]]:
    """The markers' labels by their direction, strongest first."""
    sides: dict[str, list[str]] = {}
    high = words_of(schema.task).high_in_short
    for name, effect in zip(markers.names, markers.effects, strict=True):
        direction = f"higher {high}" if effect > 0 else f"lower {high}"
        lead = direction if schema.task.response.oriented else "strongest"
        sides.setdefault(lead, []).append(str(schema.labels.get(name, name)))
    return dict(sorted(sides.items()))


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
