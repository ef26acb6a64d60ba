"""Lineages and labels from what phyloseq and SummarizedExperiment know of the parts."""

import re
from typing import Any

import pandas as pd

from plspb._files import lineages, vocabulary
from plspb._r.wire import Matrix
from plspb._support.messages import count, listing, notify

# Columns named class or order also occur for lipids and peaks. These ranks imply organisms.
_OF_ORGANISMS = {"phylum", "family", "genus", "species"}
# phyloseq's own headers, for ranks that a file did not name.
_NUMBERED = re.compile(r"(rank|ta)\d+", re.IGNORECASE)


def describe_parts(facts: pd.DataFrame) -> dict[str, Any]:
    """``facts`` has a row for each part, and text or None in each cell."""
    facts = facts.fillna("").astype(str)
    found = _lineages(facts)
    labels = lineages.make_labels(facts.index, found, _names(facts))
    return {"lineages": _named(found), "labels": _named(labels)}


def sum_to_rank(X: pd.DataFrame, known: dict[str, str], rank: str) -> dict[str, Any]:
    alone = [part for part in X if not lineages.has_lineage(part, known)]
    if len(alone) == X.shape[1]:
        raise ValueError(
            "rank needs a taxonomy, and these parts have none. Give a phyloseq with a tax_table, "
            "a SummarizedExperiment with ranks in rowData, or read_parts(taxonomy = )."
        )
    if alone:
        notify([f"Not summed, for having no lineage: {listing(alone)}."])
    _check_amounts(X)
    sums, summed = lineages.sum_to_rank(X, known, rank)
    note = f"Summed {count(X.shape[1], 'part')} to {sums.shape[1]:,}, at rank {rank!r}."
    return {"parts": Matrix(sums), "lineages": _named(summed), "note": note}


def _check_amounts(X: pd.DataFrame) -> None:
    """In a sum, a negative cell would pass the fit's own check."""
    rows, columns = (X.to_numpy() < 0).nonzero()
    if len(rows):
        raise ValueError(
            f"Part {X.columns[columns[0]]!r} is negative in sample {X.index[rows[0]]!r}. "
            "Only amounts can be summed to a rank: give counts or proportions, not logs."
        )


def _lineages(facts: pd.DataFrame) -> dict[str, str]:
    ranks = [name for name in facts if vocabulary.is_rank(name)]
    numbered = [name for name in facts if _NUMBERED.fullmatch(name)]
    whole = [name for name in facts if vocabulary.is_lineage_header(name)]
    if _OF_ORGANISMS.intersection(name.lower() for name in ranks):
        joined = [lineages.join_ranks(ranks, row) for row in facts[ranks].to_numpy()]
    else:
        columns = numbered or whole[:1]
        joined = ["; ".join(row) for row in facts[columns].to_numpy()]
    if not any(lineage.strip("; ") for lineage in joined):
        return {}
    return dict(zip(facts.index, joined, strict=True))


def _names(facts: pd.DataFrame) -> dict[str, str]:
    """A column such as 'compound_name', where it says more than the parts' own names."""
    column = next((name for name in facts if vocabulary.is_name_header(name)), None)
    given = {} if column is None else facts[column].to_dict()
    return {part: name for part, name in given.items() if name not in ("", part)}


def _named(texts: dict[str, str]) -> pd.Series | None:
    return pd.Series(texts) if texts else None
