"""The options of a reading, and the notes on what it decided."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from plspb._files.opening.rows import Rows
from plspb._support.wording import advice, option

CHOICES = {
    "samples_in": ("rows", "columns"),
    "decimal": (".", ","),
    "negative": ("below-limit", "missing"),
    "above_limit": ("limit", "missing"),
    "absent_pairs": ("zero", "missing"),
}
Selection = Mapping[str | None, tuple[str, ...]]  # values by column; the ids are under None


@dataclass(frozen=True)
class Export:
    """What a vendor's format says about its table, so that it need not be guessed."""

    ids: tuple[str, ...] = ()  # the columns that can label the rows, best first
    samples: Mapping[str, str] = field(default_factory=dict)  # the id for each sample's column
    set_aside: Mapping[str, list[str]] = field(default_factory=dict)  # names, by what they are


@dataclass(frozen=True)
class Request:
    """The options of `read_table`, with every list of names as a tuple."""

    response: str | None = None
    parts: tuple[str, ...] | None = None
    exclude: tuple[str, ...] = ()
    annotations: tuple[str, ...] = ()
    keep: Selection = field(default_factory=dict)
    drop: Selection = field(default_factory=dict)
    drop_empty: bool = False
    samples_in: str | None = None
    id_column: str | None = None
    header_row: int | None = None
    measure: str | None = None
    rank: str | None = None
    sheet: str | int | None = None
    metadata_sheet: str | int | None = None
    not_detected: tuple[str, ...] = ()
    missing_values: tuple[str, ...] = ()
    negative: str | None = None
    above_limit: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    sample_column: tuple[str, ...] = ()
    part_column: tuple[str, ...] = ()
    value_column: str | None = None
    absent_pairs: str | None = None
    log_base: float | None = None

    # Set by a form:
    export: Export = field(default_factory=Export)
    orientation_reason: str = "as asked"  # why `samples_in` has its value

    # For a second file, such as its metadata:
    code_page: str | None = None  # the encoding if it is not UTF-8
    sheet_option: str = "sheet"  # the option that chooses its sheet
    rate_sheet: Callable[[Rows], float] | None = None  # from 0 to 1; a 1 ends the search

    def __post_init__(self) -> None:
        for name, (one, other) in CHOICES.items():
            if (value := getattr(self, name)) not in (None, one, other):
                either = option(name, one) + " or " + option(name, other)
                raise ValueError("Give " + either + f", not {value!r}.")
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise ValueError(
                advice("Give one character, as in {separator:;}, ") + f"not {self.separator!r}."
            )
        if self.header_row is not None and not str(self.header_row).lstrip("0").isdecimal():
            raise ValueError(advice("{header_row} counts from 1; ") + f"got {self.header_row!r}.")
        if self.parts == ():
            raise ValueError(advice("{parts} is empty; name some parts or leave it out."))
        if self.log_base and self.negative:
            raise ValueError(
                advice("Logs can be negative; give {log_base} or {negative}, not both.")
            )

    @property
    def is_long(self) -> bool:
        """Whether the options say that the table is long."""
        return bool(self.sample_column or self.part_column or self.value_column)

    @property
    def required(self) -> tuple[str, ...]:
        """The response and the annotations: columns that must exist and are never parts."""
        return self.annotations if self.response is None else (self.response, *self.annotations)

    @property
    def non_parts(self) -> tuple[str, ...]:
        """The required columns, and those by which samples are chosen."""
        return (*self.required, *filter(None, [*self.keep, *self.drop]))


def export_options(
    vendor: str, samples_in: str, header_row: int, export: Export
) -> dict[str, object]:
    """The fields of a `Request` that a form sets for a table of known layout."""
    layout = {"samples_in": samples_in, "header_row": header_row, "export": export}
    return {**layout, "orientation_reason": f"as {vendor} has them"}


def as_base(given: float | str | None) -> float | None:
    """The base of a logarithm, from a number or "e"."""
    if given is None:
        return None
    if given == "e":
        return math.e
    if not re.fullmatch(r"\d+(\.\d*)?", str(given)) or float(given) <= 1:
        raise ValueError(
            advice("Give {log_base} as 2, 10, e or another number above 1, ") + f"not {given!r}."
        )
    return float(given)


@dataclass
class Notes:
    """Every decision of one reading; `notices` are the guesses and omissions to look at."""

    every: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def add(self, sentence: str) -> None:
        self.every.append(sentence)

    def warn(self, sentence: str) -> None:
        """Record something that was left out or guessed."""
        self.every.append(sentence)
        self.notices.append(sentence)

    def extend(self, other: Notes) -> None:
        self.every += other.every
        self.notices += other.notices
