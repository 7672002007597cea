"""How far the running notebooks have got, for the person who is waiting."""

from __future__ import annotations

import sys
import time
from collections.abc import Collection
from typing import Any

from tqdm import tqdm

from .._progress import INTERVAL, is_watched
from .execution import Execution

LOG_INTERVAL = 10.0  # seconds between reports, where they cannot overwrite one another
BAR = "{desc} |{bar:10}| cell {n}/{total} {elapsed}{postfix}"


class Board:
    """A bar for each running notebook. Off a terminal, ``log`` prints lines now and then."""

    def __init__(self, log: bool) -> None:
        self._is_watched, self._log = is_watched(), log
        self._bars: dict[Execution, Any] = {}
        self._last = time.monotonic()

    def close(self) -> None:
        """Take all the bars down."""
        self._keep_only(())

    def _keep_only(self, running: Collection[Execution]) -> None:
        for execution in [execution for execution in self._bars if execution not in running]:
            self._bars.pop(execution).close()
            print(end="\r", file=sys.stderr, flush=True)  # a lower bar leaves the cursor astray

    def refresh(self, running: Collection[Execution]) -> None:
        """Bring the board up to date, if that is due."""
        self._keep_only(running)
        if time.monotonic() < self._last + (INTERVAL if self._is_watched else LOG_INTERVAL):
            return
        self._last = time.monotonic()
        for execution in running:
            name, (cell, work) = execution.name.removesuffix(".ipynb"), execution.status()
            if self._is_watched:
                if execution not in self._bars:
                    self._bars[execution] = tqdm(
                        desc=name, total=execution.cells, leave=False, bar_format=BAR
                    )
                self._bars[execution].n = cell
                self._bars[execution].set_postfix_str(work)
            elif self._log:
                detail = f"; {work}" if work else ""
                self.say(f"  {name} is at cell {cell} of {execution.cells}{detail}")

    def say(self, news: str) -> None:
        """Print a line that stays, above the bars."""
        tqdm.write(news)
        sys.stdout.flush()
