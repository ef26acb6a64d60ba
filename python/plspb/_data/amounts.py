"""The parts of some of a table's rows, and the work on them that all folds can share.

A detected cell's log is the same in every fold, and a zero's is its part's term plus its sample's.
So a fold gathers the table's logs, and rewrites the zeros of those parts for which its own rows
give another term. The result is the same, to the last bit, whatever the other rows hold.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from plspb._data.zeros import Replacement, ZeroRule
from plspb._support.arrays import Bools, Floats, Ints, blocks, k_smallest, take_rows

_N_LOWEST = 8  # of each part's values; a training fold nearly always holds one of them
_LARGEST = np.finfo(float).max  # in place of the smallest value of a part that has none


@dataclass(frozen=True, eq=False)
class SharedLogs:
    """Parts × rows, of the whole table."""

    logs: Floats
    terms: Floats  # for each part, that of its zeros
    is_zero: Bools
    divisors: Floats  # each row's total, where a replacement is a proportion of it; or else 1
    lowest_rows: Ints  # for each part, the rows of its lowest positive values, in rising order
    lowest: Floats  # those values over the divisors; infinite where there are no more

    @classmethod
    def of(cls, table: Floats, rule: ZeroRule) -> SharedLogs:
        divisors = table.sum(axis=1) if rule.relative else np.ones(len(table))
        lowest_rows, lowest = _lowest_positive(table, divisors)
        whole = rule.from_smallest(lowest[:, 0].clip(max=_LARGEST), None)
        is_zero, terms = np.ascontiguousarray(table.T == 0), np.log(whole.fill)
        logs = np.empty(is_zero.shape)
        # A detection limit is no proportion, so its zeros have no term for their sample.
        by_sample = whole.relative if rule.relative else np.zeros(len(terms), dtype=bool)
        for parts in blocks(len(terms), len(table)):
            if rule.rule == "pseudocount":
                np.log(table[:, parts].T + rule.pseudocount, out=logs[parts])
                continue
            logs[parts] = terms[parts, None] + np.outer(by_sample[parts], np.log(divisors))
            np.log(table[:, parts].T, out=logs[parts], where=~is_zero[parts])
        return cls(logs, terms, is_zero, divisors, lowest_rows, lowest)

    def smallest_positive(self, table: Floats, rows: Ints) -> Floats:
        """Of each part in these rows, over the divisors; 0 where it has no positive value."""
        is_own = np.zeros(len(table), dtype=bool)
        is_own[rows] = True
        smallest = np.where(is_own[self.lowest_rows], self.lowest, np.inf).min(axis=1)
        if len(unsure := np.flatnonzero(np.isinf(smallest) & np.isfinite(self.lowest[:, -1]))):
            values = table[np.ix_(rows, unsure)] / self.divisors[rows, None]
            smallest[unsure] = values.min(axis=0, where=values > 0, initial=np.inf)
        return np.where(np.isinf(smallest), 0, smallest)

    def gather(self, rows: Ints, replacement: Replacement) -> Floats:
        """Rows × kept parts."""
        kept, terms = replacement.kept, np.log(replacement.fill)
        logs = np.empty((len(kept), len(rows)))
        n_rows = self.logs.shape[1]
        for block in blocks(len(kept), n_rows):
            self.logs[kept[block]].take(rows, 1, out=logs[block], mode="clip")  # needs no buffer
        differs = np.flatnonzero((terms != self.terms[kept]) & self.has_zeros[kept])
        for block in blocks(len(differs), n_rows):
            parts = differs[block]
            zeros = terms[parts, None] + np.log(self.divisors[rows])
            logs[parts] = np.where(self.is_zero[kept[parts]].take(rows, 1), zeros, logs[parts])
        return logs.T

    @cached_property
    def has_zeros(self) -> Bools:
        return np.asarray(self.is_zero.any(axis=1))


def _lowest_positive(table: Floats, divisors: Floats) -> tuple[Ints, Floats]:
    k, rows, lowest = min(_N_LOWEST, len(table)), [], []
    for parts in blocks(table.shape[1], len(table)):
        values = np.ascontiguousarray(table[:, parts].T)
        positive = np.where(values > 0, values / divisors, np.inf)
        own_rows, own_lowest = k_smallest(positive, k)
        rows.append(own_rows)
        lowest.append(own_lowest)
    return np.vstack(rows), np.vstack(lowest)


@dataclass(frozen=True, eq=False)
class Amounts:
    table: Floats
    rows: Ints | None = None  # or all
    shared: SharedLogs | None = None
    # Each part's minimum, kept from validation so that a fit need not sweep the table again.
    smallest: Floats | None = field(default=None, kw_only=True)

    def __len__(self) -> int:
        return len(self.table if self.rows is None else self.rows)

    @cached_property
    def values(self) -> Floats:
        return self.table if self.rows is None else take_rows(self.table, self.rows)

    def take(self, rows: Ints) -> Amounts:
        return Amounts(self.table, rows if self.rows is None else self.rows[rows], self.shared)

    def for_refits(self, rule: ZeroRule) -> Amounts:
        """The Bayesian rule and imputation depend on whole samples, and so share no logs."""
        if self.shared or rule.rule == "bayes" or rule.imputes:
            return self
        return replace(self, shared=SharedLogs.of(self.table, rule))

    def learn(self, rule: ZeroRule) -> Replacement:
        if self.shared is None or self.rows is None:
            return rule.learn(self.values, self.smallest)
        smallest = self.shared.smallest_positive(self.table, self.rows)
        return rule.from_smallest(smallest, lambda: (len(self) - self.count_zeros()) / len(self))

    def logs(self, replacement: Replacement, by_part: bool = False) -> Floats:
        if self.shared is None or self.rows is None:
            return replacement.logs(self.values, by_part, self.smallest)
        return self.shared.gather(self.rows, replacement)

    def count_zeros(self) -> Ints:
        """For each part."""
        if self.smallest is not None and self.smallest.all():
            return np.zeros(len(self.smallest), dtype=np.intp)
        if self.shared is None or self.rows is None:
            return np.asarray(np.count_nonzero(self.values == 0, axis=0))
        return np.asarray(np.count_nonzero(self.shared.is_zero.take(self.rows, 1), axis=1))
