"""The methods paragraph, ready to paste."""

from __future__ import annotations

from numbers import Integral
from typing import Any

from plspb._data.zeros import SHARE
from plspb._model.summary import describe_baseline
from plspb._report.answer import covariates, error_text
from plspb._report.findings import Findings, is_selbal
from plspb._support.messages import count, listing
from plspb._version import __version__

_PAPER = (
    "Nesrstová V., Wilms I., Palarea-Albaladejo J., Filzmoser P., Martín-Fernández J.A., "
    "Friedecký D., Hron K. (2023). Principal Balances of Compositional Data for Regression and "
    "Classification using Partial Least Squares. Journal of Chemometrics 37(12): e3518."
)
_SELBAL = (
    "Rivera-Pinto J., Egozcue J.J., Pawlowsky-Glahn V., Paredes R., Noguera-Julian M., Calle M.L. "
    "(2018). Balances: a new perspective for microbiome analysis. mSystems 3: e00053-18."
)


def methods(found: Findings) -> str:
    sentences = (
        _data(found),
        _zeros(found),
        _selbal(found.model) if is_selbal(found.model) else _search(found),
        _model(found),
        _size(found.model),
        _nested(found),
        _stability(found),
        _software(found),
    )
    return " ".join(filter(None, sentences))


def references(found: Findings) -> list[str]:
    return [_SELBAL, _PAPER] if is_selbal(found.model) else [_PAPER]


def settings(found: Findings) -> list[tuple[str, str]]:
    """Every option of the model that bears on the result, with long ones cut."""
    options = found.model.get_params(deep=False)
    shown = ((name, repr(value)) for name, value in options.items() if name != "n_jobs")
    return [(name, text if len(text) <= 200 else text[:200] + "…") for name, text in shown]


def _data(found: Findings) -> str:
    samples, parts = count(found.model.n_samples_, "sample"), len(found.schema.parts)
    return f"We analysed {count(parts, 'part')} in {samples} as compositional data."


def _zeros(found: Findings) -> str:
    model = found.model
    kept, parts = len(model._replacement.kept), len(model._schema.parts)
    rare = f"present in under {model.min_prevalence * 100:g}% of the samples"
    left = f"Parts {rare if model.min_prevalence else 'absent from every sample'} were left out"
    filtered = f"{left}, which kept {kept:,}. " if kept < parts else ""
    limit = "its detection limit, where known, or else " if found.has_limits else ""
    if model.zeros == "pseudocount":
        return f"{filtered}A pseudocount of {model.pseudocount:g} was added to every value."
    if not found.has_zeros:
        return f"{filtered}There were no zeros to replace."
    if model.zeros == "bayes":
        return f"{filtered}Zeros were replaced by Bayesian-multiplicative estimates."
    stand_in = f"{SHARE} times {limit}its smallest positive value"
    return f"{filtered}A part's zeros were replaced by {stand_in}."


def _search(found: Findings) -> str:
    model, classes = found.model, found.schema.classes
    strength = "covariance" if model.criterion == "cov" else "correlation"
    sentences = [
        "Balances were constructed as partial least squares principal balances (PLS-PB; Nesrstová "
        f"et al., 2023), by the magnitude of their {strength} with {found.name}."
    ]
    if model.deflate:
        sentences.append(
            "As an extension of that method we used deflation: each balance was sought among all "
            "parts after adjusting for those before it, so balances may share parts and are not "
            "orthogonal."
        )
    elif model.leftover == "attach":
        sentences.append("Parts that a split left out were attached to it a few at a time.")
    if classes is not None and len(classes) > 2:
        sentences.append("To extend it to several classes, each was coded by an indicator.")
    return " ".join(sentences)


def _selbal(model: Any) -> str:
    engine = "the original R package" if model.engine == "r" else "plspb's implementation"
    accuracy = getattr(model, "accuracy", "mean squared error")
    limit = "" if model.max_parts is None else f", up to {count(model.max_parts, 'part')}"
    return (
        f"One balance was selected by selbal (Rivera-Pinto et al., 2018) in {engine}, adding parts "
        f"while the training {accuracy} improved{limit}."
    )


def _model(found: Findings) -> str:
    classes, size = found.schema.classes, count(found.model.n_balances_, "balance")
    if classes is None:
        fit = f"We regressed {found.name} on {size} by least squares."
    else:
        fit = f"We classified {found.name} ({listing(classes, 10)}) by linear discriminant analysis"
        fit += f" on {size}."
    if found.schema.covariates:
        fit += f" The search and the model were adjusted for {covariates(found)}."
    return fit


def _size(model: Any) -> str:
    if is_selbal(model):
        return ""
    if not isinstance(model.n_balances, str):
        return "The number of balances was fixed by the analyst."
    most = int(model.cv_results_["size"].max())
    return f"The number of balances, from 1 to {most}, was {model._choice()} in {model._design}."


def _nested(found: Findings) -> str:
    nested = found.nested
    if nested is None:
        return "The prediction error could not be estimated by nested cross-validation."
    metric = "misclassification rate"
    if found.schema.classes is None:
        metric = "root mean squared error of prediction"
    doubt = "" if nested.verdict == "better" else ", which is no clear improvement"
    error, baseline = error_text(found, nested.error), error_text(found, nested.baseline)
    return (
        f"The whole procedure, from the handling of zeros on, was refitted in each training fold "
        f"of a {nested.design}; this gave a {metric} of {error}, against {baseline} for "
        f"{describe_baseline(found.schema)}{doubt}."
    )


def _stability(found: Findings) -> str:
    if (steady := found.stability) is None:
        return ""
    subsamples = count(steady.n_resamples, "subsample")
    size = f"{steady.fraction:.0%} of the {'groups' if found.grouped else 'samples'}"
    return f"The stability of the first balance was assessed on {subsamples} of {size}."


def _software(found: Findings) -> str:
    own, later = _seed(found.model.random_state), _seed(found.seed)
    if found.model._design is not None and own != later:
        later = f"{own} for the model's own folds and {later} otherwise"
    return f"All computations used plspb {__version__}, with {later}."


def _seed(random_state: Any) -> str:
    return (
        f"random seed {random_state}" if isinstance(random_state, Integral) else "no recorded seed"
    )
