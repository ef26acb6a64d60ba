"""What a fit prints: the verdict, the markers, what to watch for, and the model in brief."""

from plspb._checks.base import Check
from plspb._model.record import FittedModel
from plspb._report import answer
from plspb._report.findings import Findings
from plspb._support.text import figure, paragraph, sentences
from plspb._support.wording import spell
from plspb._words import markers, summary, tasks, verdict
from plspb._words.lists import describe_checks, describe_list, names_on_a_line, sections
from plspb._words.measures import describe_cohorts, describe_measures


def describe_fit(model: FittedModel, found: Findings | None, verbose: bool) -> str:
    """With a report, the verdict and its figures are the report's, so the two cannot differ."""
    decided, checks = (found.verdict, found.checks) if found else (model.verdict, model.checks)
    if found:
        judged = _nested(found, verbose)
    else:
        judged = summary.describe_verdict(model, "cli", brief=not verbose)
    listed = markers.describe(model.markers, model.schema, decided.level if decided else "unknown")
    notes = describe_list("Notes:", model.notes, "cli")
    if not verbose:
        return sections([*judged, *listed, *_checks(checks)], [*_brief_model(model), *notes])
    whole = summary.describe_model(model, 100, "cli")
    ratios = summary.describe_hazard_ratios(model)
    return sections(judged, listed, _checks(checks), whole, ratios, notes)


def _nested(found: Findings, verbose: bool) -> list[str]:
    schema, said = found.model.schema, f"Verdict: {verdict.LEVELS[found.verdict.level]}. "
    lines = [paragraph(spell(said + answer.headline(found) + " " + answer.caution(found), "cli"))]
    how = answer.p_value(found)
    if (nested := found.nested.result) and found.assessment:
        baseline = tasks.baseline(schema)
        lines += describe_measures(found.assessment, baseline, intervals=True, brief=not verbose)
        lines += describe_cohorts(nested.by_cohort, schema)
        how = f"By {nested.design}. " + how
    return [*lines, paragraph(spell(how, "cli"), "  ")]


def _checks(checks: list[Check]) -> list[str]:
    return describe_checks(checks, "cli") or ["Checks: none raised."]


def _brief_model(model: FittedModel) -> list[str]:
    """The first balance, with its strongest parts."""
    hint = spell(summary.suggest_short(model), "cli")
    what = f"Model: {tasks.description(model.schema)}; {answer.size(model)}."
    lines = [paragraph(sentences(what, hint))]
    sides = {
        "numerator:   ": model.ranked.numerator(0),
        "denominator: ": model.ranked.denominator(0),
    }
    lines += [names_on_a_line(f"  PB1 {side}", names) for side, names in sides.items()]
    if (ratios := model.hazard_ratios()) is not None:
        ratio = figure(ratios["per_doubling"].iloc[len(model.schema.terms)])
        lines.append(f"  Hazard ratio for twice their ratio: {ratio} (optimistic)")
    return lines
