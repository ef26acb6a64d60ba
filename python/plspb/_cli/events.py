"""A survival response from the flags ``--response``, ``--event`` and ``--event-value``."""

import argparse

import pandas as pd

from plspb._support.columns import spelling
from plspb._support.events import survival_table
from plspb._support.messages import listing, quote


def event_column(arguments: argparse.Namespace) -> list[str]:
    """The name of the column of events, if there is one."""
    if "event" not in arguments:
        if "event_value" in arguments:
            raise ValueError("--event-value needs --event, the column that holds that value.")
        return []
    if arguments.event == arguments.response:
        raise ValueError("--event and --response name one column. Give the time as --response.")
    return [arguments.event]


def survival_response(facts: pd.DataFrame, arguments: argparse.Namespace) -> pd.DataFrame:
    time, event = facts[arguments.response], facts[arguments.event]
    if "event_value" in arguments:
        written = event.map(spelling)
        if unknown := [value for value in arguments.event_value if value not in set(written)]:
            raise ValueError(
                f"--event-value names {listing(unknown)}, but {quote(arguments.event)} holds "
                f"{listing(sorted(set(written)))}."
            )
        event = written.isin(arguments.event_value)
    return survival_table(time, event)
