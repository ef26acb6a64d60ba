"""The forms of file. Each is one module here, and is found without being listed.

A form has ``recognises(file)`` and ``read(file, request, notes)``, which gives `Rows`, or
`Columns` if the form marks its samples. An export that is recognised by its header, in any
format, has ``rearrange(rows, request, notes)`` instead. What no form recognises is delimited text.
"""

import importlib
import pkgutil
from functools import cache
from types import ModuleType

from plspb._files.forms import delimited
from plspb._files.layout.columns import Columns
from plspb._files.opening.rows import Rows
from plspb._files.opening.source import File, open_bytes
from plspb._files.request import Notes, Request

_UNREADABLE = {
    b"%PDF": "a PDF document",
    b"\xfd7zXZ": "an xz archive",
    b"BZh9": "a bzip2 archive",
    b"PK\x03\x04": "a zip archive but no workbook or QIIME 2 artifact",
}


def read_path(source: str, request: Request, notes: Notes) -> Rows | Columns:
    with open_bytes(source) as stream:
        return read_file(File(source, stream), request, notes)


def read_file(file: File, request: Request, notes: Notes) -> Rows | Columns:
    """The content of a file, whose form is told from the content alone."""
    content: Rows | Columns = _form_of(file).read(file, request, notes)
    for form in _forms("rearrange"):
        if isinstance(content, Rows):
            content = form.rearrange(content, request, notes)
    return content


def _form_of(file: File) -> ModuleType:
    for form in _forms("recognises"):
        if form.recognises(file):
            return form
    for mark, kind in _UNREADABLE.items():
        if file.head.startswith(mark):
            raise ValueError(f"{file.source} is {kind}; unpack it, or save the table as CSV.")
    return delimited


@cache
def _forms(function: str) -> list[ModuleType]:
    names = [f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__)]
    return [form for form in map(importlib.import_module, names) if hasattr(form, function)]
