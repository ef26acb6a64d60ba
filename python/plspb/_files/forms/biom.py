"""BIOM 1.0 (JSON) and 2.1 (HDF5), through biom-format."""

import contextlib
import json
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np

from plspb._files.layout.columns import Columns, from_matrix
from plspb._files.opening.source import HDF5, File, import_extra, reading_as
from plspb._files.parsing.numbers import Style
from plspb._files.request import Notes, Request
from plspb._support import limits
from plspb._support.wording import advice


def recognises(file: File) -> bool:
    return file.head.startswith(HDF5) or bool(re.match(rb'\{\s*"', file.start))


def read(file: File, request: Request, notes: Notes) -> Columns:
    """The counts of a BIOM file, followed by its own sample metadata."""
    source = file.source
    if request.samples_in == "rows":
        raise ValueError(
            source + advice(" is BIOM, which marks its samples; leave out {samples_in}.")
        )
    table = (_load_hdf5 if file.head.startswith(HDF5) else _load_json)(file.stream, source)
    if not all(table.shape):
        raise ValueError(f"{source} has no samples or no parts; export it again.")
    notes.add(f"{source} is a BIOM file, which says what its samples are.")
    samples, parts = list(map(str, table.ids())), list(map(str, table.ids("observation")))
    lineages = _lineages(parts, table.metadata(axis="observation") or ())
    if lineages:
        notes.add("Parts keep their ids as names; their lineages are kept beside them.")
    described = _sample_metadata(table.metadata() or ())
    values = np.asarray(table.matrix_data.T.toarray(), dtype=np.float64)
    columns = replace(from_matrix(source, samples, parts, values), lineages=lineages)
    return columns.with_metadata(described, Style().with_words(request.missing_values))


def _lineages(parts: list[str], entries: Sequence[dict[str, Any] | None]) -> dict[str, str]:
    """From one field of ranks, or from a field for each rank."""
    found = {}
    for part, entry in zip(parts, entries, strict=False):
        fields = [
            v for k, v in (entry or {}).items() if k.lower().startswith("taxon") and v is not None
        ]
        ranks = [rank for v in fields for rank in ([v] if isinstance(v, str) else v)]
        if ranks:
            found[part] = "; ".join(str(rank).strip(' "') for rank in ranks)
    return found


def _sample_metadata(entries: Sequence[dict[str, object] | None]) -> dict[str, list[str]]:
    filled = [entry or {} for entry in entries]
    fields = dict.fromkeys(name for entry in filled for name in entry)
    return {
        name: ["" if entry.get(name) is None else str(entry[name]).strip() for entry in filled]
        for name in fields
    }


def _load_hdf5(stream: BinaryIO, source: str) -> Any:
    biom, h5py = import_extra("biom", source), import_extra("h5py", source)
    with contextlib.ExitStack() as stack:
        with reading_as("BIOM", source):
            content = stack.enter_context(h5py.File(stream, "r"))
            shape = len(content["sample/ids"]), len(content["observation/ids"])
        limits.check_dense_size(*shape, source)
        with reading_as("BIOM", source):
            return biom.Table.from_hdf5(content)


def _load_json(stream: BinaryIO, source: str) -> Any:
    biom = import_extra("biom", source)
    with reading_as("BIOM", source):
        content = json.load(stream)
        shape = len(content["columns"]), len(content["rows"])
    limits.check_dense_size(*shape, source)
    with reading_as("BIOM", source):
        return biom.Table.from_json(content)
