import socket
import subprocess
import sys

import matplotlib
import pytest

matplotlib.use("agg")


@pytest.fixture(scope="session")
def command():
    """Runs ``fuzzylib`` as a user would."""

    def run(*args, cwd=None):
        argv = [sys.executable, "-m", "fuzzylib", *map(str, args)]
        return subprocess.run(argv, cwd=cwd, capture_output=True, encoding="utf-8", timeout=1500)

    return run


@pytest.fixture
def cluster(tmp_path):
    """A real Dask scheduler with two worker processes, all on 127.0.0.1."""
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    extra = {"scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False}}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options, **extra) as running:
        yield running


@pytest.fixture
def dead_address():
    """A port of our own on which nothing listens."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
