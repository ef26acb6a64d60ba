"""What a table from a file carries in ``attrs``. A fit checks each against the table first."""

from typing import Any

import pandas as pd

from plspb._support.columns import spelling


class Carried(dict[str, Any]):
    """A mapping in ``X.attrs``, which pandas would otherwise copy at every operation."""

    def __deepcopy__(self, memo: Any) -> "Carried":
        return self


def carry_metadata(metadata: pd.DataFrame) -> Carried:
    """The columns whose values recur, for ``X.attrs["metadata"]``.

    They are plain lists of text, as pandas compares ``attrs`` and writes them into Parquet files.
    """
    columns = {
        str(name): [None if pd.isna(value) else spelling(value) for value in column]
        for name, column in metadata.items()
        if 1 < column.nunique() < column.count()
    }
    return Carried(ids=list(map(str, metadata.index)), columns=columns)


def detected_range(X: pd.DataFrame) -> dict[str, list[float]]:
    """Each part's lowest and highest positive value, by which a later change of scale shows."""
    detected = {part: column[column > 0] for part, column in X.items()}
    return {
        part: [float(own.min()), float(own.max())] for part, own in detected.items() if len(own)
    }


def carried_metadata(ids: pd.Index, *carriers: Any) -> pd.DataFrame:
    """The metadata of these samples, from the first carrier that knows them all by their ids."""
    for carrier in carriers:
        carried = getattr(carrier, "attrs", {}).get("metadata")
        if isinstance(carried, dict) and carried.keys() == {"ids", "columns"}:
            known = pd.DataFrame(carried["columns"], carried["ids"], dtype=object)
            wanted = pd.Index(map(str, ids))
            if known.index.is_unique and wanted.isin(known.index).all():
                return known.loc[wanted].set_axis(ids)
    return pd.DataFrame(index=ids)
