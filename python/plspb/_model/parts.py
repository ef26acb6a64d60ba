"""Each part by itself: its label, and its tie to the response, by which lists are ordered.

The parts on one side of a balance share one coefficient, so the model cannot rank them.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._files.lineages import make_labels
from plspb._support.arrays import FLAT, Floats, centre, squared_norms


@dataclass(frozen=True, eq=False)
class PartFacts:
    """``table`` has ``label``, ``lineage``, ``r`` and ``present``, strongest part first."""

    table: pd.DataFrame
    signed: bool  # otherwise r is a multiple correlation

    def in_order(self, parts: Iterable[Any]) -> pd.DataFrame:
        return self.table[self.table.index.isin(list(parts))]

    def labels(self, parts: Iterable[Any]) -> list[str]:
        return list(self.table["label"].loc[list(parts)])


def part_facts(data: Dataset, X: Any) -> PartFacts:
    """``X`` is the table as it was given, which may carry lineages."""
    parts, training = data.schema.parts, data.prepare()
    lineages = getattr(X, "attrs", {}).get("lineages", {})
    labels = data.schema.labels or make_labels(parts, lineages)
    r = np.full(len(parts), np.nan)
    r[training.replacement.kept] = _correlations(training)
    columns = {
        "label": [labels.get(part, str(part)) for part in parts],
        "lineage": [lineages.get(part, "") for part in parts],
        "r": r,
        "present": (data.samples.values > 0).mean(axis=0),
    }
    table = pd.DataFrame(columns, index=parts.rename("part"))
    order = np.argsort(-np.abs(r).round(12), kind="stable")
    return PartFacts(table.iloc[order], data.schema.task.response.oriented)


def _correlations(training: Training) -> Floats:
    """Of each kept part's clr with what the search sees, both beyond any covariates."""
    logs = training.adjusted()
    clr, target = logs.residual_clr(), logs.residual(centre(training.samples.target))
    fitted = np.linalg.lstsq(target.T, clr, rcond=1e-9)[0]
    r = np.sqrt(squared_norms(fitted.T @ target) / squared_norms(clr.T).clip(FLAT**2))
    return np.asarray(r * np.sign(fitted[0]) if len(target) == 1 else r)
