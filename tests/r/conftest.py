"""A real R, with the package installed from this tree into a temporary library."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def r_library(tmp_path_factory):
    if not shutil.which("Rscript"):
        pytest.skip("R is not installed")
    library = tmp_path_factory.mktemp("library")
    quickly = ["--no-docs", "--no-byte-compile", "--no-test-load"]
    packages = [ROOT, ROOT / "tests" / "selbal_stand_in"]
    done = subprocess.run(
        ["R", "CMD", "INSTALL", *quickly, f"--library={library}", *packages],
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return library


@pytest.fixture(scope="session")
def run_r(r_library):
    """Run code in a folder, and return the finished process."""

    def run(code, folder, **variables):
        (folder / "script.R").write_text(code, "utf-8")
        libraries = os.pathsep.join(filter(None, [str(r_library), os.environ.get("R_LIBS")]))
        environment = os.environ | {"R_LIBS": libraries, "RETICULATE_PYTHON": sys.executable}
        done = subprocess.run(
            ["Rscript", "script.R"],
            cwd=folder,
            env=environment | variables,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        )
        assert done.returncode == 0, done.stderr
        return done

    return run
