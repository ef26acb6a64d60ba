"""A validated study: its samples, their ids, the form of the table, and how it is prepared."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import pandas as pd

from plspb._data import zero_rules
from plspb._data.samples import Samples
from plspb._data.schema import Schema
from plspb._data.training import Preparation, Training
from plspb._data.zeros import Replacement, ZeroRule
from plspb._support.arrays import Floats, Ints
from plspb._support.messages import TooFewSamplesError, count
from plspb._support.wording import option


@dataclass(frozen=True, eq=False)
class Dataset:
    samples: Samples
    ids: pd.Index  # of the observations
    schema: Schema
    preparation: Preparation
    notes: tuple[str, ...] = ()  # on missing cells and on the design
    n_missing: int = 0  # cells
    # The columns of the user's file that the fit does not use.
    metadata: pd.DataFrame = field(default_factory=pd.DataFrame)

    def __sizeof__(self) -> int:
        return self.samples.__sizeof__()

    @property
    def zeros(self) -> ZeroRule:
        return self.preparation.zeros

    def prepare(self, by_part: bool = False) -> Training:
        return self.preparation(self.samples, by_part)

    def for_refits(self) -> Dataset:
        return replace(self, samples=self.samples.for_refits(self.zeros))

    def take(self, some: Ints) -> Dataset:
        samples = self.samples.take(some)
        return replace(self, samples=samples, ids=self.ids[some], metadata=pd.DataFrame())

    def with_values(self, values: Floats) -> Dataset:
        return replace(self, samples=self.samples.with_values(values))

    def zero_notes(self, replacement: Replacement) -> list[str]:
        """What the zero rule does to this table. Refuses one that it leaves without ratios."""
        n_kept = len(replacement.kept)
        if n_kept < 2:
            raise TooFewSamplesError(
                f"Only {count(n_kept, 'part')} of {len(self.schema.parts):,} is present in enough "
                "samples, and a balance needs 2. Lower "
                + option("min_prevalence")
                + ", or add parts."
            )
        n_zeros, n = self.count_zeros(replacement), len(self.samples.amounts)
        robust = self.preparation.robust
        notes = zero_rules.describe(self.zeros, replacement, n_zeros, n, self.schema.parts, robust)
        adds_one = self.zeros.rule == "pseudocount" and self.zeros.pseudocount == 1
        if adds_one and "counts" not in self.schema.scale.kinds:
            notes[0] += " The table does not hold counts: check that 1 is small beside it."
        return [*self.notes, *notes]

    def count_zeros(self, replacement: Replacement) -> int:
        return int(self.samples.amounts.count_zeros()[replacement.kept].sum())
