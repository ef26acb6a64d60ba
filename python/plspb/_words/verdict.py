"""The verdict in words: what it is, and why. `_selection/verdict.py` decides it."""

from plspb._data.schema import Schema
from plspb._selection.assessment import Assessment
from plspb._selection.verdict import Verdict
from plspb._support.text import sentences

LEVELS = {
    "better": "better than the baseline",
    "unclear": "unclear",
    "no better": "no better than the baseline",
    "unknown": "not tested",
}
_ADVICE = {
    "unclear": "Treat the balances as leads for another study, not as findings.",
    "no better": "The balances may be noise: do not report them as findings.",
}
_WEAK_ADVICE = "Report the association and any markers, not a model that predicts."
_REASONS = {
    "check": "A fault that the checks name could give this gain by itself. Mend it and fit again.",
    "chance": "The model beats the covariates alone, but predicts no better than chance.",
    "few-groups": "There are too few groups to judge.",
    "weak": "The permutation test shows an association, but the gain on held-out samples is small.",
    "permutations": "Permuted responses too often gained as much.",
    "overlap": "This is no validation: the table holds samples that trained the model.",
    "untested": "The error on new samples is unknown.",
}


def headline(verdict: Verdict, schema: Schema, assessment: Assessment | None) -> str:
    what = schema.task.response.name + schema.design.words.scope
    if schema.named_covariates:
        what += " beyond the covariates"
    if verdict.rule == "weak":
        return f"The composition is associated with {what}, but predicts it weakly."
    also = f", also {condition(assessment)}" if condition(assessment) else ""
    return {
        "better": f"The composition predicts {what}{also}.",
        "unclear": f"It is unclear whether the composition predicts {what}.",
        "no better": f"The composition was not found to predict {what}.",
        "unknown": f"Whether the composition predicts {what} could not be tested.",
    }[verdict.level]


def explanation(verdict: Verdict, assessment: Assessment | None) -> str:
    """Why the verdict is not "better", and what follows from that."""
    if verdict.level == "better":
        return ""
    advice = _WEAK_ADVICE if verdict.rule == "weak" else _ADVICE.get(verdict.level, "")
    return sentences(_reason(verdict, assessment), advice)


def describe(verdict: Verdict, schema: Schema, assessment: Assessment | None) -> str:
    said = headline(verdict, schema, assessment), explanation(verdict, assessment)
    return sentences(f"Verdict: {LEVELS[verdict.level]}.", *said)


def condition(assessment: Assessment | None) -> str:
    """That of the checks' challenges; empty if they offered none."""
    return assessment.challenged.condition if assessment and assessment.challenged else ""


def _reason(verdict: Verdict, assessment: Assessment | None) -> str:
    if verdict.rule == "challenge":
        return f"The gain does not hold {condition(assessment)}."
    if verdict.rule == "gain" and assessment:
        gains = assessment.evidence.error < assessment.evidence.baseline
        return "In a study of this size, such a gain can be chance." if gains else ""
    return _REASONS[verdict.rule]
