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

from ..._processes import kill_descendants
from ..._progress import STATUS_FILE
from ..source import Notebook

PROGRAM = f"{__package__}.papermill_main"
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Keeps glibc from returning NumPy's work arrays to the system between steps. Others ignore it.
KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": "30000000", "MALLOC_TRIM_THRESHOLD_": "100000000"}


def without_personal_settings(empty_folder: Path) -> dict[str, str]:
    """The environment in which a kernel loads no profile, start-up file or plotting style."""
    return {
        "IPYTHONDIR": str(empty_folder),
        "PYTHONSTARTUP": "",
        "MATPLOTLIBRC": os.devnull,
        "MPLBACKEND": "",
    }


class NotebookError(RuntimeError):
    """A notebook failed. The message names it and the cell."""


class NotebookProcess:
    """A notebook running in a child process, which stops if this process does.

    What runs is the copy in ``notebook``, in the folder of its ``source``. The executed
    notebook is written to ``target``, whether or not it failed.
    """

    def __init__(
        self,
        source: Path,
        notebook: Notebook,
        target: Path,
        parameters: Mapping[str, Any],
        env: Mapping[str, str],
    ) -> None:
        self.name, self.cells = source.name, len(notebook["cells"])
        self._cell = 0
        self._scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True, dir=target.parent)
        self._folder = Path(self._scratch.name)
        as_run = self._folder / "notebook.ipynb"
        as_run.write_text(json.dumps(notebook), encoding="utf-8")
        request = {"parameters": parameters, "target": str(target)}
        (self._folder / "request.json").write_text(json.dumps(request), encoding="utf-8")
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("FUZZYLIB_")}
        ours = {"FUZZYLIB_NOTEBOOK": str(source), "FUZZYLIB_AS_RUN": str(as_run)}
        ours |= without_personal_settings(self._folder)
        ours[STATUS_FILE] = str(self._folder / "status")
        with (self._folder / "log").open("wb") as log:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", PROGRAM, str(self._folder), str(os.getpid())],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                cwd=source.parent,
                env=KEEP_MEMORY | inherited | ONE_THREAD | ours | dict(env),
                start_new_session=True,  # Ctrl-C reaches only us, and we stop it all at once
            )

    def finished(self) -> bool:
        """Whether it has ended, well or badly."""
        return self._process.poll() is not None

    def _told(self, name: str) -> str:
        path = self._folder / name
        return path.read_text("utf-8", errors="replace") if path.exists() else ""

    def status(self) -> tuple[int, str]:
        """The number of the cell that is running, and what any slow work in it says of itself."""
        self._cell = int(self._told("cell") or self._cell)  # it is empty while being written
        return min(self._cell, self.cells), self._told("status")

    def wait(self) -> None:
        """Wait for the end, and raise :class:`NotebookError` if it failed."""
        code = self._process.wait()
        failure, log = self._folder / "failure", self._folder / "log"
        reason = (
            failure.read_bytes() if failure.exists() else b"stopped: " + log.read_bytes()[-500:]
        )
        self.stop()
        if code:
            raise NotebookError(f"{self.name} {reason.decode(errors='replace').strip()}")

    def stop(self) -> None:
        """End the child if it is still running, with its kernel and the kernel's workers."""
        if not self.finished():
            kill_descendants(self._process.pid)
            self._process.kill()
            self._process.wait()
        self._scratch.cleanup()
