"""The docs run as typed. tests/r runs their R blocks."""

import doctest
import re
import runpy
import shlex
import shutil

import matplotlib
import pytest

import plspb
from plspb._cli.main import main
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
REFERENCE = runpy.run_path(str(ROOT / "docs" / "reference.py"))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("plspb ")]


@pytest.fixture(autouse=True)
def in_a_clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "inst-data", tmp_path / "inst-data")
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.name)
def test_python_blocks_run(page):
    names = {"__name__": "__main__"}
    for block in blocks(page, "python"):
        exec(compile(block, page.name, "exec"), names)


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p)], ids=lambda p: p.name)
def test_commands_run(page):
    for arguments in commands(page):
        assert main(arguments) == 0


def test_the_readme_shows_real_output():
    soils = plspb.datasets.load_soils()
    summary = plspb.PLSPBRegressor().fit(soils.X, soils.y).summary()
    (shown,) = blocks(ROOT / "README.md", "text")
    assert doctest.OutputChecker().check_output(shown, summary + "\n", doctest.ELLIPSIS)


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_docstring_examples_run():
    runner, parser = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS), doctest.DocTestParser()
    for name, target in REFERENCE["public_objects"]():
        assert target.__doc__, f"{name} has no docstring"
        names = (
            vars(plspb) | vars(plspb.datasets) | vars(plspb.plots) | {"stability": plspb.stability}
        )
        runner.run(parser.get_doctest(target.__doc__, names, name, None, 0))
    assert runner.tries > 30
    assert runner.failures == 0


def test_the_reference_is_that_of_the_docstrings():
    assert (ROOT / "docs" / "api.md").read_text("utf-8") == REFERENCE["page"](), "run: make docs"
