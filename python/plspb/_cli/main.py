"""The entry point: run a command, and turn a user's mistake into one line."""

from __future__ import annotations

import io
import os
import re
import sys
import warnings
from collections.abc import Sequence

from plspb._cli.flags import flag
from plspb._cli.parser import make_parser
from plspb._support.messages import PLSPBWarning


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
        _say("error", _explain(error), arguments.flags)
        return 1
    except KeyboardInterrupt:
        _say("interrupted", "nothing was written.", [])
        return 130
    for note in dict.fromkeys(str(warning.message) for warning in caught):
        if note not in printed:
            _say("note", note, arguments.flags)
    return 0


def _explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    return str(error) or type(error).__name__


def _say(kind: str, message: str, options: list[str]) -> None:
    """One line on stderr, with Python's options spelled as flags."""
    message = message.replace("given in annotations=", "given in --covariates or --groups")
    for name in options:
        message = re.sub(rf'\b{name}="([\w-]+)"', rf"{flag(name)} \1", message)
        message = re.sub(rf"\b{name}=(?=[\w\"'])", f"{flag(name)} ", message)
        message = re.sub(rf"\b{name}=|^{name}(?= must)", flag(name), message)
        if "_" in name:
            message = re.sub(rf"(?<![\w'/]){name}(?![\w'])", flag(name), message)
    print(f"plspb: {kind}: {' '.join(message.splitlines())}", file=sys.stderr)
