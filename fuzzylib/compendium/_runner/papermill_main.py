"""The process that executes one notebook through papermill, and makes its output repeatable."""

from __future__ import annotations

import json
import logging
import re
import sys
from pathlib import Path
from typing import Any

from ..._processes import leave_with
from ..source import saves_to_out, source_digest, tagged

# These lines run in the kernel, and together save about two seconds a notebook.
QUICKER_KERNEL = """
import atexit, gc, time
gc.set_threshold(50_000); atexit.register(gc.freeze)  # search for garbage seldom, and not at exit
atexit.register(time.sleep, 0.05)  # a kernel that exits before its last reply is sent often hangs
del atexit, gc, time
"""
KERNEL_OPTIONS = ["--HistoryManager.enabled=False", f"--IPKernelApp.code_to_run={QUICKER_KERNEL}"]


def _failure(notebook: Any, crash: Exception | None) -> str:
    """Name the first cell that raised or exited without leave to, or in which the kernel died."""
    written = [cell for cell in notebook.cells if not tagged(cell, "injected-parameters")]
    started = [cell for cell in written if cell.metadata.get("papermill", {}).get("start_time")]
    for number, cell in enumerate(written, 1):
        errors = (o for o in cell.get("outputs", ()) if o.output_type == "error")
        causes = [f"{o.ename}: {o.evalue}" for o in errors if not tagged(cell, "raises-exception")]
        if crash and started and cell is started[-1]:
            causes.append(f"{type(crash).__name__}: {crash}")
        if causes:
            line = cell.source.strip().partition("\n")[0]
            return f"failed in cell {number} ({line:.60}): {' '.join(causes[0].split()):.1500}"
    return f"failed: {crash}" if crash else ""


def _forget_out(notebook: Any) -> None:
    """Take the staging folder's path out of the injected cell, and drop the cell if that is all."""
    injected = next(cell for cell in notebook.cells if tagged(cell, "injected-parameters"))
    injected.source = re.sub(r'(?ms)^out = (".*?"|\(\n.*?^\))\n', "", injected.source)
    if "=" in injected.source:
        return
    place = notebook.cells.index(injected)
    del notebook.cells[place]
    for cell in notebook.cells[place:]:
        for numbered in (cell, *cell.get("outputs", ())):
            if numbered.get("execution_count"):
                numbered.execution_count -= 1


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


def _kernel_manager() -> type:
    """Starts this very Python, whatever a user's kernel named "python3" may lead to."""
    from jupyter_client.kernelspec import KernelSpec
    from jupyter_client.manager import AsyncKernelManager

    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}", *KERNEL_OPTIONS]

    class OwnPython(AsyncKernelManager):
        kernel_spec = KernelSpec(argv=argv, language="python")

    return OwnPython


def _execute(
    source: Any, parameters: dict[str, Any], counter: Path
) -> tuple[Any, Exception | None]:
    """The notebook as far as papermill ran it, and any failure that no cell's output shows.

    The file ``counter`` holds the number of the cell that is running.
    """
    import papermill

    seen = [source]  # papermill hands the notebook back only if all goes well
    try:
        papermill.execute_notebook(
            source,
            None,
            parameters,
            kernel_name="python3",
            kernel_manager_class=_kernel_manager(),
            language="python",
            progress_bar=False,
            on_notebook_start=lambda notebook: seen.append(notebook),
            on_cell_start=lambda cell, cell_index: counter.write_text(str(cell_index + 1), "ascii"),
        )
    except papermill.PapermillExecutionError:
        pass  # raised for any error in an output, even one that the cell's tag allows
    except Exception as crash:
        return seen[-1], crash
    return seen[-1], None


def _main(scratch: Path) -> int:
    # nbformat imports jsonschema, which would spend two seconds on a checker that it never uses
    # here. So that package is made to look absent, in this process alone.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    import nbformat

    logging.disable(logging.CRITICAL)
    request = json.loads((scratch / "request.json").read_text(encoding="utf-8"))
    source = nbformat.read(scratch / "notebook.ipynb", as_version=4)
    notebook, crash = _execute(source, request["parameters"], scratch / "cell")
    # A kernel can fail to start by bad luck, as when another program takes a port meant for it.
    if crash and not (scratch / "cell").exists():
        notebook, crash = _execute(source, request["parameters"], scratch / "cell")
    notebook.cells = [c for c in notebook.cells if not tagged(c, "papermill-error-cell-tag")]
    if failure := _failure(notebook, crash):
        (scratch / "failure").write_text(re.sub(r"\x1b\[[0-9;]*m", "", failure), encoding="utf-8")
    was_injected = any(tagged(cell, "injected-parameters") for cell in notebook.cells)
    if was_injected and saves_to_out(notebook):
        _forget_out(notebook)
    _tidy(notebook)
    text = nbformat.writes(notebook) + "\n"
    Path(request["target"]).write_text(text, encoding="utf-8", newline="\n")
    return int(bool(failure))


if __name__ == "__main__":
    leave_with(int(sys.argv[2]))
    sys.exit(_main(Path(sys.argv[1])))
