"""What a running notebook can find out about itself: its cells, and its parameters."""

from __future__ import annotations

import ast
from contextlib import suppress
from typing import Any

from IPython import get_ipython

from .._progress import in_live_notebook, kernel_request
from ._results.locations import suggestion
from .parameters import assignment, parse

INJECTED = "# Parameters\n"  # how papermill starts the cell that it adds


def namespace() -> dict[str, Any]:
    """The notebook's variables."""
    shell = get_ipython()
    return shell.user_ns if shell else {}


def _cells_run() -> list[str]:
    shell = get_ipython()
    return list(shell.history_manager.input_hist_raw) if shell else []


def this_cell() -> str:
    """The code of the cell that is running. Outside a kernel it is empty."""
    if not getattr(get_ipython(), "kernel", None):
        return ""
    last_in_history = "".join(_cells_run()[-1:])  # it serves where the request does not say
    return kernel_request().get("code", last_in_history).strip()


def identifying_cells() -> list[str]:
    """The cells that the notebook's file must hold.

    Parameters may be changed for a run. In an editor, earlier cells may since have been deleted.
    """
    earlier = [] if in_live_notebook() else [cell.strip() for cell in _cells_run()]
    return [*(cell for cell in earlier if not _only_sets_values(cell)), this_cell()]


def _only_sets_values(cell: str) -> bool:
    if cell.startswith(INJECTED):
        return True
    try:
        values = [ast.literal_eval(expression) for expression in _assignments(cell).values()]
        return len(values) == len(ast.parse(cell).body)
    except (SyntaxError, ValueError, TypeError):
        return False


def _assignments(cell: str) -> dict[str, ast.expr]:
    try:
        statements = ast.parse(cell).body
    except SyntaxError:  # IPython's own syntax
        return {}
    return dict(filter(None, map(assignment, statements)))


class Parameters:
    """The parameters of the running notebook: the literals in the cell that assigns ``out``.

    Attributes
    ----------
    values
        Each parameter but ``out``, as it stands when this object is made.
    changed, altered
        Those of them that papermill changed, and whether there are any.
    """

    def __init__(self) -> None:
        cells, variables = _cells_run(), namespace()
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
                variables[name] = parse(name, str(variables[name]), defaults[name])
            elif not name.startswith("PAPERMILL_"):
                raise ValueError(f"unknown parameter {name!r}; {suggestion(name, list(defaults))}")
        self.values = {name: variables.get(name) for name in defaults if name != "out"}
        self.changed = {k: value for k, value in self.values.items() if value != defaults[k]}
        self.altered = bool(self.changed)

    def require_unchanged(self) -> None:
        """Refuse to go on if the parameters cell has since been run again, with other values."""
        for assigned in map(_assignments, _cells_run()[self._cells_seen :]):
            if "out" not in assigned:
                continue
            for name in self.values.keys() & assigned.keys():
                if ast.unparse(assigned[name]) != repr(self.values[name]):
                    raise RuntimeError(
                        f"{name} was changed part-way, so the results would mix two runs; "
                        "run all cells again from the top"
                    )
