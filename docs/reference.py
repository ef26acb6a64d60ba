"""Print docs/api.md from the docstrings: `make docs`."""

from __future__ import annotations

import inspect
import re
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


def markdown(docstring: str) -> str:
    summary, *rest = re.split(r"^(\w+)\n-{3,}\n", docstring.replace("``", "`"), flags=re.MULTILINE)
    pieces = [summary.strip()]
    for title, body in zip(rest[::2], rest[1::2], strict=True):
        if title == "Examples":
            pieces.append(f"```pycon\n{body.strip()}\n```")
            continue
        entries = re.findall(r"^(\S.*)((?:\n +.*)*)", body, flags=re.MULTILINE)
        pieces += [f"{title}:", "\n".join(_entry(head, text) for head, text in entries)]
    return "\n\n".join(pieces)


def _entry(head: str, text: str) -> str:
    name, _, kind = head.partition(" : ")
    described = ": " + " ".join(text.split()) if text else ""
    return f"- `{name}`" + (f" ({kind})" if kind else "") + described


def page() -> str:
    pieces = ["# Python reference", "Made from the docstrings by `make docs`. For R, see `?plspb`."]
    described: dict[str, str] = {}
    for name, target in public_objects():
        owner, _, last = name.rpartition(".")
        docstring = inspect.getdoc(target) or ""
        if described.setdefault(docstring, name) != name:
            pieces.append(f"`.{signature(last, target)}`: as `{described[docstring]}`.")
            continue
        level = "##" if owner in ("", "datasets", "plots") else "###"
        call = signature(name, target)
        pieces += [f"{level} {name}", *([f"`{call}`"] if call != name else []), markdown(docstring)]
    return "\n\n".join(pieces) + "\n"


if __name__ == "__main__":
    print(page(), end="")
