"""Opening a file: unpacking it, telling its kind by its content, and decoding its text."""

from __future__ import annotations

import codecs
import gzip
import importlib
import io
import re
import zlib
from pathlib import Path
from types import ModuleType
from typing import BinaryIO

from plspb._files.request import Notes
from plspb._support import limits
from plspb._support.wording import advice, phrase

_CHUNK = 1 << 20
_INSTALL = phrase('pip install ".[io]" in a clone of plspb', r="install_plspb(io = TRUE)")
_MARKS = {  # UTF-32 first: its little-endian mark starts like that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    b"%PDF": "a PDF document",
    b"PAR1": "a Parquet file",
    b"\xfd7zXZ": "an xz archive",
    b"BZh9": "a bzip2 archive",
}


def open_bytes(source: str) -> BinaryIO:
    """The content of a file, unpacked if it is gzip, as a stream that can be rewound."""
    path = Path(source).expanduser()
    if not path.exists():
        raise FileNotFoundError(f"{source}: no such file; check the name and the folder.")
    if path.is_dir():
        raise ValueError(f"{source} is a folder; name the table's file in it.")
    limits.check_bytes(path.stat().st_size, source)
    stream: BinaryIO = path.open("rb")
    if not stream.seekable():
        with stream:
            stream = _in_memory(stream, source)
    if not _head(stream).startswith(b"\x1f\x8b"):
        return stream
    try:
        with stream, gzip.GzipFile(fileobj=stream) as packed:
            return _in_memory(packed, f"{source}, unpacked in part,")
    except (OSError, EOFError, zlib.error):
        raise ValueError(f"{source} is a damaged gzip file; copy or download it again.") from None


def _in_memory(stream: BinaryIO | gzip.GzipFile, source: str) -> BinaryIO:
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        limits.check_bytes(content.tell() + len(chunk), source)
        content.write(chunk)
    return content


def _head(stream: BinaryIO) -> bytes:
    stream.seek(0)
    head = stream.read(4096)
    stream.seek(0)
    return head


def kind_of(stream: BinaryIO, source: str) -> str:
    """One of "xlsx", "hdf5", "json" and "text", whatever the file's extension."""
    head = _head(stream)
    for mark, kind in _OTHER_KINDS.items():
        if head.startswith(mark):
            raise ValueError(f"{source} is {kind}; save the table as CSV or plain xlsx.")
    if head.startswith(b"PK\x03\x04"):
        return "xlsx"
    if head.startswith(b"\x89HDF"):
        return "hdf5"
    is_json = re.match(rb'[\xef\xbb\xbf\xff\xfe]*\s*\{\s*"', head.replace(b"\0", b""))
    return "json" if is_json else "text"


def import_extra(module: str, source: str) -> ModuleType:
    """A module of the `io` extra."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"Reading {source} needs {module}: run " + _INSTALL + ".") from error


def open_text(
    stream: BinaryIO, source: str, notes: Notes, *, encoding: str | None, fallback: str | None
) -> io.TextIOWrapper:
    """Decode by the file's mark, else `encoding`, else UTF-8, else `fallback` or a code page."""
    stated = _marked_encoding(_head(stream)) or encoding
    chosen = stated or "utf-8"
    line = _first_bad_line(stream, chosen)
    if line and not stated and not _is_mostly_utf8(stream):
        chosen = fallback or _guess_code_page(stream, source, line, notes)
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
    # UTF-16 with no mark: digits and separators leave every other byte zero.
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
        while chunk := stream.read(_CHUNK):
            line += decoder.decode(chunk).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object[: error.start].count(b"\n")
    except UnicodeError:
        return line
    return None


def _is_mostly_utf8(stream: BinaryIO) -> bool:
    """A stray byte in UTF-8 must not garble every other name."""
    stream.seek(0)
    text = stream.read(_CHUNK).decode(errors="replace")
    return len(re.findall("[^\0-\x7f\ufffd]", text)) >= max(1, text.count("\ufffd"))


def _guess_code_page(stream: BinaryIO, source: str, line: int, notes: Notes) -> str:
    guess = "latin-1" if _first_bad_line(stream, "cp1252") else "cp1252"
    notes.warn(
        f"{source} is not UTF-8 (see line {line}) and was read as {guess}; if names look wrong, "
        + advice("give its code page, as in {encoding:cp1250}.")
    )
    return guess
