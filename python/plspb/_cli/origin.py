"""A command as its report tells it."""

import argparse
import os
import shlex
import subprocess
from typing import Any

from plspb._report.repeat import Origin
from plspb._support.messages import listing

# Reading options that change which samples, parts or values are analysed, for the methods.
_SENTENCES = {
    "drop_empty": "Samples with no amount at all were left out.",
    "drop_missing": "Samples with a missing value were left out.",
    "parts": "The parts were the columns {}.",
    "exclude": "The columns {} were not taken as parts.",
    "measure": "The amounts were the {} columns.",
    "rank": "Parts were taken at the taxonomic rank {}.",
    "not_detected": "Cells that read {} were taken as not detected.",
    "missing_values": "Cells that read {} were taken as missing.",
    "event_value": "The event was {}.",
}
_BY_VALUE = {
    ("negative", "below-limit"): "Negative values were read as below that detection limit.",
    ("negative", "missing"): "Negative values were taken as missing.",
    ("above_limit", "limit"): "Values above the measuring range were set to its limit.",
    ("above_limit", "missing"): "Values above the measuring range were taken as missing.",
}


def origin_of(arguments: argparse.Namespace) -> Origin:
    words = ["plspb", *arguments.typed]
    command = subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
    remark = "Run it in the same folder, on the same files."
    return Origin("cli", command, remark, tuple(_preparation(vars(arguments))))


def _preparation(given: dict[str, Any]) -> list[str]:
    sentences = []
    for name, verb in ("keep", "Only samples {} were kept."), ("drop", "Samples {} were left out."):
        for column, values in given.get(name, {}).items():
            which = "with the ids" if column is None else f"whose {column} was"
            sentences.append(verb.format(f"{which} {listing(values, 10)}"))
    for name, sentence in _SENTENCES.items():
        if value := given.get(name):
            values = value if isinstance(value, list) else [value]
            sentences.append(sentence.format(listing(values)))
    return sentences + [said for (name, how), said in _BY_VALUE.items() if given.get(name) == how]
