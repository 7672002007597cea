"""Build the static book from the executed notebooks: python docs/site/build.py OUT [RESULTS].

The finder and the reports come from the results under the folder RESULTS, which any release may
have stored. By default, and for a paper that it lacks, they are this checkout's.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import nbformat
from finder import finder_page
from sphinx.cmd.build import build_main

from fuzzylib.compendium._results.locations import find_results

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PAPERS = [
    "exppareto_fuzzy",
    "lomax_fuzzy_reliability",
    "lomax_order_statistics",
    "burr12_fuzzy",
    "lomax_fuzzy",
]
PARTS = {
    "Learn": ["primer", "your_data"],
    "The papers": [*PAPERS, "/find", "paper_template"],
    "Look up": [
        *(f"/docs/{page.stem}" for page in sorted((ROOT / "docs").glob("*.md"))),
        "/data/README",
        "/api",
    ],
}
REDIRECT = """<!doctype html><meta charset="utf-8"><title>Overview</title>
<meta http-equiv="refresh" content="0; url=notebooks/overview.html">
<a href="notebooks/overview.html">Overview</a>
"""
NO_REPORT = """<!doctype html><meta charset="utf-8"><title>No report</title>
<p>The stored results of {paper} have no report, because an earlier release made them.
<code>fuzzylib reproduce {paper}</code> writes one.</p>
"""


def jupyter_anchor(title: str) -> str:
    """The anchor that JupyterLab gives a heading, so that one link works in both places."""
    return title.replace(" ", "-")


def lay_out(source: Path, results: Path) -> None:
    """Copy the pages, and add the navigation and the prompts that only the book needs."""
    for page in (*ROOT.glob("docs/*.md"), ROOT / "data/README.md"):
        (source / page.parent.name).mkdir(exist_ok=True)
        shutil.copy(page, source / page.parent.name)
    shutil.copy(HERE / "api.rst", source)
    stored = {paper: find_results([results], paper) for paper in PAPERS}
    (source / "find.md").write_text(finder_page(stored), encoding="utf-8")
    for paper, folder in stored.items():
        report = source / "data/results" / paper / "report.html"
        report.parent.mkdir(parents=True)
        if (folder / report.name).is_file():
            shutil.copy(folder / report.name, report)
        else:
            report.write_text(NO_REPORT.format(paper=paper), encoding="utf-8")
    (source / "notebooks").mkdir()
    for path in ROOT.glob("notebooks/*.ipynb"):
        notebook = nbformat.read(path, as_version=4)
        for cell in notebook.cells:
            if cell.cell_type == "markdown" and r"\tag" in cell.source:
                # Sphinx wraps any display that holds \\ in an environment that allows no tag.
                cell.source = cell.source.replace(r" \\", r" \cr")
            if "solution" in cell.metadata.get("tags", ()):
                prompts = {"code_prompt_show": "Show the solution", "code_prompt_hide": "Hide it"}
                cell.metadata["mystnb"] = prompts
            elif path.stem == "overview" and cell.cell_type == "code":
                cell.metadata["tags"] = ["remove-input"]
        if path.stem == "overview":
            trees = (
                "\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```"])
                for caption, pages in PARTS.items()
            )
            search = "Looking for one result? [Find a number](../find.md) searches them all."
            notebook.cells.insert(1, nbformat.v4.new_markdown_cell("\n\n".join([search, *trees])))
        nbformat.write(notebook, source / "notebooks" / path.name)


def build(out: Path, results: Path = ROOT) -> int:
    """Any warning, such as a broken link, fails the build."""
    with tempfile.TemporaryDirectory() as scratch:
        source, html = Path(scratch, "source"), Path(scratch, "html")
        source.mkdir()
        lay_out(source, results)
        options = ["-q", "-W", "--keep-going", "-c", str(HERE), "-d", f"{scratch}/trees"]
        if status := build_main([*options, str(source), str(html)]):
            return status
        (html / "index.html").write_text(REDIRECT, encoding="utf-8")
        shutil.copytree(html, out, dirs_exist_ok=True)
    print(f"open {out / 'index.html'}")
    return 0


if __name__ == "__main__":
    sys.exit(build(*map(Path, sys.argv[1:])))
