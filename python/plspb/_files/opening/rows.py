"""The rows of a text file or a sheet, before any is known to be the header."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from plspb._support import limits

# A row is one string with its cells joined by DELIMITER: a string for each cell would
# take ten times the memory.
DELIMITER = "\0"


def cells_of(row: str) -> list[str]:
    """A row's cells without the spaces around them."""
    return [cell.strip() for cell in row.split(DELIMITER)]


def first_cell(row: str) -> str:
    return row.partition(DELIMITER)[0].strip()


def width_of(row: str) -> int:
    return row.count(DELIMITER) + 1


@dataclass
class Rows:
    """The rows that are not blank, each with its line number; a sheet has no separator."""

    source: str
    separator: str | None
    rows: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    width: int = 0
    sheet: str | None = None
    types: dict[str, str] = field(default_factory=dict)  # of columns, if the form declares them
    options: dict[str, Any] = field(default_factory=dict)  # reading options that the form implies

    def append(self, line: int, row: str) -> None:
        if row.strip(DELIMITER + " \t\xa0\x1a"):
            self.rows.append(row)
            self.lines.append(line)
            self.width = max(self.width, width_of(row))

    @property
    def too_large(self) -> bool:
        return limits.too_many_rows(len(self.rows), self.width)

    def padded(self, i: int) -> list[str]:
        """The cells of one row, filled up to the width of the widest."""
        return cells_of(self.rows[i] + DELIMITER * (self.width - width_of(self.rows[i])))

    def find(self, test: Callable[[list[str]], object]) -> int | None:
        """The position of the first row near the top whose cells pass a test."""
        return next((i for i, row in enumerate(self.rows[:30]) if test(cells_of(row[:2000]))), None)

    def at(self, line: int) -> str:
        """The start of a message about one line."""
        return f"{self.source}, {'line' if self.separator else 'row'} {line}"
