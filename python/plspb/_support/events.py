"""A survival response in the forms that users have it: a time and an event for each sample."""

from typing import Any

import numpy as np
import pandas as pd

from plspb._support.arrays import Floats
from plspb._support.columns import as_numbers
from plspb._support.messages import count, listing, quote
from plspb._support.wording import phrase

_EVENTS = {"1": 1.0, "1.0": 1.0, "true": 1.0, "0": 0.0, "0.0": 0.0, "false": 0.0}


def is_survival(y: Any) -> bool:
    """Whether ``y`` names its time and event, as a plain table of two columns does not."""
    if isinstance(y, np.ndarray):
        return len(y.dtype.names or ()) == 2
    return {"time", "event"} <= set(getattr(y, "columns", ()))


def survival_table(time: pd.Series, event: pd.Series) -> pd.DataFrame:
    """A response that `is_survival`, and remembers what the user calls its columns."""
    y = pd.DataFrame({"time": time.array, "event": event.array}, index=time.index)
    y.attrs["names"] = time.name, event.name
    return y


def survival_columns(y: Any) -> tuple[Any, Any]:
    """The times and the events, unchecked. They keep their labels if they have any."""
    if hasattr(y, "iter_columns"):  # a polars frame
        y = y.to_dict()
    elif not isinstance(y, pd.DataFrame | dict):
        y = np.asarray(y)
        if y.dtype.names:  # scikit-survival's has the event first, under any name
            y = {name: y[name] for name in sorted(y.dtype.names, key=lambda n: y[n].dtype == bool)}
        elif y.ndim == 2:
            y = dict(enumerate(y.T))
    names = [] if isinstance(y, np.ndarray) else list(y)
    if "time" in names and "event" in names:
        if own := getattr(y, "attrs", {}).get("names"):
            return y["time"].rename(own[0]), y["event"].rename(own[1])
        return y["time"], y["event"]
    if len(names) != 2:
        raise ValueError(
            "Survival needs a time and an event for each sample. Give "
            + phrase(
                "y as a DataFrame with the columns time and event.",
                r="the response as Surv(time, status).",
                cli="--response TIME and --event COLUMN.",
            )
        )
    time, event = names[::-1] if names[0] == "event" or names[1] == "time" else names
    return y[time], y[event]


def read_events(time: pd.Series, event: pd.Series) -> Floats:
    """Samples × 2: the time, and 1 for an event or 0 for a censored time."""
    times = as_numbers(time, "The time", "Correct it.")
    if (times < 0).any():
        raise ValueError(
            f"The time is negative for {count(int((times < 0).sum()), 'sample')}: "
            f"{listing(time.index[times < 0])}. Count it from the day of sampling, and leave "
            "out samples taken after the event."
        )
    events = np.array([_EVENTS.get(str(value).strip().lower(), np.nan) for value in event])
    if np.isnan(events).any():
        raise ValueError(_which_is_the_event(event))
    return np.column_stack((times, events))


def _which_is_the_event(event: pd.Series) -> str:
    values = sorted(event.unique().tolist(), key=str)
    example = quote(values[-1])
    return (
        f"The event holds {listing(values)}, not 0 and 1. Say which value is the event, "
        + phrase(
            f'as in y["event"] = y["event"] == {example}.',
            r=f"as in Surv(time, status == {example}).",
            cli=f"as in --event-value {example}.",
        )
    )
