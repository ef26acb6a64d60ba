"""Lineages: reading their ranks, labelling parts by them, and summing parts to a rank."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from plspb._files.names import make_distinct, not_found
from plspb._files.vocabulary import RANKS

BY_PREFIX = {"d": "domain"} | dict(zip("kpcofgst", RANKS, strict=True))
_PREFIXES = {rank: prefix for prefix, rank in BY_PREFIX.items()} | {"superkingdom": "d"}
_ORDER = list(BY_PREFIX.values())
_LINEAGE = re.compile(r"[dkpcofgs]__|D_0__|(Root|Bacteria|Archaea|Eukaryota|Fungi)(\(\d+\))?[;|]")
_RANK_SEPARATOR = re.compile(r"[;|]|\.+(?=[kpcofgst]__)")  # R's make.names writes a dot
_LEVEL = re.compile(r"(?:D_\d+__|([a-z])(?:__|:))?(.*?)(?:\([\d.]+\))?")
_NAMELESS = re.compile(
    r"[\d\W_]*|na|nan|none|other|sp\.?|(.* )?(unclassified|unassigned|metagenome)|incertae sedis"
    r"|(unclassified|uncultured|unidentified|unknown|ambiguous taxa)\b.*",
    re.IGNORECASE,
)
_CODE = re.compile(r"\d|^[ACGTN]{20,}$|^[a-f]{32}$")

Taxa = tuple[tuple[str, str], ...]  # each rank that has a name, with that name, from the top


def rank_named(typed: str) -> str:
    """A rank by its name or its prefix, in any case."""
    return BY_PREFIX.get(typed.lower(), typed.lower())


def join_ranks(ranks: Sequence[str], names: Iterable[str]) -> str:
    """A lineage from a table that has a column for each rank."""
    levels = []
    for rank, name in zip(ranks, names, strict=True):
        if name not in ("", "NA"):
            prefix = _PREFIXES[re.sub(r"[\W_]", "", rank.lower())]
            levels.append(name if re.match(r"\w__", name) else f"{prefix}__{name}")
    return "; ".join(levels)


@lru_cache(maxsize=1 << 14)  # many parts share a lineage
def split_ranks(lineage: str) -> Taxa:
    """The named ranks: by their prefixes, or else in order from the kingdom."""
    levels = re.split(rf"{_RANK_SEPARATOR.pattern}|,(?=[a-z]:)", lineage)
    levels = [level.strip(' "') for level in levels if level.strip().lower() != "root"]
    taxa = []
    for depth, level in enumerate(levels):
        found = _LEVEL.fullmatch(" ".join(level.split()))
        assert found  # every part of the pattern is optional
        rank = BY_PREFIX.get(found[1]) if found[1] else dict(enumerate(RANKS)).get(depth)
        name = found[2].replace("_", " ").strip()
        if rank and not _NAMELESS.fullmatch(name):
            taxa.append((rank, name))
    return tuple(taxa)


def _taxa_of(part: object, lineages: Mapping[Any, str]) -> Taxa | None:
    """None for a part that has no lineage, and is not named by one."""
    given = lineages.get(part)
    own = split_ranks(str(part)) if _LINEAGE.match(str(part)) else None
    return (split_ranks(given) or own or ()) if isinstance(given, str) else own


def _deepest(taxa: Taxa) -> str:
    rank, name = taxa[-1]
    genus = dict(taxa).get("genus")
    if rank == "species" and genus and name[0].islower():
        return f"{genus} {name}"
    species = _deepest(taxa[:-1]) if rank == "strain" and len(taxa) > 1 else ""
    return name if name.startswith(species) else f"{species} {name}"


def make_labels(
    parts: Iterable[Any], lineages: Mapping[Any, str], names: Mapping[Any, str] | None = None
) -> dict[Any, str]:
    """Short, distinct labels for the parts that are named by a code or by a whole lineage.

    Parts of one taxon are numbered in their order, as in "Bacteroides #2". `names` are labels
    from elsewhere, for parts that have no lineage.
    """
    parts, labels = list(parts), {}
    for part in parts:
        taxa, text = _taxa_of(part, lineages), str(part)
        whole = _LINEAGE.match(text) and _RANK_SEPARATOR.search(text)
        if taxa and (whole or (_CODE.search(text) and taxa[-1][1] not in text.replace("_", " "))):
            rank = taxa[-1][0]
            high = _ORDER.index(rank) < _ORDER.index("genus")
            labels[part] = f"{_deepest(taxa)} ({rank})" if high else _deepest(taxa)
        elif names and part in names:
            labels[part] = names[part]
    taken = [str(part) for part in parts if part not in labels]
    return dict(zip(labels, make_distinct(list(labels.values()), taken), strict=True))


def sum_to_rank(
    X: pd.DataFrame, lineages: Mapping[Any, str], rank: str
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The table with a part for each taxon of `rank`, and the lineages of those parts.

    What is not known to that rank is summed by the last taxon that is, as in "unclassified
    Lachnospiraceae". A part with no lineage stays as it is. A sum with a missing cell is missing.
    """
    every = [_taxa_of(part, lineages) for part in X.columns]
    rank = _known_rank(rank, {rank for taxa in every for rank, _ in taxa or ()})
    wanted = set(_ORDER[: _ORDER.index(rank) + 1])
    members: dict[Taxa | int, list[int]] = {}
    for j, taxa in enumerate(every):
        key = j if taxa is None else tuple(level for level in taxa if level[0] in wanted)
        members.setdefault(key, []).append(j)
    values = X.to_numpy(dtype=float)
    sums = np.column_stack([values[:, columns].sum(axis=1) for columns in members.values()])
    names = _name_sums(list(members), rank, X.columns)
    summed = {
        name: join_ranks(list(dict(key)), dict(key).values())
        for name, key in zip(names, members, strict=True)
        if isinstance(key, tuple) and key
    }
    return pd.DataFrame(sums, index=X.index, columns=names), summed


def _known_rank(wanted: str, present: set[str]) -> str:
    rank = rank_named(wanted)
    if rank.isdecimal():
        rank = dict(enumerate(RANKS, start=1)).get(int(rank), rank)
    if rank not in present:
        raise not_found([wanted], sorted(present, key=_ORDER.index), "rank", "The taxonomy")
    return rank


def _name_sums(keys: list[Taxa | int], rank: str, parts: pd.Index) -> list[str]:
    def name(key: Taxa | int) -> str:
        if isinstance(key, int):
            return str(parts[key])
        if not key:
            return "unclassified"
        return _deepest(key) if key[-1][0] == rank else f"unclassified {key[-1][1]}"

    names = list(map(name, keys))
    times = Counter(names)
    for i, key in enumerate(keys):  # one name may stand in several families
        if times[names[i]] > 1 and isinstance(key, tuple) and len(key) > 1:
            names[i] += f" ({key[-2][1]})"
    return make_distinct(names)


def has_lineage(part: str, lineages: Mapping[Any, str]) -> bool:
    return part in lineages or bool(_LINEAGE.match(part))
