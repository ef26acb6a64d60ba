"""How the result of a study prints."""

import pandas as pd

from plspb._support.text import Text, figure
from plspb._support.wording import Front
from plspb._words.lists import describe_checks, describe_list, sections


class Result:
    def _lines(self) -> list[str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return describe(self, "python")

    def _repr_html_(self) -> str:
        return Text(repr(self))._repr_html_()


def describe(result: Result, front: Front) -> str:
    """With the options that its checks and notes name spelled for this front."""
    checks = describe_checks(getattr(result, "checks", []), front)
    notes = describe_list("Notes:", getattr(result, "notes", []), front)
    return sections(result._lines(), checks, notes)


def table_text(table: pd.DataFrame, index: bool = False) -> str:
    return str(table.to_string(index=index, float_format=figure, na_rep="-", index_names=False))
