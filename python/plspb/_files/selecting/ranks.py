"""Taking one rank from lineages that are stacked, as MetaPhlAn writes them."""

import re

from plspb._files.layout.columns import Columns
from plspb._files.lineages import BY_PREFIX, rank_named
from plspb._files.names import not_found
from plspb._files.request import Notes, Request
from plspb._files.vocabulary import RANKS, is_unknown
from plspb._support.messages import count, listing
from plspb._support.wording import advice, option

_STRATUM = re.compile(r"[a-z]__|unclassified")


def other_ranks(columns: Columns, request: Request, notes: Notes) -> set[str] | None:
    """The names to leave out so that no read is counted twice; None if no ranks are stacked."""
    separator = next((separator for separator in "|;" if _is_stacked(columns, separator)), None)
    ranks = _ranks(columns.names, separator) if separator else {}
    if not ranks:
        return None
    rank = _choose(ranks, request, columns.source)
    left = {name for name in ranks if ranks[name] != rank}
    others = listing(dict.fromkeys(other for other in ranks.values() if other != rank), 9)
    kept = f"{rank!r} ({count(len(ranks) - len(left), 'part')})"
    if rank.isdecimal():
        kept, others = f"level {rank!r}", f"{others} ({count(len(left), 'part')})"
    notes.warn(
        f"{columns.source} stacks several ranks: kept {kept} and left out {others}; "
        + advice("{rank} chooses.")
    )
    asked = {*(request.parts or ()), *request.required}
    if unassigned := [name for name in filter(is_unknown, columns.names) if name not in asked]:
        notes.warn(
            f"Left out {listing(unassigned)}, " + advice("which has no rank; {parts} can name it.")
        )
    return (left - set(request.non_parts)) | set(unassigned)


def _is_stacked(columns: Columns, separator: str) -> bool:
    position = {name: j for j, name in enumerate(columns.names)}
    pairs = [
        (position.get(name.rpartition(separator)[0].strip()), j)
        for name, j in position.items()
        if separator in name
    ]
    nested = [(parent, child) for parent, child in pairs if parent is not None]
    if 2 * len(nested) <= len(pairs):
        return False
    # Lineages cut short at what could be classified nest too, but a parent's amount
    # does not include those of its children.
    values = columns.values
    holds = sum(not (values[:, parent] < 0.99 * values[:, child]).any() for parent, child in nested)
    children = [columns.names[child] for _, child in nested[:100]]
    prefixed = any("__" in name or name.endswith("|unclassified") for name in children)
    return holds > 0.9 * len(nested) or (separator == "|" and prefixed)


def _rank_of(name: str) -> str | None:
    prefix = re.match(r"\s*(\w)__", re.split("[|;]", name)[-1])
    return BY_PREFIX.get(prefix[1]) if prefix else None


def _ranks(names: list[str], separator: str) -> dict[str, str]:
    """Each lineage's rank by its prefix, or where any has none, its depth from 1."""
    roots = {name.partition(separator)[0].strip() for name in names if separator in name}
    lineages = [name for name in names if separator in name or name in roots or _rank_of(name)]
    ranks = {name: rank for name in lineages if (rank := _rank_of(name))}
    if len(ranks) == len(lineages):
        return ranks
    return {name: str(name.count(separator) + 1) for name in lineages}


def _choose(ranks: dict[str, str], request: Request, source: str) -> str:
    present = list(dict.fromkeys(ranks.values()))
    if request.rank is not None:
        rank = rank_named(request.rank)
        if rank not in present:
            raise not_found([request.rank], present, "rank", source)
        return rank
    named = list(dict.fromkeys(ranks[name] for name in request.parts or () if name in ranks))
    if len(named) > 1:
        raise ValueError(
            f"{source}: "
            + option("parts", ...)
            + f" names the ranks {listing(named)}, which hold each other; name one."
        )
    if named or "species" in present:
        return named[0] if named else "species"
    strata = [name.partition("|")[2] for name in ranks if ranks[name] == "2"]
    if set(present) == {"1", "2"} and all(map(_STRATUM.match, strata)):
        return "1"  # functions, each followed by the shares of the taxa that have it
    if deepest := [rank for rank in RANKS if rank in present]:
        return deepest[-1]
    raise ValueError(
        f"{source} stacks the levels {listing(sorted(present), 9)} of its lineages, which hold "
        "each other; choose one, as in " + option("rank", max(present)) + "."
    )


def is_at_rank(columns: Columns, rank: str) -> bool:
    """Whether the parts are named by lineages that all end at that rank already."""
    return set(map(_rank_of, columns.names)) - {None} == {rank_named(rank)}
