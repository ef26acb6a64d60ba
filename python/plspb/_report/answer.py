"""What was found, in plain words. The page and the terminal both say these."""

from __future__ import annotations

from collections.abc import Sequence

from plspb._checks.base import Check
from plspb._checks.total import KIND as TOTAL
from plspb._data.schema import Schema
from plspb._model.record import FittedModel
from plspb._report.findings import Findings
from plspb._selection.assessment import Assessment, Measure
from plspb._selection.verdict import ALPHA, LEAST_REACH
from plspb._studies.permutation import PermutationTest, permutations_of
from plspb._support.messages import count, quote
from plspb._support.text import figure
from plspb._words import tasks, verdict


def plain_measure(model: FittedModel, assessment: Assessment) -> Measure | None:
    """The task's usual error, where the verdict rests on another measure."""
    return next((m for m in assessment.measures[1:] if m.name == model.task.metrics[0].name), None)


def headline(found: Findings) -> str:
    return verdict.headline(found.verdict, found.model.schema, found.assessment)


def caution(found: Findings) -> str:
    """Why the verdict is not "better" and what follows from that, or else what it leaves open."""
    if found.assessment is None:
        return (
            "Nested cross-validation was not possible, so the error on new samples is unknown. "
            + found.nested.why_not
            + " The balances describe these samples, and may not hold for others."
        )
    return verdict.explanation(found.verdict, found.assessment) or _limits(found, found.assessment)


def _limits(found: Findings, assessment: Assessment) -> str:
    first, plain, said = assessment.measures[0], plain_measure(found.model, assessment), []
    if plain and plain.value >= plain.baseline:  # as where a rare class is ranked, but never named
        said.append(f"It ranks the samples, but its {plain.label} is no lower than the baseline's.")
    if first.interval and first.interval[0] <= first.baseline <= first.interval[1]:
        said.append(
            "The gain may be slight: it shows sample by sample, but the baseline lies within the "
            "model's interval."
        )
    return " ".join(said)


def p_value(found: Findings) -> str:
    if (test := found.permutation.result) is None:
        return "No permutation test: " + found.permutation.why_not
    n = len(test.null_gains)
    how = f"from {count(n, 'permutation')}"
    if n < found.settings.n_permutations:
        how = f"stopped early, after {count(n, 'permutation')}"
    elif test.p_value <= 1 / (n + 1):
        how = f"the smallest possible with {count(n, 'permutation')}"
    said = f"Permutation test: p = {test.p_value:.2g}, {how}."
    if may_miss(test):
        said += " The design lets under half of the samples be permuted, so this may miss a signal."
    return said


def may_miss(test: PermutationTest) -> bool:
    return permutations_of(test).reach < LEAST_REACH and test.p_value > ALPHA


def size(model: FittedModel) -> str:
    return f"{count(len(model.contrasts), 'balance')}, {count(len(model.used), 'part')}"


def passed_checks(checks: Sequence[Check], model: FittedModel) -> list[str]:
    schema, passed = model.schema, {kind.name: kind.passed for kind in model.options.checks}
    if schema.adjust_total:
        passed[TOTAL] = (
            "The totals are adjusted for, and the verdict was also tested at equal totals."
        )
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
    if task.response.oriented or model.class_means is None or task.response.classes is None:
        said = f"{tasks.direction(model.schema)} So does more of a part whose r is positive."
        if model.schema.adjusted_for:
            said += " That is once the covariates are allowed for."
        return said
    means = sorted(zip(model.class_means[:, 0], map(quote, task.response.classes), strict=True))
    listed = ", ".join(f"{figure(mean)} in {name}" for mean, name in means)
    return f"In these samples the mean of the first balance is {listed}."


def ordering(found: Findings) -> str:
    """The measure by which parts are listed."""
    adjusted = ", beyond the covariates" if found.model.schema.adjusted_for else ""
    kind = "correlation" if found.parts.signed else "multiple correlation"
    return (
        f"Parts are ordered by the size of r, the {kind} of a part's own centred log-ratio with "
        f"{tasks.words_of(found.model.task).target} in these samples{adjusted}."
    )
