"""Columns of numbers that are not amounts: counters, sums, codes and other measurements."""

from collections import Counter
from collections.abc import Sequence
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from plspb._files import vocabulary
from plspb._support.detectors import category_codes, is_counter

Values = NDArray[np.float64]
_MOST_CODES, _HIGHEST_CODE = 10, 20
_MOST_EXTRA = 10  # columns at either end of the parts
_MIN_ROWS = 6  # With fewer samples, a pattern in the numbers could be chance.


def counts_rows(values: Values, names: Sequence[str]) -> frozenset[str]:
    """The columns that number the rows, even if rows were later deleted or sorted."""
    n, spans = len(values), values.max(axis=0) - values.min(axis=0) + 1
    titled = np.array([name == "#" or vocabulary.is_counter_header(name) for name in names], bool)
    in_series = _named_alike(names)
    found = []
    for j in np.flatnonzero(titled | ((spans >= n) & (spans <= 2 * n) & (n >= _MIN_ROWS))).tolist():
        column = values[:, j][~np.isnan(values[:, j])]
        if in_series[j]:  # A name such as OTU3 suggests a part, so more evidence is needed.
            sorted_span = 1.0 if n >= 10 and len(column) == n else 0.0
            shuffled_span = 0.0
        elif titled[j]:
            sorted_span = shuffled_span = np.inf
        else:
            sorted_span = 2.0
            shuffled_span = 1.25 if n >= 10 else 0.0
        if is_counter(column, sorted_span=sorted_span, shuffled_span=shuffled_span):
            found.append(names[j])
    return frozenset(found)


def _named_alike(names: Sequence[str]) -> list[bool]:
    """Whether each name belongs to a numbered series, such as OTU1, OTU2, OTU3."""
    stems = list(map(vocabulary.stem, names))
    times = Counter(stems)
    return [times[stem] > 2 for stem in stems]


def look_like_codes(values: Values, names: Sequence[str]) -> list[str]:
    """The columns of sorted whole numbers, or of a few small codes among measurements."""
    alike = _named_alike(names)
    rising, few = [], []
    for j in (j for j in range(len(names)) if not alike[j]):
        column = values[:, j][~np.isnan(values[:, j])]
        if len(column) < _MIN_ROWS or (column % 1).any():
            continue
        most = min(_MOST_CODES, len(column) // 2)
        if len(column) >= 12 and _is_running_number(column):
            rising.append(names[j])
        elif column.max() <= _HIGHEST_CODE and category_codes(column, 2, most):
            few.append(names[j])
    return rising + few if few and (np.mean(alike) > 0.8 or _are_measured(values)) else rising


def _is_running_number(column: Values) -> bool:
    """Whether whole numbers only rise or fall, apart from a few repeats of one object's number."""
    distinct = column[np.diff(column, prepend=np.nan) != 0]
    has_few_repeats = 2 * len(distinct) > len(column)
    return has_few_repeats and is_counter(distinct, sorted_span=np.inf, shuffled_span=0)


def sums_of_others(values: Values, names: Sequence[str]) -> list[str]:
    """The column that is the total of the others, whatever its name."""
    if len(values) < _MIN_ROWS or len(names) < 4:
        return []
    halves, largest = np.nansum(values, axis=1) / 2, int(np.nansum(values, axis=0).argmax())
    is_sum = halves.std() > 0 and np.allclose(values[:, largest], halves, rtol=1e-3, atol=0)
    return [names[largest]] if is_sum else []


def constants(values: Values, names: Sequence[str]) -> list[str]:
    """The columns that hold one number throughout, as a volume does."""
    if len(values) < _MIN_ROWS:
        return []
    constant = (values == values[0]).all(axis=0)
    # A part that was never found is constant too, at zero or at the table's pseudocount.
    constant &= ~np.isin(values[0], [0, *np.fmin.reduce(values[:, ~constant])])
    return list(compress(names, constant & ~np.array(_named_alike(names), dtype=bool)))


def outside_the_whole(values: Values, names: Sequence[str]) -> list[str]:
    """The columns before and after a run of shares that adds up to 1 or 100 without them."""
    if len(values) < _MIN_ROWS:
        return []
    n, sums = len(names), np.nancumsum(np.pad(values, ((0, 0), (1, 0))), axis=1)
    runs = [(a, n - b) for a in range(_MOST_EXTRA) for b in range(_MOST_EXTRA) if n - a - b > 2]
    for start, end in sorted(runs, key=lambda run: run[0] - run[1]):  # the longest first
        total = sums[:, end] - sums[:, start]
        if any(np.allclose(total, whole, rtol=0.01) for whole in (1, 100)):
            return [*names[:start], *names[end:]]
    return []


def named_unlike_others(names: Sequence[str]) -> list[str]:
    """The few columns that are outside a numbered series such as M1, M2, M3."""
    stems = list(map(vocabulary.stem, names))
    ((usual, times),) = Counter(stems).most_common(1)
    if times < 0.8 * len(names) or len(names) - times > _MOST_EXTRA:
        return []
    return [name for name, stem in zip(names, stems, strict=True) if stem != usual]


def _are_measured(values: Values) -> bool:
    """Whether most columns have fractions or no small numbers, unlike counts of rare parts."""
    smallest = np.where(values > 0, values, np.inf).min(axis=0)
    measured = (values % 1 > 0).any(axis=0) | (np.isfinite(smallest) & (smallest > _HIGHEST_CODE))
    return bool(measured.mean() > 0.5)
