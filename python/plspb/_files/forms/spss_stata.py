"""SPSS (.sav, .zsav) and Stata (.dta) files, through pyreadstat."""

import re

from plspb._files.opening.rows import Rows
from plspb._files.opening.sheets import frame_rows
from plspb._files.opening.source import File, import_extra, reading_as
from plspb._files.request import Notes, Request
from plspb._support import limits
from plspb._support.messages import listing
from plspb._support.wording import advice

_SPSS = re.compile(rb"\$FL[23]")
_STATA = re.compile(rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01")  # from version 13, and before it


def recognises(file: File) -> bool:
    return bool(_SPSS.match(file.head) or _STATA.match(file.head))


def read(file: File, request: Request, notes: Notes) -> Rows:
    """Values declared missing are missing, and a column whose values all have labels is text."""
    readstat = import_extra("pyreadstat", file.source)
    form = "SPSS" if _SPSS.match(file.head) else "Stata"
    load = readstat.read_sav if form == "SPSS" else readstat.read_dta
    with reading_as(form, file.source):
        _, about = load(file.stream, metadataonly=True)
    limits.check_rows(about.number_rows or 0, about.number_columns, file.source)
    file.stream.seek(0)
    with reading_as(form, file.source):
        frame, about = load(file.stream, encoding=request.encoding)
    partly = []
    for name, labels in about.variable_value_labels.items():
        labelled = frame[name].dropna().isin(labels)
        if labelled.all():
            frame[name] = frame[name].map(labels).astype("category")
        elif labelled.any():
            partly.append(name)
    if partly:
        notes.warn(
            f"Only some values of {listing(partly)} have labels, so the numbers were read; "
            + advice("name any that mean missing in {missing_values}.")
        )
    return frame_rows(frame, file.source, request.decimal)
