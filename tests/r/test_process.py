"""What happens around the numbers: which source runs, workers, interrupts, selbal, set-up."""

import json
import sys
import venv

import numpy as np
import pytest

import plspb

SESSION = """
library(plspb)
reticulate::py_run_string("import plspb; assert plspb.decoy")
x <- soils[-1] + 1
y <- soils$ph
seen <- list()

fit <- plspb(x, y, n_repeats = 1)
in_workers <- update(fit, n_jobs = 2)$cv_results
seen$change_with_workers <- max(abs(in_workers - fit$cv_results))
seen$blas <- extSoftVersion()[["BLAS"]]
seen$threads <- reticulate::py_eval("__import__('threading').active_count()")
seen$workers <- reticulate::py_eval("len(__import__('multiprocessing').active_children())")
forks <- parallel::mclapply(1:2, function(i) update(fit, n_jobs = 2)$cv_results, mc.cores = 2)
seen$same_in_forks <- identical(forks, list(in_workers, in_workers))
seen$sources <- reticulate::py_run_string("
import joblib
where = '__import__(\\\\'plspb\\\\').__file__'
sources = [eval(where), *joblib.Parallel(2)(joblib.delayed(eval)(where, {}) for _ in range(2))]
")$sources

seen$interrupt <- tryCatch(
  {
    system(sprintf("(sleep 3; kill -INT %d) &", Sys.getpid()))
    permutation_test(fit, n_permutations = 1e5, progress = TRUE)
  },
  interrupt = function(condition) "interrupted"
)
seen$usable_afterwards <- identical(predict(fit, x), fitted(fit))

before <- list(options(), search())
seen$selbal_notice <- tryCatch(
  compare_methods(x, y, "selbal", n_jobs = 2),
  plspb_warning = conditionMessage
)
folds <- list(list(train = 1:60, test = 61:88))
seen$selbal_error <- compare_methods(x, y, "selbal", cv = folds)$errors$error[2]
seen$selbal_parts <- selbal_model(x[1:60, ], y[1:60])$order
seen$selbal_arguments <- selbal_model(x, y > 6, max_parts = 7, accuracy = "Rsq")$accuracy
Sys.setenv(SELBAL_STAND_IN = "stop")
seen$selbal_failure <- tryCatch(selbal_model(x, y), plspb_error = conditionMessage)
seen$same_options <- identical(list(options(), search()), before)
seen$rpy2 <- reticulate::py_eval("'rpy2' in __import__('sys').modules")
jsonlite::write_json(seen, "seen.json", digits = NA, auto_unbox = TRUE)
"""


@pytest.fixture(scope="module")
def seen(run_r, tmp_path_factory):
    """One R session under a C locale, in which another plspb was imported first."""
    folder = tmp_path_factory.mktemp("session")
    (folder / "plspb.py").write_text("decoy = True")
    done = run_r(SESSION, folder, LC_ALL="C")
    return json.loads((folder / "seen.json").read_text()) | {"stderr": done.stderr}


def test_the_bundled_source_runs_in_workers_too(seen, r_library):
    assert seen["sources"] == [str(r_library / "plspb/python/plspb/__init__.py")] * 3
    # Where R has loaded an OpenBLAS, SciPy's calls that one's kernels, but not in the workers.
    assert seen["change_with_workers"] <= (1e-15 if "openblas" in seen["blas"] else 0)


def test_nothing_outlives_a_call_so_r_can_fork(seen):
    assert (seen["threads"], seen["workers"]) == (1, 0)
    assert seen["same_in_forks"]
    assert "leaked" not in seen["stderr"]


def test_a_call_with_several_parallel_steps_leaks_no_folder(run_r, tmp_path):
    code = "fit <- plspb::plspb(ph ~ ., plspb::soils, max_balances = 2, n_repeats = 2, n_jobs = 2)"
    said = run_r(code, tmp_path).stderr
    assert "Replaced" in said
    assert "resource_tracker" not in said


def test_a_long_run_can_be_interrupted(seen):
    assert seen["interrupt"] == "interrupted"
    assert seen["usable_afterwards"]
    assert "Traceback" not in seen["stderr"]


INTERRUPTS = """
library(plspb)
invisible(close_parts(c(1, 1)))
reticulate::py_run_string("
import os, signal, time
from plspb._r.entries import ENTRIES
ENTRIES['wait'] = lambda seconds: (os.kill(os.getpid(), signal.SIGINT), time.sleep(seconds))
")
outcome <- function(x) tryCatch(x, interrupt = function(i) "stopped", error = conditionMessage)
# R looks for an interrupt every thousand steps or so: vary where that falls.
seen <- vapply(1:600, function(n) {
  for (step in seq_len(n)) eval(quote(identity(step)))
  outcome(plspb:::python("wait", seconds = 5))
}, "")
Sys.setenv(SELBAL_STAND_IN = "interrupt")
cat(unique(seen), outcome(selbal_model(soils[-1] + 1, soils$ph)), close_parts(c(1, 3)))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_an_interrupt_is_taken_once_wherever_it_falls(run_r, tmp_path):
    assert run_r(INTERRUPTS, tmp_path).stdout == "stopped stopped 0.25 0.75"
    assert not (tmp_path / "stand-in.log").exists()


def test_selbal_is_called_directly_on_the_training_fold(seen):
    soils = plspb.datasets.load_soils()
    pair = plspb.Balances.from_parts(*seen["selbal_parts"])
    folds = [(np.arange(60), np.arange(60, 88))]
    expected = plspb.compare(soils.X + 1, soils.y, methods=[pair], cv=folds).errors["error"][1]
    assert seen["selbal_error"] == pytest.approx(expected, abs=1e-12)
    assert seen["selbal_arguments"][:3] == [7, 3, 1]
    assert "n_jobs was not used" in seen["selbal_notice"]
    assert "stand-in error" in seen["selbal_failure"]
    assert seen["same_options"]
    assert not seen["rpy2"]


def test_the_environment_is_found_and_its_lack_is_told(run_r, tmp_path):
    venv.create(tmp_path / "r-plspb", symlinks=sys.platform != "win32")
    code = """
    Sys.unsetenv(c("RETICULATE_PYTHON", "VIRTUAL_ENV"))
    cat(tryCatch(plspb::close_parts(c(1, 1)), plspb_error = conditionMessage))
    """
    said = run_r(code, tmp_path, WORKON_HOME=str(tmp_path)).stdout
    assert "r-plspb/bin/python lacks jinja2>=" in said
    assert "Run plspb::install_plspb(), then restart R." in said
