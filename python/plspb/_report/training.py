"""Making sure that a table is the one that a model was fitted on."""

from typing import Any

import numpy as np
import pandas as pd

from plspb._data.dataset import Dataset
from plspb._model.fitting import fit_slopes
from plspb._model.record import FittedModel
from plspb._support.frames import as_table
from plspb._support.messages import count, listing

_REMEDY = "A report needs the X, y and groups that were passed to fit."


def in_training_order(model: FittedModel, X: Any) -> Any:
    """``X`` with its columns as at the fit, once its shape and names have been checked."""
    table, columns = as_table(X), model.schema.columns
    if table.shape != (model.n_samples, len(columns)):
        raise _other(
            f"it has {count(table.shape[0], 'sample')} and {count(table.shape[1], 'column')}, "
            f"not {model.n_samples:,} and {len(columns):,}"
        )
    if isinstance(table, pd.DataFrame) != model.schema.named:
        raise _other(f"the model was fitted {'with' if model.schema.named else 'without'} names")
    if not model.schema.named or table.columns.equals(columns):
        return table
    if len(missing := columns.difference(table.columns, sort=False)):
        raise _other(f"it lacks {listing(missing)}")
    return table[columns]


def read_as_fitted(model: FittedModel, X: Any, y: Any, groups: Any) -> Dataset:
    """A model keeps no samples, but only its own give its coefficients again."""
    data = model.options.read(X, y, groups)
    _check_groups(model, data)
    if not _gives_coefficients(model, data):
        raise _other("with this y, its values do not give the model's coefficients")
    return data


def _gives_coefficients(model: FittedModel, data: Dataset) -> bool:
    training = data.prepare()
    classes = np.asarray(data.schema.task.response.classes)
    if not (
        np.array_equal(training.replacement.kept, model.replacement.kept)
        and np.array_equal(classes, np.asarray(model.task.response.classes))
        and data.schema.terms == model.schema.terms
    ):
        return False
    values = model.values(training.samples)
    refitted = np.column_stack(fit_slopes(training, values, model.shrinkage))
    fitted = np.column_stack((model.intercept, model.slopes))
    return np.allclose(refitted, fitted, rtol=1e-6, atol=1e-9 * np.abs(fitted).max())


def _check_groups(model: FittedModel, data: Dataset) -> None:
    """Forgotten groups would put one subject on both sides of a fold, and flatter the model."""
    given = data.samples.design.n_groups
    if given != model.n_groups and (model.n_groups or model.validation):
        then, now = (count(n, "group") if n else "no groups" for n in (model.n_groups, given))
        raise ValueError(f"The model was fitted with {then}, but the report got {now}. {_REMEDY}")


def _other(how: str) -> ValueError:
    return ValueError(f"X is not the table that the model was fitted on: {how}. {_REMEDY}")
