"""What the commands write."""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from plspb._files.write import write_folder

Files = dict[str, str | bytes]


def check_folder(out: str | None) -> None:
    """Fail before the work is done, not after."""
    if out is None:
        return
    nearest = next(path for path in (Path(out), *Path(out).absolute().parents) if path.exists())
    if not (out and nearest.is_dir() and os.access(nearest, os.W_OK)):
        raise ValueError(
            f"{nearest} is not a folder that can be written to. Give another to --out."
        )


def write_out(folder: str, files: Files) -> None:
    write_folder(folder, files)
    print(f"\nWrote to {folder}: {', '.join(files)}")


def balance_values(model: Any, X: Any, ids: pd.Index, groups: Any, *first: Any) -> pd.DataFrame:
    values = pd.DataFrame(
        model.transform(X, groups=groups), index=ids, columns=model.balances_.names
    )
    return pd.concat([*first, values], axis=1)
