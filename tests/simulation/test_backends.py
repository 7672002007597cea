import logging
import os
import shutil
import sys
import threading
import time
import warnings

import numpy as np
import pytest
from oracles import ROOT
from small_notebooks import until

import fuzzylib as fz
from fuzzylib import simulation as sim
from fuzzylib.simulation import backends, fingerprint


def make_experiment(marker=None):
    """With a marker, the worker that gets one particular block dies on the spot, once."""

    def experiment(rng, size, n):
        if marker and n == 20 and size < 40 and not marker.exists():
            marker.touch()
            os._exit(9)
        x = fz.get_family("lomax").sample((size, n), rng, shape=2, scale=1)
        return fz.fit(fz.Sample.around(x, 0.05), "lomax").params

    return experiment


def processes(**engine):
    def experiment(rng, size, n):
        return {"process": np.full(size, os.getpid())}

    return {int(p) for found in study(experiment, **engine).values() for p in found["process"]}


def study(experiment, **engine):
    return sim.simulate(experiment, sim.grid(n=[10, 20, 30]), 130, seed=1, block=40, **engine)


@pytest.mark.slow
@pytest.mark.parametrize("jobs", [2, 3])
def test_local_workers_give_identical_results(jobs):
    np.testing.assert_equal(study(make_experiment(), jobs=jobs), study(make_experiment()))
    assert os.getpid() not in processes(jobs=jobs)


@pytest.mark.slow
def test_dask_gives_identical_results_even_if_a_worker_dies(cluster, tmp_path):
    expected, address = study(make_experiment()), cluster.scheduler_address
    np.testing.assert_equal(study(make_experiment(), scheduler=address), expected)
    assert processes(scheduler=address) <= {nanny.pid for nanny in cluster.workers.values()}
    marker = tmp_path / "died"
    np.testing.assert_equal(study(make_experiment(marker), scheduler=address), expected)
    assert marker.exists()


def with_a_work_array():
    work = np.empty(200_000)  # 1.6 MB

    def experiment(rng, size):
        work[:size] = rng.random(size)
        return {"u": work[:size]}

    return experiment


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["jobs", "scheduler"])
def test_an_experiment_may_reuse_a_large_array(engine, request):
    setting = 2 if engine == "jobs" else request.getfixturevalue("cluster").scheduler_address
    blocks = 600 if engine == "jobs" else 10  # joblib groups quick blocks, which then share it
    expected = sim.simulate(lambda rng, size: {"u": rng.random(size)}, [{}], blocks, 1, block=1)
    found = sim.simulate(with_a_work_array(), [{}], blocks, 1, block=1, **{engine: setting})
    np.testing.assert_equal(found, expected)


@pytest.mark.slow
@pytest.mark.parametrize("protocol", ["tcp", "tls", "ucx", "unknown"])
def test_an_unreachable_scheduler_is_a_clear_error(dead_address, protocol):
    address = dead_address.replace("tcp", protocol)
    with pytest.raises(ConnectionError, match=f"cannot reach a Dask scheduler at {address}"):
        study(make_experiment(), scheduler=address)


@pytest.mark.slow
@pytest.mark.parametrize("lost", ["workers", "scheduler"])
def test_losing_the_cluster_is_a_clear_error(cluster, tmp_path, monkeypatch, lost):
    monkeypatch.setattr(backends, "WORKER_WAIT", 2)
    started = tmp_path / "started"

    def experiment(rng, size, n):
        started.touch()
        time.sleep(600)

    def cut_off():
        until(started.exists)
        for nanny in list(cluster.workers.values()):
            cluster.sync(nanny.close, timeout=0.5)
        if lost == "scheduler":
            cluster.close()

    (thread := threading.Thread(target=cut_off)).start()
    with pytest.raises(ConnectionError, match="lost the Dask cluster"):
        study(experiment, scheduler=cluster.scheduler_address)
    thread.join()


@pytest.mark.slow
def test_dask_adds_nothing_to_a_notebooks_output(cluster):
    large = np.ones(2_000_000)  # Dask warns of a large task
    handlers = logging.getLogger("distributed").handlers
    with warnings.catch_warnings(record=True, action="always") as caught:
        options = {"scheduler": cluster.scheduler_address}
        sim.simulate(lambda rng, size: {"x": large[:size]}, [{}], 5, 1, **options)
    assert not caught and logging.getLogger("distributed").handlers == handlers


def test_a_wheel_has_its_checkouts_fingerprint_and_an_edited_copy_has_not(tmp_path, monkeypatch):
    def of(package):
        monkeypatch.setattr(fingerprint, "PACKAGE", package)
        return fingerprint.library_fingerprint.__wrapped__()

    checkout = fingerprint.library_fingerprint()
    installed = shutil.copytree(fingerprint.PACKAGE, tmp_path / "fuzzylib")
    shutil.copytree(ROOT / "docs", installed / "_bundled/docs")
    assert of(installed) == checkout
    (installed / "families/builtin.py").write_text("")
    assert of(installed) != checkout
    with pytest.raises(RuntimeError, match="another version"):
        backends._numbered(print, 0, (), of(installed))


@pytest.mark.slow
def test_a_worker_on_another_python_is_refused_before_any_work(cluster, tmp_path):
    def pose_as_another_python(dask_worker):
        versions = {"packages": {"python": "3.99.1.final.0"}}
        dask_worker.handlers["versions"] = lambda **options: versions

    def experiment(rng, size, n):
        (tmp_path / "began").touch()

    with backends.connect(cluster.scheduler_address) as client:
        odd_one = next(iter(client.nthreads()))
        client.run(pose_as_another_python, workers=[odd_one])
    with pytest.raises(ConnectionError, match=f"worker at {odd_one} runs Python 3.99"):
        study(experiment, scheduler=cluster.scheduler_address)
    assert not (tmp_path / "began").exists()


@pytest.mark.slow
def test_a_block_that_kills_every_worker_is_explained(cluster):
    cluster.scheduler.allowed_failures = 0
    with pytest.raises(RuntimeError, match="killed each Dask worker"):
        sim.simulate(lambda rng, size: os._exit(9), [{}], 1, 1, scheduler=cluster.scheduler_address)


@pytest.mark.slow
def test_a_cluster_run_resumes_without_the_workers_own_files(cluster, tmp_path):
    """The worker's launcher is gone by then, as if it had been on another machine's disk."""
    (launcher := tmp_path / "dask").write_text("a worker's launcher")
    (data := tmp_path / "data.txt").write_text("1")

    def start_from_the_launcher():
        sys.modules["__main__"].__file__ = str(launcher)

    def experiment(rng, size, n):
        return {"began": np.full(size, time.time_ns()), "x": np.full(size, int(data.read_text()))}

    with backends.connect(cluster.scheduler_address) as client:
        client.run(start_from_the_launcher)
    options = {"scheduler": cluster.scheduler_address, "checkpoint": tmp_path / "saved"}
    first = study(experiment, **options)
    launcher.unlink()
    np.testing.assert_equal(study(experiment, **options), first)
    data.write_text("22")
    assert set(study(experiment, **options)[10,]["x"]) == {22}
