"""The Python that a current reticulate provides, wherever one is installed. It downloads."""

import shutil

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
