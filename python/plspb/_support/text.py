"""Results as text for a terminal or a notebook."""

import html
import textwrap
from collections.abc import Sequence

WIDTH = 88


class Text(str):
    """A string that a prompt or a notebook shows as it would be printed."""

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre-wrap">{html.escape(self)}</pre>'


def paragraph(text: str, lead: str = "") -> str:
    """Wrap ``text`` behind ``lead``, never inside a name."""
    return textwrap.fill(
        text,
        WIDTH,
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )


def sentences(*said: str) -> str:
    """Those that are not empty, as one paragraph."""
    return " ".join(filter(None, said))


def name_lines(lead: str, names: Sequence[object], most: int | None) -> str:
    """Names behind ``lead``, wrapped between names only."""
    items = [str(name) for name in names[:most]]
    if len(items) < len(names):
        items.append(f"and {len(names) - len(items):,} more")
    lines = [lead + items[0]]
    for item in items[1:]:
        lines[-1] += ","
        if len(lines[-1]) + len(item) + 2 > WIDTH:
            lines.append(" " * len(lead) + item)
        else:
            lines[-1] += " " + item
    return "\n".join(lines)


def figure(value: float) -> str:
    """Three significant digits, with no exponent for a large number."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:#.3g}"
