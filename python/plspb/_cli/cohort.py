"""``plspb predict`` on a table that has the response: validation on a second cohort."""

import argparse
from pathlib import Path

import pandas as pd

from plspb._cli.events import survival_response
from plspb._cli.new_table import NewTable
from plspb._model.record import FittedBalances, FittedModel
from plspb._report.page import check_path
from plspb._report.validation import second_cohort
from plspb._studies.second_cohort import SecondCohort
from plspb._support.messages import count, listing, notify
from plspb._support.wording import Message


def report_path(arguments: argparse.Namespace) -> Path | None:
    """Where --report says, or else beside the predictions."""
    if "report" in arguments:
        path = check_path(arguments.report, "--report")
        if arguments.out and path.resolve() == Path(arguments.out).resolve():
            raise ValueError("--report and --out name one file. Give the predictions another.")
        return path
    out = Path(arguments.out) if arguments.out else None
    if out is None or out.is_symlink() or (out.exists() and not out.is_file()):  # as /dev/stdout
        return None
    return out.with_name(f"{out.stem}-validation.html")


def find_cohort(
    arguments: argparse.Namespace, model: FittedBalances, new: NewTable
) -> SecondCohort | None:
    """A response that was not asked for must not stop the predictions."""
    asked = any(name in arguments for name in ("response", "event", "event_value", "report"))
    if not isinstance(model, FittedModel):
        if asked:
            raise ValueError(f"{arguments.model} holds balances only, and no model to validate.")
        return None
    columns = list(model.task.response.columns)
    for place, flag in enumerate(("response", "event")):
        if flag in arguments:
            columns[place : place + 1] = [getattr(arguments, flag)]
    if not (asked or (columns and set(columns) <= set(new.facts.columns))):
        return None
    try:
        return _validate(arguments, model, new, columns)
    except ValueError as error:
        if asked:
            raise
        notify([Message("No validation. ", *map(_as_text, error.args))])
        return None


def _validate(
    arguments: argparse.Namespace, model: FittedModel, new: NewTable, columns: list[str]
) -> SecondCohort:
    if "event" in arguments and model.hazard is None:
        raise ValueError(f"--event is for a survival model, and {arguments.model} is none.")
    if absent := [name for name in columns or ["response"] if name not in new.facts]:
        raise ValueError(
            f"{arguments.table} has no column {listing(absent)} to validate on. Name the "
            "response with --response, or give the file that has it as --metadata."
        )
    facts = new.facts[columns]
    known = facts.notna().all(axis=1).to_numpy()
    if not known.any():
        raise ValueError(f"No sample has a value for {listing(columns)}.")
    if not known.all():
        unknown = new.ids[~known]
        which = f"{count(len(unknown), 'sample')} with no response: {listing(unknown)}"
        notify([f"The validation leaves out {which}."])
    y: pd.Series | pd.DataFrame = facts[known].iloc[:, 0]
    if len(columns) > 1:
        named = vars(arguments) | {"response": columns[0], "event": columns[1]}
        y = survival_response(facts[known], argparse.Namespace(**named))
    groups = None if new.groups is None else new.groups[known]
    return second_cohort(model, new.X[known], y, groups, "absent_as_zero" in arguments)


def _as_text(said: object) -> str:
    """`str` would make plain text of a `Message`, which then keeps Python's spelling."""
    return said if isinstance(said, str) else str(said)
