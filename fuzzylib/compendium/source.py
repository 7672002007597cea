"""What a notebook's author wrote, read as plain JSON: nbformat is slow to import."""

from __future__ import annotations

import hashlib
import json
import re
from pathlib import Path
from typing import Any

Notebook = dict[str, Any]


def tagged(cell: dict[str, Any], tag: str) -> bool:
    """Whether a cell has a tag."""
    return tag in cell["metadata"].get("tags", ())


def read_notebook(path: Path) -> Notebook:
    """A notebook, without the values that an earlier run injected."""
    try:
        notebook = json.loads(path.read_text(encoding="utf-8"))
        cells = [cell for cell in notebook["cells"] if not tagged(cell, "injected-parameters")]
        return notebook | {"cells": cells, "metadata": dict(notebook["metadata"])}
    except (ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{path.name} is not a version 4 notebook: {error!r}") from None


def code_of(notebook: Notebook) -> list[str]:
    """The text of each code cell."""
    return ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"]


def equations_in(notebook: Notebook) -> dict[str, str]:
    """The LaTeX of each displayed equation in the prose that has a tag."""
    prose = ("".join(c["source"]) for c in notebook["cells"] if c["cell_type"] == "markdown")
    found: dict[str, str] = {}
    for display in (text for cell in prose for text in cell.split("$$")[1::2]):
        if tag := re.search(r"\\tag\{([^{}]+)\}", display):
            if tag[1] in found:
                raise ValueError(f"two displayed equations have the tag {tag[1]}")
            found[tag[1]] = display.replace(tag[0], "").strip()
    return found


def table_in(notebook: Notebook, tag: str) -> list[list[str]]:
    """The rows of the table in the Markdown cell with a tag, without bold type or links."""
    text = "".join(
        line for cell in notebook["cells"] if tagged(cell, tag) for line in cell["source"]
    )
    text = re.sub(r"\[([^][]+)\]\([^()]+\)", r"\1", text).replace("**", "")
    lines = [line.strip() for line in text.splitlines() if line.lstrip().startswith("|")]
    rows = [re.split(r"(?<!\\)\|", line.strip("|")) for line in lines[2:]]
    if not rows:
        raise ValueError(f"no cell with the tag {tag!r} holds a table; is the notebook saved?")
    return [[cell.strip().replace(r"\|", "|") for cell in row] for row in rows]


def saves_to_out(notebook: Notebook) -> bool:
    """Whether a notebook hands its parameter ``out`` to ``Run``, and so saves its own results."""
    call = re.compile(r"^[^#\n]*\bRun\([^()]*,\s*(out\s*=\s*)?out\s*,?\s*\)", re.MULTILINE)
    return any(call.search(code) for code in code_of(notebook))


def source_digest(notebook: Notebook) -> str:
    """A fingerprint of what was written in a notebook, whatever it printed."""
    cells = [
        "".join(c["source"]) for c in notebook["cells"] if not tagged(c, "injected-parameters")
    ]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:16]
