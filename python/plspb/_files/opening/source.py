"""Opening a file, and unpacking it within the size limit."""

import contextlib
import gzip
import importlib
import io
import zipfile
import zlib
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import BinaryIO

from plspb._support import limits
from plspb._support.wording import phrase

CHUNK = 1 << 20
HDF5 = b"\x89HDF"
_INSTALL = phrase('pip install ".[io]" in a clone of plspb', r="install_plspb(io = TRUE)")


class File:
    """A seekable stream, with its first bytes for recognising the form; `source` is its name."""

    def __init__(self, source: str, stream: BinaryIO) -> None:
        self.source, self.stream = source, stream
        stream.seek(0)
        self.head = stream.read(4096)
        stream.seek(0)

    @property
    def start(self) -> bytes:
        """The start of a text, as ASCII, without a byte-order mark or leading space."""
        return self.head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")

    @cached_property
    def members(self) -> list[str]:
        """The files in a zip archive. One that would unpack past the limit is refused here."""
        if not self.head.startswith(b"PK\x03\x04"):
            return []
        with self.archive() as archive:
            entries = archive.infolist()
        limits.check_bytes(sum(entry.file_size for entry in entries), f"{self.source}, unpacked,")
        return [entry.filename for entry in entries]

    @contextlib.contextmanager
    def archive(self) -> Iterator[zipfile.ZipFile]:
        try:
            with zipfile.ZipFile(self.stream) as archive:
                yield archive
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError) as error:
            raise ValueError(
                f"{self.source} is a damaged workbook or archive; copy or save it again."
            ) from error
        finally:
            self.stream.seek(0)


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
    if not File(source, stream).head.startswith(b"\x1f\x8b"):
        return stream
    try:
        with stream, gzip.GzipFile(fileobj=stream) as packed:
            return _in_memory(packed, f"{source}, unpacked in part,")
    except (OSError, EOFError, zlib.error):
        raise ValueError(f"{source} is a damaged gzip file; copy or download it again.") from None


def _in_memory(stream: BinaryIO | gzip.GzipFile, source: str) -> BinaryIO:
    content = io.BytesIO()
    while chunk := stream.read(CHUNK):
        limits.check_bytes(content.tell() + len(chunk), source)
        content.write(chunk)
    return content


@contextlib.contextmanager
def reading_as(form: str, source: str) -> Iterator[None]:
    """Turn whatever a library raises on a damaged file into one plain error."""
    try:
        yield
    except Exception as error:
        reason = " ".join(f"{type(error).__name__}: {error}".split())[:120]
        raise ValueError(
            f"{source} is not a valid {form} file ({reason}); export it again, or give a CSV."
        ) from error


def import_extra(module: str, source: str) -> ModuleType:
    """A module of the `io` extra."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"Reading {source} needs {module}: run " + _INSTALL + ".") from error
