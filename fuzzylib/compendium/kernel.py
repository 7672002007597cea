"""What a running notebook can find out about itself: its file, and its parameters."""

from __future__ import annotations

import ast
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
from IPython import get_ipython

from .locations import suggestion
from .parameters import parse
from .source import code_of, read_notebook

INJECTED = "# Parameters\n"  # how papermill starts the cell that it adds


def _namespace() -> dict[str, Any]:
    shell = get_ipython()
    return shell.user_ns if shell else {}


def _cells_run() -> list[str]:
    shell = get_ipython()
    return list(shell.history_manager.input_hist_raw) if shell else []


def _given_to_papermill() -> Iterator[Path]:
    """The notebooks on papermill's command line, if papermill started this kernel."""
    with suppress(psutil.Error):
        for ancestor in psutil.Process().parents()[:3]:  # a launcher may stand between us
            words = ancestor.cmdline()
            if any(Path(word).stem == "papermill" for word in words[:3]):
                folders = ancestor.environ().get("PWD", ""), ancestor.cwd()  # --cwd moves it
                names = [word for word in words if word.endswith(".ipynb")]
                yield from (Path(folder, name) for name in names for folder in folders)


def notebook_file() -> Path | None:
    """The file that this kernel is running, where the runner, an editor or papermill shows it."""
    editors = (_namespace().get(name) for name in ("__session__", "__vsc_ipynb_file__"))
    if runner := os.environ.get("FUZZYLIB_NOTEBOOK"):
        return Path(runner)
    for path in _given_to_papermill() if _cells_run() else ():
        with suppress(OSError, ValueError):
            if _cells_run()[-1].strip() in map(str.strip, code_of(read_notebook(path))):
                return path.resolve()
    for name in filter(None, editors):
        # A terminal inside an editor passes the name on to the notebooks that it starts.
        if (path := Path.cwd() / Path(name).name).is_file():
            return path.resolve()
    return None


def _assignments(cell: str) -> dict[str, ast.expr]:
    try:
        statements = ast.parse(cell).body
    except SyntaxError:  # IPython's own syntax
        return {}
    found = {}
    for statement in statements:
        match statement:
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                ast.Name(name), _, ast.expr() as value
            ):
                found[name] = value
    return found


class Parameters:
    """The parameters of the running notebook: the literals in the cell that assigns ``out``.

    Attributes
    ----------
    values
        Each parameter but ``out``, as it stands when this object is made.
    altered
        Whether papermill changed any of them.
    """

    def __init__(self) -> None:
        cells, namespace = _cells_run(), _namespace()
        self._cells_seen = len(cells)
        defaults: dict[str, Any] = {}
        injected: list[str] = []
        for cell in cells:
            assigned = _assignments(cell)
            if defaults and cell.startswith(INJECTED):
                injected += assigned
            elif "out" in assigned:
                defaults["out"] = ""
                for name, expression in assigned.items():
                    with suppress(ValueError, TypeError):
                        defaults[name] = ast.literal_eval(expression)
        for name in injected:
            if name in defaults:
                namespace[name] = parse(name, str(namespace[name]), defaults[name])
            elif not name.startswith("PAPERMILL_"):
                raise ValueError(f"unknown parameter {name!r}; {suggestion(name, list(defaults))}")
        self.values = {name: namespace.get(name) for name in defaults if name != "out"}
        self.altered = any(value != defaults[name] for name, value in self.values.items())

    def require_unchanged(self) -> None:
        """Refuse to go on if the parameters cell has since been run again, with other values."""
        for assigned in map(_assignments, _cells_run()[self._cells_seen :]):
            for name in self.values.keys() & assigned.keys() if "out" in assigned else ():
                if ast.unparse(assigned[name]) != repr(self.values[name]):
                    raise RuntimeError(
                        f"{name} was changed part-way, so the results would mix two runs; "
                        "run all cells again from the top"
                    )
