"""Values to and from R, as nested dicts of bytes. r-wrapper/R/wire.R is the other end.

reticulate's own converters depend on the versions of NumPy and pandas and on the
locale. Bytes cross exactly with all of them.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

Node = dict[str, Any]

_NA_INTEGER = np.iinfo(np.int32).min


class Level(str):
    """A level of a factor. It sorts by its place, so classes and reference levels follow R's."""

    place: int

    def __lt__(self, other: Any) -> bool:
        return self.place < other.place if isinstance(other, Level) else super().__lt__(other)


@dataclass(frozen=True)
class Matrix:
    """A table of numbers that R is to get as a matrix, not as a data frame."""

    table: pd.DataFrame


def decode(node: Node) -> Any:
    """Tables become DataFrames, named values dicts, and vectors of length 1 scalars."""
    kind = node["kind"]
    if kind == "null":
        return None
    if kind == "matrix":
        rows, columns = _read_text(node["rows"]), _read_text(node["columns"])
        values = _read_vector(node["values"]).reshape(len(columns), len(rows)).T
        return pd.DataFrame(values, index=rows, columns=columns, copy=False)
    if kind == "frame":
        frame = pd.DataFrame(dict(enumerate(map(_read_vector, node["items"]))))
        return frame.set_axis(_read_text(node["names"]), axis=1).set_axis(_read_text(node["rows"]))
    items = list(map(decode, node["items"])) if kind == "list" else _read_vector(node).tolist()
    if "names" in node:
        return dict(zip(_read_text(node["names"]), items, strict=True))
    return items[0] if kind != "list" and len(items) == 1 else items


def encode(value: Any) -> Node:
    """Dicts become named lists, and lists of scalars vectors."""
    if value is None:
        return {"kind": "null"}
    if isinstance(value, dict):
        return {"kind": "list", "items": [*map(encode, value.values())], "names": _text(value)}
    if isinstance(value, Matrix):
        table = value.table
        labels = {"rows": _text(table.index), "columns": _text(table.columns)}
        return {"kind": "matrix", "values": _vector(table.to_numpy().ravel("F"))} | labels
    if isinstance(value, pd.DataFrame):
        items = [_vector(column) for _, column in value.items()]
        rows = {} if isinstance(value.index, pd.RangeIndex) else {"rows": _text(value.index)}
        return {"kind": "frame", "items": items, "names": _text(value.columns)} | rows
    if isinstance(value, pd.Series):
        return _vector(value) | {"names": _text(value.index)}
    return _vector(value if np.ndim(value) else [value])


def label(value: Any) -> str:
    """A label as R's ``as.character`` writes it."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool | np.bool_):
        return str(value).upper()
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _read_vector(node: Node) -> Any:
    kind = node["kind"]
    if kind == "character":
        return np.array(_read_text(node), dtype=object)
    if kind == "double":
        return np.frombuffer(node["bytes"], dtype=np.float64)
    numbers = np.frombuffer(node["bytes"], dtype=np.int32)
    missing = numbers == _NA_INTEGER
    if kind == "factor":
        levels = [Level(name) for name in _read_text(node["levels"])]
        for place, level in enumerate(levels):
            level.place = place
        codes = np.where(missing, 0, numbers) - 1
        return pd.Categorical.from_codes(codes, pd.Index(levels, dtype=object))
    if missing.any():
        return np.where(missing, np.nan, numbers)
    return numbers.astype(bool if kind == "logical" else np.int64)


def _read_text(node: Node) -> list[Any]:
    texts = node["bytes"].decode("utf-8", "replace").split("\0")[:-1]
    return [None if gone else text for text, gone in zip(texts, node["missing"], strict=True)]


def _vector(values: Any) -> Node:
    if isinstance(getattr(values, "dtype", None), pd.CategoricalDtype):
        factor = pd.Categorical(values)
        return _vector(factor.codes) | {"kind": "factor", "levels": _text(factor.categories)}
    array = pd.Series(values, dtype=getattr(values, "dtype", object)).infer_objects().to_numpy()
    kind = array.dtype.kind
    if kind == "b" or (kind in "iu" and np.abs(array).max(initial=0) < 2**31):
        name = "logical" if kind == "b" else "integer"
        return {"kind": name, "bytes": bytearray(array.astype(np.int32).data)}
    if kind in "fiu":
        return {"kind": "double", "bytes": bytearray(np.ascontiguousarray(array, float).data)}
    return _text(array)


def _text(values: Any) -> Node:
    every = values.tolist() if hasattr(values, "tolist") else list(values)
    joined = "\0".join([*(label(value).replace("\0", "\\0") for value in every), ""])
    return {
        "kind": "character",
        "bytes": bytearray(joined.encode("utf-8", "surrogateescape")),
        "missing": bytearray(not isinstance(value, str) and pd.isna(value) for value in every),
    }
