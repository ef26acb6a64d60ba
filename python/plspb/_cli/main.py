"""The entry point: run a command, and turn a user's mistake into one line."""

import io
import os
import sys
import warnings
from collections.abc import Sequence

from plspb._cli.parser import make_parser
from plspb._support.messages import PLSPBWarning
from plspb._support.wording import spell


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a name must not crash a narrow code page
            stream.reconfigure(errors="backslashreplace")
    arguments = make_parser().parse_args(argv)
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", PLSPBWarning)
            printed = arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, OSError, ImportError, RuntimeError, MemoryError) as error:
        _say("error", _explain(error))
        return 1
    except KeyboardInterrupt:
        _say("interrupted", "nothing was written.")
        return 130
    for text, note in {str(warning.message): warning.message for warning in caught}.items():
        if text not in printed:
            _say("note", spell(note, "cli"))
    return 0


def _explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    return spell(error, "cli") or type(error).__name__


def _say(kind: str, message: str) -> None:
    print(f"plspb: {kind}: {' '.join(message.splitlines())}", file=sys.stderr)
