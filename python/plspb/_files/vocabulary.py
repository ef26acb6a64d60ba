"""What the customary names of rows and columns say about them."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

RANKS = ("kingdom", "phylum", "class", "order", "family", "genus", "species", "strain")


def _named(pattern: str) -> Callable[[str], bool]:
    """A test of whole names that ignores case, spaces and punctuation."""
    compiled = re.compile(pattern)
    return lambda name: bool(compiled.fullmatch(re.sub(r"[\W_]", "", name.lower())))


_ID = "(s|ids?|names?|no|nr|num|number|code)?"
heads_samples = _named(f"(sample|specimen|biosample){_ID}|.*(sample|lab)(id|name|no)")
heads_subjects = _named(
    f"(subject|patient|participant|individual|animal|mouse|donor|site|station|plot|run){_ID}"
)
heads_parts = _named(
    f"(otu|zotu|asv|feature|taxon|clade|metabolite|compound|analyte|lipid|gene|part){_ID}"
    "|taxa|taxonomy|lineage|genefamily"
)
_heads_anything = _named("ids?|names?|rownames?|index|no|nr|code|barcode|accession")
is_class_label = _named("class|label|group")
is_usual_fact = _named(
    "age|bmi|sex|gender|batch|ph|day|week|month|year|time|timepoint|visit|dose|weight|height"
    "|depth|altitude|elevation|latitude|longitude|temperature|(injection|run)order|replicate"
)
is_total = _named("(grand)?totals?|sum|mean|average")
is_taxonomy = _named("taxonomy|(consensus)?lineage|(ncbi|clade)tax(on)?id")
_describes_part = _named(
    "|".join(RANKS) + "|domain|confidence|tax(on|onomy)?id|(row|average)?(mz|rt|retentiontime)"
    "(min|sec|med)?|mass|pubchem(c?id)?|sequence"
)

_UNNAMED = re.compile(r"|Unnamed: 0|\.\.\.1")
_ID_SUFFIX = re.compile(r".*([ _.-](?i:id)|[a-z]I[dD])")
_PART = re.compile(r"(?i:z?otu|asv|taxon)[ _.-]?\d+$|[dkpcofgs]__|[ACGT]{30,}$")
_SAMPLE = re.compile(r"(?i:sample|s)[ _.-]?\d+$|[SED]R[RSX]\d{5}|SAM[NED]A?\d{5}")


def is_unnamed(name: str) -> bool:
    """A blank header, or what pandas and readr put in its place."""
    return bool(_UNNAMED.fullmatch(name))


def heads_ids(name: str) -> bool:
    """Whether a header announces ids of any kind."""
    tests = (heads_samples, heads_subjects, heads_parts, _heads_anything, _ID_SUFFIX.fullmatch)
    return any(test(name) for test in tests)


def describes_part(name: str) -> bool:
    """Whether a column beside the samples holds facts about each part."""
    return is_taxonomy(name) or _describes_part(name)


def look_like_parts(names: Sequence[str]) -> bool:
    """Mostly lineages, OTU numbers or DNA sequences."""
    return 2 * sum(bool(_PART.match(name)) for name in names) > len(names)


def look_like_samples(names: Sequence[str]) -> bool:
    """Mostly names such as S12, sample_3 or an archive's accessions."""
    return 2 * sum(bool(_SAMPLE.match(name)) for name in names) > len(names)
