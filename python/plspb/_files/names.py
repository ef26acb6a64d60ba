"""Finding the names and patterns that the user typed."""

import difflib
import fnmatch
import re
from collections import Counter
from collections.abc import Iterable, Sequence

from plspb._support.messages import listing
from plspb._support.wording import advice, option, phrase


class NotFoundError(ValueError):
    """A file lacks the ``names`` that were given in ``option``."""

    option: str
    names: Sequence[str]


def as_names(given: object) -> tuple[str, ...]:
    """One name or several, as text."""
    if given is None:
        return ()
    if isinstance(given, Iterable) and not isinstance(given, str):
        return tuple(map(str, given))
    return (str(given),)


def match(patterns: Iterable[str], names: Sequence[str]) -> dict[str, list[str]]:
    """The names that each pattern stands for; an exact name stands for itself alone."""
    exact = set(names)
    return {item: [item] if item in exact else _expand(item, names) for item in patterns}


def matched(patterns: Iterable[str], names: Sequence[str]) -> set[str]:
    """The names that any pattern stands for."""
    return {name for found in match(patterns, names).values() for name in found}


def make_distinct(names: Sequence[str], taken: Iterable[str] = ()) -> list[str]:
    """Each name that repeats, or is `taken`, with a number after it: "a #1", "a #2"."""
    times = Counter([*names, *taken])
    last: Counter[str] = Counter()
    distinct = []
    for name in names:
        new, is_taken = name, times[name] > 1
        while is_taken:
            last[name] += 1
            new = f"{name} #{last[name]}"
            is_taken = new in times
        distinct.append(new)
    return distinct


def _expand(pattern: str, names: Sequence[str]) -> list[str]:
    if not re.search(r"[*?\[]", pattern):
        return []
    # Brackets are first taken as typed, as in "g__[Ruminococcus]*".
    for form in (pattern.replace("[", "[[]"), pattern):
        if found := [name for name in names if fnmatch.fnmatchcase(name, form)]:
            return found
    return []


def require(patterns: Iterable[str], names: Sequence[str], given_in: str, source: str) -> set[str]:
    """The names that the patterns stand for, each of which must find one."""
    found = match(patterns, names)
    if missing := [pattern for pattern, hits in found.items() if not hits]:
        raise not_found(missing, names, given_in, source)
    return {name for hits in found.values() for name in hits}


def not_found(
    missing: Sequence[str], names: Sequence[str], given_in: str, source: str, *, alone: bool = False
) -> ValueError:
    """The error for names that a file lacks; `alone` if metadata, not given, could have them."""
    folded = {name.casefold(): name for name in names if name}
    near = difflib.get_close_matches(missing[0].casefold(), folded, n=3)
    if near:
        hint = f"did you mean {listing(folded[name] for name in near)}?"
    else:
        hint = f"choose from {listing(folded.values(), 8)}."
        if alone:
            hint += advice(" If it is in another file or sheet, give that as {metadata}.")
    where = option(given_in, ...)
    if given_in == "annotations":
        where = phrase(where, cli="--covariates or --groups")
    error = NotFoundError(
        f"{source}: nothing matches {listing(missing)}, given in " + where + "; " + hint
    )
    error.option, error.names = given_in, missing
    return error
