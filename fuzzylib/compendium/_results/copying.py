"""A copy of the notebooks and data to work in, with the solutions or without them."""

from __future__ import annotations

import json
import textwrap
from pathlib import Path

from ..exercises import seal
from ..source import read_notebook, source_digest, tagged
from .locations import ANSWER_KEY, ROOT, bundled_notebooks

SEALED = """# The answer key, sealed. Run this cell before you check an answer.
exercises = Exercises(
{lines}
)"""


def without_solutions(path: Path) -> bytes:
    """A notebook without the cells tagged ``solution``, and with a sealed key for its checks."""
    notebook = read_notebook(path)
    keys = [c for c in notebook["cells"] if tagged(c, "solution") and c["cell_type"] == "code"]
    if not keys:
        return path.read_bytes()
    key = (ROOT / "data" / "results" / path.stem / ANSWER_KEY).read_text(encoding="utf-8")
    lines = "\n".join(f'    "{line}"' for line in textwrap.wrap(seal(key), 88))
    keys[0]["source"] = SEALED.format(lines=lines).splitlines(keepends=True)
    keys[0]["metadata"]["tags"] = ["hide-cell"]
    notebook["cells"] = [cell for cell in notebook["cells"] if not tagged(cell, "solution")]
    for count, cell in enumerate((c for c in notebook["cells"] if c["cell_type"] == "code"), 1):
        for part in (cell, *cell["outputs"]):
            part |= {"execution_count": count} if "execution_count" in part else {}
    notebook["metadata"]["fuzzylib"]["source"] = source_digest(notebook)
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def copy_materials(folder: Path, for_student: bool = False) -> tuple[int, list[Path]]:
    """Copy the notebooks and data for editing. Returns the number copied, and the files kept."""
    copied, kept = 0, []
    sources = [
        *bundled_notebooks().values(),
        *(ROOT / "notebooks").glob("*.csv"),
        *(ROOT / "docs").glob("*.md"),  # the notebooks link to them
        *(p for p in (ROOT / "data").rglob("*") if p.is_file()),
        *ROOT.glob("figures/*/*.png"),  # a run of the copy compares its own with them
    ]
    for source in sources:
        if for_student and source.name == ANSWER_KEY:
            continue
        is_stripped = for_student and source.suffix == ".ipynb"
        content = without_solutions(source) if is_stripped else source.read_bytes()
        target = folder / source.relative_to(ROOT)
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with target.open("xb") as copy:
                copy.write(content)
            copied += 1
        except FileExistsError:
            kept.append(target)
    return copied, kept
