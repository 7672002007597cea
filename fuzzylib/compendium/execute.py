"""Execute one notebook through papermill, in a process of its own, with repeatable output."""

from __future__ import annotations

import hashlib
import json
import logging
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat

from .parameters import read_notebook

KERNEL = "fuzzylib-run"
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Keeps glibc from returning NumPy's work arrays to the system between steps. Others ignore it.
KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": "30000000", "MALLOC_TRIM_THRESHOLD_": "100000000"}


class NotebookError(RuntimeError):
    """A notebook failed. The message names it and the cell."""


def source_digest(notebook: Any) -> str:
    """A fingerprint of what was written in a notebook, whatever it printed."""
    cells = [
        c.source for c in notebook.cells if "injected-parameters" not in c.metadata.get("tags", ())
    ]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:16]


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
                __name__,
                str(source),
                str(target),
                json.dumps(parameters),
            ],
            stdin=subprocess.PIPE,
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
        """Closing its input tells the child to leave, and its kernel follows."""
        for stream in (self._process.stdin, self._process.stdout, self._log):
            if stream is not None:
                stream.close()
        self._process.wait()


def _failure(notebook: Any, error: Exception | None) -> str:
    """Name the first cell that raised, exited or never finished."""
    for number, cell in enumerate(notebook.cells, 1):
        if cell.cell_type != "code" or not cell.source.strip():
            continue
        raised = [f"{o.ename}: {o.evalue}" for o in cell.outputs if o.output_type == "error"]
        if raised or cell.metadata.get("papermill", {}).get("status") != "completed":
            cause = " ".join((raised[0] if raised else f"{type(error).__name__}: {error}").split())
            line = cell.source.strip().splitlines()[0]
            return (
                f"failed in cell {number}, In [{cell.execution_count}] ({line:.60}): {cause:.1500}"
            )
    return f"failed: {error}" if error else ""


def _tidy(notebook: Any) -> None:
    """Drop all that would differ between two runs."""
    notebook.metadata.pop("papermill", None)
    notebook.metadata.pop("widgets", None)
    notebook.metadata.kernelspec = {
        "name": "python3",
        "display_name": "Python 3",
        "language": "python",
    }
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    notebook.metadata.fuzzylib = {"source": source_digest(notebook)}
    for cell in notebook.cells:
        for key in ("papermill", "execution"):
            cell.metadata.pop(key, None)
        if "injected-parameters" in cell.metadata.get("tags", ()) and "id" in cell:
            cell.id = "injected-parameters"
        if not cell.metadata.get("tags"):
            cell.metadata.pop("tags", None)
        merged: list[Any] = []
        for output in cell.get("outputs", ()):
            if merged and "name" in output and merged[-1].get("name") == output.name:
                merged[-1].text += output.text
            else:
                merged.append(output)
        if merged:
            cell.outputs = merged


def _leave_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


def _main(source: str, target: str, parameters: str) -> int:
    import papermill

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    logging.disable(logging.CRITICAL)
    # A kernel of our own, so that a user's "python3" kernel cannot lead to another environment.
    scratch = Path(target).with_suffix(".kernel")
    (scratch / "kernels" / KERNEL).mkdir(parents=True)
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    spec = {
        "argv": [*argv, "--HistoryManager.enabled=False"],
        "display_name": KERNEL,
        "language": "python",
    }
    (scratch / "kernels" / KERNEL / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
    os.environ["JUPYTER_PATH"] = str(scratch)
    report = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)  # only the reason for a failure goes to the parent

    executed, error = scratch / "executed.ipynb", None
    nbformat.write(read_notebook(Path(source)), executed)
    options = {"kernel_name": KERNEL, "language": "python", "progress_bar": False}
    try:
        papermill.execute_notebook(
            executed,
            executed,
            json.loads(parameters),
            request_save_on_cell_execute=False,
            **options,
        )
    except Exception as caught:  # whatever went wrong, the cell's number is wanted
        error = caught
    notebook = nbformat.read(executed, as_version=4)
    notebook.cells = [
        c for c in notebook.cells if "papermill-error-cell-tag" not in c.metadata.get("tags", ())
    ]
    if failure := _failure(notebook, error):
        print(re.sub(r"\x1b\[[0-9;]*m", "", failure), file=report, flush=True)
        return 1
    _tidy(notebook)
    Path(target).write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    return 0


if __name__ == "__main__":
    sys.exit(_main(*sys.argv[1:]))
