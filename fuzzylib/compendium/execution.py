"""Start, watch and stop the process that executes one notebook."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

CHILD = f"{__package__}.child"
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Keeps glibc from returning NumPy's work arrays to the system between steps. Others ignore it.
KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": "30000000", "MALLOC_TRIM_THRESHOLD_": "100000000"}


class NotebookError(RuntimeError):
    """A notebook failed. The message names it and the cell."""


class Execution:
    """A notebook running in a child process, which stops if this process does."""

    def __init__(
        self, source: Path, target: Path, parameters: Mapping[str, Any], env: Mapping[str, str]
    ) -> None:
        self.name, self._log = source.name, tempfile.TemporaryFile()  # noqa: SIM115
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("FUZZYLIB_")}
        inherited.pop("MPLBACKEND", None)
        self._process = subprocess.Popen(
            [
                sys.executable,
                "-P",
                "-m",
                CHILD,
                str(source),
                str(target),
                json.dumps(parameters),
            ],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=self._log,
            cwd=source.parent,
            env=KEEP_MEMORY | inherited | ONE_THREAD | dict(env),
        )

    def finished(self) -> bool:
        """Whether it has ended, well or badly."""
        return self._process.poll() is not None

    def wait(self) -> None:
        """Wait for the end, and raise :class:`NotebookError` if it failed."""
        code = self._process.wait()
        assert self._process.stdout is not None
        self._log.seek(0)
        reason = self._process.stdout.read() or b"stopped: " + self._log.read()[-500:]
        self.stop()
        if code:
            raise NotebookError(f"{self.name} {reason.decode(errors='replace').strip()}")

    def stop(self) -> None:
        """End the child if it is still running. Its kernel follows."""
        with self._process:
            self._process.terminate()
        self._log.close()
