"""Lists of names, checks and notes, as lines of text."""

from collections.abc import Iterable, Sequence
from typing import Any

from plspb._checks.base import Check
from plspb._support.text import WIDTH, paragraph
from plspb._support.wording import Front, spell
from plspb.plots._names import shorten

_LONGEST_LABEL, _MOST_ON_A_LINE = 32, 12


def names_on_a_line(lead: str, names: Any) -> str:
    """As many as fit, and at least one."""
    labels, lines = shorten(names[:_MOST_ON_A_LINE], _LONGEST_LABEL), []
    for n in range(len(labels), 0, -1):
        more = f" and {len(names) - n:,} more" if n < len(names) else ""
        lines.append(lead + ", ".join(labels[:n]) + more)
    return next((line for line in lines if len(line) <= WIDTH), lines[-1])


def describe_checks(checks: Iterable[Check], front: Front) -> list[str]:
    return describe_list("Watch for:", [check.message for check in checks], front)


def describe_list(title: str, items: Sequence[str], front: Front) -> list[str]:
    return [title, *(paragraph(spell(item, front), "  - ") for item in items)] if items else []


def sections(*each: Sequence[str]) -> str:
    """Those that have lines, with a blank line between them."""
    return "\n\n".join("\n".join(lines) for lines in each if lines)
