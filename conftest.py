"""Settings for the tests and for nbval alike.

nbval compares a notebook's text, and misses its figures and undisplayed digits. So the run that
it makes also saves its tables and figures, which are then compared with the committed ones.
"""

import os
import tempfile
from pathlib import Path

import pytest
from nbval.kernel import start_new_kernel

from fuzzylib.compendium._results.outcome import Outcome
from fuzzylib.compendium._results.provenance import write_provenance
from fuzzylib.compendium._runner.notebook_process import (
    KEEP_MEMORY,
    ONE_THREAD,
    without_personal_settings,
)

# The kernels and workers that the tests start get the same settings as under the runner.
STAGE = tempfile.TemporaryDirectory()
os.environ.update(KEEP_MEMORY | ONE_THREAD | without_personal_settings(Path(STAGE.name)))
collect_ignore_glob = ["tests/released/*/*"]  # a release's own outputs are not today's


def is_notebook(item):
    return item.path.suffix == ".ipynb"


def start_with_a_second_try(**options):
    """As under the runner, a kernel that fails to start gets one more chance."""
    try:
        return start_new_kernel(**options)
    except RuntimeError:
        return start_new_kernel(**options)


def pytest_collection_modifyitems(items):
    """Start the slow files first, so that short ones are left to even out the cores at the end."""
    slow = {item.path for item in items if item.get_closest_marker("slow") or is_notebook(item)}
    items.sort(key=lambda item: item.path not in slow)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup(item):
    """nbval starts a notebook's kernel while it sets up the first cell."""
    with pytest.MonkeyPatch.context() as patch:
        if is_notebook(item):
            patch.setenv("FUZZYLIB_STAGE", str(Path(STAGE.name, item.path.stem)))
            patch.setattr("nbval.kernel.start_new_kernel", start_with_a_second_try)
        return (yield)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    outcome = yield
    if is_notebook(item) and item.cell is item.parent.nb.cells[-1]:
        name, stage = item.path.stem, Path(STAGE.name, item.path.stem)
        write_provenance(stage, name, {})
        found = Outcome()
        found.add(item.path.parent.parent, stage, name)
        assert found.tables and (found.figures or found.redrawn) and not found.failed, str(found)
        for figure in stage.glob("figures/*/*.png"):
            assert figure.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
    return outcome


def pytest_unconfigure():
    STAGE.cleanup()
