"""From options and validated samples to the record of a fit."""

from copy import deepcopy
from dataclasses import replace

import numpy as np

from plspb._checks.run import run_checks
from plspb._data.correlations import correlations
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._data.zeros import Replacement
from plspb._markers.table import MarkerList, list_markers
from plspb._model.hazards import with_diagnostics
from plspb._model.options import Options
from plspb._model.record import FittedBalances, FittedModel, FittedZeros
from plspb._model.substitutes import find_substitutes, rare_parts_note
from plspb._selection.assessment import assess, follow_up, measure
from plspb._selection.crossval import CrossValidation
from plspb._selection.size import choose_size
from plspb._support.arguments import is_whole
from plspb._support.arrays import Floats, means_by
from plspb._support.messages import TooFewSamplesError, count
from plspb._support.progress import showing_progress, step
from plspb._support.threads import threads_for
from plspb._support.wording import option
from plspb._tasks.base import balance_score


def fit_zeros(data: Dataset, replacement: Replacement, missing: str) -> FittedZeros:
    notes = data.zero_notes(replacement)
    announced = len(notes) > len(data.notes)
    n_samples = len(data.samples.amounts)
    return FittedZeros(data.schema, n_samples, replacement, missing, announced, notes)


def fit_balances(options: Options, data: Dataset) -> FittedBalances:
    # A full basis gathers many small subsets, and would otherwise copy the logs to do so.
    by_part = options.size.n_balances is None
    with threads_for(data.samples.amounts.table.size):
        return _find_balances(options, data, data.prepare(by_part))[0]


def fit_model(options: Options, data: Dataset) -> FittedModel:
    """A model that can predict, and no more: what a study refits."""
    training = data.prepare()
    return _with_slopes(_find_balances(options, data, training)[0], data, training)


def fit_without_verdict(options: Options, data: Dataset) -> FittedModel:
    """A model with its substitutes, but neither checks nor a verdict: one to set beside another."""
    training = data.prepare()
    model = _with_slopes(_find_balances(options, data, training)[0], data, training)
    return _add_substitutes(model, training, None) if options.search.is_short else model


def fit_and_judge(options: Options, data: Dataset) -> FittedModel:
    """A model with its checks and, if it is cross-validated, its verdict and markers."""
    size = deepcopy(options.size)  # a random generator must give the same folds again

    def run_on(changed: Dataset) -> CrossValidation:
        return choose_size(options.search, deepcopy(size), changed)[1]

    with threads_for(data.samples.amounts.table.size), showing_progress(None):
        training = data.prepare()
        inspection = run_checks(data, options.checks, training)
        with step(0.5 if inspection.challenge or inspection.probes else 1):
            found, run = _find_balances(options, data, training, to_judge=True)
        model = _with_slopes(found, data, training)
        model = replace(model, checks=inspection.checks, ranking=_ranking(model, training))
        if (validation := found.validation) and run:
            assessment = assess(run, validation.shrinkage)
            assessment, checks = follow_up(assessment, inspection, data, run_on)
            validation = validation._replace(assessment=assessment)
            markers = _markers(options, data, training)
            model = replace(model, validation=validation, checks=checks, markers=markers)
        if model.hazard:
            model = with_diagnostics(model, _terms(model, training), training.samples.y)
        return _add_substitutes(model, training, run) if options.search.is_short else model


def fit_slopes(training: Training, values: Floats, shrinkage: float) -> tuple[Floats, Floats]:
    """The intercept and the slopes on these values of balances, shrunk towards the baseline's."""
    samples, task = training.samples, training.samples.task
    if shrinkage == 1:
        (intercept,), (slopes,) = samples.fit(values, np.array([values.shape[1]]))
    else:
        both = samples.fit(values, np.array([0, values.shape[1]]))
        intercept, slopes = (none + shrinkage * (all_ - none) for none, all_ in both)
    return task.response.scores(intercept), task.response.scores(slopes.T)


def _ranking(model: FittedModel, training: Training) -> list[int]:
    r = correlations(training)[training.replacement.kept.searchsorted(model.used)]
    return list(model.used[np.argsort(-np.abs(r).round(12), kind="stable")].tolist())


def _markers(options: Options, data: Dataset, training: Training) -> MarkerList | None:
    try:
        return list_markers(data, options.checks, training=training).as_list()
    except TooFewSamplesError:
        return None


def _add_substitutes(
    model: FittedModel, training: Training, run: CrossValidation | None
) -> FittedModel:
    """A short model, with the substitutes for its parts, and what each balance scores alone."""
    kept, validation = training.replacement.kept, model.validation
    names, contrasts = model.schema.parts[kept].tolist(), model.contrasts.restrict(kept)
    found = find_substitutes(training, contrasts)
    stand_ins = {names[part]: [names[j] for j in others] for part, others in found.items()}
    labels = [model.schema.labels.get(name, name) for name in names]
    notes = model.notes + rare_parts_note(training, contrasts, labels)
    if validation and run:
        score = balance_score(model.task)
        alone = (measure(run.alone(i), score).value for i in range(len(model.contrasts)))
        validation = validation._replace(alone=tuple(alone))
    return replace(model, stand_ins=stand_ins, validation=validation, notes=notes)


def _with_slopes(found: FittedBalances, data: Dataset, training: Training) -> FittedModel:
    samples = training.samples
    terms = _terms(found, training)
    values = terms[:, samples.covariates.shape[1] :]
    intercept, slopes = fit_slopes(training, values, found.shrinkage)
    has_classes = samples.task.response.classes is not None
    return FittedModel(
        **vars(found),
        intercept=intercept,
        slopes=slopes,
        class_means=means_by(values, samples.y.astype(np.intp)) if has_classes else None,
        bounds=np.array((terms.min(axis=0), terms.max(axis=0))),
        tally=samples.task.response.tally(data.samples.y),
        checks=[],
        stand_ins={},
        hazard=samples.task.hazard(terms @ slopes.T + intercept, samples.y),
    )


def _terms(found: FittedBalances, training: Training) -> Floats:
    """The covariates, then the balances' values."""
    values = found.contrasts.restrict(training.replacement.kept).apply(training.logs)
    return np.hstack((training.samples.covariates, values))


def _find_balances(
    options: Options, data: Dataset, training: Training, to_judge: bool = False
) -> tuple[FittedBalances, CrossValidation | None]:
    size, kept = options.size.n_balances, training.replacement.kept
    _check_enough_parts(size, len(data.schema.parts))
    zeros = fit_zeros(data, training.replacement, options.table.missing)
    validation, run = None, None
    if options.size.cv is not None:
        validation, run = choose_size(options.search, options.size, data, to_judge)
        size = validation.size
        stratum = data.schema.task.response.stratum
        zeros.notes.extend(validation.plan.notes(options.size.cv, stratum))
    contrasts, strength, steps = options.search.find(training, size)
    if size is not None and len(contrasts) < size:
        kept_only = f"Kept {count(len(contrasts), 'balance')}, not {size}"
        zeros.notes.append(f"{kept_only}: there is no other that adds anything.")
    if screening := training.screening:
        zeros.notes.extend(screening.notes(data.ids))
    found = FittedBalances(
        **vars(zeros),
        options=options,
        contrasts=contrasts.expand(kept),
        strength=strength,
        steps=steps and (data.schema.parts[kept[steps[0]]].tolist(), steps[1]),
        validation=validation,
        n_groups=data.samples.design.n_groups,
        outlier_scores=screening.to_frame(data.ids) if screening else None,
    )
    return found, run


def _check_enough_parts(n_balances: object, n_parts: int) -> None:
    if is_whole(n_balances, n_parts):
        raise ValueError(
            option("n_balances") + f" is {n_balances}, but {count(n_parts, 'part')} have only "
            f"{count(n_parts - 1, 'balance')}. Ask for at most {n_parts - 1}."
        )
