"""The methods paragraph, ready to paste. Every option that bears on the result shows in it."""

from collections.abc import Iterator, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from plspb._data.covariates import Covariate
from plspb._data.zeros import SHARE
from plspb._model.record import FittedModel
from plspb._report import answer
from plspb._report.findings import STOP_AFTER, Findings, inner_repeats
from plspb._selection.assessment import Assessment, Measure
from plspb._selection.size import RULES
from plspb._support.arguments import is_whole
from plspb._support.deviations import FAR, MISFIT
from plspb._support.messages import count, quote
from plspb._support.text import figure
from plspb._tasks.base import balance_score
from plspb._version import __version__
from plspb._words import markers, tasks, verdict
from plspb._words.measures import Row

_SEQUENTIAL = (
    "Besag J., Clifford P. (1991). Sequential Monte Carlo p-values. Biometrika 78(2): 301-304."
)
_ROBUST = (
    f"Training samples were set aside if their composition was over {FAR:g} robust standard "
    f"deviations from the median, or their response over {MISFIT:g} from a leave-one-out ridge "
    "regression. This was done anew in each training fold, and no test sample was left out."
)
_MISSING = {
    "not-detected": "were taken as not detected, that is as zeros",
    "impute": "were imputed from their parts' typical ratios to the sample's known parts",
}
_VERDICTS = {
    "better": "",
    "unclear": "The evidence for a signal was inconclusive.",
    "no better": "The model thus gave no clear improvement on the baseline.",
    "unknown": "",
}


def methods(found: Findings, preparation: Sequence[str] = ()) -> str:
    """``preparation`` is what was done to the table before the model saw it."""
    model = found.model
    sentences = (
        *preparation,
        _data(found),
        *_cells(found),
        model.schema.design.words.methods,
        _set_aside(model),
        model.options.search.sentence(model.task),
        *_model(model),
        _size(model),
        _shrinkage(model),
        _nested(found),
        _permutations(found),
        _VERDICTS[found.verdict.level],
        _stability(found),
        found.markers.result._method if found.markers.result else "",
        _signature(found),
        _software(found),
    )
    return " ".join(filter(None, sentences))


def result(found: Findings) -> str:
    """The finding, in a few sentences for a paper."""
    said, listed = [answer.headline(found)], found.markers.result
    if found.assessment:
        said += _figures(found, found.assessment)
    if listed:
        said.append(markers.for_a_paper(listed._list, found.model.schema))
    return " ".join(said)


def _figures(found: Findings, assessment: Assessment) -> list[str]:
    """The p-value stands beside the analysis that it is of: under the challenges, if any."""
    first, test = assessment.measures[0], found.permutation.result
    against = f"against {figure(first.baseline)} for {tasks.baseline(found.model.schema)}"
    said = f"The held-out {first.label} was {_value(first)}, {against}"
    if challenged := assessment.challenged:
        said += f", and {figure(challenged.measures[0].value)} {challenged.condition}"
    if test and not answer.may_miss(test):
        said += f"; permutation p = {test.p_value:.2g}"
    each = found.held_out.by_cohort if found.held_out else None
    if each is None:
        return [f"{said}."]
    scores, label = each["model"][each["in_mean"]], balance_score(found.model.task).label
    ends = f"from {figure(scores.min())} to {figure(scores.max())}"
    return [f"{said}.", f"Over {count(len(scores), 'cohort')}, the {label} ran {ends}."]


def references(found: Findings) -> list[str]:
    model = found.model
    permuted = [_SEQUENTIAL] if found.permutation.result else []
    tested = [markers.REFERENCE] if found.markers.result else []
    own = [*model.options.search.references, *model.schema.design.words.references]
    return [*own, *permuted, *tested]


def _data(found: Findings) -> str:
    model, samples = found.model, found.data.samples
    facts = [tasks.tally(model.schema, model.tally)] if model.tally else []
    if n_groups := samples.design.n_groups:
        facts.append(f"in {count(n_groups, samples.design.words.unit)}")
    within = f" ({'; '.join(facts)})" if facts else ""
    parts, n = count(len(model.schema.parts), "part"), count(model.n_samples, "sample")
    return f"We analysed {parts} in {n}{within} as compositional data."


def _cells(found: Findings) -> Iterator[str]:
    model, table = found.model, found.model.options.table
    if found.data.n_missing:
        yield f"Missing values ({found.data.n_missing:,}) {_MISSING[table.missing]}."
    kept = len(model.replacement.kept)
    if table.min_prevalence or kept < len(model.schema.parts):
        rare = f"present in under {table.min_prevalence * 100:g}% of the samples"
        which = rare if table.min_prevalence else "absent from every sample"
        yield f"Parts {which} were left out, which kept {kept:,}."
    yield _zeros(found)


def _zeros(found: Findings) -> str:
    model, table, limits = found.model, found.model.options.table, found.data.zeros.limits
    if table.zeros == "pseudocount":
        return f"A pseudocount of {table.pseudocount:g} was added to every value."
    if not found.data.count_zeros(model.replacement):
        return "There were no zeros to replace."
    if table.zeros == "bayes":
        return "Zeros were replaced by Bayesian-multiplicative estimates."
    value = "its smallest positive value"
    if model.replacement.relative.any():
        value = "its smallest positive proportion, times the sample's total"
    if limits is not None and np.isfinite(limits).all():
        value = "its detection limit"
    elif limits is not None:
        value = f"its detection limit, where known, or else {value}"
    return f"A part's zeros were replaced by {SHARE} times {value}."


def _set_aside(model: FittedModel) -> str:
    if model.outlier_scores is None:
        return ""
    return f"{_ROBUST} The final fit set aside {count(len(model.outliers), 'sample')}."


def _model(model: FittedModel) -> Iterator[str]:
    schema, task = model.schema, model.task
    balances = f"{count(len(model.contrasts), 'balance')} ({count(len(model.used), 'part')})"
    yield f"{tasks.words_of(task).fit} on {balances}."
    if task.response.interest is not None:
        yield f"The positive class was {quote(task.response.interest)}."
    names = [_covariate(own) for own in schema.named_covariates]
    if schema.adjust_total:
        names.append("the log of each sample's total")
    if names:
        yield f"The search and the model were adjusted for {', '.join(names)}."


def _covariate(covariate: Covariate) -> str:
    form = "categorical" if covariate.knots is None else "as a natural cubic spline"
    return quote(covariate.column) if covariate.is_linear else f"{quote(covariate.column)} ({form})"


def _size(model: FittedModel) -> str:
    size, checked = model.options.size, model.validation
    if model.options.search.sole_balance:
        return ""
    if checked is None or size.n_balances not in RULES:
        return "The number of balances was fixed by the analyst."
    rule = "by the one-standard-error rule" if size.n_balances == "1se" else "for the lowest error"
    own = "" if is_whole(size.cv, 2) else ", on folds that the analyst supplied"
    return (
        f"The number of balances, from 1 to {checked.curve.sizes.max()}, was chosen {rule} "
        f"({checked.metric.error_label}) in {checked.plan}{own}."
    )


def _shrinkage(model: FittedModel) -> str:
    calibrate = model.options.size.calibrate
    if model.validation and (model.options.search.shrinks if calibrate is None else calibrate):
        return (
            "The balances' effect was calibrated on cross-validated predictions (a factor of "
            f"{model.shrinkage:.2g})."
        )
    return "" if calibrate is None else "Probabilities were not calibrated."


def _nested(found: Findings) -> str:
    nested, held_out = found.nested.result, found.held_out
    if nested is None or held_out is None:
        return "The prediction error could not be estimated by nested cross-validation."
    metric, assessment = found.model.task.measures[0], held_out.assessment
    first = assessment.measures[0]
    said = (
        f"The whole procedure, from the handling of zeros on, was refitted in each training fold "
        f"of a {nested.design}{_inner(found.model)}. "
        f"The held-out {metric.in_full or metric.label} was {_value(first)}, "
        f"against {figure(first.baseline)} for {tasks.baseline(found.model.schema)}."
    )
    if plain := answer.plain_measure(found.model, assessment):
        said += f" The {plain.label} was {figure(plain.value)}, against {figure(plain.baseline)}."
    if challenged := assessment.challenged:
        own = challenged.measures[0]
        said += (
            f" To rule out an artefact, this was repeated {challenged.condition}: the {own.label} "
            f"was {_value(own)}, against {figure(own.baseline)}."
        )
    return said


def _inner(model: FittedModel) -> str:
    size, checked = model.options.size, model.validation
    if not (checked and is_whole(size.cv, 2) and checked.plan.n_repeats > inner_repeats(size)):
        return ""
    return f", with the inner folds drawn {inner_repeats(size)} times"


def _value(measure: Measure) -> str:
    interval = Row.of(measure, True).interval
    return figure(measure.value) + (f" (95% interval {interval})" if interval else "")


def _permutations(found: Findings) -> str:
    if (test := found.permutation.result) is None:
        return ""
    most, condition = found.settings.n_permutations, verdict.condition(found.assessment)
    level = f" {condition}" if condition else ""
    return (
        f"A permutation test{level} repeated the procedure with one draw of the folds, for up to "
        f"{count(most, 'permutation')} or until {STOP_AFTER} did as well as the real response "
        f"(Besag and Clifford, 1991), and gave p = {test.p_value:.2g} after "
        f"{len(test.null_gains):,}. {test.scheme}"
    )


def _stability(found: Findings) -> str:
    if (steady := found.stability.result) is None:
        return ""
    units = f"{found.data.schema.design.words.unit}s"
    subsamples = f"{count(steady.n_resamples, 'subsample')} of {steady.fraction:.0%} of the {units}"
    return f"The stability of the balances was assessed on {subsamples}."


def _signature(found: Findings) -> str:
    if found.signature is None or found.signature is found.model:
        return ""
    return f"For description only, we also fitted a short model ({answer.size(found.signature)})."


def _software(found: Findings) -> str:
    own, later = _seed(found.model.options.size.random_state), _seed(found.settings.random_state)
    if own != later:
        later = f"{own} for the model's own folds and {later} otherwise"
    return f"All computations used plspb {__version__}, with {later}."


def _seed(random_state: Any) -> str:
    is_recorded = isinstance(random_state, Integral)
    return f"random seed {random_state}" if is_recorded else "no recorded seed"
