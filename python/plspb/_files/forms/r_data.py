"""R's own files, which only R reads faithfully."""

import re
from typing import NoReturn

from plspb._files.opening.source import File
from plspb._files.request import Notes, Request
from plspb._support.wording import phrase

_MARK = re.compile(rb"RD[XAB][23]\n|X\n\0\0\0[\2\3]|A\n[23]\n\d+\n")


def recognises(file: File) -> bool:
    packed = file.head.startswith((b"\xfd7zXZ", b"BZh"))
    named = file.source.lower().endswith((".rds", ".rda", ".rdata"))
    return bool(_MARK.match(file.head)) or (packed and named)


def read(file: File, request: Request, notes: Notes) -> NoReturn:
    raise ValueError(
        f"{file.source} is an R data file; open it with readRDS() or load(), and give the table "
        + phrase("to plspb() of the R package plspb, or save it with write.csv().", r="to plspb().")
    )
