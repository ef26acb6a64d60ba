"""The bridge over real rpy2 and real R, against the stand-in for selbal.

R can be started once in a process, so each test has an interpreter of its own.
"""

import os
import shutil
import subprocess
import textwrap

import pytest

from plspb._searches.selbal_bridge import fitting_rpy2
from support import ROOT, run_python

PRELUDE = """
import os, sys, numpy as np, pytest, plspb
from support import random_table
X, y = random_table(noise=0.1)
"""


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    if not shutil.which("R") and "CI" not in os.environ:
        pytest.skip("R is not installed")
    folder = tmp_path_factory.mktemp("library")
    command = ["R", "CMD", "INSTALL", f"--library={folder}", ROOT / "tests" / "selbal_stand_in"]
    subprocess.run(command, check=True, capture_output=True)
    return str(folder)


def run(code, **environment):
    return run_python(PRELUDE + textwrap.dedent(code), **environment)


def test_input_and_results_cross_and_r_is_left_as_found(library):
    done = run(
        """
        assert "rpy2" not in sys.modules
        odd = ["f__[Barnesiellaceae];g__", '`"); stop("ü']
        X.columns = [*odd, *X.columns[2:]]
        score = (10 * y).astype(int)
        model = plspb.SelbalRegressor(max_parts=4).fit(X, score)
        assert model.order_ == odd
        assert (model.balances_.numerator(), model.balances_.denominator()) == ([odd[0]], [odd[1]])
        assert model.accuracy_.tolist() == [4, 1, 0, 0, 0]  # an integer is no class
        assert model.score(X, score) > 0.9

        from rpy2 import robjects
        from rpy2.robjects import numpy2ri
        assert not robjects.r("exists('.Random.seed')")[0]
        robjects.r("set.seed(1); before <- list(options(), .Random.seed, search())")
        facts = X.assign(age=np.arange(40) - 30, site=list("uvwv") * 10)
        model = plspb.SelbalClassifier(accuracy="Tjur", covariates=["age", "site"])
        with (robjects.default_converter + numpy2ri.converter).context():
            model.fit(facts, np.where(y > 0, "ill", "healthy"))
        assert model.accuracy_.tolist() == [12, 4, 1, 3, -420]
        assert model.order_ == odd
        assert robjects.r("identical(before, list(options(), .Random.seed, search()))")[0]
        assert robjects.r("getOption('digits')")[0] == 7

        robjects.r("Sys.setenv(SELBAL_STAND_IN = 'warn')")
        with pytest.warns(plspb.PLSPBWarning, match="selbal: stand-in warning"):
            plspb.SelbalRegressor().fit(X, y)
        robjects.r("Sys.setenv(SELBAL_STAND_IN = 'stop')")
        with pytest.raises(RuntimeError, match="stand-in error"):
            plspb.SelbalRegressor().fit(X, y)
        assert robjects.r("identical(before, list(options(), .Random.seed, search()))")[0]
        """,
        R_LIBS=library,
    )
    assert done.stdout + done.stderr == ""


def test_worker_processes_give_the_serial_result_and_its_warnings(library):
    run(
        """
        with pytest.warns(plspb.PLSPBWarning, match="stand-in warning") as caught:
            parallel = plspb.compare(X, y, methods=["selbal"], n_repeats=1, n_jobs=2).errors
        assert len(caught) == 1
        assert "rpy2" not in sys.modules
        assert parallel.equals(plspb.compare(X, y, methods=["selbal"], n_repeats=1).errors)
        assert parallel["error"][1] < parallel["error"][0] / 2
        """,
        R_LIBS=library,
        SELBAL_STAND_IN="warn",
    )


def test_what_is_missing_is_named_and_nothing_falls_back(library, tmp_path):
    (tmp_path / "rpy2").mkdir()
    (tmp_path / "rpy2" / "__init__.py").write_text("raise OSError('undefined symbol: R_getVar')")
    run(
        f"""
        from importlib import metadata
        from unittest import mock
        fit = lambda: plspb.SelbalRegressor().fit(X, y)
        with mock.patch.dict(os.environ, PATH="", R_HOME=""):
            pytest.raises(ImportError, fit).match("needs R, and none was found")
        with mock.patch.object(sys, "path", [{str(tmp_path)!r}, *sys.path]):
            pytest.raises(ImportError, fit).match('does not load.*R_getVar.*pip install "rpy2>=')
            with mock.patch.object(metadata, "version", side_effect=metadata.PackageNotFoundError):
                pytest.raises(ImportError, fit).match("needs rpy2, which is not installed")
        from rpy2 import robjects
        robjects.r(".libPaths(character(), include.site = FALSE)")
        pytest.raises(ImportError, fit).match("package selbal.*github.com/malucalle/selbal")
        """,
        R_LIBS=library,
    )


def test_rpy2_is_chosen_by_the_version_of_r():
    assert fitting_rpy2((4, 2)) == "rpy2>=3.5.17,<3.6"
    assert fitting_rpy2((4, 6)) == "rpy2>=3.6.7"
