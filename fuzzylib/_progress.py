"""One line that shows how long work is getting on, to a person who is watching.

Slow functions run inside :func:`progress`, and their inner loops call :func:`pulse`. Only the
outermost piece of work is shown, and only after a delay, so stored outputs stay stable.
"""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from shutil import get_terminal_size

DELAY, INTERVAL = 2.0, 0.25  # seconds before the first line, and between lines
STATUS_FILE = "FUZZYLIB_STATUS"  # the runner names a file here, and shows what we write in it
TIMED = "{desc}, {elapsed} so far"
COUNTED = "{desc} {n:,}/{total:,}, {remaining} left"


def in_live_notebook() -> bool:
    """Whether a front end that can take input, such as JupyterLab, is running this cell."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    kernel = getattr(shell, "kernel", None)
    return kernel is not None and bool(kernel.get_parent()["content"].get("allow_stdin"))


def is_watched() -> bool:
    """Whether a person can see what is written to standard error."""
    return in_live_notebook() or bool(sys.stderr and sys.stderr.isatty())


def _on_screen() -> Callable[[str], None]:
    """Writes each text over the last. An empty one gives the line back."""
    from tqdm import tqdm

    overwrite = tqdm.status_printer(sys.stderr)

    def write(text: str) -> None:
        overwrite(text[: get_terminal_size().columns - 1])
        if not text:
            overwrite("")  # the first left the cursor after its blanks

    return write


def _in_file(path: str) -> Callable[[str], None]:
    def write(text: str) -> None:
        with suppress(OSError):  # the work matters more than the news of it
            Path(path).write_text(text, encoding="utf-8")

    return write


class Work:
    """A piece of work that takes ``total`` steps, or an unknown number."""

    def __init__(self, label: str, total: int | None, show: bool | None) -> None:
        self._label, self._total, self._show, self._done = label, total, show, 0
        self._began = time.monotonic()
        self._due = self._began + (0 if show else DELAY)
        self._write: Callable[[str], None] | None = None

    def advance(self, steps: int = 1) -> None:
        """Count steps as done."""
        self._done += steps
        pulse()

    def _destination(self) -> Callable[[str], None] | None:
        if self._show is not False and STATUS_FILE in os.environ:
            return _in_file(os.environ[STATUS_FILE])
        return _on_screen() if self._show or (self._show is None and is_watched()) else None

    def _refresh(self) -> None:
        if (now := time.monotonic()) < self._due:
            return
        self._due, self._write = now + INTERVAL, self._write or self._destination()
        if self._write:
            from tqdm import tqdm

            form, elapsed = COUNTED if self._total else TIMED, now - self._began
            state = self._done, self._total, elapsed
            self._write(tqdm.format_meter(*state, prefix=self._label, bar_format=form))


_outermost: ContextVar[Work | None] = ContextVar("outermost", default=None)


def pulse() -> None:
    """Bring the line up to date, if that is due. It is cheap enough for an inner loop."""
    if work := _outermost.get():
        work._refresh()


@contextmanager
def progress(label: str, total: int | None = None, show: bool | None = None) -> Iterator[Work]:
    """Mark a block, or a function, as work that may be slow.

    ``show=True`` shows it from the start, to anyone. ``show=False`` hides all that is inside it.
    """
    work = Work(label, total, show)
    token = _outermost.set(_outermost.get() or work)
    try:
        pulse()
        yield work
    finally:
        _outermost.reset(token)
        if work._write:
            work._write("")
