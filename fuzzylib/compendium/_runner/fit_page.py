"""``fuzzylib fit --report``: the your_data notebook as one page that needs no network."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Mapping
from html import escape
from pathlib import Path
from typing import Any

import nbformat
from nbconvert.filters import markdown2html

from ...presentation.document import PAGE
from .._results.locations import bundled_notebooks
from ..source import read_notebook
from .board import Board
from .notebook_process import NotebookProcess


def _output(output: Any) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        alt = escape(output.metadata.get("image/png", {}).get("alt", ""))
        return f'<img alt="{alt}" src="data:image/png;base64,{data["image/png"].strip()}">'
    if "text/markdown" in data:
        return markdown2html(data["text/markdown"])
    return data.get("text/html") or f"<pre>{escape(output.get('text') or data['text/plain'])}</pre>"


def _is_needed(cell: Any) -> bool:
    tags = cell["metadata"].get("tags", ())
    return "parameters" in tags or "notebook-only" not in tags


def write_report(path: Path, parameters: Mapping[str, Any]) -> None:
    """Run the notebook, and keep its prose and outputs, without code or notebook-only cells."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        target = Path(folder, "report.ipynb")
        source = bundled_notebooks()["your_data"]
        notebook = read_notebook(source)
        notebook["cells"] = [cell for cell in notebook["cells"] if _is_needed(cell)]
        process = NotebookProcess(source, notebook, target, parameters, {})
        board = Board(log=False)
        try:
            while not process.finished():
                board.refresh([process])
                time.sleep(0.05)
            process.wait()
        finally:
            board.close()
            process.stop()
        cells = nbformat.read(target, as_version=4).cells
    parts = [
        markdown2html(cell.source)
        if cell.cell_type == "markdown"
        else "\n".join(map(_output, cell.outputs))
        for cell in cells
        if "notebook-only" not in cell.metadata.get("tags", ())
    ]
    title = escape(f"Lifetime fit: {Path(parameters['file']).name}")
    path.write_text(PAGE.format(title=title, body="\n".join(parts)), encoding="utf-8")
