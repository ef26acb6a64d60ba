"""The forms of file. Each is one module here, and is found without being listed.

A form has ``recognises(file)`` and ``read(file, request, notes)``, which gives `Rows`, or
`Columns` if the form marks its samples. An export that is recognised by its header, in any
format, has ``rearrange(rows, request, notes)`` instead. What no form recognises is delimited text.
"""

import importlib
import pkgutil
import re
from functools import cache
from types import ModuleType

from plspb._files.forms import delimited
from plspb._files.layout.columns import Columns
from plspb._files.opening.rows import Rows
from plspb._files.opening.source import File, open_bytes
from plspb._files.request import Notes, Request

_UNREADABLE = {
    rb"%PDF": "a PDF document; save the table as CSV",
    rb"\xfd7zXZ": "an xz archive; unpack it",
    rb"BZh9": "a bzip2 archive; unpack it",
    rb"PK\x03\x04": "a zip archive but no workbook or QIIME 2 artifact; unpack it",
    rb"(!Checksum.*\s+)?\^HEADER": "a SomaScan ADAT file; open it with read_adat() of the R "
    "package SomaDataIO, and save it with write.csv()",
    rb"(COM\b.*\s+)*MTD\s+mzTab-": "an mzTab file; save its SMH and SML rows (for proteins, PRH "
    "and PRT) as TSV, with the column of names and the abundance_assay columns",
}


def read_path(source: str, request: Request, notes: Notes) -> Rows | Columns:
    """The content of a file, whose form is told from the content alone."""
    with open_bytes(source) as stream:
        file = File(source, stream)
        return rearrange(_form_of(file).read(file, request, notes), request, notes)


def rearrange(content: Rows | Columns, request: Request, notes: Notes) -> Rows | Columns:
    """The content as a plain table, if it is an export that a form recognises by its header."""
    for form in _forms("rearrange"):
        if isinstance(content, Rows):
            content = form.rearrange(content, request, notes)
    return content


def _form_of(file: File) -> ModuleType:
    for form in _forms("recognises"):
        if form.recognises(file):
            return form
    for mark, kind in _UNREADABLE.items():
        if re.match(mark, file.start):
            raise ValueError(f"{file.source} is {kind}.")
    return delimited


@cache
def _forms(function: str) -> list[ModuleType]:
    names = [f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__)]
    return [form for form in map(importlib.import_module, names) if hasattr(form, function)]
