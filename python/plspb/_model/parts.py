"""Each part by itself: its label, its lineage and its correlation with the response."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from plspb._data.correlations import correlations
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._files.lineages import make_labels


@dataclass(frozen=True, eq=False)
class PartFacts:
    """``table`` has ``label``, ``lineage``, ``r`` and ``present``, strongest part first."""

    table: pd.DataFrame
    signed: bool  # otherwise r is a multiple correlation

    def in_order(self, parts: Iterable[Any]) -> pd.DataFrame:
        return self.table[self.table.index.isin(list(parts))]

    def labels(self, parts: Iterable[Any]) -> list[str]:
        return list(self.table["label"].loc[list(parts)])


def part_facts(data: Dataset, X: Any, training: Training) -> PartFacts:
    """``X`` is the table as it was given, which may carry lineages."""
    parts = data.schema.parts
    lineages = getattr(X, "attrs", {}).get("lineages", {})
    labels = data.schema.labels or make_labels(parts, lineages)
    r = np.full(len(parts), np.nan)
    r[training.replacement.kept] = correlations(training)
    columns = {
        "label": [labels.get(part, str(part)) for part in parts],
        "lineage": [lineages.get(part, "") for part in parts],
        "r": r,
        "present": (data.samples.values > 0).mean(axis=0),
    }
    table = pd.DataFrame(columns, index=parts.rename("part"))
    order = np.argsort(-np.abs(r).round(12), kind="stable")
    return PartFacts(table.iloc[order], data.schema.task.response.oriented)
