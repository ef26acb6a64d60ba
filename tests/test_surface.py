"""What programs are written against."""

import re

import pytest

import plspb
from public_names import assert_recorded, surface
from support import ROOT, run_python


def test_the_public_surface_is_exactly_the_recorded_one():
    assert_recorded(surface(), ROOT / "tests" / "public_surface.txt")


@pytest.mark.parametrize("today", [["f(x)"], ["f(x)", "f(*, a=1)", "f(*, b=1)"]])
def test_a_removal_and_an_unrecorded_addition_both_fail(today, tmp_path, monkeypatch):
    monkeypatch.delenv("RECORD_SURFACE", raising=False)
    (tmp_path / "record.txt").write_text("f(x)\nf(*, a=1)\n")
    with pytest.raises(AssertionError):
        assert_recorded(today, tmp_path / "record.txt")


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
