"""Taking one rank from lineages that are stacked, as MetaPhlAn writes them."""

from __future__ import annotations

import re

from plspb._files.columns import Columns
from plspb._files.names import not_found
from plspb._files.request import Notes, Request
from plspb._files.vocabulary import RANKS
from plspb._support.messages import count, listing
from plspb._support.wording import advice, option

_BY_PREFIX = dict(zip("kpcofgst", RANKS, strict=True)) | {"d": "domain"}
_UNASSIGNED = ("unknown", "unclassified")


def other_ranks(columns: Columns, request: Request, notes: Notes) -> set[str]:
    """The names to leave out so that no read is counted twice."""
    joint = next((joint for joint in "|;" if _is_stacked(columns, joint)), None)
    ranks = _ranks(columns.names, joint) if joint else {}
    if not ranks:
        _refuse_rank(columns, request.rank)
        return set()
    rank = _choose(ranks, request, columns.source)
    left = {name for name in ranks if ranks[name] != rank}
    others = listing(dict.fromkeys(other for other in ranks.values() if other != rank), 9)
    notes.warn(
        f"{columns.source} stacks several ranks: kept {rank!r} "
        f"({count(len(ranks) - len(left), 'part')}) and left out {others}; "
        + advice("{rank} chooses.")
    )
    asked = {*(request.parts or ()), *request.named}
    unassigned = [name for name in columns.names if name.lower() in _UNASSIGNED]
    if unassigned := [name for name in unassigned if name not in asked]:
        notes.warn(
            f"Left out {listing(unassigned)}, " + advice("which has no rank; {parts} can name it.")
        )
    return (left - set(request.named)) | set(unassigned)


def _is_stacked(columns: Columns, joint: str) -> bool:
    position = {name: j for j, name in enumerate(columns.names)}
    pairs = [
        (position.get(name.rpartition(joint)[0].strip()), j)
        for name, j in position.items()
        if joint in name
    ]
    nested = [(parent, child) for parent, child in pairs if parent is not None]
    if 2 * len(nested) <= len(pairs):
        return False
    # Lineages cut short at what could be classified nest too, but do not hold their children.
    values = columns.values
    holds = sum(not (values[:, parent] < 0.99 * values[:, child]).any() for parent, child in nested)
    return holds > 0.9 * len(nested) or (joint == "|" and "__" in columns.names[nested[0][1]])


def _rank_of(name: str) -> str | None:
    prefix = re.match(r"\s*(\w)__", re.split("[|;]", name)[-1])
    return _BY_PREFIX.get(prefix[1]) if prefix else None


def _ranks(names: list[str], joint: str) -> dict[str, str]:
    """Each lineage's rank by its prefix, or where any has none, its depth from 1."""
    roots = {name.partition(joint)[0].strip() for name in names if joint in name}
    lineages = [name for name in names if joint in name or name in roots or _rank_of(name)]
    ranks = {name: rank for name in lineages if (rank := _rank_of(name))}
    if len(ranks) == len(lineages):
        return ranks
    return {name: str(name.count(joint) + 1) for name in lineages}


def _choose(ranks: dict[str, str], request: Request, source: str) -> str:
    present = list(dict.fromkeys(ranks.values()))
    if request.rank is not None:
        rank = _BY_PREFIX.get(request.rank.lower(), request.rank.lower())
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
    if deepest := [rank for rank in RANKS if rank in present]:
        return deepest[-1]
    raise ValueError(
        f"{source} stacks the levels {listing(sorted(present), 9)} of its lineages, which hold "
        "each other; choose one, as in " + option("rank", max(present)) + "."
    )


def _refuse_rank(columns: Columns, rank: str | None) -> None:
    if rank is None:
        return
    if set(map(_rank_of, columns.names)) - {None} != {_BY_PREFIX.get(rank.lower(), rank.lower())}:
        raise ValueError(
            f"{columns.source} has no stacked ranks to choose {rank!r} from, and parts are not "
            + advice("summed by rank; leave out {rank}.")
        )
