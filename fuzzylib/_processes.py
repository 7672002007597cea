"""End processes together, so that none outlives the run that it belongs to."""

from __future__ import annotations

import os
import threading
import time
from contextlib import suppress
from functools import cache

import psutil


def kill_descendants(pid: int) -> None:
    """Kill all that a process has started, however deep."""
    with suppress(psutil.NoSuchProcess):
        for descendant in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.NoSuchProcess):
                descendant.kill()


def _is_alive(pid: int) -> bool:
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@cache
def leave_with(owner: int) -> None:
    """End this process and its descendants when the process ``owner`` ends, even by ``kill -9``.

    The owner must pass its own number. A process that asked for its parent's could be too late,
    and get that of the process which adopted it.
    """

    def watch() -> None:
        while _is_alive(owner):
            time.sleep(0.1)
        kill_descendants(os.getpid())
        os._exit(1)

    if owner != os.getpid():
        threading.Thread(target=watch, daemon=True).start()
