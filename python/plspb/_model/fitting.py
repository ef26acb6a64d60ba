"""From options and validated samples to the record of a fit."""

import numpy as np

from plspb._core.contrasts import Contrasts
from plspb._data.dataset import Dataset
from plspb._data.samples import Training
from plspb._data.zeros import Replacement
from plspb._model.options import Options
from plspb._model.record import FittedBalances, FittedModel, FittedZeros
from plspb._selection.size import validate
from plspb._support.arguments import is_whole
from plspb._support.arrays import Floats
from plspb._support.messages import count
from plspb._support.threads import threads_for
from plspb._support.wording import option


def fit_zeros(data: Dataset, replacement: Replacement) -> FittedZeros:
    notes = data.zero_notes(replacement)
    return FittedZeros(data.schema, len(data.samples), replacement, bool(notes), notes)


def fit_balances(options: Options, data: Dataset) -> FittedBalances:
    # A full basis gathers many small subsets, and would otherwise copy the logs to do so.
    by_part = options.size.n_balances is None
    with threads_for(data.samples.values.size):
        return _find_balances(options, data, Training.prepare(data.samples, data.zeros, by_part))


def fit_model(options: Options, data: Dataset) -> FittedModel:
    with threads_for(data.samples.values.size):
        training = Training.prepare(data.samples, data.zeros)
        found = _find_balances(options, data, training)
        intercept, slopes, means = fit_slopes(training, found.contrasts)
    return FittedModel(**vars(found), intercept=intercept, slopes=slopes, class_means=means)


def fit_slopes(training: Training, contrasts: Contrasts) -> tuple[Floats, Floats, Floats | None]:
    """The intercept and slopes on these balances, and their means in any classes."""
    samples, task = training.samples, training.samples.task
    values = contrasts.restrict(training.replacement.kept).apply(training.logs)
    (intercept,), (slopes,) = samples.fit(values, np.array([len(contrasts)]))
    return task.reduce(intercept), task.reduce(slopes.T), task.class_means(values, samples.y)


def _find_balances(options: Options, data: Dataset, training: Training) -> FittedBalances:
    size, validation, kept = options.size.n_balances, None, training.replacement.kept
    _check_enough_parts(size, len(data.schema.parts))
    zeros = fit_zeros(data, training.replacement)
    if options.size.cv is not None:
        size, validation = validate(options.search, options.size, data)
        zeros.notes.extend(validation.plan.notes(options.size.cv, data.schema.task.stratum))
    contrasts, strength, steps = options.search.find(training, size)
    if size is not None and len(contrasts) < size:
        found = count(len(contrasts), "balance")
        zeros.notes.append(f"Kept {found}, not {size}: there is no other that adds anything.")
    return FittedBalances(
        **vars(zeros),
        options=options,
        contrasts=contrasts.expand(kept),
        strength=strength,
        steps=steps and (data.schema.parts[kept[steps[0]]].tolist(), steps[1]),
        validation=validation,
    )


def _check_enough_parts(n_balances: object, n_parts: int) -> None:
    if is_whole(n_balances, n_parts):
        raise ValueError(
            option("n_balances") + f" is {n_balances}, but {count(n_parts, 'part')} have only "
            f"{count(n_parts - 1, 'balance')}. Ask for at most {n_parts - 1}."
        )
