import contextlib
import os
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import joblib
import numpy as np
import pandas as pd
import psutil
import pytest
import sklearn
from sklearn.compose import make_column_transformer
from sklearn.linear_model import LinearRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, MaxAbsScaler
from threadpoolctl import threadpool_info, threadpool_limits

from plspb import (
    PLSPB,
    PLSPBRegressor,
    compare,
    datasets,
    permutation_test,
    simulation_study,
    stability,
)
from plspb._core import logs
from plspb._estimators.base import record_of
from plspb._support import arrays, parallel, progress, threads
from support import count_table, random_table, samples_of


def run_everything(n_jobs):
    soils = datasets.load_soils()
    X, y, model = soils.X, soils.y, PLSPBRegressor(n_repeats=1, max_balances=3)
    return [
        PLSPBRegressor(n_repeats=2, n_jobs=n_jobs).fit(X, y).cv_results_,
        compare(X, y, n_repeats=1, max_balances=3, n_jobs=n_jobs).errors,
        stability(model, X, y, n_resamples=4, n_jobs=n_jobs).frequency,
        pd.DataFrame(permutation_test(model, X, y, n_permutations=4, n_jobs=n_jobs).null_gains),
        simulation_study(n_runs=2, max_balances=2, n_jobs=n_jobs).errors,
    ]


def assert_serial_result(results):
    for result, serial in zip(results, run_everything(1), strict=True):
        pd.testing.assert_frame_equal(result, serial, check_exact=True)


@pytest.mark.parametrize("backend", ["loky", "threading"])
def test_results_are_identical_for_any_n_jobs(backend):
    with joblib.parallel_config(backend=backend):
        assert_serial_result(run_everything(2))


@pytest.mark.parametrize("make", [random_table, count_table])
def test_folds_of_a_shared_table_are_the_same_in_any_layout(make):
    X, y = map(np.asarray, make(60, 2500))  # large enough for joblib to map it
    by_column = np.array(X, float, order="F")
    strided = np.asfortranarray(np.vstack((by_column, by_column)))[:60]

    def curve(table, n_jobs):
        return PLSPBRegressor(n_repeats=1, n_jobs=n_jobs).fit(table, y).cv_results_

    wanted = curve(np.array(X, float, order="C"), 1)
    for table in by_column, strided:
        pd.testing.assert_frame_equal(curve(table, 1), wanted, rtol=1e-9)
        pd.testing.assert_frame_equal(curve(table, 2), curve(table, 1), check_exact=True)


def test_a_dask_cluster_gives_the_serial_result():
    distributed = pytest.importorskip("dask.distributed")
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, distributed.Client(cluster) as client, joblib.parallel_config(backend="dask"):
        results = run_everything(-1)
        assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) > 5
    assert_serial_result(results)


def test_workers_share_the_table_and_use_one_thread():
    def look(_, samples):
        counts = {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}
        return samples.values.filename, max(counts, default=1)

    samples = samples_of(PLSPBRegressor(), np.ones((500, 500)), np.arange(500.0))
    ((_, n_threads),) = set(parallel.run_tasks(look, range(6), samples, n_jobs=2, label=""))
    assert n_threads == 1


def threads_of_a_pass(_=None):
    used = set()
    threads.map_tiles(lambda *tile: used.add(threading.get_ident()), np.empty((3000, 3000)))
    return used


def test_a_pass_over_a_large_table_keeps_to_the_limit_on_threads():
    if not any(pool["user_api"] == "blas" for pool in threadpool_info()):
        pytest.skip("this BLAS has no limit to follow")
    caller = {threading.get_ident()}
    with threadpool_limits(2):
        assert not threads_of_a_pass() & caller
        assert parallel.run_tasks(threads_of_a_pass, [0], n_jobs=1, label="") == [caller]
    with threadpool_limits(1):
        assert threads_of_a_pass() == caller


@pytest.mark.parametrize("n_balances", [3, None])
@pytest.mark.parametrize("least", [0, 1])
def test_threads_take_the_same_logs(monkeypatch, n_balances, least):
    X = np.random.default_rng(0).integers(least, 9, (300, 4000))
    y = np.log(X[:, 0] + 1)
    wanted = PLSPB(n_balances).fit_transform(X, y)
    monkeypatch.setattr(threads, "_CELLS_FOR_THREADS", 0)
    with threadpool_limits(2):
        np.testing.assert_allclose(PLSPB(n_balances).fit_transform(X, y), wanted, atol=1e-9)


def test_progress_is_shown_only_when_wanted(capsys, monkeypatch):
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_BAR", 0)
    monkeypatch.setattr(progress, "tqdm", partial(progress.tqdm, mininterval=0))
    simulation_study(n_runs=1, methods="pls", max_balances=1)
    assert capsys.readouterr() == ("", "")
    simulation_study(n_runs=1, methods="pls", max_balances=1, progress=True)
    shown = capsys.readouterr()
    assert "one-block" in shown.err
    assert "pls" not in shown.err
    assert not shown.out


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_an_interrupt_leaves_no_worker():
    code = (
        "import plspb, signal, sys\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "try: plspb.simulation_study(n_runs=100_000, n_jobs=2)\n"
        "except KeyboardInterrupt: print('stopped', flush=True); sys.stdin.read()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], text=True, **pipes) as process:

        def workers():
            found = []
            for child in psutil.Process(process.pid).children():
                with contextlib.suppress(psutil.NoSuchProcess):  # a process that has just ended
                    found += [child] if "LokyProcess" in " ".join(child.cmdline()) else []
            return found

        while len(busy := workers()) < 2 or min(w.cpu_times().user for w in busy) < 1:
            assert process.poll() is None
            time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        assert process.stdout.readline() == "stopped\n"
        assert not any(worker.is_running() for worker in busy)
        assert not workers()


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("zeros", [False, True])
def test_a_table_worked_in_pieces_gives_the_same_balances(order, zeros, monkeypatch):
    X, y = count_table(30, 200) if zeros else random_table(30, 200)
    X, y = np.array(X, order=order), y.to_numpy()
    wanted = PLSPB().fit(X, y)
    monkeypatch.setattr(arrays, "CACHE_CELLS", 100)
    assert len(list(arrays.blocks(*X.shape))) == 30
    monkeypatch.setattr(logs, "_OVERHEAD", 0)
    found = PLSPB().fit(X, y)
    assert found.balances_ == wanted.balances_
    assert PLSPB(12).fit(X, y).balances_ == wanted.balances_[:12]
    np.testing.assert_array_equal(
        record_of(found).replacement.fill, record_of(wanted).replacement.fill
    )
    X[29, 199] = np.nan
    with pytest.raises(ValueError, match="sample 29, part 'x199'"):
        PLSPB().fit(X, y)


def test_scikit_learns_configuration_reaches_the_workers():
    X, y = random_table()
    by_name = make_column_transformer((FunctionTransformer(np.log), ["p0", "p1"]))
    pipeline = make_pipeline(MaxAbsScaler(), by_name, LinearRegression())
    with sklearn.config_context(transform_output="pandas"):
        errors = [compare(X, y, methods=pipeline, n_repeats=1, n_jobs=n).errors for n in (1, 2)]
    pd.testing.assert_frame_equal(*errors)
