"""Messages that name an option, which Python, R and the command line each spell their own way.

Join the pieces with ``+``, as in ``"Lower " + option("min_prevalence") + "."``. An f-string
would keep Python's spelling alone.
"""

from __future__ import annotations

import json
from string import Formatter
from typing import Any, Literal, NamedTuple

Front = Literal["python", "r", "cli"]


class Piece(NamedTuple):
    """Words in the spelling of each front, and the option that they name, if any."""

    python: str
    r: str
    cli: str
    option: str | None = None


class Message(str):
    """Python's wording, with the pieces from which `spell` makes the others."""

    pieces: tuple[Piece, ...]

    def __new__(cls, *parts: str | Piece) -> Message:
        pieces = tuple(piece for part in parts for piece in _pieces(part))
        message = super().__new__(cls, "".join(piece.python for piece in pieces))
        message.pieces = pieces
        return message

    def __add__(self, other: str) -> Message:
        return Message(self, other)

    def __radd__(self, other: str) -> Message:
        return Message(other, self)

    @property
    def options(self) -> list[str]:
        return [piece.option for piece in self.pieces if piece.option]


def option(name: str, *value: Any) -> Message:
    """An option by name, or with a ``value``. ``...`` stands for any, as in ``sheet=``."""
    flag = "--" + name.replace("_", "-")
    if not value:
        return Message(Piece(name, name, flag, name))
    if value[0] is ...:
        return Message(Piece(f"{name}=", f"{name}=", flag, name))
    python, r, cli = literal(value[0]).pieces[0][:3]
    cli = flag if value[0] is True else f"{flag} {cli}"
    return Message(Piece(f"{name}={python}", f"{name}={r}", cli, name))


def advice(template: str) -> Message:
    """Fixed words with options in braces: ``"Check {sheet}, or give {samples_in:rows}."``"""
    message = Message()
    for words, name, value, _ in Formatter().parse(template):
        message += words + (option(name, value or ...) if name else "")
    return message


def literal(value: Any) -> Message:
    """A value as each front would have it typed."""
    if isinstance(value, str):
        text = json.dumps(value, ensure_ascii=False)
        return phrase(text, cli=value if value.replace("-", "").isalnum() else text)
    in_r = {"None": "NULL", "True": "TRUE", "False": "FALSE", "nan": "NA"}
    return phrase(str(value), r=in_r.get(str(value)))


def phrase(python: str, *, r: str | None = None, cli: str | None = None) -> Message:
    """Words that differ between the fronts, such as the name of a function."""
    return Message(Piece(python, python if r is None else r, python if cli is None else cli))


def spell(said: str | BaseException, front: Front) -> str:
    """A note, a warning or an error in the words of ``front``."""
    if isinstance(said, BaseException):
        carried = len(said.args) == 1 and isinstance(said.args[0], Message)
        said = said.args[0] if carried else str(said)
    return "".join(getattr(piece, front) for piece in _pieces(said))


def _pieces(part: str | Piece) -> tuple[Piece, ...]:
    if isinstance(part, Message):
        return part.pieces
    return (part if isinstance(part, Piece) else Piece(part, part, part),)


MISSING = phrase("NaN", r="NA")
UNDO_LOG = phrase("read_table's ", r="read_parts's ", cli="") + option("log_base")
BY_DROP = phrase(".", cli=" with --drop and its id.")  # ends "leave the sample out"
