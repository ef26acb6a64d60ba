"""The methods paragraph, ready to paste. Every option that bears on the result shows in it."""

from collections.abc import Iterator, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from plspb._data.zeros import SHARE
from plspb._model.record import FittedModel
from plspb._report import answer
from plspb._report.findings import INNER_REPEATS, STOP_AFTER, Candidate, Findings
from plspb._selection.evidence import Measure
from plspb._selection.size import RULES
from plspb._support.arguments import is_whole
from plspb._support.messages import count, quote
from plspb._support.text import figure
from plspb._version import __version__

_SEQUENTIAL = (
    "Besag J., Clifford P. (1991). Sequential Monte Carlo p-values. Biometrika 78(2): 301-304."
)
_PAIRED = (
    "Westerhuis J.A., van Velzen E.J.J., Hoefsloot H.C.J., Smilde A.K. (2010). Multivariate paired "
    "data analysis: multilevel PLSDA versus OPLSDA. Metabolomics 6(1): 119-128."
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
        model.task.design_sentence,
        _set_aside(model),
        model.options.search.sentence(model.task),
        *_model(model),
        _size(model),
        _shrinkage(model),
        _nested(found),
        _permutations(found),
        _VERDICTS[found.verdict],
        _stability(found),
        _comparison(found.other) if found.other else "",
        _software(found),
    )
    return " ".join(filter(None, sentences))


def references(found: Findings) -> list[str]:
    paired, permuted = found.model.task.paired, bool(found.permutation.result)
    return [*found.model.options.search.references, *[_PAIRED] * paired, *[_SEQUENTIAL] * permuted]


def _data(found: Findings) -> str:
    model, samples = found.model, found.data.samples
    facts = [model.tally] if model.tally else []
    if samples.groups is not None:
        facts.append(f"in {count(int(samples.units.max()) + 1, 'group')}")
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
    stand_in = "its smallest positive value"
    if model.replacement.relative.any():
        stand_in = "its smallest positive proportion, times the sample's total"
    if limits is not None and np.isfinite(limits).all():
        stand_in = "its detection limit"
    elif limits is not None:
        stand_in = f"its detection limit, where known, or else {stand_in}"
    return f"A part's zeros were replaced by {SHARE} times {stand_in}."


def _set_aside(model: FittedModel) -> str:
    if model.outlier_scores is None:
        return ""
    return f"The final fit set aside {count(len(model.outliers), 'sample')}."


def _model(model: FittedModel) -> Iterator[str]:
    schema, task = model.schema, model.task
    balances = f"{count(len(model.contrasts), 'balance')} ({count(len(model.used), 'part')})"
    yield task.fit_sentence(balances)
    if task.interest is not None:
        yield f"The positive class was {quote(task.interest)}."
    names = [
        quote(own.column) + " (categorical)" * (own.levels is not None) for own in schema.covariates
    ]
    if names := names + ["the log of each sample's total"] * schema.adjust_total:
        yield f"The search and the model were adjusted for {', '.join(names)}."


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
    nested, held_out = found.main.nested.result, found.main.held_out
    if nested is None or held_out is None:
        return "The prediction error could not be estimated by nested cross-validation."
    metric, assessment = found.model.task.measures[0], held_out.assessment
    first = assessment.measures[0]
    said = (
        f"The whole procedure, from the handling of zeros on, was refitted in each training fold "
        f"of a {nested.design}. The held-out {metric.in_full or metric.label} was {_value(first)}, "
        f"against {figure(first.baseline)} for {found.model.schema.baseline}."
    )
    if plain := answer.plain_measure(found.model, assessment):
        said += f" The {plain.label} was {figure(plain.value)}, against {figure(plain.baseline)}."
    if beyond := assessment.beyond_totals:
        own = beyond.measures[0]
        said += (
            " To rule out an effect of the samples' totals, this was repeated with all samples "
            f"brought down to one total ({own.label} {figure(own.value)}, 95% interval "
            f"{answer.Row.of(own, True).interval}, against {figure(own.baseline)})."
        )
    return said


def _value(measure: Measure) -> str:
    interval = answer.Row.of(measure, True).interval
    return figure(measure.value) + (f" (95% interval {interval})" if interval else "")


def _permutations(found: Findings) -> str:
    if (test := found.permutation.result) is None:
        return ""
    held_out, most = found.main.held_out, found.settings.n_permutations
    level = " at one total" * bool(held_out and held_out.assessment.beyond_totals)
    return (
        f"A permutation test{level} repeated the procedure with one draw of the folds, for up to "
        f"{count(most, 'permutation')} or until {STOP_AFTER} did as well as the real response "
        f"(Besag and Clifford, 1991), and gave p = {test.p_value:.2g} after "
        f"{len(test.null_gains):,}. {test.scheme}"
    )


def _stability(found: Findings) -> str:
    if (steady := found.main.stability.result) is None:
        return ""
    units = "samples" if found.data.samples.groups is None else "groups"
    subsamples = f"{count(steady.n_resamples, 'subsample')} of {steady.fraction:.0%} of the {units}"
    return f"The stability of the balances was assessed on {subsamples}."


def _comparison(other: Candidate) -> str:
    model, score = other.model, ""
    search, size = model.options.search, model.options.size
    if held_out := other.held_out:
        first = held_out.assessment.measures[0]
        fewer = is_whole(size.cv, 2) and size.n_repeats > INNER_REPEATS
        inner = f", with {INNER_REPEATS} inner repeats," * fewer
        score = f"; its nested {first.label}{inner} was {_value(first)}"
        if beyond := held_out.assessment.beyond_totals:
            score += f", and {figure(beyond.measures[0].value)} at one total"
    return (
        f"For comparison only, we also fitted a {search.title} model ({answer.size(model)}){score}."
    )


def _software(found: Findings) -> str:
    own, later = _seed(found.model.options.size.random_state), _seed(found.settings.random_state)
    if own != later:
        later = f"{own} for the model's own folds and {later} otherwise"
    return f"All computations used plspb {__version__}, with {later}."


def _seed(random_state: Any) -> str:
    return (
        f"random seed {random_state}" if isinstance(random_state, Integral) else "no recorded seed"
    )
