"""QIIME 2 artifacts: a zip archive around a BIOM table, a taxonomy or another table."""

import io
import re

from plspb._files.forms import biom, delimited
from plspb._files.layout.columns import Columns
from plspb._files.opening.rows import Rows
from plspb._files.opening.source import File
from plspb._files.request import Notes, Request
from plspb._support.messages import listing

_ABOUT = re.compile(r"[^/]+/metadata\.yaml")


def recognises(file: File) -> bool:
    return any(map(_ABOUT.fullmatch, file.members))


def read(file: File, request: Request, notes: Notes) -> Rows | Columns:
    kind = _semantic_type(file)
    # Other types, such as alpha diversities, can serve as metadata or taxonomy.
    if kind and request.sheet_option == "sheet" and not kind.startswith("FeatureTable"):
        raise ValueError(
            f"{file.source} is a QIIME 2 artifact of type {kind}, not a FeatureTable; give the "
            "feature table, or unpack this one with 'qiime tools export'."
        )
    held = [member for member in file.members if re.fullmatch(r"[^/]+/data/[^/]+", member)]
    tables = [member for member in held if member.endswith((".biom", ".tsv"))]
    if len(tables) != 1:
        names = listing(member.rpartition("/")[2] for member in held) or "nothing"
        raise ValueError(
            f"{file.source} is a QIIME 2 artifact that holds {names}, not one table; give a "
            "FeatureTable, or as the taxonomy a FeatureData[Taxonomy]."
        )
    with file.archive() as archive:
        inner = File(file.source, io.BytesIO(archive.read(tables[0])))
    if biom.recognises(inner):
        return biom.read(inner, request, notes)
    return delimited.read(inner, request, notes)


def _semantic_type(file: File) -> str:
    with file.archive() as archive:
        about = archive.read(next(filter(_ABOUT.fullmatch, file.members))).decode(errors="replace")
    return "".join(re.findall(r"^type: *(.*\S)", about, re.MULTILINE))
