"""Settings for the tests and for nbval alike, so that both can run side by side."""

import os

from fuzzylib.compendium.execution import KEEP_MEMORY, ONE_THREAD

# The kernels and workers that the tests start get the same settings as under the runner.
os.environ.update(KEEP_MEMORY | ONE_THREAD)


def pytest_collection_modifyitems(items):
    """Start the slow files first, so that short ones are left to even out the cores at the end."""
    slow = {i.path for i in items if i.get_closest_marker("slow") or i.path.suffix == ".ipynb"}
    items.sort(key=lambda item: item.path not in slow)
