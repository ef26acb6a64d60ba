"""The flags that say how to read a table. Each has the name of its option of `read_table`."""

import argparse
import csv
from typing import Any

from plspb._cli.choices import CHOICES
from plspb._cli.flags import Flags, number_or_word, several


class _Choose(argparse.Action):
    """Gather ``grp=ctl,case`` under its column, and plain ids under None."""

    def __call__(self, parser: Any, namespace: Any, values: Any, flag: Any = None) -> None:
        chosen = getattr(namespace, self.dest, {})
        for item in values:
            column, found, listed = item.partition("=")
            wanted = next(csv.reader([listed if found else item]), None) or [""]
            chosen.setdefault(column if found else None, []).extend(wanted)
        setattr(namespace, self.dest, chosen)


def _sheet(help: str) -> dict[str, Any]:
    return {"type": number_or_word, "metavar": "SHEET", "help": help}


RESPONSE: Flags = {"response": {"metavar": "NAME", "help": "the column to explain, if known"}}
PARTS: Flags = {
    "parts": several("NAME", "names or patterns of the parts (default: all columns of numbers)"),
    "exclude": several("NAME", "names or patterns of columns that are not parts"),
}
LAYOUT: Flags = {
    "metadata": {"metavar": "FILE", "help": "sample metadata, joined by sample id"},
    "keep": several(
        "WHICH", "samples to keep: COLUMN=VALUE,VALUE or ids and patterns", action=_Choose
    ),
    "drop": several("WHICH", "samples to leave out, likewise, as in grp=QC,Blank", action=_Choose),
    "drop_empty": {"action": "store_true", "help": "leave out samples with no amount at all"},
    "taxonomy": {"metavar": "FILE", "help": "the parts' lineages, for labels and for --rank"},
    "rank": {"help": "the rank to sum to, or to take from stacked lineages (default: species)"},
    "samples_in": {"choices": CHOICES["samples_in"], "help": "where the file does not settle it"},
    "id_column": {"metavar": "NAME", "help": "the column of sample ids, or 'none'"},
    "header_row": {"type": int, "metavar": "N", "help": "the header's line or row, from 1"},
    "measure": {"metavar": "WORD", "help": "which of each sample's columns, such as height"},
    "sample_column": several("NAME", "in a long table, the column or columns naming the sample"),
    "part_column": several("NAME", "likewise the part"),
    "value_column": {"metavar": "NAME", "help": "likewise the amount"},
    "absent_pairs": {"choices": CHOICES["absent_pairs"], "help": "what a long table's gaps mean"},
    "log_base": {"metavar": "BASE", "help": "undo a log to this base: 2, 10 or e"},
    "sheet": _sheet("a workbook's sheet, by name or number from 1"),
    "metadata_sheet": _sheet("the metadata's sheet (default: the one with the response)"),
    "not_detected": several("WORD", "a lab's own words or codes for not detected"),
    "missing_values": several("WORD", "its words or codes for a missing value, such as -9999"),
    "negative": {"choices": CHOICES["negative"], "help": "below-limit reads -5 as <5"},
    "above_limit": {"choices": CHOICES["above_limit"], "help": "what to take for >10000"},
    "encoding": {"help": "such as cp1250 (default: told from the content)"},
    "separator": {"metavar": "MARK", "help": "such as ';' or tab (default: likewise)"},
    "decimal": {"metavar": "MARK", "help": "'.' or ',' (default: likewise)"},
}
