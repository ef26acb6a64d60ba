"""Decoding a text file."""

import codecs
import io
import re
from typing import BinaryIO

from plspb._files.opening.source import CHUNK, File
from plspb._files.request import Notes, Request
from plspb._support.wording import advice

_MARKS = {  # UTF-32 first: its little-endian mark starts like that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def open_text(file: File, request: Request, notes: Notes) -> io.TextIOWrapper:
    """Decode by the byte-order mark, else as asked, else as UTF-8, else by a code page."""
    stream, source = file.stream, file.source
    stated = _marked_encoding(file.head) or request.encoding
    chosen = stated or "utf-8"
    line = _first_bad_line(stream, chosen)
    if line and not stated and not _is_mostly_utf8(stream):
        chosen = request.code_page or _guess_code_page(stream, source, line, notes)
        line = _first_bad_line(stream, chosen)
    if line:
        raise ValueError(
            f"{source}, line {line}: the text is not valid {chosen}; save the file as UTF-8, "
            + advice("or name its encoding, as in {encoding:cp1252}.")
        )
    stream.seek(0)
    return io.TextIOWrapper(stream, encoding=chosen)


def _marked_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    # In UTF-16 without a byte-order mark, digits and separators leave every other byte zero.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _first_bad_line(stream: BinaryIO, encoding: str) -> int | None:
    try:
        "".encode(encoding)  # refuses codecs that are not for text, too
    except LookupError:
        raise ValueError(
            f"{encoding!r} " + advice("is no known encoding; give one such as {encoding:cp1252}.")
        ) from None
    decoder = codecs.getincrementaldecoder(encoding)()
    stream.seek(0)
    line = 1
    try:
        while chunk := stream.read(CHUNK):
            line += decoder.decode(chunk).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object[: error.start].count(b"\n")
    except UnicodeError:
        return line
    return None


def _is_mostly_utf8(stream: BinaryIO) -> bool:
    """Whether the text is UTF-8 with a few bad bytes, which a code page would garble."""
    stream.seek(0)
    text = stream.read(CHUNK).decode(errors="replace")
    return len(re.findall("[^\0-\x7f\ufffd]", text)) >= max(1, text.count("\ufffd"))


def _guess_code_page(stream: BinaryIO, source: str, line: int, notes: Notes) -> str:
    guess = "latin-1" if _first_bad_line(stream, "cp1252") else "cp1252"
    notes.warn(
        f"{source} is not UTF-8 (see line {line}) and was read as {guess}; if names look wrong, "
        + advice("give its code page, as in {encoding:cp1250}.")
    )
    return guess
