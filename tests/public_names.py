"""The package's public names, and their signatures and the flags."""

from __future__ import annotations

import argparse
import inspect
import os
from collections.abc import Iterator
from typing import Any

import plspb
from plspb._cli.parser import make_parser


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


def surface():
    """A line for each name, keyword argument, field, flag and choice of a flag."""
    lines = []
    for name, target in public_objects():
        lines += _signature(name, target)
        # An estimator's fields are its arguments, which its signature has.
        fields = [] if hasattr(target, "fit") else getattr(target, "__dataclass_fields__", [])
        lines += [f"{name}.{field}" for field in fields if not field.startswith("_")]
    (commands,) = (a for a in make_parser()._actions if isinstance(a, argparse._SubParsersAction))
    for command, parser in commands.choices.items():
        for flag, action in parser._option_string_actions.items():
            lines.append(f"plspb {command} {flag}")
            lines += [f"plspb {command} {flag} {choice}" for choice in action.choices or ()]
    return lines


def _signature(name, target):
    """Without annotations. Results are returned, not built by users, so theirs is not public."""
    built_by_users = hasattr(target, "get_params")
    if isinstance(target, property) or (inspect.isclass(target) and not built_by_users):
        return [name]
    parameters = inspect.signature(target).parameters.values()
    plain = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    positional = [p for p in plain if p.kind != p.KEYWORD_ONLY]
    keywords = [f"{name}(*, {p})" for p in plain if p.kind == p.KEYWORD_ONLY]
    return [f"{name}{inspect.Signature(positional)}", *keywords]


def assert_recorded(lines, record):
    """With RECORD_SURFACE=1, new lines are added to the record. None is ever removed."""
    recorded = set(record.read_text("utf-8").splitlines())
    if os.environ.get("RECORD_SURFACE"):
        recorded |= set(lines)
        record.write_text("".join(f"{line}\n" for line in sorted(recorded)), "utf-8")
    gone, new = sorted(recorded - set(lines)), sorted(set(lines) - recorded)
    assert not gone, f"Users' programs need these: {gone}"
    assert not new, f"Record these with RECORD_SURFACE=1: {new}"
