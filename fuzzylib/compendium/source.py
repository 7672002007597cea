"""What a notebook's author wrote, read as plain JSON: nbformat is slow to import."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path
from typing import Any


def tagged(cell: dict[str, Any], tag: str) -> bool:
    """Whether a cell has a tag."""
    return tag in cell["metadata"].get("tags", ())


def read_notebook(path: Path) -> dict[str, Any]:
    """A notebook, without the values that an earlier run injected."""
    try:
        notebook = json.loads(path.read_text(encoding="utf-8"))
        cells = [cell for cell in notebook["cells"] if not tagged(cell, "injected-parameters")]
        return notebook | {"cells": cells, "metadata": dict(notebook["metadata"])}
    except (ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{path.name} is not a version 4 notebook: {error!r}") from None


def source_digest(notebook: dict[str, Any]) -> str:
    """A fingerprint of what was written in a notebook, whatever it printed."""
    cells = [
        "".join(c["source"]) for c in notebook["cells"] if not tagged(c, "injected-parameters")
    ]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:16]
