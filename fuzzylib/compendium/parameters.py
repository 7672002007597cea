"""Read a notebook's parameters, and check new values before anything runs."""

from __future__ import annotations

import ast
import math
from pathlib import Path
from typing import Any

from .source import read_notebook, tagged

LEAST = {"seed": 0, "replications": 10}


def defaults(path: Path) -> dict[str, Any]:
    """The literals that the cell tagged ``parameters`` assigns."""
    cells = [c for c in read_notebook(path)["cells"] if tagged(c, "parameters")]
    if len(cells) > 1:
        raise ValueError(f"{path.name} has more than one cell tagged 'parameters'")
    found = {}
    try:
        for statement in ast.parse("".join(cells[0]["source"]) if cells else "").body:
            match statement:
                case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                    ast.Name(name), _, ast.expr() as value
                ):
                    found[name] = ast.literal_eval(value)
                case _:
                    raise ValueError(f"line {statement.lineno} is no plain assignment")
    except (SyntaxError, ValueError) as error:
        raise ValueError(
            f"{path.name}: the parameters cell may hold only literals: {error}"
        ) from None
    return found


def _describe(default: Any) -> str:
    if isinstance(default, list | tuple):
        return f"a list like {list(default)!r:.60}"
    kinds = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}
    return kinds.get(type(default), f"a value like {default!r}")


def _conform(value: Any, default: Any) -> Any:
    number = isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)
    if isinstance(default, list | tuple) and isinstance(value, list | tuple) and value:
        return [_conform(item, default[0] if default else None) for item in value]
    if number and type(default) is float:
        return value
    if number and type(default) is int and value == int(value):
        return int(value)
    if default is None or isinstance(default, bool | str | dict) and type(value) is type(default):
        return value
    raise ValueError


def parse(name: str, text: str, default: Any) -> Any:
    """A value from the command line, of the same type as the parameter's default."""
    try:
        literal = {"true": "True", "false": "False"}.get(text.lower(), text)
        value = text if isinstance(default, str) else _conform(ast.literal_eval(literal), default)
    except (ValueError, SyntaxError):
        raise ValueError(f"parameter {name} must be {_describe(default)}, not {text!r}") from None
    if name in LEAST and isinstance(value, int) and value < LEAST[name]:
        raise ValueError(f"parameter {name} must be at least {LEAST[name]}, not {value}")
    return value


def quick_values(path: Path, values: dict[str, Any]) -> dict[str, Any]:
    """A twentieth of the replications, at least 100; and what the notebook's metadata adds."""
    changes = {}
    if isinstance(full := values.get("replications"), int):
        changes["replications"] = min(full, max(full // 20, 100))
    return changes | read_notebook(path)["metadata"].get("fuzzylib", {}).get("quick", {})
