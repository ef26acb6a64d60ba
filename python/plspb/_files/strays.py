"""Columns of numbers that are no amounts: counters, sums, codes and other measurements."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from plspb._files import vocabulary

Values = NDArray[np.float64]
_MOST_CODES, _HIGHEST_CODE = 10, 20
_MOST_STRAYS = 10  # at either end of the parts
_ENOUGH = 6  # samples, for a pattern in the numbers to be no accident


def counts_rows(values: Values, names: Sequence[str]) -> frozenset[str]:
    """The columns that number the rows, though some rows were since deleted or sorted."""
    n, spans = len(values), values.max(axis=0) - values.min(axis=0) + 1
    titled = np.array([name == "#" or vocabulary.heads_counter(name) for name in names], dtype=bool)
    found = []
    alike = _named_alike(names)
    for j in np.flatnonzero(titled | ((spans >= n) & (spans <= 2 * n) & (n >= _ENOUGH))).tolist():
        column = values[:, j][~np.isnan(values[:, j])]
        if not column.size or (column % 1).any() or len(np.unique(column)) < len(column):
            continue
        exact, shuffled = spans[j] == n, n >= 10 and spans[j] <= 1.25 * n
        if alike[j] and not (exact and n >= 10 and _is_sorted(column)):
            continue
        if titled[j] or _is_sorted(column) or shuffled:
            found.append(names[j])
    return frozenset(found)


def _is_sorted(column: Values) -> bool:
    steps = np.diff(column)
    return bool((steps > 0).all() or (steps < 0).all())


def _named_alike(names: Sequence[str]) -> list[bool]:
    """As OTU1 is like OTU2."""
    stems = list(map(vocabulary.stem, names))
    times = Counter(stems)
    return [times[stem] > 2 for stem in stems]


def look_like_codes(values: Values, names: Sequence[str]) -> list[str]:
    """The columns of whole numbers that only rise, or of a few codes where amounts are not so."""
    alike = _named_alike(names)
    rising, few = [], []
    for j in (j for j in range(len(names)) if not alike[j]):
        column = values[:, j][~np.isnan(values[:, j])]
        if len(column) < _ENOUGH or (column % 1).any():
            continue
        most = min(_MOST_CODES, len(column) // 2)
        if len(column) >= 12 and _is_sorted(column):
            rising.append(names[j])
        elif column.max() <= _HIGHEST_CODE and 1 < len(set(column)) <= most:
            few.append(names[j])
    return rising + few if few and (np.mean(alike) > 0.8 or _are_measured(values)) else rising


def sums_of_others(values: Values, names: Sequence[str]) -> list[str]:
    """The column that is the total of the others, whatever its name."""
    if len(values) < _ENOUGH or len(names) < 4:
        return []
    halves, largest = np.nansum(values, axis=1) / 2, int(np.nansum(values, axis=0).argmax())
    is_sum = halves.std() > 0 and np.allclose(values[:, largest], halves, rtol=1e-3, atol=0)
    return [names[largest]] if is_sum else []


def outside_the_whole(values: Values, names: Sequence[str]) -> list[str]:
    """The columns before and after a run of shares that adds up to 1 or 100 without them."""
    if len(values) < _ENOUGH:
        return []
    n, sums = len(names), np.nancumsum(np.pad(values, ((0, 0), (1, 0))), axis=1)
    runs = [(a, n - b) for a in range(_MOST_STRAYS) for b in range(_MOST_STRAYS) if n - a - b > 2]
    for start, end in sorted(runs, key=lambda run: run[0] - run[1]):  # the longest first
        total = sums[:, end] - sums[:, start]
        if any(np.allclose(total, whole, rtol=0.01) for whole in (1, 100)):
            return [*names[:start], *names[end:]]
    return []


def named_apart(names: Sequence[str]) -> list[str]:
    """The few columns with a name of their own among the likes of M1, M2 and M3."""
    stems = list(map(vocabulary.stem, names))
    ((usual, times),) = Counter(stems).most_common(1)
    if times < 0.8 * len(names) or len(names) - times > _MOST_STRAYS:
        return []
    return [name for name, stem in zip(names, stems, strict=True) if stem != usual]


def _are_measured(values: Values) -> bool:
    """Whether most columns have fractions or no small numbers, unlike counts of rare parts."""
    smallest = np.where(values > 0, values, np.inf).min(axis=0)
    measured = (values % 1 > 0).any(axis=0) | (np.isfinite(smallest) & (smallest > _HIGHEST_CODE))
    return bool(measured.mean() > 0.5)
