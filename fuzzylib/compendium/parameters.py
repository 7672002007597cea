"""Read a notebook's parameters, and check new values before anything runs."""

from __future__ import annotations

import ast
import math
import os
import re
from pathlib import Path
from typing import Any

from .source import Notebook, tagged

LEAST = {"seed": 0, "replications": 10}
PATH_WORD = re.compile("file|path|folder|dir")


def assignment(statement: ast.stmt) -> tuple[str, ast.expr] | None:
    """The name and the value, if a statement assigns to one plain name."""
    match statement:
        case ast.Assign([ast.Name(name)], value):
            return name, value
        case ast.AnnAssign(ast.Name(name), _, ast.expr() as value):
            return name, value
    return None


def defaults(notebook: Notebook, file_name: str) -> dict[str, Any]:
    """The literals that the cell tagged ``parameters`` assigns."""
    cells = [cell for cell in notebook["cells"] if tagged(cell, "parameters")]
    if len(cells) > 1:
        raise ValueError(f"{file_name} has more than one cell tagged 'parameters'")
    found = {}
    try:
        for statement in ast.parse("".join(cells[0]["source"]) if cells else "").body:
            if not (assigned := assignment(statement)):
                raise ValueError(f"line {statement.lineno} is no plain assignment")
            name, value = assigned
            found[name] = ast.literal_eval(value)
    except (SyntaxError, ValueError) as error:
        raise ValueError(
            f"{file_name}: the parameters cell may hold only literals: {error}"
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


def anchored(name: str, value: Any) -> Any:
    """A value in which each relative path leads from the caller's folder, wherever it is used.

    Text counts as a path if it names something that exists, and either looks like a path or is
    given to a parameter such as ``file``. So ``-p dist weibull`` stays a word in any folder.
    """
    if isinstance(value, list):
        return [anchored(name, item) for item in value]
    if isinstance(value, dict):
        return {key: anchored(str(key), item) for key, item in value.items()}
    if not isinstance(value, str) or not os.path.exists(value):
        return value
    meant = Path(value).suffix or Path(value).name != value.lstrip(".") or PATH_WORD.search(name)
    return os.path.abspath(value) if meant else value


def quick_values(notebook: Notebook, values: dict[str, Any]) -> dict[str, Any]:
    """A twentieth of the replications, at least 100; and what the notebook's metadata adds."""
    changes = {}
    if isinstance(full := values.get("replications"), int):
        changes["replications"] = min(full, max(full // 20, 100))
    return changes | notebook["metadata"].get("fuzzylib", {}).get("quick", {})
