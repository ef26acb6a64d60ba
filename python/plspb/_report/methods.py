"""The methods paragraph, ready to paste."""

from numbers import Integral
from typing import Any

from plspb._data.zeros import SHARE
from plspb._model.record import FittedModel
from plspb._report.findings import Findings
from plspb._support.messages import count, listing
from plspb._support.text import figure
from plspb._version import __version__


def methods(found: Findings) -> str:
    sentences = (
        _data(found),
        _zeros(found),
        found.model.task.design_sentence,
        found.model.options.search.sentence(found.model.task),
        _model(found.model),
        _size(found.model),
        _nested(found),
        _stability(found),
        _software(found),
    )
    return " ".join(filter(None, sentences))


def settings(options: dict[str, Any]) -> list[tuple[str, str]]:
    """Every option of the model that bears on the result, with long ones cut."""
    shown = ((name, repr(value)) for name, value in options.items() if name != "n_jobs")
    return [(name, text if len(text) <= 200 else text[:200] + "…") for name, text in shown]


def _data(found: Findings) -> str:
    samples, parts = count(found.model.n_samples, "sample"), len(found.model.schema.parts)
    return f"We analysed {count(parts, 'part')} in {samples} as compositional data."


def _zeros(found: Findings) -> str:
    model, table = found.model, found.model.options.table
    kept, parts = len(model.replacement.kept), len(model.schema.parts)
    rare = f"present in under {table.min_prevalence * 100:g}% of the samples"
    left = f"Parts {rare if table.min_prevalence else 'absent from every sample'} were left out"
    filtered = f"{left}, which kept {kept:,}. " if kept < parts else ""
    limit = "its detection limit, where known, or else " if found.has_limits else ""
    if table.zeros == "pseudocount":
        return f"{filtered}A pseudocount of {table.pseudocount:g} was added to every value."
    if not found.has_zeros:
        return f"{filtered}There were no zeros to replace."
    if table.zeros == "bayes":
        return f"{filtered}Zeros were replaced by Bayesian-multiplicative estimates."
    stand_in = f"{SHARE} times {limit}its smallest positive value"
    if model.replacement.relative.any():
        stand_in = stand_in.replace("value", "proportion, times the sample's total")
    return f"{filtered}A part's zeros were replaced by {stand_in}."


def _model(model: FittedModel) -> str:
    fit = model.task.fit_sentence(count(len(model.contrasts), "balance"))
    if names := model.schema.covariate_names:
        fit += f" The search and the model were adjusted for {listing(names, 50)}."
    return fit


def _size(model: FittedModel) -> str:
    if model.options.search.sole_balance:
        return ""
    if model.validation is None or not isinstance(model.options.size.n_balances, str):
        return "The number of balances was fixed by the analyst."
    curve, plan = model.validation.curve, model.validation.plan
    return f"The number of balances, from 1 to {curve.sizes.max()}, was {model.choice} in {plan}."


def _nested(found: Findings) -> str:
    nested = found.nested
    if nested is None:
        return "The prediction error could not be estimated by nested cross-validation."
    metric = found.model.task.metric()
    doubt = "" if nested.verdict == "better" else ", which is no clear improvement"
    error, baseline = (figure(abs(metric.complement - e)) for e in (nested.error, nested.baseline))
    return (
        f"The whole procedure, from the handling of zeros on, was refitted in each training fold "
        f"of a {nested.design}; this gave a {metric.in_full or metric.label} of {error}, "
        f"against {baseline} for {found.model.schema.baseline}{doubt}."
    )


def _stability(found: Findings) -> str:
    if (steady := found.stability) is None:
        return ""
    subsamples = count(steady.n_resamples, "subsample")
    size = f"{steady.fraction:.0%} of the {'groups' if found.grouped else 'samples'}"
    return f"The stability of the first balance was assessed on {subsamples} of {size}."


def _software(found: Findings) -> str:
    own, later = _seed(found.model.options.size.random_state), _seed(found.seed)
    if found.model.validation and own != later:
        later = f"{own} for the model's own folds and {later} otherwise"
    return f"All computations used plspb {__version__}, with {later}."


def _seed(random_state: Any) -> str:
    return (
        f"random seed {random_state}" if isinstance(random_state, Integral) else "no recorded seed"
    )
