"""The manual and the docstrings run as typed, and show what they print."""

import dataclasses
import doctest
import inspect
import re
import shutil

import matplotlib
import pytest

import outputs
import plspb
from plspb._data.options import ZeroOptions
from public_names import public_objects

WITH_CODE = [page for page in outputs.PAGES if outputs.BLOCK.search(page.read_text("utf-8"))]


@pytest.mark.parametrize("page", WITH_CODE, ids=lambda page: page.name)
def test_a_page_shows_what_its_code_prints(page, tmp_path):
    text = page.read_text("utf-8")
    if "```r\n" in text and not shutil.which("Rscript"):
        pytest.skip("R is not installed")
    assert outputs.refreshed(page, tmp_path) == text, "run `make examples`, and reread the page"


def test_a_stale_output_is_rewritten_and_a_failed_command_is_an_error(tmp_path):
    page, form = tmp_path / "page.md", "```python\nprint(6 * 7)\n```\n\n```text\n{}\n```\n"
    page.write_text(form.format(41))
    assert outputs.refreshed(page, tmp_path / "first") == form.format(42)
    page.write_text("```sh\nplspb inspect absent.csv\n```\n")
    with pytest.raises(RuntimeError, match="plspb inspect absent"):
        outputs.refreshed(page, tmp_path / "second")


def test_docstring_examples_run(tmp_path, monkeypatch):
    shutil.copytree(outputs.ROOT / "inst-data", tmp_path / "inst-data")
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    runner, parser = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS), doctest.DocTestParser()
    modules = plspb.plots, plspb.datasets, plspb
    names = {name: getattr(module, name) for module in modules for name in module.__all__}
    for name, target in public_objects():
        assert target.__doc__, f"{name} has no docstring"
        runner.run(parser.get_doctest(target.__doc__, dict(names), name, None, 0))
    assert runner.tries > 30
    assert runner.failures == 0


def test_estimators_describe_every_option_and_a_shared_one_alike():
    shared = {field.name: set() for field in dataclasses.fields(ZeroOptions)}
    for name, kind in public_objects():
        if hasattr(kind, "get_params"):
            entries = dict(re.findall(r"^(\w+) : (.*(?:\n .*)*)", inspect.getdoc(kind), re.M))
            assert set(inspect.signature(kind).parameters) <= set(entries), name
            for option, texts in shared.items():
                texts.add(entries[option])
    assert {option for option, texts in shared.items() if len(texts) != 1} == set()
