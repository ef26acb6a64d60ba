"""How the result of a study prints."""

import pandas as pd

from plspb._model.summary import describe_list
from plspb._support.text import Text, figure


class Result:
    def _lines(self) -> list[str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return "\n".join(self._lines() + describe_list("Notes", getattr(self, "notes", [])))

    def _repr_html_(self) -> str:
        return Text(repr(self))._repr_html_()


def table_text(table: pd.DataFrame, index: bool = False) -> str:
    return str(table.to_string(index=index, float_format=figure, na_rep="-", index_names=False))
