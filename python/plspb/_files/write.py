"""Writing results atomically, with text escaped so that a spreadsheet does not run it."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """Write UTF-8 text; a failure leaves an earlier file whole."""
    write_files({Path(path): text})


def write_folder(directory: str | os.PathLike[str], files: Mapping[str, str | bytes]) -> None:
    """Write files into a folder, replacing none until all are on the disk."""
    targets = {Path(directory, name): content for name, content in files.items()}
    for folder in {Path(directory), *(target.parent for target in targets)}:
        folder.mkdir(parents=True, exist_ok=True)
    write_files(targets)


def csv_text(frame: pd.DataFrame, *, index: bool = False, float_format: str | None = None) -> str:
    """A frame as CSV, with an apostrophe before text that a spreadsheet would run."""
    safe = frame.rename(index=_as_text, columns=_as_text)
    safe = safe.rename_axis(index=_as_text, columns=_as_text)
    for position, dtype in enumerate(frame.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            cells = [_as_text(cell) for cell in frame.iloc[:, position]]
            safe.isetitem(position, pd.Series(cells, index=safe.index, dtype=object).array)
    # Before Python 3.13 a cell's CR is quoted only if the line end holds one too.
    pieces = safe.to_csv(index=index, lineterminator="\r\n", float_format=float_format).split('"')
    pieces[::2] = [unquoted.replace("\r\n", "\n") for unquoted in pieces[::2]]
    return '"'.join(pieces)


def _as_text(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def write_files(files: Mapping[Path, str | bytes]) -> None:
    """Write all files beside their targets, and only then replace the targets."""
    staged: dict[Path, Path] = {}
    try:
        for path, content in files.items():
            data = content.encode() if isinstance(content, str) else content
            if path.exists() and not path.is_file():
                path.write_bytes(data)  # a pipe or device is never replaced; a folder raises
                continue
            target = path.resolve()  # write through a link
            staged[target] = target.with_name(f".plspb-{secrets.token_hex(8)}.tmp")
            _stage(staged[target], data, path)
        for target, temporary in staged.items():
            temporary.replace(target)
    finally:
        for temporary in staged.values():
            with contextlib.suppress(OSError):
                temporary.unlink()


def _stage(temporary: Path, data: bytes, target: Path) -> None:
    try:
        with temporary.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
    except OSError as error:
        # Name the user's file, not the temporary one.
        raise OSError(error.errno, error.strerror, str(target)) from None
    with contextlib.suppress(OSError):
        shutil.copymode(target, temporary)
