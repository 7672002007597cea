"""Build the static book from the executed notebooks: python docs/site/build.py OUT [RESULTS].

The finder and the reports come from the results under the folder RESULTS, which any release may
have stored. By default, and for a paper that it lacks, they are this checkout's.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import nbformat
from cells import anchor_cells
from finder import Paper, finder_page
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from pages import cut, headings, jupyter_anchor, relinked, slug, with_reports
from sphinx.cmd.build import build_main

from fuzzylib.compendium._results.locations import find_results
from fuzzylib.presentation.tables import from_csv

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PAPERS = [
    "exppareto_fuzzy",
    "lomax_fuzzy_reliability",
    "lomax_order_statistics",
    "burr12_fuzzy",
    "lomax_fuzzy",
]
LATER_PAGES = {paper: {"Re-running the paper": f"{paper}_audit"} for paper in PAPERS}
LATER_PAGES["overview"] = {"What the audits found": "findings", "Glossary": "glossary"}
PARTS = {
    "The course": ["/docs/course", "primer", *PAPERS],
    "The audits": ["findings", *(f"{paper}_audit" for paper in PAPERS), "/find"],
    "Do it yourself": ["your_data", "paper_template"],
    "Look up": [
        "glossary",
        *(f"/docs/{p.stem}" for p in sorted((ROOT / "docs").glob("*.md")) if p.stem != "course"),
        "/data/README",
        "/api",
    ],
}
REDIRECT = """<!doctype html><meta charset="utf-8"><title>Overview</title>
<meta http-equiv="refresh" content="0; url=notebooks/overview.html">
<a href="notebooks/overview.html">Overview</a>
"""
NO_REPORT = """<!doctype html><meta charset="utf-8"><title>No report</title>
<p>The stored results of “{name}” have no report, because an earlier release made them.
<code>fuzzylib reproduce {paper}</code> writes one.</p>
"""


def for_the_book(name: str) -> NotebookNode:
    """A notebook, with the changes that only the book needs."""
    notebook = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", as_version=4)
    for cell in notebook.cells:
        is_a_key = "solution" in cell.metadata.get("tags", ())
        if cell.cell_type == "markdown" and r"\tag" in cell.source:
            # Sphinx wraps any display that holds \\ in an environment that allows no tag.
            cell.source = cell.source.replace(r" \\", r" \cr")
        elif cell.cell_type == "code" and (is_a_key or "answer" in cell.metadata.get("tags", ())):
            cell.metadata["tags"] = ["remove-cell"]  # a page cannot check an answer
        elif cell.cell_type == "code" and name == "overview":
            cell.metadata["tags"] = ["remove-input"]
        elif "hide-input" in cell.metadata.get("tags", ()):
            title = cell.source.partition("\n")[0].removeprefix("# ")
            cell.metadata["mystnb"] = {"code_prompt_show": f"Code: {title}"}
    return notebook


def add_navigation(pages: dict[str, NotebookNode]) -> None:
    """Give each later page a title, and link each lesson and its audit."""
    for paper in PAPERS:
        title = headings(pages[paper])[0]
        top = f"# Audit: {title}\n\n[The lesson]({paper}.ipynb) derives the methods used here."
        pages[f"{paper}_audit"].cells.insert(0, new_markdown_cell(top))
        onward = (
            f"To check your answers, open `{paper}.ipynb` in JupyterLab. That notebook goes on to "
            f"[the audit of the paper]({paper}_audit.ipynb), which ends with the references."
        )
        pages[paper].cells.append(new_markdown_cell(onward))
    for page in LATER_PAGES["overview"].values():
        pages[page].cells[0].source = pages[page].cells[0].source.removeprefix("#")
    trees = (
        "\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", "", *names, "```"])
        for caption, names in PARTS.items()
    )
    search = "Looking for one printed result? [Find a number](../find.md) searches them all."
    pages["overview"].cells.append(new_markdown_cell("\n\n".join([search, *trees])))


def write_pages(source: Path, notebooks: dict[str, NotebookNode], reports: dict[str, str]) -> None:
    """Write the notebooks and the docs, with each link leading to the page that has its heading."""
    books = {name: cut(name, whole, LATER_PAGES.get(name, {})) for name, whole in notebooks.items()}
    homes = {
        (name, jupyter_anchor(heading)): page
        for name, own in books.items()
        for page, notebook in own.items()
        for heading in headings(notebook)
    }
    add_navigation({page: notebook for own in books.values() for page, notebook in own.items()})
    (source / "notebooks").mkdir()
    for name, own in books.items():
        for page, notebook in own.items():
            text = with_reports(relinked(nbformat.writes(notebook), name, homes), reports)
            (source / "notebooks" / f"{page}.ipynb").write_text(text, encoding="utf-8")
    for doc in (*ROOT.glob("docs/*.md"), ROOT / "data/README.md"):
        (source / doc.parent.name).mkdir(exist_ok=True)
        text = with_reports(relinked(doc.read_text(encoding="utf-8"), "", homes), reports)
        (source / doc.relative_to(ROOT)).write_text(text, encoding="utf-8")


def prepared(paper: str, notebook: NotebookNode, results: Path) -> Paper:
    """Anchor the cells of a paper's notebook, and describe it. It goes by its lesson's title."""
    name = headings(notebook)[0]
    summary = from_csv(ROOT / "data/results" / paper / "summary.csv").set_index("part").text
    return Paper(
        name=name,
        citation="; ".join(summary[["title", "authors"]].dropna()),
        report=f"reports/{slug(name)}.html",
        results=find_results([results], paper),
        anchors=anchor_cells(notebook),
    )


def lay_out(source: Path, html: Path, results: Path) -> None:
    """Put all that the book is made from into one folder, and the finished reports into another."""
    notebooks = {path.stem: for_the_book(path.stem) for path in ROOT.glob("notebooks/*.ipynb")}
    papers = {key: prepared(key, notebooks[key], results) for key in PAPERS}
    write_pages(source, notebooks, {key: paper.report for key, paper in papers.items()})
    shutil.copytree(ROOT / "figures", source / "figures")
    shutil.copy(HERE / "api.rst", source)
    (source / "find.md").write_text(finder_page(papers), encoding="utf-8")
    (html / "reports").mkdir(parents=True)
    for key, paper in papers.items():
        stored, report = paper.results / "report.html", html / paper.report
        if stored.is_file():
            shutil.copy(stored, report)
        else:
            report.write_text(NO_REPORT.format(name=paper.name, paper=key), encoding="utf-8")


def build(out: Path, results: Path = ROOT) -> int:
    """Any warning, such as a broken link, fails the build."""
    with tempfile.TemporaryDirectory() as scratch:
        source, html = Path(scratch, "source"), Path(scratch, "html")
        source.mkdir()
        lay_out(source, html, results)
        options = ["-q", "-W", "--keep-going", "-c", str(HERE), "-d", f"{scratch}/trees"]
        if status := build_main([*options, str(source), str(html)]):
            return status
        (html / "index.html").write_text(REDIRECT, encoding="utf-8")
        shutil.copytree(html, out, dirs_exist_ok=True)
    print(f"open {out / 'index.html'}")
    return 0


if __name__ == "__main__":
    sys.exit(build(*map(Path, sys.argv[1:])))
