import socket
import subprocess
import sys
from urllib.parse import urlsplit

import matplotlib
import pytest
from programs import CHROMIUM_FLAGS, IS_ROOT, needed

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


@pytest.fixture(scope="module")
def browser():
    """The Chromium on PATH, driven by Playwright, whose event loop must not outlive the module."""
    chromium = needed("chromium", "chromium-browser")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        options = {"args": CHROMIUM_FLAGS, "chromium_sandbox": not IS_ROOT}
        with playwright.chromium.launch(executable_path=chromium, **options) as running:
            yield running


@pytest.fixture
def tab(browser):
    """A new reader's tab. A script's error fails the test, as does a request to another machine."""
    faults = []

    def is_outside(address):
        return urlsplit(address).hostname not in (None, "127.0.0.1")

    def refuse(route):
        faults.append(f"asked for {route.request.url}")
        route.abort()

    with browser.new_context(viewport={"width": 1400, "height": 900}) as reader:
        reader.set_default_timeout(120_000)  # only to end a hang
        reader.route(is_outside, refuse)
        reader.on("weberror", lambda fault: faults.append(fault.error.stack))
        yield reader.new_page()
    assert faults == []
