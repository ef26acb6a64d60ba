"""Detection limits: those of the option, or else those that a table carries from its file."""

from typing import Any

import numpy as np
import pandas as pd

from plspb._data.options import TableOptions
from plspb._data.zeros import SHARE
from plspb._support.arguments import check_positive
from plspb._support.arrays import Floats
from plspb._support.frames import Cells
from plspb._support.messages import count, listing, quote
from plspb._support.wording import option

_ROUNDING = 1e-6  # as where a table is stored in single precision


def detection_limits(
    options: TableOptions, cells: Cells, attrs: dict[str, Any]
) -> tuple[Floats | None, list[str]]:
    """One for each part, NaN where none is known; and what to say of those that do not fit."""
    if options.detection_limits is None:
        return _carried(attrs, cells)
    limits = _as_array(options.detection_limits, cells.parts)
    if limits is None:
        return None, []
    largest = cells.values.max(axis=0)
    too_high = cells.parts[(SHARE * limits > largest) & (largest > 0) & ~cells.values.all(axis=0)]
    note = (
        f"The zeros of {listing(too_high)} become larger than all detected values. Check the units "
        "of " + option("detection_limits") + "."
    )
    return limits, [note] if len(too_high) else []


def _carried(attrs: dict[str, Any], cells: Cells) -> tuple[Floats | None, list[str]]:
    """``attrs`` survive arithmetic, so a limit counts only while its part's values are as read."""
    carried = attrs.get("detection_limits", {})
    known = {part: limit for part, limit in carried.items() if part in cells.parts}
    ranges = attrs.get("detected_range", {})
    stale = [part for part in known if not _fits(cells, part, known[part], ranges.get(part))]
    limits = _as_array({part: known[part] for part in known if part not in stale}, cells.parts)
    note = (
        f"Did not use the file's detection limits of {count(len(stale), 'part')} "
        f"({listing(stale, 3)}), as the values are no longer on their scale. Give limits on the "
        "present scale as " + option("detection_limits", ...) + "."
    )
    return limits, [note] if stale else []


def _fits(cells: Cells, part: Any, limit: float, as_read: list[float] | None) -> bool:
    values = cells.values[:, cells.parts.get_loc(part)]
    if not len(detected := values[values > 0]):
        return True
    if as_read is None:
        return bool(limit <= np.median(detected))
    lowest, highest = as_read[0] * (1 - _ROUNDING), as_read[1] * (1 + _ROUNDING)
    return bool(lowest <= detected.min() and detected.max() <= highest)


def _as_array(given: Any, parts: pd.Index) -> Floats | None:
    if not hasattr(given, "items"):
        check_positive("detection_limits", given, ", or map parts to limits")
        return np.full(len(parts), float(given))
    if not len(given):
        return None
    limits = np.full(len(parts), np.nan)
    for part, limit in given.items():
        if part not in parts:
            raise ValueError(
                option("detection_limits") + f" names {quote(part)}, which is not a part."
            )
        check_positive("detection_limits", limit, f" for {quote(part)}")
        limits[parts.get_loc(part)] = limit
    return limits
