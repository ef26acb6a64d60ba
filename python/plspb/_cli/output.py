"""What the commands write."""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from plspb._files.results import refuse_foreign, write_results
from plspb._support.messages import count

Files = dict[str, str | bytes]
# The tables that a command always writes, under names that a user's own file may have too.
FIT_FILES = ("balances.csv", "values.csv", "errors.csv")
STUDY_FILES = ("summary.csv", "errors.csv")


def check_folder(out: str | None, names: tuple[str, ...] = ()) -> None:
    """Fail before the work is done, not after."""
    if out is None:
        return
    nearest = next(path for path in (Path(out), *Path(out).absolute().parents) if path.exists())
    if not (out and nearest.is_dir() and os.access(nearest, os.W_OK)):
        raise ValueError(
            f"{nearest} is not a folder that can be written to. Give another to --out."
        )
    refuse_foreign(Path(out), names)


def write_out(folder: str, files: Files) -> None:
    try:
        removed = write_results(Path(folder), files)
    except PermissionError as error:
        raise ValueError(
            f"{error.filename} cannot be replaced, so {folder} is unchanged. "
            "Close any program that has it open, or give another folder to --out."
        ) from error
    first, *others = files
    print(f"Wrote {Path(folder, first)}, and {count(len(others), 'more file')} beside it.")
    if removed:
        print(f"Removed, as they were from an earlier run: {', '.join(removed)}")


def balance_values(model: Any, X: Any, ids: pd.Index, groups: Any, *first: Any) -> pd.DataFrame:
    values = pd.DataFrame(model.transform(X, groups=groups), ids, model.balances_.names)
    return pd.concat([*first, values], axis=1)
