"""Run the code of the manual's pages, and write what it prints and draws into them.

    python docs/outputs.py [PAGE ...]

A ``text`` block right after a ``python``, ``r`` or ``sh`` block is that block's whole output. Of
the shell's commands only ``plspb`` is run. A picture that the code saves as ``NAME.png`` replaces
the page's ``pictures/NAME.png``, and ``NAME/report.html`` is photographed as ``NAME-report.png``.
The tests fail where a page's text and its code disagree.
"""

from __future__ import annotations

import contextlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import matplotlib.pyplot as plt

from plspb import PLSPBWarning
from plspb._cli.main import main

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|r|sh)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.M | re.S)
INSTALLING = re.compile(r"^(install\.packages|remotes::install_\w+|install_plspb)\(.*$", re.M)
END = "-- end of a block --"


def refreshed(page: Path, folder: Path) -> str:
    """The page with the outputs that its code gives today, when run in this empty folder."""
    text = page.read_text("utf-8")
    in_r = [f'{found[2]}cat("{END}")\n' for found in BLOCK.finditer(text) if found[1] == "r"]
    runners = {"python": partial(_python, {"__name__": "__main__"}), "sh": _shell}
    with _in_a_clone(folder):
        from_r = iter(
            _rscript(INSTALLING.sub("", "".join(in_r)), folder).split(END) if in_r else ()
        )

        def with_output(found: re.Match[str]) -> str:
            language, code, shown = found.groups()
            output = next(from_r) if language == "r" else _printed(runners[language], code)
            lines = "".join(f"{line.rstrip()}\n" for line in output.strip("\n").splitlines())
            return (
                found[0] if shown is None else f"```{language}\n{code}```\n\n```text\n{lines}```\n"
            )

        return BLOCK.sub(with_output, text)


@contextlib.contextmanager
def _in_a_clone(folder: Path) -> Iterator[None]:
    for data in "inst-data", "docs/examples":
        shutil.copytree(ROOT / data, folder / data)
    before = Path.cwd()
    os.chdir(folder)
    plt.switch_backend("agg")
    try:
        yield
    finally:
        plt.close("all")
        os.chdir(before)


def _printed(run: Callable[[str], None], code: str) -> str:
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.redirect_stderr(output):
        run(code)
    return output.getvalue()


def _python(names: dict[str, object], code: str) -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PLSPBWarning)  # summaries repeat them
        exec(code, names)


def _shell(code: str) -> None:
    for line in code.replace("\\\n", " ").splitlines():
        if line.startswith("plspb ") and main(shlex.split(line, comments=True)[1:]):
            raise RuntimeError(f"This command failed: {line}")


def _rscript(code: str, folder: Path) -> str:
    """With the R package as this tree has it, and this Python."""
    library = folder / "library"
    library.mkdir()
    install = ["R", "CMD", "INSTALL", "--no-docs", "--no-test-load", f"--library={library}", ROOT]
    subprocess.run(install, check=True, capture_output=True)
    (folder / "page.R").write_text(code, "utf-8")
    libraries = os.pathsep.join(filter(None, [str(library), os.environ.get("R_LIBS")]))
    variables = os.environ | {"R_LIBS": libraries, "RETICULATE_PYTHON": sys.executable}
    return subprocess.check_output(["Rscript", "page.R"], env=variables, encoding="utf-8")


def _photograph(html: Path, picture: Path) -> None:
    size = "--window-size=1400,940"
    browser = ["chromium", "--headless", "--no-sandbox", "--hide-scrollbars", size]
    subprocess.run([*browser, f"--screenshot={picture}", html], check=True, capture_output=True)


def rewrite(page: Path, folder: Path) -> None:
    page.write_text(refreshed(page, folder), "utf-8")
    for name in re.findall(r"\]\((?:docs/)?pictures/([^)]+)\)", page.read_text("utf-8")):
        target = ROOT / "docs" / "pictures" / name
        if (folder / name).exists():
            shutil.copy(folder / name, target)
        elif (report := folder / name.removesuffix("-report.png") / "report.html").exists():
            _photograph(report, target)


if __name__ == "__main__":
    for page in [Path(name).resolve() for name in sys.argv[1:]] or PAGES:
        with tempfile.TemporaryDirectory() as folder:
            rewrite(page, Path(folder))
