"""What programs are written against."""

import argparse
import ast
import re

import pytest

import plspb
from plspb._cli.parser import make_parser
from public_names import public_objects, signature
from support import ROOT, run_python

# Lines may be added to this file. One that is changed or removed breaks users' programs.
RECORD = ROOT / "tests" / "public_surface.txt"


def surface():
    lines = [signature(*entry) for entry in public_objects()]
    for name, target in public_objects():
        # An estimator's fields are its arguments, which its signature has.
        fields = [] if hasattr(target, "fit") else getattr(target, "__dataclass_fields__", [])
        lines += [f"{name}.{field}" for field in fields if not field.startswith("_")]
    (commands,) = (a for a in make_parser()._actions if isinstance(a, argparse._SubParsersAction))
    for command, parser in commands.choices.items():
        lines += [f"plspb {command} {flag}" for flag in parser._option_string_actions]
    return lines


def parse(line):
    """The name, the positional parameters in order, and the set of keyword-only ones."""
    name, _, parameters = line.partition("(")
    listed = ast.parse(f"def f({parameters or ')'}: pass").body[0].args
    positional = [a.arg for a in listed.args], [ast.unparse(d) for d in listed.defaults]
    pairs = zip(listed.kwonlyargs, listed.kw_defaults, strict=True)
    return name, positional, {(a.arg, d and ast.unparse(d)) for a, d in pairs}


def test_recorded_signatures_and_flags_still_hold():
    today = {name: rest for name, *rest in map(parse, surface())}
    recorded = [parse(line) for line in RECORD.read_text("utf-8").splitlines()]
    for name, positional, keywords in recorded:
        assert today[name][0] == positional, name
        assert today[name][1] >= keywords, name
        assert all(default for _, default in today[name][1] - keywords), name
    assert today.keys() == {name for name, *_ in recorded}, f"add the new names to {RECORD.name}"


@pytest.mark.parametrize("module", [plspb, plspb.plots])
def test_nothing_is_exported_by_accident(module):
    assert {name for name in vars(module) if not name.startswith("_")} <= set(module.__all__)


def test_import_starts_neither_r_nor_matplotlib():
    done = run_python("import sys, plspb; print(*sys.modules)")
    assert not {"rpy2", "matplotlib", "biom", "openpyxl"} & set(done.stdout.split())


@pytest.mark.parametrize("file", ["DESCRIPTION", "CITATION.cff"])
def test_one_version_serves_both_packages(file):
    stated = re.search(r"^version: (.*)$", (ROOT / file).read_text("utf-8"), re.I | re.M)
    assert stated[1] == plspb.__version__
