"""The package's public names, and their signatures."""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from typing import Any

import plspb


def public_objects() -> Iterator[tuple[str, Any]]:
    """Every public class and function, with the methods that this package defines."""
    for prefix, module in ("", plspb), ("datasets.", plspb.datasets), ("plots.", plspb.plots):
        for name in sorted(module.__all__, key=lambda name: (name[0].islower(), name.lower())):
            target = getattr(module, name)
            if callable(target):
                yield prefix + name, target
            if inspect.isclass(target):
                yield from ((f"{prefix}{name}.{m}", member) for m, member in _members(target))


def _members(kind: type) -> Iterator[tuple[str, Any]]:
    for name, member in inspect.getmembers(kind):
        source = member.fget if isinstance(member, property) else member
        ours = str(getattr(source, "__module__", "")).startswith("plspb")
        if ours and not name.startswith("_") and callable(source):
            yield name, member


def signature(name: str, target: Any) -> str:
    """Without annotations. Results are returned, not built by users, so theirs is not public."""
    built_by_users = hasattr(target, "get_params")
    if isinstance(target, property) or (inspect.isclass(target) and not built_by_users):
        return name
    parameters = inspect.signature(target).parameters.values()
    plain = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return f"{name}{inspect.Signature(plain)}"
