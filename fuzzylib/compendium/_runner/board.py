"""How far the running notebooks have got, for the person who is waiting."""

from __future__ import annotations

import sys
import time
from collections.abc import Collection
from typing import Any

from tqdm import tqdm

from ..._progress import INTERVAL, at_terminal
from .notebook_process import NotebookProcess

LOG_INTERVAL = 10.0  # seconds between reports, where they cannot overwrite one another
BAR = "{desc} |{bar:10}| cell {n}/{total} {elapsed}{postfix}"


class Board:
    """A bar for each running notebook. Off a terminal, ``log`` prints lines now and then."""

    def __init__(self, log: bool) -> None:
        self._is_watched, self._log = at_terminal(), log
        self._bars: dict[NotebookProcess, Any] = {}
        self._last = time.monotonic()

    def close(self) -> None:
        """Take all the bars down."""
        self._keep_only(())

    def _keep_only(self, running: Collection[NotebookProcess]) -> None:
        for process in [process for process in self._bars if process not in running]:
            self._bars.pop(process).close()
            print(end="\r", file=sys.stderr, flush=True)  # a lower bar leaves the cursor astray

    def refresh(self, running: Collection[NotebookProcess]) -> None:
        """Bring the board up to date, if that is due."""
        self._keep_only(running)
        if time.monotonic() < self._last + (INTERVAL if self._is_watched else LOG_INTERVAL):
            return
        self._last = time.monotonic()
        for process in running:
            name, (cell, work) = process.name.removesuffix(".ipynb"), process.status()
            if self._is_watched:
                if process not in self._bars:
                    self._bars[process] = tqdm(
                        desc=name, total=process.cells, leave=False, bar_format=BAR
                    )
                self._bars[process].n = cell
                self._bars[process].set_postfix_str(work)
            elif self._log:
                detail = f"; {work}" if work else ""
                self.say(f"  {name} is at cell {cell} of {process.cells}{detail}")

    def say(self, news: str) -> None:
        """Print a line that stays, above the bars."""
        tqdm.write(news)
        sys.stdout.flush()
