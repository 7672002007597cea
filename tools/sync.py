"""Bring each notebook and its text form up to date with each other: python tools/sync.py.

Whichever of the two was edited wins. File times cannot tell which that is, because a run or a
checkout rewrites a notebook. So each is compared with the text on which they last agreed.
"""

import argparse
import subprocess
import sys
from pathlib import Path

import jupytext
import nbformat
from jupytext.combine import combine_inputs_with_outputs
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parents[1]
FORMAT = {
    "extension": ".py",
    "format_name": "percent",
    # The digest in fuzzylib.source belongs to the last run, and not to what was written.
    "notebook_metadata_filter": "kernelspec,fuzzylib,-fuzzylib.source,-jupytext",
    "cell_metadata_filter": "tags,jupyter,-jupyter.outputs_hidden,-all",
}


def as_text(notebook: NotebookNode) -> str:
    """What was written in a notebook, in jupytext's percent format."""
    return jupytext.writes(notebook, dict(FORMAT))


def from_text(text: str) -> NotebookNode:
    """A notebook with no outputs, and with no trace of jupytext for a student to meet."""
    notebook = jupytext.reads(text, "py:percent")
    notebook.metadata.pop("jupytext", None)
    for cell in notebook.cells:
        cell.metadata = {k: v for k, v in cell.metadata.items() if k in ("tags", "jupyter")}
    return notebook


def write_notebook(text: str, path: Path) -> None:
    """Put the text's cells into a notebook, and keep the outputs of those that it already had."""
    written = from_text(text)
    if path.exists():
        stored = nbformat.read(path, as_version=4)
        merged = combine_inputs_with_outputs(from_text(text), stored)
        for cell, before in zip(written.cells, merged.cells, strict=True):
            cell.update({key: before[key] for key in before.keys() - {"source", "metadata"}})
        if digest := stored.metadata.get("fuzzylib", {}).get("source"):
            written.metadata.setdefault("fuzzylib", {})["source"] = digest
        for key in stored.metadata.keys() - {"fuzzylib"}:
            written.metadata.setdefault(key, stored.metadata[key])
    path.write_text(nbformat.writes(written) + "\n", encoding="utf-8", newline="\n")


def _contents(path: Path) -> str:
    return path.read_text(encoding="utf-8") if path.exists() else ""


def _committed(root: Path, file: str) -> str:
    answer = subprocess.run(["git", "show", f"HEAD:./{file}"], cwd=root, capture_output=True)
    return answer.stdout.decode()


def _edited_side(text: str, notebook: str, agreed: list[str]) -> str | None:
    """Which form has moved on from an earlier agreement. None if both have."""
    for earlier in ["", *agreed]:  # a form that is missing is made from the other
        if earlier == notebook:
            return "text"
        if earlier == text:
            return "notebook"
    return None


def sync(root: Path, name: str, keep: str | None = None) -> str | None:
    """Update one pair, and return the file that was written, if any."""
    source, path = root / "sources" / f"{name}.py", root / "notebooks" / f"{name}.ipynb"
    last_agreed = root / ".fuzzylib" / "synced" / name
    text = _contents(source)
    notebook = as_text(nbformat.read(path, as_version=4)) if path.exists() else ""
    written = None
    if text != notebook:
        agreed = [_contents(last_agreed), _committed(root, f"sources/{name}.py")]
        side = _edited_side(text, notebook, agreed) or keep
        if side is None:
            raise ValueError(
                f"sources/{name}.py and notebooks/{name}.ipynb have both been edited. To discard "
                "one's edits, run tools/sync.py with --keep text or --keep notebook"
            )
        if side == "text":
            write_notebook(text, path)
        text = as_text(nbformat.read(path, as_version=4))
        source.write_text(text, encoding="utf-8", newline="\n")
        written = (path if side == "text" else source).relative_to(root).as_posix()
    last_agreed.parent.mkdir(parents=True, exist_ok=True)
    last_agreed.write_text(text, encoding="utf-8", newline="\n")
    return written


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", choices=["text", "notebook"], help="wins if both were edited")
    keep = parser.parse_args().keep
    files = [*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("sources/*.py")]
    for name in sorted({file.stem for file in files}):
        try:
            if written := sync(ROOT, name, keep):
                print(f"updated {written}")
        except ValueError as error:
            sys.exit(str(error))


if __name__ == "__main__":
    main()
