"""Parquet, through pyarrow."""

from collections.abc import Iterator
from typing import Any

from plspb._files.opening.rows import Rows
from plspb._files.opening.sheets import cell_text, sheet_rows
from plspb._files.opening.source import File, import_extra
from plspb._files.request import Notes, Request
from plspb._support import limits

_BATCH = 1_000_000  # the number of cells converted to Python objects at a time


def recognises(file: File) -> bool:
    return file.head.startswith(b"PAR1\x15")  # The fifth byte rules out a CSV headed PAR1.


def read(file: File, request: Request, notes: Notes) -> Rows:
    arrow = import_extra("pyarrow", file.source)
    try:
        content = import_extra("pyarrow.parquet", file.source).ParquetFile(file.stream)
        about = content.metadata
        limits.check_rows(about.num_rows, about.num_columns, file.source)
        unpacked = sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups))
        limits.check_bytes(unpacked, f"{file.source}, unpacked,")
        rows = sheet_rows(_cells(content, request.decimal), file.source)
    except (arrow.ArrowException, OSError) as error:
        raise ValueError(f"{file.source} is a damaged Parquet file; write it again.") from error
    factors = [f.name for f in content.schema_arrow if arrow.types.is_dictionary(f.type)]
    rows.types, rows.options = dict.fromkeys(factors, "categorical"), {"header_row": 1}
    return rows


def _cells(content: Any, decimal: str | None) -> Iterator[list[str]]:
    """The header and the rows, with pandas' index in front, where a CSV has it."""
    schema = content.schema_arrow
    index = (schema.pandas_metadata or {}).get("index_columns", [])
    order = sorted(range(len(schema)), key=lambda j: schema.field(j).name not in index)
    names = [schema.field(j).name for j in order]
    yield ["" if name.startswith("__index_level_") else name for name in names]
    for batch in content.iter_batches(batch_size=max(1, _BATCH // len(names))):
        for cells in zip(*(batch.column(j).to_pylist() for j in order), strict=True):
            yield [cell_text(cell, decimal) for cell in cells]
