"""How the program starts and ends."""

import importlib
import os
import subprocess
import sys
import time

import psutil
import pytest

import plspb
from plspb._cli import choices
from plspb._files.request import CHOICES
from support import ROOT, random_table, run_python

DEFINED_IN = {
    "_core.objectives": ["CRITERIA"],
    "_core.partition": ["LEFTOVERS"],
    "_data.zeros": ["RULES", "MISSING_RULES"],
    "_tasks.infer": ["TASKS", "METRICS"],
    "_studies.contenders": ["METHODS", "DEFAULT_METHODS"],
    "datasets": ["DESIGNS"],
}
posix = pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")


def test_flags_offer_what_the_package_does():
    defined = {
        name: tuple(getattr(importlib.import_module(f"plspb.{home}"), name))
        for home, names in DEFINED_IN.items()
        for name in names
    }
    offered = {name: value for name, value in vars(choices).items() if name.isupper()}
    assert offered == defined | {"CHOICES": CHOICES}


def test_the_help_imports_no_numerical_library():
    code = (
        "import sys; from plspb._cli.main import main\n"
        "try: main(['fit', '--help'])\n"
        "except SystemExit: print(*sys.modules)"
    )
    assert not {"numpy", "pandas", "sklearn", "joblib"} & set(run_python(code).stdout.split())


def test_every_public_name_can_be_imported():
    assert all(hasattr(plspb, name) for name in plspb.__all__)
    assert set(plspb.__all__) <= set(dir(plspb))
    assert not hasattr(plspb, "absent")


@posix
@pytest.mark.parametrize(("name", "status"), [("SIGTERM", 143), ("SIGHUP", 129)])
def test_a_run_that_is_terminated_as_it_writes_leaves_no_file(tmp_path, name, status):
    table = ROOT / "inst-data" / "soils.csv"
    line = f"compare --response ph --methods pls --n-repeats 1 --out {tmp_path}".split()
    code = (
        "import os, signal; from plspb._cli.main import main\n"
        f"signal.signal(signal.{name}, signal.SIG_DFL)\n"
        f"os.fsync = lambda _: signal.raise_signal(signal.{name})\n"
        f"print(main({[*line, str(table)]!r}))"
    )
    assert run_python(code).stdout.split()[-1] == str(status)
    assert not list(tmp_path.iterdir())


@pytest.fixture
def start(tmp_path):
    """Start a long command on two workers. Gives the process, once these are at work."""
    X, y = random_table(100, 1500)  # large enough for joblib to write it out for its workers
    X.assign(y=y).to_csv(tmp_path / "t.csv")
    (scratch := tmp_path / "scratch").mkdir()
    environment = os.environ | {"JOBLIB_TEMP_FOLDER": str(scratch), "TMPDIR": str(scratch)}
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}

    def start(command):
        line = f"-m plspb {command} t.csv --response y --n-repeats 2000 --n-jobs 2 --out o"
        run = psutil.Popen([sys.executable, *line.split()], cwd=tmp_path, env=environment, **pipes)
        while len(run.children()) < 2 or (command == "compare" and not any(scratch.glob("*/*"))):
            assert run.poll() is None
            time.sleep(0.05)
        time.sleep(0.2)
        return run, run.children()

    return start


def assert_nothing_is_left(children, folder):
    alive = psutil.wait_procs(children, timeout=1)[1]
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in alive)
    assert {path.name for path in folder.rglob("*")} == {"t.csv", "scratch"}


@posix
@pytest.mark.parametrize("command", ["fit", "compare"])
def test_a_terminated_run_leaves_no_worker_and_no_shared_table(start, tmp_path, command):
    run, children = start(command)
    run.terminate()
    assert "plspb: terminated: nothing was written." in run.communicate(timeout=60)[1]
    assert run.returncode == 143
    assert_nothing_is_left(children, tmp_path)


@pytest.mark.skipif(sys.platform != "linux", reason="workers are forks on Linux only")
@pytest.mark.parametrize("victim", ["parent", "worker"])
def test_a_kill_leaves_nothing_waiting(start, tmp_path, victim):
    run, children = start("fit")
    (run if victim == "parent" else children[0]).kill()
    said = run.communicate(timeout=60)[1]
    assert victim == "parent" or "--n-jobs" in said
    assert_nothing_is_left(children, tmp_path)
