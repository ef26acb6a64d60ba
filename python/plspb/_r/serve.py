"""One request from R: its answer, warnings and error all go back as data."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from plspb._r.entries import ENTRIES
from plspb._r.selbal import selbal_in_r
from plspb._r.wire import Node, decode, encode
from plspb._r.workers import leaving_nothing_running, own_library_first, releasing_temporary_folders
from plspb._support.messages import PLSPBWarning
from plspb._support.progress import showing_progress
from plspb._support.wording import spell


def serve(request: Node, run_selbal: Callable[[Node], Node]) -> Node:
    """Never raises, so that R shows no traceback."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PLSPBWarning)
        try:
            with _python_handles_interrupts():
                reply = encode({"value": _answer(decode(request), run_selbal)})
        except KeyboardInterrupt:
            reply = encode({"interrupted": True})
        except Exception as error:
            reply = encode({"error": _describe(error), "lacks": _missing_reader(error)})
    said = dict.fromkeys(spell(warning.message, "r") for warning in caught)
    return {"reply": reply, "warnings": encode(list(said))}


def _answer(request: dict[str, Any], run_selbal: Callable[[Node], Node]) -> Any:
    arguments = request["arguments"]
    with (
        showing_progress(request["progress"]),
        own_library_first(),
        releasing_temporary_folders(),
        leaving_nothing_running(),
        selbal_in_r(run_selbal, arguments),
    ):
        return ENTRIES[request["entry"]](**arguments)


@contextmanager
def _python_handles_interrupts() -> Iterator[None]:
    """Older reticulate runs R code to ask whether Python should handle an interrupt.

    During a request Python must always handle it, but R would answer no, because its own
    interrupts are suspended.
    """
    signals = getattr(sys.modules.get("rpytools.signals"), "__dict__", {})
    ask_r = signals.get("_callback")
    signals["_callback"] = lambda reset: True
    try:
        yield
    finally:
        signals["_callback"] = ask_r


def _describe(error: Exception) -> str:
    expected = isinstance(error, ValueError | OSError | ImportError | RuntimeError)
    return spell(error, "r") if expected else f"{type(error).__name__}: {error}"


def _missing_reader(error: Exception) -> str | None:
    """The module that a file's reader could not import. R gets it, and asks again."""
    cause = error.__cause__
    lacks = isinstance(error, ImportError) and isinstance(cause, ModuleNotFoundError)
    return getattr(cause, "name", None) if lacks else None
