"""Matching sample ids that differ by what a program put before or after all of them."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from plspb._files import vocabulary

# An affix never ends inside a number or a word: S10 is not S1 and a suffix.
_PIECE = re.compile(r"\d+|[^\W\d_]+|.", re.DOTALL)


def align(samples: Sequence[str], ids: Sequence[str]) -> dict[str, str]:
    """The one of `ids` that each sample stands for, or nothing unless that is one to one."""
    own, others = set(samples) - {""}, set(ids) - {""}
    least = max(min(2, len(own)), min(len(own), len(others)) // 2 + 1)
    attempts = [
        _within(own, others),
        {sample: name for name, sample in _within(others, own).items()},
    ]
    files, bare = ({vocabulary.without_extension(n): n for n in names} for names in (own, others))
    distinct = (len(files), len(bare)) == (len(own), len(others))
    if distinct and (set(files), set(bare)) != (own, others):  # S1.mzML Peak area, and S1.raw
        attempts.append({files[stem]: bare[name] for stem, name in _within(files, bare).items()})
    best = max(attempts, key=len)
    return best if len(best) >= least else {}


def _within(long: Collection[str], short: Collection[str]) -> dict[str, str]:
    """The short id inside each long one, by the prefix and suffix that explain the most."""
    by_affixes: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    lengths = sorted(set(map(len, short)))
    for name in sorted(long):
        for prefix, core, suffix in _splits(name, lengths):
            if core in short:
                by_affixes[prefix, suffix][name] = core
    best = max(by_affixes.values(), key=len, default={})
    taken = set(best.values())
    for pairs in by_affixes.values():  # S1_a and S1_b both claim S1
        if any(core in taken and name not in best for name, core in pairs.items()):
            return {}
    return best


def _splits(name: str, lengths: list[int]) -> Iterator[tuple[str, str, str]]:
    """Each prefix, core and suffix of a name, for cores of the given lengths."""
    ends = dict.fromkeys([0, *(piece.end() for piece in _PIECE.finditer(name))])
    for start in ends:
        for end in (start + length for length in lengths if start + length in ends):
            yield name[:start], name[start:end], name[end:]
