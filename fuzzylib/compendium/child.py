"""The process that executes one notebook through papermill, and makes its output repeatable."""

from __future__ import annotations

import json
import logging
import os
import re
import signal
import sys
import tempfile
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from .source import read_notebook, source_digest, tagged

KERNEL = "fuzzylib-run"


def _failure(notebook: Any, error: Exception | None) -> str:
    """Name the first cell that raised, exited or never finished."""
    written = (cell for cell in notebook.cells if not tagged(cell, "injected-parameters"))
    for number, cell in enumerate(written, 1):
        if cell.cell_type != "code" or not cell.source.strip():
            continue
        raised = [f"{o.ename}: {o.evalue}" for o in cell.outputs if o.output_type == "error"]
        if raised or cell.metadata.get("papermill", {}).get("status") != "completed":
            cause = " ".join((raised[0] if raised else f"{type(error).__name__}: {error}").split())
            line = cell.source.strip().splitlines()[0]
            return f"failed in cell {number} ({line:.60}): {cause:.1500}"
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
    notebook.metadata.setdefault("fuzzylib", {})["source"] = source_digest(notebook)
    for cell in notebook.cells:
        for key in ("papermill", "execution"):
            cell.metadata.pop(key, None)
        if tagged(cell, "injected-parameters") and "id" in cell:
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
    with suppress(psutil.NoSuchProcess):
        psutil.Process(os.getppid()).wait()
    os._exit(1)


def _main(scratch: Path, source: str, target: str, parameters: str) -> int:
    # jsonschema spends a second importing this optional checker, which notebooks never use.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    import nbformat
    import papermill

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    logging.disable(logging.CRITICAL)
    # A kernel of our own, so that a user's "python3" kernel cannot lead to another environment.
    (scratch / "kernels" / KERNEL).mkdir(parents=True)
    argv = [sys.executable, "-P", "-m", "ipykernel", "-f", "{connection_file}"]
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
    executed.write_text(json.dumps(read_notebook(Path(source))), encoding="utf-8")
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
    notebook.cells = [c for c in notebook.cells if not tagged(c, "papermill-error-cell-tag")]
    if failure := _failure(notebook, error):
        print(re.sub(r"\x1b\[[0-9;]*m", "", failure), file=report, flush=True)
        return 1
    _tidy(notebook)
    Path(target).write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    return 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        sys.exit(_main(Path(folder), *sys.argv[1:]))
