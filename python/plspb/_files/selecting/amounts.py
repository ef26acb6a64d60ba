"""Taking the values of the parts: what is not detected, out of range, missing or faulty."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from plspb._files.layout.columns import Columns
from plspb._files.parsing.numbers import ABOVE, LIMIT, MISSING, NUMBER
from plspb._files.request import Notes, Request
from plspb._files.selecting.metadata_types import bad_cell
from plspb._support.carried import detected_range
from plspb._support.messages import count, listing
from plspb._support.wording import advice, option, phrase

Mask = NDArray[np.bool_]
_MOST_DIGITS = 30  # No measured amount is larger than 1e30, or smaller than 1e-30.


def empty_samples(columns: Columns, parts: list[int]) -> Mask:
    """The samples in which no part has an amount."""
    kinds = columns.kinds[:, parts]
    amounts = ((kinds < LIMIT) & (columns.values != 0)[:, parts]) | (kinds == ABOVE)
    return np.asarray(~amounts.any(axis=1))


def part_frame(columns: Columns, parts: list[int], request: Request, notes: Notes) -> pd.DataFrame:
    """The parts as float64, with zero below a detection limit and the limits in `attrs`."""
    names = [columns.names[j] for j in parts]
    values, kinds = columns.values[:, parts], columns.kinds[:, parts]
    if request.above_limit and (above := kinds == ABOVE).any():
        kinds[above] = NUMBER if request.above_limit == "limit" else MISSING
        notes.add(f"Above an upper limit, taken as {request.above_limit}: {_where(above, names)}.")
    if request.negative and (negative := (values < 0) & (kinds < LIMIT)).any():
        values[negative] *= -1
        kinds[negative] = LIMIT if request.negative == "below-limit" else MISSING
        notes.add(f"Negative, taken as {request.negative}: {_where(negative, names)}.")
    if (malformed := kinds > MISSING).any():
        j = int(malformed.any(axis=0).argmax())
        raise _bad_amount_error(columns, parts, parts[j], malformed[:, j], request)
    below, blank, stated = kinds == LIMIT, kinds == MISSING, columns.limits
    if request.log_base:
        values = _undo_log(values, request.log_base, columns.source, notes)
        stated = {
            name: float(np.power(request.log_base, stated[name]))
            for name in names
            if name in stated
        }
    limits = _limits(values, below, names, stated, notes)
    values[below], values[blank] = 0.0, np.nan
    frame = pd.DataFrame(
        values, index=pd.Index(columns.samples, name="sample"), columns=names, copy=False
    )
    if limits:
        frame.attrs["detection_limits"] = limits
        frame.attrs["detected_range"] = detected_range(frame[list(limits)])
    if blank.any():
        notes.add(f"Missing, not zero: {_where(blank, names, 'blank cell')}.")
    if codes := negative_codes(frame):
        notes.warn(codes)
    return frame


def _undo_log(
    logs: NDArray[np.float64], base: float, source: str, notes: Notes
) -> NDArray[np.float64]:
    if (extreme := np.isfinite(logs) & (np.abs(logs) * np.log10(base) > _MOST_DIGITS)).any():
        raise ValueError(
            f"{source} holds {logs[extreme][0]:g}, which is too large for a log; check "
            + advice("{log_base}, or leave out its column with {exclude}.")
        )
    notes.add(f"The values are logs, as asked: each x was replaced by {base:g} to the power x.")
    return base**logs


def _where(cells: Mask, names: list[str], noun: str = "cell") -> str:
    parts = listing(names[j] for j in np.flatnonzero(cells.any(axis=0)))
    return f"{count(int(cells.sum()), noun)} in {parts}"


def _limits(
    values: NDArray[np.float64],
    below: Mask,
    names: list[str],
    stated: dict[str, float],
    notes: Notes,
) -> dict[str, float]:
    """Each part's limit: from its own cells, or else from the file's row or column of limits."""
    limits = {name: stated[name] for name in names if stated.get(name, 0) > 0}
    if limits:
        notes.add(f"The file states the detection limits of {count(len(limits), 'part')}.")
    if not below.any():
        return limits
    worded = below & np.isnan(values)
    numbered = below & ~worded
    seen = {names[j]: values[numbered[:, j], j] for j in np.flatnonzero(numbered.any(axis=0))}
    if worded.any():
        notes.warn(f"Marked as below detection, and so 0: {_where(worded, names)}.")
    if seen:
        notes.add(f"Cells below a detection limit are 0 in {listing(seen)}; limits are kept.")
    if several := [name for name, cells in seen.items() if cells.min() < cells.max()]:
        notes.warn(f"Of several detection limits, the smallest is kept for {listing(several)}.")
    return limits | {name: float(cells.min()) for name, cells in seen.items()}


def _bad_amount_error(
    columns: Columns, parts: list[int], j: int, malformed: Mask, request: Request
) -> ValueError:
    """The error for a part's first faulty cell, with the remedy that fits it."""
    i = int(malformed.argmax())
    cell, kinds = columns.texts([j])[0][i], columns.kinds[i, parts]
    is_text = not any(map(str.isdigit, cell)) and len(cell) <= 60
    if kinds[parts.index(j)] == ABOVE:
        remedy: str = advice("{above_limit:limit} takes such cells at their limit, and ")
        remedy += advice("{above_limit:missing} as missing")
    elif is_text and len(parts) > 1 and empty_samples(columns, parts)[i]:
        remedy = "no part has an amount in that sample; leave it out with "
        remedy += option("drop_empty", True)
        if i == 0 and request.header_row is None:
            remedy += advice(", or if this is the header, give its line as {header_row}")
    elif is_text:
        remedy = "if it means not detected, give " + _word_option("not_detected", cell)
        remedy += "; if not measured, " + _word_option("missing_values", cell)
        remedy += advice("; or leave the column out with {exclude}")
    else:
        remedy = advice("correct it (below a detection limit, write <0.1 or 0), or use {exclude}")
    return bad_cell(columns, j, malformed, remedy, request)


def _word_option(name: str, cell: str) -> str:
    spelled = option(name, cell)
    if not cell.startswith("--"):
        return spelled
    # Without "=", such a value would be read as a flag.
    return phrase(spelled, cli=f'--{name.replace("_", "-")}="{cell}"')


def negative_codes(X: pd.DataFrame) -> str | None:
    """A notice of negative cells, if they are a few codes and not logarithms or scores."""
    values = X.to_numpy()
    negative = values < 0
    columns = np.flatnonzero(negative.any(axis=0))
    if not columns.size or any(len(np.unique(values[negative[:, j], j])) > 3 for j in columns):
        return None
    code = -np.nanmin(values[:, columns[0]])
    return (
        f"Negative: {_where(negative, list(X.columns))}. If -{code:g} means under {code:g}, give "
        + advice("{negative:below-limit}; if it means not measured, {negative:missing}. ")
        + advice("Logs need {log_base}, and a column that is no amount goes in {exclude}.")
    )
