"""Matching sample ids that differ in spelling, or by a common prefix or suffix."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence

from plspb._files import vocabulary

# An affix never ends inside a number or a word: S10 is not S1 and a suffix.
_PIECE = re.compile(r"\d+|[^\W\d_]+|.", re.DOTALL)


def align(samples: Sequence[str], ids: Sequence[str]) -> dict[str, str]:
    """The one of `ids` that each sample stands for, or nothing unless that is one to one."""
    own, others = set(samples) - {""}, set(ids) - {""}
    least = max(min(2, len(own)), min(len(own), len(others)) // 2 + 1)
    attempts = []
    for spell in (str, vocabulary.without_extension, _folded, _file_stem, _canonical):
        ours, theirs = ({spell(name): name for name in names} for names in (own, others))
        if (len(ours), len(theirs)) == (len(own), len(others)):
            attempts.append({ours[a]: theirs[b] for a, b in _within(ours, theirs).items()})
            attempts.append({ours[a]: theirs[b] for b, a in _within(theirs, ours).items()})
    best = max(attempts, key=len)
    return best if len(best) >= least else {}


def match_rewritten(samples: Sequence[str], ids: Sequence[str]) -> dict[str, str]:
    """The id of each sample that differs from it only as `_canonical` allows, and from no other."""
    ours, theirs = (_unambiguous(set(names) - {""}) for names in (samples, ids))
    return {name: theirs[key] for key, name in ours.items() if theirs.get(key, name) != name}


def _unambiguous(names: Collection[str]) -> dict[str, str]:
    times = Counter(map(_canonical, names))
    return {key: name for name in names if times[key := _canonical(name)] == 1}


def _canonical(name: str) -> str:
    """A folded id, without a file's folder, the X that R adds, and leading zeros."""
    name = _folded(re.sub(r"^X(?=\d)", "", _file_stem(name)))
    return re.sub(r"(?<!\d)0+(?=\d)", "", name)


def _file_stem(name: str) -> str:
    # A slash alone does not make a path: 12/03 and 11/03 are different ids.
    is_path = re.search(r"\.[A-Za-z]\w*$|^/|\\", name)
    return vocabulary.without_extension(re.split(r"[/\\]", name)[-1] if is_path else name)


def _folded(name: str) -> str:
    """Without what R and pipelines rewrite in a name: its case, and dashes or spaces."""
    return re.sub(r"[-\s_/:]", ".", vocabulary.without_extension(name).casefold())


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
