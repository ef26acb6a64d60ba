"""Set-up with an old and with a current reticulate. Each test runs where its tools exist."""

import os
import shutil
import sys
from pathlib import Path

import pytest

import plspb

NUMPY_FIRST = """
Sys.unsetenv(c("RETICULATE_PYTHON", "VIRTUAL_ENV", "PYTHONPATH"))
numpy <- reticulate::import("numpy")
library(plspb)
cat(reticulate::py_config()$ephemeral, dim(read_parts("soils.xlsx", response = "ph")))
"""


def test_modules_are_added_to_a_python_that_runs_already(run_r, tmp_path):
    current = run_r("cat(packageVersion('reticulate') >= '1.41')", tmp_path).stdout == "TRUE"
    if not (current and shutil.which("uv")):
        pytest.skip("needs reticulate 1.41 or later, and uv")
    soils = plspb.datasets.load_soils()
    soils.X.join(soils.y).to_excel(tmp_path / "soils.xlsx")
    assert run_r(NUMPY_FIRST, tmp_path, WORKON_HOME=str(tmp_path)).stdout == "TRUE 88 119"


CHOICE = """
cat(plspb:::find_python(NULL), "\\n")
cat(tryCatch(plspb::install_plspb(Sys.which("python3")), plspb_error = conditionMessage))
"""


def python_from_3_12():
    """One that runs, from pyenv or the PATH."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    found = [*pyenv.glob("versions/3.1[2-9]*/bin/python3")]
    found += [shutil.which(f"python3.{minor}") for minor in range(12, 20)]
    return next((Path(p) for p in found if p and Path(p).parent.name != "shims"), None)


def test_a_python_that_reticulate_cannot_start_is_passed_over_or_refused(run_r, tmp_path):
    old = run_r("cat(packageVersion('reticulate') < '1.33')", tmp_path).stdout == "TRUE"
    if not (old and (too_new := python_from_3_12())):
        pytest.skip("needs reticulate 1.32 or earlier, and Python 3.12 or later")
    (tmp_path / "python3").symlink_to(too_new)
    path = os.pathsep.join([str(tmp_path), str(Path(sys.executable).parent), os.environ["PATH"]])
    said = run_r(CHOICE, tmp_path, PATH=path, WORKON_HOME=str(tmp_path)).stdout
    chosen, refusal = said.splitlines()
    assert Path(chosen.strip()).samefile(sys.executable)
    assert "cannot start Python 3.1" in refusal
    assert 'install.packages("reticulate")' in refusal
    assert not (tmp_path / "r-plspb").exists()
