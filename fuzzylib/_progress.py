"""One line that shows how long work is getting on, to a person who is watching.

Slow functions run inside :func:`progress`, and their inner loops call :func:`pulse`. Only the
outermost piece of work is shown, and only after a delay, so stored outputs stay stable.
"""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any

DELAY, INTERVAL = 2.0, 0.25  # seconds before the first line, and between lines
STATUS_FILE = "FUZZYLIB_STATUS"  # the runner names a file here, and shows what we write in it
TIMED = "{desc}, {elapsed} so far"
COUNTED = "{desc} {n:,}/{total:,}, {remaining} left"
_outermost: ContextVar[Work | None] = ContextVar("outermost", default=None)


def kernel_request() -> dict[str, Any]:
    """What a front end has asked of this kernel. Only ipykernel tells, so it may be empty."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    kernel: Any = getattr(shell, "kernel", None)
    message = kernel.get_parent() if hasattr(kernel, "get_parent") else {}
    return message.get("content") or {}


def in_live_notebook() -> bool:
    """Whether a front end that can take input, such as JupyterLab, is running this cell."""
    return bool(kernel_request().get("allow_stdin"))


def at_terminal() -> bool:
    """Whether standard error goes to a screen."""
    return bool(sys.stderr and sys.stderr.isatty())


class _Line(io.TextIOBase):
    """Takes what tqdm would write to a terminal, for the runner's file or a notebook's cell.

    In JupyterLab, standard error would leave an empty pink bar, and a display leaves nothing.
    """

    _display: Any = None

    def write(self, text: str) -> int:
        if not text.startswith("\r"):  # it only moves the cursor
            return 0
        line = text.strip()
        if STATUS_FILE in os.environ:
            with suppress(OSError):  # the work matters more than the news of it
                Path(os.environ[STATUS_FILE]).write_text(line, encoding="utf-8")
        elif self._display:
            self._display.update({"text/plain": line} if line else {}, raw=True)
        else:
            from IPython.display import display

            self._display = display({"text/plain": line}, raw=True, display_id=True)
        return len(text)


def _bar(label: str, total: int | None, show: bool | None) -> Any:
    """A tqdm bar, or None if nobody would see it."""
    is_relayed = STATUS_FILE in os.environ or in_live_notebook()
    if show is False or not (show or is_relayed or at_terminal()):
        return None
    from tqdm import tqdm

    return tqdm(
        desc=label,
        total=total,
        bar_format=COUNTED if total else TIMED,
        file=_Line() if is_relayed else sys.stderr,
        delay=0 if show else DELAY,
        mininterval=INTERVAL,
        miniters=0,  # so that a pulse, which counts nothing, still refreshes the clock
        smoothing=0,
        leave=False,
    )


class Work:
    """A piece of work. It has a ``bar`` only if it is the outermost, and someone is watching."""

    def __init__(self, bar: Any) -> None:
        self.bar = bar

    def advance(self, steps: int = 1) -> None:
        """Count steps as done."""
        if self.bar is None:
            pulse()
        else:
            self.bar.update(steps)


def pulse() -> None:
    """Bring the line up to date, if that is due. It is cheap enough for an inner loop."""
    if (work := _outermost.get()) and work.bar is not None:
        work.bar.update(0)


@contextmanager
def progress(label: str, total: int | None = None, show: bool | None = None) -> Iterator[Work]:
    """Mark a block, or a function, as work that may be slow.

    ``show=True`` shows it from the start, to anyone. ``show=False`` hides all that is inside it.
    """
    if _outermost.get():
        pulse()
        yield Work(None)
        return
    work = Work(_bar(label, total, show))
    token = _outermost.set(work)
    try:
        yield work
    finally:
        _outermost.reset(token)
        if work.bar is not None:
            work.bar.close()
