"""Long names, made short and kept distinct."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from plspb.plots._canvas import Axes, axes_size, literal, max_letters, points

_RANK_SEPARATOR = re.compile(r"[;|]\s*")
_EMPTY_RANK = re.compile(r"(\w__)?")


def shorten(names: Iterable[object], width: int) -> list[str]:
    """Distinct labels of at most ``width`` letters, with "…" where something was cut.

    Labels that would be alike show where their names differ, or else end in "#" and
    their place among ``names``, from 1.
    """
    full = [" ".join(str(name).split()) for name in names]
    labels = [_cut(name, width) for name in full]
    for places in _duplicates(labels):
        cuts = _cut_at_difference([full[i] for i in places], width)
        for i, cut in zip(places, cuts, strict=True):
            labels[i] = cut
    while clashes := _duplicates(labels):  # again only if a name already ended in such a number
        for i in (i for places in clashes for i in places):
            number = f" #{i + 1}"
            labels[i] = _cut(full[i], width - len(number)) + number
    return labels


def measure_label(name: str) -> str:
    """For an axis, from a measure's name in a table of results."""
    known = {"auc": "AUC", "r2": "R²", "concordance": "Harrell's C", "robust-rmsep": "Robust RMSEP"}
    return known.get(name, name)


def short(name: object, width: int) -> str:
    return shorten([name], width)[0]


def tick_labels(ax: Axes, names: Iterable[object], share: float = 0.55) -> list[str]:
    """Labels that take at most a share of the Axes' width."""
    return [literal(label) for label in shorten(names, max_letters(ax, share))]


def name_columns(ax: Axes, places: Sequence[float], labels: Sequence[str], share: float) -> None:
    """Label the x axis, slanted if the labels would touch in a share of the Axes' width."""
    needed = len(labels) * (max(map(text_width, labels)) + 4)
    if needed <= share * axes_size(ax)[0]:
        ax.set_xticks(places, labels, fontsize="small")
    elif len(labels) * 2 * points("small") <= share * axes_size(ax)[0]:
        ax.set_xticks(
            places, labels, fontsize="small", rotation=40, ha="right", rotation_mode="anchor"
        )
    else:
        ax.set_xticks(places, labels, fontsize="small", rotation=90)


def text_width(text: str) -> float:
    """The width in points of the longest line, in small type."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    font = FontProperties(size="small")
    measure = text_to_path.get_text_width_height_descent
    return max(measure(line, font, ismath=False)[0] for line in text.split("\n"))


def _cut(name: str, width: int) -> str:
    if len(name) <= width:
        return name
    ranks = _RANK_SEPARATOR.split(name)
    if len(ranks) < 3:
        return _cut_middle(name, width)
    # The lowest named ranks are the most informative part of a lineage.
    while len(ranks) > 1 and _EMPTY_RANK.fullmatch(ranks[-1]):
        ranks.pop()
    separator, label = "|" if "|" in name else ";", ranks.pop()
    while ranks and len(ranks[-1]) + len(label) + 2 <= width:
        label = ranks.pop() + separator + label
    return "…" + _cut_middle(label, width - 1)


def _cut_middle(name: str, width: int) -> str:
    if len(name) <= width:
        return name
    head = width // 2
    return name[:head] + "…" + name[len(name) - (width - head - 1) :]


def _cut_at_difference(names: list[str], width: int) -> list[str]:
    first, last = min(names), max(names)  # A prefix of these two is a prefix of all.
    shared = first[: next((i for i, c in enumerate(first) if c != last[i]), len(first))]
    word = max(shared.rfind(separator) for separator in ";| ") + 1
    start = max(word, len(shared) - width // 4)
    lead = "…" if start else ""
    return [
        name if len(name) <= width else lead + _cut_middle(name[start:], width - len(lead))
        for name in names
    ]


def _duplicates(labels: list[str]) -> list[list[int]]:
    seen, places = Counter(labels), defaultdict(list)
    for i, label in enumerate(labels):
        if seen[label] > 1:
            places[label].append(i)
    return list(places.values())
