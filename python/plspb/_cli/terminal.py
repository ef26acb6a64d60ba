"""What a fit prints: about 40 lines, which end with the verdict and the checks."""

from collections.abc import Iterator, Sequence

from plspb._checks.base import Check
from plspb._model.parts import PartFacts
from plspb._model.record import FittedModel
from plspb._report import answer
from plspb._report.findings import Findings
from plspb._selection.assessment import Assessment
from plspb._support.messages import count
from plspb._support.text import WIDTH, figure, paragraph
from plspb._support.wording import spell
from plspb._words import summary, tasks, verdict
from plspb.plots._names import shorten

_MOST_BALANCES = 3
_LONGEST_LABEL = 32


def describe_fit(model: FittedModel, parts: PartFacts) -> list[str]:
    heading = [line for line in "\n".join(summary.describe_model(model)).splitlines() if line]
    lines = [*heading[:-1], *map(_said, model.notes), "", heading[-1]]
    if model.task.response.oriented:
        lines.append(paragraph(tasks.direction(model.schema)))
    ratios = model.hazard_ratios()
    for i, name in enumerate(model.balances.names[:_MOST_BALANCES]):
        above, below = model.balances.numerator(i), model.balances.denominator(i)
        facts = f"{name}: {count(len(above), 'part')} against {len(below):,}"
        if ratios is not None:
            ratio = figure(ratios["per_doubling"].iloc[len(model.schema.terms) + i])
            facts += f"; hazard ratio {ratio} for twice their ratio (optimistic)"
        lines += [facts, _side("  numerator:   ", above, parts)]
        lines += [_side("  denominator: ", below, parts)]
    more = len(model.contrasts) - _MOST_BALANCES
    hidden = f"Not shown: {count(more, 'more balance')}. " if more > 0 else ""
    order = "Parts are in order of correlation with the response; --verbose lists more."
    return [*lines, paragraph(hidden + order)]


def own_verdict(model: FittedModel) -> list[str]:
    """Without a report: from the model's own folds."""
    hint = "--out DIR adds a report, with the error to publish and a permutation test."
    lines = [*summary.suggest_short(model, "cli"), hint, ""]
    if model.verdict:
        lines += summary.describe_own_measures(model)
        lines.append(paragraph(verdict.describe(model.verdict, model.schema, model.assessment)))
    return lines + _checks(model.checks)


def report_verdict(found: Findings) -> list[str]:
    """The report's own figures and words, so that the two cannot differ."""
    lines = ["", *_comparison(found)]
    if (nested := found.main.nested.result) and (held_out := found.main.held_out):
        lines.append(
            paragraph(f"Your {found.model.options.search.title} model, by {nested.design}:")
        )
        lines += _measures(held_out.assessment, tasks.baseline(found.model.schema))
    said = f"Verdict: {verdict.LEVELS[found.verdict.level]}. {answer.headline(found)} "
    said += answer.caution(found)
    return [*lines, _said(answer.p_value(found)), _said(said), *_checks(found.checks)]


def _side(lead: str, members: list[object], parts: PartFacts) -> str:
    """As many as fit on one line."""
    labels = shorten(parts.in_order(members)["label"][:12], _LONGEST_LABEL)
    lines = (
        lead
        + ", ".join(labels[:n])
        + (f" and {len(members) - n:,} more" if n < len(members) else "")
        for n in range(len(labels), 0, -1)
    )
    return next(line for line in lines if len(line) <= WIDTH)


def _comparison(found: Findings) -> Iterator[str]:
    if (other := found.other) and other.held_out:
        rows = [row for row in summary.measure_rows(other.held_out.assessment) if row.decides]
        scores = "; ".join(f"{row.label} {row.value}" for row in rows)
        title, size = other.model.options.search.title, answer.size(other.model)
        yield paragraph(f"For comparison, with no verdict: {title} ({size}), nested {scores}.")


def _measures(assessment: Assessment, baseline: str) -> list[str]:
    rows = summary.measure_rows(assessment)
    width = max(len(row.label) for row in rows)
    lines = [
        f"  {row.label:{width}}  {row.value} (95%: {row.interval}), baseline {row.baseline}"
        for row in rows
    ]
    return [*lines, paragraph(f"The baseline is {baseline}.", "  ")]


def _checks(checks: Sequence[Check]) -> list[str]:
    return summary.describe_checks(checks, "cli")[1:] or ["Checks: none raised."]


def _said(text: str) -> str:
    return paragraph(spell(text, "cli"))
