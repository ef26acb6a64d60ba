"""The entry point: run a command, and turn a user's mistake into one line."""

import argparse
import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from importlib import import_module

from plspb._cli.parser import make_parser
from plspb._support.wording import spell

_HOMES = {
    "inspect": "inspection",
    "fit": "fitting",
    "predict": "prediction",
    "compare": "studies",
    "study": "studies",
}
# What `kill`, a batch system and a closed terminal send. Windows has no SIGHUP.
_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


class _Terminated(KeyboardInterrupt):
    """Unwinds as an interrupt does, which removes temporary files and stops the workers."""


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a name must not crash a narrow code page
            stream.reconfigure(errors="backslashreplace")
    typed = list(sys.argv[1:] if argv is None else argv)
    arguments = make_parser("--help-all" in typed).parse_args(typed)
    arguments.typed = typed  # a report shows them
    try:
        with _ending_tidily(), warnings.catch_warnings(record=True) as caught:
            printed = _run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, OSError, ImportError, RuntimeError, MemoryError) as error:
        _say("error", _explain(error))
        return 1
    except _Terminated as ending:
        _say("terminated", "nothing was written.")
        return 128 + int(ending.args[0])
    except KeyboardInterrupt:
        _say("interrupted", "nothing was written.")
        return 130
    for text, note in {str(warning.message): warning.message for warning in caught}.items():
        if text not in printed:
            _say("note", spell(note, "cli"))
    return 0


def _run(arguments: argparse.Namespace) -> list[str]:
    """Gives the notes that the command has printed, which are not to be repeated.

    The imports wait until here, so that the help and a mistyped flag are answered at once.
    """
    from plspb._support.messages import PLSPBWarning

    warnings.simplefilter("always", PLSPBWarning)
    home = import_module(f"plspb._cli.{_HOMES[arguments.command]}")
    printed: list[str] = getattr(home, arguments.command)(arguments)
    return printed


@contextmanager
def _ending_tidily() -> Iterator[None]:
    def end(number: int, _: object) -> None:
        raise _Terminated(number)

    # A signal that is ignored, as under nohup, stays so. Only the main thread may take one.
    mine = threading.current_thread() is threading.main_thread()
    taken = [number for number in _ENDINGS if mine and signal.getsignal(number) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, end)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def _explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    if isinstance(error, BrokenExecutor):
        return "A worker was killed, most likely for lack of memory. Give fewer with --n-jobs."
    return spell(error, "cli") or type(error).__name__


def _say(kind: str, message: str) -> None:
    print(f"plspb: {kind}: {' '.join(message.splitlines())}", file=sys.stderr)
