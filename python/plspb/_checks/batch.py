"""A study, site or batch in the user's file that goes with the response, and was not named."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from plspb._checks.base import Check
from plspb._data.association import association
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._support.messages import quote
from plspb._support.wording import option

KIND, PASSED = "batch", "No unused column that names a study, site or batch goes with the response."
_NAME = re.compile(
    "study|cohort|site|cent(re|er)|batch|plate|hospital|clinic(?!al)|country|data_?set|project"
    "|(^|[^a-z])(run|lab)($|[^a-z])",
    re.IGNORECASE,
)
_LEAST_PER_LEVEL = 3  # samples, on average


def look(data: Dataset, training: Training) -> Iterator[Check]:
    for name, column in () if data.metadata is None else data.metadata.items():
        if not (_NAME.search(name) and column.nunique() * _LEAST_PER_LEVEL <= len(column)):
            continue
        if association(np.asarray(pd.get_dummies(column), dtype=float), data.samples).is_clear:
            yield Check(
                KIND,
                f"{quote(name)} goes with the response, and could pass for a signal: give "
                + option("cohorts", name)
                + " or "
                + option("covariates", name)
                + ".",
            )
            return
