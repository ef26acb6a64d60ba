"""The command or the call that repeats a run."""

import ast
import inspect
from collections.abc import Mapping
from dataclasses import fields
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from plspb._report.findings import Settings
from plspb._support.wording import Front

_LONGEST_LITERAL = 300


class Origin(NamedTuple):
    """Where a report was asked for, and how to ask for it again."""

    front: Front
    code: str
    remark: str  # what the code takes for granted
    preparation: tuple[str, ...] = ()  # for the methods: what was done before the fit


def python_origin(estimator: Any, grouped: bool, noted: bool, settings: Settings) -> Origin:
    grouping = ["groups"] if grouped else []
    notes = ["notes"] if noted else []
    kind, given = type(estimator), ["X", "y", *grouping, *notes]
    defaults = {name: p.default for name, p in inspect.signature(kind).parameters.items()}
    own = _arguments(estimator.get_params(deep=False), defaults, given)
    samples = ["X", "y", *(f"{name}={name}" for name in grouping)]
    later = _arguments(vars(settings), {f.name: f.default for f in fields(Settings)}, given)
    report = ["model", "X", "y", '"report.html"', *(f"{n}={n}" for n in grouping + notes), *later]
    lines = (
        "import plspb",
        f"model = plspb.{kind.__name__}({', '.join(own)}).fit({', '.join(samples)})",
        f"plspb.report({', '.join(report)})",
    )
    names = list(dict.fromkeys(given))
    remark = f"In Python, with {', '.join(names[:-1])} and {names[-1]} as you gave them."
    return Origin("python", "\n".join(lines), remark)


def _arguments(values: Mapping[str, Any], defaults: dict[str, Any], given: list[str]) -> list[str]:
    """Those that differ from their defaults. What cannot be typed is added to ``given``."""
    arguments = []
    for name, value in values.items():
        typed = _typed(value)
        if name != "n_jobs" and (typed is None or typed != repr(defaults[name])):
            arguments.append(f"{name}={typed or name}")
            if typed is None:
                given.append(name)
    return arguments


def _typed(value: Any) -> str | None:
    text = repr(_plain(value))
    try:
        ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return None
    return text if len(text) <= _LONGEST_LITERAL else None


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping | pd.Series):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray | pd.Index):
        return [_plain(item) for item in value]
    return value.item() if isinstance(value, np.generic) else value
