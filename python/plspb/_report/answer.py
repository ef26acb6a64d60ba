"""What was found, in plain words. The page and the terminal both say these."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from plspb._checks.base import Check
from plspb._checks.run import PASSED
from plspb._checks.total import KIND as TOTAL
from plspb._data.schema import Schema
from plspb._model.record import FittedModel
from plspb._report.findings import LEVEL, Findings
from plspb._selection.evidence import Assessment, Measure
from plspb._support.messages import count, quote
from plspb._support.text import figure
from plspb._support.wording import option


class Row(NamedTuple):
    """A measure beside its baseline."""

    label: str
    value: str
    interval: str
    baseline: str
    decides: bool  # whether the verdict rests on it

    @classmethod
    def of(cls, measure: Measure, decides: bool, condition: str = "") -> Row:
        interval = " to ".join(map(figure, measure.interval or ()))
        label = measure.label + condition
        return cls(label, figure(measure.value), interval, figure(measure.baseline), decides)


def measure_rows(assessment: Assessment) -> list[Row]:
    """Those on which the verdict rests come first."""
    first, *others = assessment.measures
    rows = [Row.of(first, True)]
    if beyond := assessment.beyond_totals:
        rows.append(Row.of(beyond.measures[0], True, " at one total"))
    return rows + [Row.of(measure, False) for measure in others]


def plain_measure(model: FittedModel, assessment: Assessment) -> Measure | None:
    """The task's usual error, where the verdict rests on another measure."""
    return next((m for m in assessment.measures[1:] if m.name == model.task.metric().name), None)


def headline(found: Findings) -> str:
    schema, held_out = found.model.schema, found.main.held_out
    name = schema.task.name + " within groups" * schema.task.paired
    levelled = bool(held_out and held_out.assessment.beyond_totals)
    beyond = ["the covariates"] * bool(schema.covariates) + ["the samples' totals"] * levelled
    more = f" beyond {' and '.join(beyond)}" if beyond else ""
    against = "the covariates alone" if schema.covariates else "the baseline"
    model = "Beyond the samples' totals, the model" if levelled else "The model"
    return {
        "better": f"The parts predict {name}{more}.",
        "unclear": f"It is unclear whether the parts predict {name}{more}.",
        "no better": f"{model} predicts {name} no better than {against}.",
        "unknown": f"Whether the parts predict {name}{more} could not be tested.",
    }[found.verdict]


def caution(found: Findings) -> str:
    """Why the verdict is not "better" and what follows from that, or else what it leaves open."""
    if (held_out := found.main.held_out) is None:
        return (
            "Nested cross-validation was not possible, so the error on new samples is unknown. "
            + found.main.nested.why_not
            + " The balances describe these samples, and may not hold for others."
        )
    if found.verdict == "better":
        return _limits(found, held_out.assessment)
    advice = {
        "unclear": " Treat the balances as leads for another study, not as findings.",
        "no better": " The balances may be noise. Do not report them as findings.",
    }
    return (_doubt(found, held_out.assessment) + advice[found.verdict]).strip()


def _limits(found: Findings, assessment: Assessment) -> str:
    first, plain, said = assessment.measures[0], plain_measure(found.model, assessment), []
    if plain and plain.value >= plain.baseline:  # as where a rare class is ranked, but never named
        said.append(f"The gain is not in the {plain.label}, which is no lower than the baseline's.")
    if first.interval and first.interval[0] <= first.baseline <= first.interval[1]:
        said.append(
            "The gain may be slight: it shows sample by sample, but the baseline lies within the "
            "model's interval."
        )
    return " ".join(said)


def _doubt(found: Findings, assessment: Assessment) -> str:
    evidence, test = assessment.evidence, found.permutation.result
    if assessment.verdict() != evidence.verdict:
        return "The gain does not hold up once all samples are brought down to one total."
    if assessment.verdict(found.checks) != assessment.verdict():
        return "A fault that the checks name could give this gain by itself; mend it and fit again."
    if evidence.verdict == "better":
        return "Permuted responses too often gained as much."
    if test and test.p_value <= LEVEL:
        return (
            "The permutation test speaks for some tie to the response, but the gain on held-out "
            "samples is too small, for their number, to rely on."
        )
    return "A gain this small can be chance." if evidence.error < evidence.baseline else ""


def p_value(found: Findings) -> str:
    if (test := found.permutation.result) is None:
        return "No permutation test: " + found.permutation.why_not
    n, held_out = len(test.null_gains), found.main.held_out
    how = f"from {count(n, 'permutation')}"
    if n < found.settings.n_permutations:
        how = f"stopped early, after {count(n, 'permutation')}"
    elif test.p_value <= 1 / (n + 1):
        how = f"the smallest that {count(n, 'permutation')} can give"
    level = " at one total" * bool(held_out and held_out.assessment.beyond_totals)
    weak = " It can change the response of under half of the samples, and so may miss a signal."
    weak *= found.permutes_few and test.p_value > LEVEL
    return f"Permutation test{level}: p = {test.p_value:.2g}, {how}.{weak}"


def class_of_interest(model: FittedModel) -> str:
    """The class that sensitivity, the curves and the balances' direction are about."""
    task = model.task
    if task.interest is None:
        return ""
    said = f"The class of interest is {quote(task.interest)}"
    if task.interest_was_chosen:
        return said + "."
    return said + ", as the last; " + option("positive", ...) + " names another."


def second_try(found: Findings) -> str:
    """Keeps a reader from taking the luckier of two models."""
    if found.other is None:
        return ""
    return (
        f"The verdict and the p-value are for the {found.model.options.search.title} model alone. "
        "The better of two models owes part of its score to luck. To report the other, "
        + found.other.asked_by
        + ", say that you tried both, and double its p-value."
    )


def size(model: FittedModel) -> str:
    return f"{count(len(model.contrasts), 'balance')}, {count(len(model.used), 'part')}"


def passed_checks(checks: Sequence[Check], schema: Schema) -> list[str]:
    passed = dict(PASSED)
    if schema.adjust_total:
        passed[TOTAL] = "The totals are adjusted for, and the verdict must also hold at one total."
    raised = {check.kind for check in checks}
    return [said for kind, said in passed.items() if kind not in raised | _unseen(schema)]


def unseen_checks(checks: Sequence[Check], schema: Schema) -> list[str]:
    """What could not be checked in full, and so has not passed."""
    said = "All samples have the same total, so an effect of sequencing depth may be hidden."
    return [said] if _unseen(schema) - {check.kind for check in checks} else []


def _unseen(schema: Schema) -> set[str]:
    return {TOTAL} if schema.scale.is_closed else set()


def direction(model: FittedModel) -> str:
    """How to read the balances."""
    task = model.task
    if task.oriented or model.class_means is None or task.classes is None:
        adjusted = " That is once the covariates are allowed for." * bool(model.schema.terms)
        also = " So does more of a part whose r is positive."
        return " ".join(task.direction(None, []).split()) + also + adjusted
    means = sorted(zip(model.class_means[:, 0], map(quote, task.classes), strict=True))
    listed = ", ".join(f"{figure(mean)} in {name}" for mean, name in means)
    return f"In these samples the mean of the first balance is {listed}."


def ordering(found: Findings) -> str:
    """The measure by which parts are listed."""
    adjusted = ", beyond the covariates" * bool(found.model.schema.terms)
    kind = "correlation" if found.parts.signed else "multiple correlation"
    return (
        f"Parts are ordered by the size of r, the {kind} of a part's own centred log-ratio with "
        f"{found.model.task.target_name} in these samples{adjusted}."
    )
