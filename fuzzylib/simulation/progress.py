"""A progress bar that shows only when a person is watching, so stored outputs stay stable."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from tqdm import tqdm


def in_live_notebook() -> bool:
    """Whether a front end that can take input, such as JupyterLab, is running this cell."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    kernel = getattr(shell, "kernel", None)
    return kernel is not None and bool(kernel.get_parent()["content"].get("allow_stdin"))


@contextmanager
def progress_bar(total: int, label: str, show: bool | None) -> Iterator[Any]:
    """A bar over replications. ``fuzzylib reproduce`` names its terminal in the environment."""
    with ExitStack() as stack:
        stream: Any = sys.stderr
        delay = 0 if show else 1
        if show is None and (terminal := os.environ.get("FUZZYLIB_TERMINAL")):
            stream, show = stack.enter_context(open(terminal, "w", encoding="utf-8")), True
        elif show is None:
            show = in_live_notebook() or stream.isatty()
        options = {"unit": " replications", "leave": False, "delay": delay, "file": stream}
        yield stack.enter_context(tqdm(total=total, desc=label, disable=not show, **options))
