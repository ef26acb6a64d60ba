"""What the caller asked of the reader, and what the reader has to say back."""

from __future__ import annotations

from dataclasses import dataclass, field

from plspb._support.wording import advice


@dataclass(frozen=True)
class Request:
    """The options of `read_table`, with every list of names as a tuple."""

    response: str | None = None
    parts: tuple[str, ...] | None = None
    exclude: tuple[str, ...] = ()
    annotations: tuple[str, ...] = ()
    samples_in: str | None = None
    id_column: str | None = None
    rank: str | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        if self.samples_in not in (None, "rows", "columns"):
            raise ValueError(
                advice("Give {samples_in:rows} or {samples_in:columns}, ")
                + f"not {self.samples_in!r}."
            )
        if self.decimal not in (None, ".", ","):
            raise ValueError(advice("Give {decimal:.} or {decimal:,}, ") + f"not {self.decimal!r}.")
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise ValueError(
                advice("Give one character, as in {separator:;}, ") + f"not {self.separator!r}."
            )
        if self.parts == ():
            raise ValueError(advice("{parts} is empty; name some parts or leave it out."))

    @property
    def named(self) -> tuple[str, ...]:
        """The response and the annotations: columns that must exist and are never parts."""
        return self.annotations if self.response is None else (self.response, *self.annotations)


@dataclass
class Notes:
    """Every decision of one reading; `notices` are those to raise as warnings too."""

    every: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def add(self, sentence: str) -> None:
        self.every.append(sentence)

    def warn(self, sentence: str) -> None:
        """Record something that was left out or guessed."""
        self.every.append(sentence)
        self.notices.append(sentence)
