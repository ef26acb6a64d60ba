"""What R keeps with a fit that needs the training samples, which a saved model does not hold."""

import pandas as pd

from plspb._core.balances import Balances, in_order
from plspb._data.dataset import Dataset
from plspb._data.reading import read_training
from plspb._files import vocabulary
from plspb._model.parts import part_facts
from plspb._model.record import FittedBalances
from plspb._r.inputs import Given


def read_again(record: FittedBalances, given: Given) -> Dataset:
    """The samples as the fit saw them."""
    options = record.options
    return read_training(
        given.X, given.y, given.groups, options.table, options.response, options.design
    )


def correlations(record: FittedBalances, data: Dataset) -> pd.Series | None:
    """Each part's correlation with the response, strongest first. None without a response."""
    if record.options.response is None:
        return None
    return part_facts(data, None, data.prepare()).table["r"]


def strongest_first(balances: Balances, parts: pd.Index, r: pd.Series) -> Balances:
    """The same balances, with their parts in the order of ``r``. They may go by other labels."""
    return in_order(balances, parts.get_indexer(r.index))


def useful_columns(metadata: pd.DataFrame | None) -> list[str]:
    """Those that a check or a plot can use. Others may identify people, so a fit drops them."""
    columns = () if metadata is None else metadata.items()
    return [name for name, column in columns if _is_useful(name, column.dropna())]


def _is_useful(name: str, values: pd.Series) -> bool:
    """Categories whose values mostly recur, or numbers that are not named as identifiers are."""
    recur = values.duplicated(keep=False).mean() >= 0.5
    is_id = vocabulary.is_id_header(name) or vocabulary.is_identifier(name)
    return bool(values.nunique() > 1 and (recur or (values.dtype.kind in "fi" and not is_id)))


def routine_notes(record: FittedBalances, data: Dataset) -> list[str]:
    """The notes that only say what the zero rule did, which every resample would repeat."""
    if data.zeros.rule == "pseudocount" and "counts" not in data.schema.scale.kinds:
        return []  # this note also warns that the pseudocount may be out of scale
    return [note for note in data.zero_notes(record.replacement) if note not in data.notes]
