"""The programs that some tests need, and that pip cannot install."""

import os
import shutil

import pytest

CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
IS_ROOT = hasattr(os, "geteuid") and os.geteuid() == 0  # Chromium's sandbox refuses root


def needed(*names):
    """The path of a program, by any of its names. Without it a test skips, or under CI fails."""
    for name in names:
        if path := shutil.which(name):
            return path
    stop = pytest.fail if os.environ.get("CI") else pytest.skip
    stop(f"needs {names[0]}")
