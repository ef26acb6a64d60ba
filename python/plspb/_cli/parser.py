"""The commands and their help."""

import argparse
from functools import partial
from typing import Any, NoReturn

from plspb._cli import flags as f
from plspb._cli.reading import LAYOUT, PARTS, RESPONSE
from plspb._version import __version__

_EXAMPLES = {
    "inspect": ["plspb inspect soils.csv", "plspb inspect table.qza --taxonomy taxonomy.qza"],
    "fit": [
        "plspb fit soils.csv --response ph --out results",
        "plspb fit mouse_diet.csv --response diet --groups mouse --exclude day",
        "plspb fit table.biom --metadata samples.tsv --response BodySite",
        "plspb fit crohn_survival.csv --response time --event event",
    ],
    "predict": ["plspb predict results/model.json new_soils.csv --out predictions.csv"],
    "compare": ["plspb compare soils.csv --response ph --methods pls-pb pls-pb-deflated pls"],
    "study": ["plspb study --n-jobs -1 --out study"],
}
_TABLE = "text, a workbook, or another table, wide or long, as it was exported"


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # No abbreviations: a flag added later must not break a script that used one.
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(allow_abbrev=False, formatter_class=formatter, **settings)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"plspb: error: {message}. See '{self.prog} --help'.\n")


def make_parser(all_help: bool = False) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="plspb",
        description="Find a few log-ratios between groups of parts that explain a response.",
        epilog=_epilog([examples[0] for examples in _EXAMPLES.values()]),
    )
    parser.add_argument("--version", action="version", version=f"plspb {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    add_flags = partial(f.add_flags, all_help=all_help)
    data = {"the question": f.QUESTION, "reading": PARTS | LAYOUT, "zeros": f.ZEROS}

    look = _command(subparsers, "inspect", "TABLE", "show how a table is read")
    look.add_argument("table", metavar="TABLE", help=_TABLE)
    add_flags(look, {"reading": RESPONSE | PARTS | LAYOUT})

    fit = _command(subparsers, "fit", "TABLE --response NAME", "find the balances for a response")
    fit.add_argument("table", metavar="TABLE", help=_TABLE)
    fit.add_argument("--out", metavar="DIR", help="write report.html, model.json and CSVs here")
    add_flags(fit, data | {"the model": f.SEARCH | f.CLASSES | f.FOLDS | f.RUNNING})
    add_flags(fit, {"the output": f.REPORT | f.VERBOSE})

    predict = _command(
        subparsers, "predict", "MODEL TABLE", "predict new samples, and validate on them"
    )
    predict.add_argument("model", metavar="MODEL", help="a model.json, or the folder of a fit")
    predict.add_argument("table", metavar="TABLE", help=_TABLE)
    predict.add_argument(
        "--out", metavar="FILE", help="write the CSV here (default: standard output)"
    )
    add_flags(predict, {"the question": f.NEW_SAMPLES, "reading": f.ABSENT | LAYOUT})
    add_flags(predict, {"validation, where the table has the response": f.VALIDATION})
    add_flags(predict, {"the output": f.VERBOSE})

    compare = _command(subparsers, "compare", "TABLE --response NAME", "compare methods on a table")
    compare.add_argument("table", metavar="TABLE", help=_TABLE)
    compare.add_argument("--out", metavar="DIR", help="write CSVs and the figure here")
    comparison = f.METHODS | f.SHORT | f.METRIC | f.FOLDS | f.RUNNING
    add_flags(compare, data | {"the comparison": comparison})
    add_flags(compare, {"the output": f.VERBOSE})

    study = _command(subparsers, "study", "", "run the paper's simulation study")
    study.add_argument("--out", metavar="DIR", help="write CSVs and the figures here")
    add_flags(study, {"the study": f.DESIGN | f.METHODS | f.RUNS | f.RUNNING})
    return parser


def _command(subparsers: Any, name: str, needs: str, purpose: str) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = subparsers.add_parser(
        name,
        help=purpose,
        usage=" ".join(filter(None, ("plspb", name, needs, "[options]"))),
        description=f"{purpose[0].upper()}{purpose[1:]}.",
        epilog=_epilog(_EXAMPLES[name]),
    )
    parser.add_argument("--help-all", action="help", help="show every flag and exit")
    parser.set_defaults(command=name)
    return parser


def _epilog(examples: list[str]) -> str:
    return "\n  ".join(["examples:", *examples])
