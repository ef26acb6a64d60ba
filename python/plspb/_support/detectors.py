"""Detectors of columns of numbers that are not amounts: row counters and codes.

The file reader and the checks on a fit both use them, each with its own tolerances: the reader
also sees a column's name and only sets the column aside, while a check can undermine a verdict.
"""

import re
from collections.abc import Sequence

import numpy as np

from plspb._support.arrays import Floats


def is_counter(column: Floats, *, sorted_span: float, shuffled_span: float) -> bool:
    """Whether a column is distinct whole numbers with few gaps.

    The numbers may cover a range of ``sorted_span`` times the column's length if they are in
    order, and of ``shuffled_span`` times if not. A span of 1 allows no gap, and 0 nothing.
    """
    if not len(column) or (column % 1).any() or len(np.unique(column)) < len(column):
        return False
    steps = np.diff(column)
    is_sorted = (steps > 0).all() or (steps < 0).all()
    allowed = sorted_span if is_sorted else shuffled_span
    return bool(np.ptp(column) + 1 <= allowed * len(column))


def counts_up(column: Floats) -> bool:
    """Whether each number is one more than the number before it."""
    return bool((np.diff(column) == 1).all())


def category_codes(column: Floats, least: int, most: float) -> list[int]:
    """The distinct values if they are from ``least`` to ``most`` whole numbers, or else none."""
    levels = np.unique(column)
    if least <= len(levels) <= most and not (levels % 1).any():
        return [int(level) for level in levels]
    return []


def are_fixed_width_codes(cells: Sequence[str]) -> bool:
    """Whether all cells are the same number of digits, as 007 and 112 are."""
    return all(map(str.isdigit, cells)) and len(set(map(len, cells))) == 1


def names_one_of(nouns: str, header: str) -> bool:
    """Whether a column says which of the ``nouns`` (a pattern) a sample is from.

    "SubjectID" and "sequencing_run" do. "host_age" and "platelets" do not.
    """
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_\d]+", " ", header).strip().lower()
    suffixes = "id|identifier|no|nr|num|number|code|name|label|key|accession|date"
    return bool(re.search(rf"\b({nouns})s?( ?({suffixes}))*$", words))
