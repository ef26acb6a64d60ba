"""AnnData's .h5ad, through h5py: the anndata package would restrict the version of pandas."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from plspb._files import vocabulary
from plspb._files.layout.columns import Columns, Doubles, distinct_names, from_matrix
from plspb._files.lineages import join_ranks
from plspb._files.names import not_found
from plspb._files.opening.sheets import cell_text
from plspb._files.opening.source import HDF5, File, import_extra, reading_as
from plspb._files.parsing.numbers import Style
from plspb._files.request import Notes, Request
from plspb._support import limits
from plspb._support.messages import listing
from plspb._support.wording import advice

_SPARSE = {"csr_matrix": sparse.csr_matrix, "csc_matrix": sparse.csc_matrix}


def recognises(file: File) -> bool:
    if not file.head.startswith(HDF5):
        return False
    h5py = import_extra("h5py", file.source)
    with reading_as("BIOM or AnnData", file.source), h5py.File(file.stream, "r") as content:
        return "obs" in content and "var" in content


def read(file: File, request: Request, notes: Notes) -> Columns:
    """`X` or a layer gives the amounts, `obs` the metadata, and `var` any lineages."""
    source = file.source
    with import_extra("h5py", source).File(file.stream, "r") as content:
        if "_index" not in content["obs"].attrs:
            raise ValueError(f"{source} is from before anndata 0.7; write it with a newer one.")
        matrix = _choose_matrix(content, source, request, notes)
        with reading_as("AnnData", source):
            shape = getattr(matrix, "shape", None) or matrix.attrs["shape"]
        limits.check_dense_size(shape[0], shape[1], source)
        with reading_as("AnnData", source):
            (samples, obs), (parts, var) = _frame(content["obs"]), _frame(content["var"])
            values = _dense(matrix)
            if values.shape != (len(samples), len(parts)):
                raise ValueError("obs and var do not fit the matrix")
            factors = [name for name in obs if _is_categorical(content["obs"][name])]
    parts = distinct_names(parts, source, request, notes)
    columns = from_matrix(source, samples, parts, values)
    if len(ranks := list(filter(vocabulary.is_rank, var))) > 2:
        found = [join_ranks(ranks, row) for row in zip(*(var[r] for r in ranks), strict=True)]
        columns = replace(columns, lineages=dict(zip(parts, found, strict=True)))
    columns = replace(columns, types=dict.fromkeys(factors, "categorical"))
    return columns.with_metadata(obs, Style().with_words(request.missing_values))


def _choose_matrix(content: Any, source: str, request: Request, notes: Notes) -> Any:
    layers, wanted = dict(content.get("layers", {})), request.measure or "X"
    if "X" in content:
        layers["X"] = content["X"]
    if not layers:
        raise ValueError(f"{source} has no X and no layer; give a file with amounts.")
    if wanted not in layers:
        raise not_found([wanted], list(layers), "measure", source)
    notes.add(f"{source} is an AnnData file; the amounts are in {wanted!r}.")
    if request.measure is None and (others := [name for name in layers if name != "X"]):
        notes.warn(f"Read X, not the layer {listing(others)}; " + advice("{measure} chooses."))
    if wanted == "X" and "uns/log1p" in content and not request.log_base:
        notes.warn(
            f"{source} records that X is logged; "
            + advice("choose a layer of counts with {measure}, or give {log_base}.")
        )
    return layers[wanted]


def _dense(matrix: Any) -> Doubles:
    if "shape" not in matrix.attrs:
        return np.asarray(matrix, dtype=float)
    arrays = tuple(matrix[name][()] for name in ("data", "indices", "indptr"))
    packed = _SPARSE[matrix.attrs["encoding-type"]](
        arrays, shape=tuple(matrix.attrs["shape"]), dtype=float
    )
    packed.check_format()  # SciPy does not check the indices when it makes the matrix dense.
    return np.asarray(packed.toarray())


def _frame(group: Any) -> tuple[list[str], dict[str, list[str]]]:
    """The index and the columns of `obs` or `var`, as text."""
    columns = {name: _texts(group[name]) for name in group.attrs["column-order"]}
    return _texts(group[group.attrs["_index"]]), columns


def _is_categorical(column: Any) -> bool:
    return "categories" in column.attrs or column.attrs.get("encoding-type") == "categorical"


def _texts(column: Any) -> list[str]:
    if _is_categorical(column):
        old = "categories" in column.attrs  # the layout of anndata 0.7
        labels = column.file[column.attrs["categories"]] if old else column["categories"]
        levels = [*_texts(labels), ""]  # The code -1 is a missing value.
        return [levels[code] for code in (column if old else column["codes"])[()]]
    if column.attrs.get("encoding-type", "").startswith("nullable"):
        cells = zip(_texts(column["values"]), column["mask"][()], strict=True)
        return ["" if missing else cell for cell, missing in cells]
    values = column[()].tolist()
    return [cell.decode() if isinstance(cell, bytes) else cell_text(cell, None) for cell in values]
