"""Writing results atomically, with text escaped so that a spreadsheet does not run it."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """Write UTF-8 text; a failure leaves an earlier file whole."""
    write_files({Path(path): text})


def write_folder(
    directory: str | os.PathLike[str], files: Mapping[str, str | bytes], remove: Iterable[str] = ()
) -> None:
    """Write files into a folder and remove others from it. A failure changes none of them."""
    Path(directory).mkdir(parents=True, exist_ok=True)
    targets = {Path(directory, name): content for name, content in files.items()}
    write_files(targets, [Path(directory, name) for name in remove])


def as_bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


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


def write_files(files: Mapping[Path, str | bytes], remove: Sequence[Path] = ()) -> None:
    """Write all files beside their targets, and only then replace the targets."""
    staged: dict[Path, Path] = {}
    try:
        for path, content in files.items():
            if path.exists() and not path.is_file():
                path.write_bytes(as_bytes(content))  # A pipe or device is never replaced.
                continue
            target = path.resolve()  # write through a link
            staged[target] = _temporary(target)
            _stage(staged[target], as_bytes(content), path)
        if len(staged) == 1 and not remove:
            ((target, temporary),) = staged.items()
            temporary.replace(target)
        else:
            _swap(staged, remove)
    finally:
        _delete(staged.values())


def _swap(staged: Mapping[Path, Path], remove: Sequence[Path]) -> None:
    """Move all old files out before any new one comes in, so that even a crash mixes none."""
    # The first file, which may be a manifest, leaves last and arrives first.
    old = [path for path in reversed([*staged, *remove]) if path.exists()]
    for path in old:
        path.replace(path)  # On Windows this fails if another program has the file open.
    backups = {path: _temporary(path) for path in old}
    moves = [*backups.items(), *((temporary, path) for path, temporary in staged.items())]
    done = []
    try:
        for source, target in moves:
            done.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(done):
            if not source.exists():
                target.replace(source)
        raise
    _delete(backups.values())


def _temporary(path: Path) -> Path:
    return path.with_name(f".plspb-{secrets.token_hex(8)}.tmp")


def _delete(paths: Iterable[Path]) -> None:
    for path in paths:
        with contextlib.suppress(OSError):
            path.unlink()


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
