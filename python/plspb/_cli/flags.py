"""The flags. Each has the name of the Python option that it sets, and that option's default."""

import argparse
from collections.abc import Iterable
from typing import Any

from plspb._cli import choices
from plspb._cli.choices import (
    CRITERIA,
    DEFAULT_METHODS,
    DESIGNS,
    LEFTOVERS,
    METRICS,
    MISSING_RULES,
    RULES,
    TASKS,
)

Flags = dict[str, dict[str, Any]]


def several(metavar: str, help: str, **more: Any) -> dict[str, Any]:
    return {"nargs": "+", "action": "extend", "metavar": metavar, "help": help, **more}


def _whole(help: str) -> dict[str, Any]:
    return {"type": int, "metavar": "N", "help": help}


def number_or_word(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


QUESTION: Flags = {
    "response": {"required": True, "metavar": "NAME", "help": "the column to explain"},
    "event": {
        "metavar": "NAME",
        "help": "for survival: the column of events; the response is time",
    },
    "event_value": several("VALUE", "what marks an event there, if not 1 or true"),
    "task": {"choices": TASKS, "help": "auto takes text and 0/1 for classes, and no other numbers"},
    "covariates": several("NAME", "columns to adjust for"),
    "categorical": several("NAME", "covariates whose numbers are codes, such as batches"),
    "curved": several("NAME", "numeric covariates to fit by a curve, not a straight line"),
    "adjust_total": {"action": "store_true", "help": "adjust for the log of each sample's total"},
    "groups": {"metavar": "NAME", "help": "the column of subjects, whose samples stay together"},
    "paired": {"action": "store_true", "help": "study the change within groups; needs --groups"},
    "cohorts": {"metavar": "NAME", "help": "the column of studies or sites, each held out in turn"},
    "sampled_at": {"metavar": "NAME", "help": "the column of times, to follow --groups over time"},
    "window": {
        "nargs": 2,
        "type": float,
        "metavar": ("START", "END"),
        "help": "the times to average over (default: the median first and last)",
    },
    "robust": {"action": "store_true", "help": "set aside outlying samples in training"},
    "drop_missing": {"action": "store_true", "help": "leave out samples with a missing value"},
}
ADJUSTING = (
    "categorical",
    "curved",
    "adjust_total",
    "paired",
    "cohorts",
    "sampled_at",
    "window",
    "robust",
)
ZEROS: Flags = {
    "zeros": {"choices": RULES, "help": "how to treat zeros (default: replace)"},
    "missing": {"choices": MISSING_RULES, "help": "how to treat blank cells (default: error)"},
    "pseudocount": {"type": float, "metavar": "X", "help": "for --zeros pseudocount (default: 1)"},
    "min_prevalence": {
        "type": float,
        "metavar": "SHARE",
        "help": "leave out parts present in a smaller share of the samples, such as 0.1",
    },
}
SHORT: Flags = {"max_parts": _whole("short balances of at most this many parts, such as 6")}
SEARCH: Flags = {
    "n_balances": {
        "type": number_or_word,
        "metavar": "N",
        "help": "1se (default), min or a number",
    },
    "metric": {"choices": ("auto", *METRICS), "help": "what chooses the size (default: auto)"},
    **SHORT,
    "criterion": {"choices": CRITERIA, "help": "the strength of a balance (default: cov)"},
    "leftover": {"choices": LEFTOVERS, "help": "for parts left out of a split (default: recurse)"},
    "deflate": {"action": "store_true", "help": "find each balance after adjusting for the others"},
}
CLASSES: Flags = {
    "positive": {"metavar": "CLASS", "help": "the class of interest (default: the last)"},
    "calibrate": {
        "action": argparse.BooleanOptionalAction,
        "help": "the probabilities (default: do)",
    },
}
FOLDS: Flags = {
    "max_balances": _whole("the largest size to try (default: 20)"),
    "cv": _whole("the number of folds (default: 5)"),
    "n_repeats": _whole("how often the folds are drawn (default: 10)"),
}
RUNNING: Flags = {
    "random_state": _whole("the seed (default: 0)"),
    "n_jobs": _whole("workers; -1 for all cores (default: all, where that pays)"),
}
REPORT: Flags = {
    "n_permutations": _whole("the most for the report's p-value; 0 for none (default: 99)")
}
VERBOSE: Flags = {
    "verbose": {"action": "store_true", "help": "print how the file was read, and all balances"}
}
METHODS: Flags = {
    "methods": several(
        "METHOD",
        f"of {', '.join(choices.METHODS)} (default: {' '.join(DEFAULT_METHODS)})",
        choices=choices.METHODS,
    )
}
METRIC: Flags = {"metric": {"choices": METRICS, "help": "auc needs classes"}}
DESIGN: Flags = {
    "design": several("NAME", f"of {', '.join(DESIGNS)} (default: all)", choices=DESIGNS)
}
RUNS: Flags = {
    "n_runs": _whole("tables to draw for each design (default: 100)"),
    "max_balances": _whole("the largest size to try (default: 99)"),
}
ABSENT: Flags = {
    "absent_as_zero": {"action": "store_true", "help": "take parts that the table lacks as zero"}
}
VALIDATION: Flags = {
    "response": {"metavar": "NAME", "help": "its column, if not named as in training"},
    **{name: QUESTION[name] for name in ("event", "event_value")},
    "report": {"metavar": "FILE", "help": "the short report (default: beside --out)"},
}
NEW_SAMPLES: Flags = {
    "groups": {"metavar": "NAME", "help": "the column of subjects; a paired model needs it"},
    "times": several("TIME", "for a survival model: add the survival at these times", type=float),
}


# The flags that --help shows. --help-all shows the rest too.
_COMMON = {
    *("response", "event", "covariates", "groups", "paired", "cohorts", "sampled_at", "positive"),
    *("metadata", "exclude", "drop", "drop_missing", "taxonomy", "rank", "log_base", "missing"),
    *("max_parts", "methods", "design", "n_runs", "absent_as_zero", "times", "report", "verbose"),
}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def add_flags(parser: argparse.ArgumentParser, sections: dict[str, Flags], all_help: bool) -> None:
    for title, flags in sections.items():
        section = parser.add_argument_group(title)
        for name, settings in flags.items():
            if not (all_help or name in _COMMON):
                settings = settings | {"help": argparse.SUPPRESS}
            section.add_argument(flag(name), default=argparse.SUPPRESS, **settings)


def given(arguments: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    """Those of the options ``names`` that the user set."""
    return {name: getattr(arguments, name) for name in names if name in arguments}
