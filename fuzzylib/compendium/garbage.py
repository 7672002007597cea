"""Spare a short-lived process most of Python's searches for garbage.

They would take a tenth of a short notebook's time, and a second more at its exit. A kernel runs
this file by its path, so that it leaves no name and no import behind in the notebook.
"""

import atexit
import gc
import time


def collect_less() -> None:
    """Search after 50,000 new objects, and not at exit, when all the memory is given back."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


if __name__ == "__main__":
    collect_less()
    # A kernel that exits before its control thread has flushed its output hangs for seconds.
    atexit.register(time.sleep, 0.05)
