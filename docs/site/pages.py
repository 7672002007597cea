"""Cut a notebook into several pages of the book, and keep its links and old addresses working."""

import re
from collections.abc import Mapping

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

# An address from before the cut may name a heading that is now on a later page.
FORWARD = """```{{raw}} html
<script>
const moved = {moved};
const page = moved[decodeURIComponent(location.hash.slice(1)).toLowerCase()];
if (page) location.replace(page + ".html" + location.hash.toLowerCase());
</script>
```"""


def jupyter_anchor(title: str) -> str:
    """The anchor that JupyterLab gives a heading, which links to a notebook use."""
    return title.replace(" ", "-")


def github_anchor(title: str) -> str:
    """The anchor that GitHub gives a heading, which links to the docs use, and the book too."""
    return re.sub(r"[^\w-]", "", title.lower().replace(" ", "-"))


def slug(title: str) -> str:
    """A title as Sphinx puts it into an address."""
    return re.sub(r"[^a-z0-9]+", "-", title.lower()).strip("-")


def headings(notebook: NotebookNode) -> list[str]:
    """The text of each heading in the prose."""
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    return re.findall(r"^#+ (.+)$", prose, re.MULTILINE)


def cut(name: str, notebook: NotebookNode, starts: Mapping[str, str]) -> dict[str, NotebookNode]:
    """The pages by name. `starts` maps the heading that opens each later page to its name."""
    cells: dict[str, list[NotebookNode]] = {name: []}
    for cell in notebook.cells:
        first_line = cell.source.partition("\n")[0].removeprefix("## ")
        if cell.cell_type == "markdown" and first_line in starts:
            cells[starts[first_line]] = []
        list(cells.values())[-1].append(cell)
    pages = {page: nbformat.from_dict(notebook | {"cells": own}) for page, own in cells.items()}
    moved = {slug(heading): page for page in starts.values() for heading in headings(pages[page])}
    if moved:
        pages[name].cells.append(new_markdown_cell(FORWARD.format(moved=moved)))
    return pages


def relinked(text: str, here: str, homes: Mapping[tuple[str, str], str]) -> str:
    """Point each link at the page that now has its heading. `here` is the notebook of the text."""

    def link(found: re.Match[str]) -> str:
        folder, name, anchor = found["folder"] or "", found["name"] or here, found["anchor"]
        if (name, anchor) not in homes:
            return found[0]
        return f"]({folder}{homes[name, anchor]}.ipynb#{github_anchor(anchor)})"

    address = r"\]\((?:(?P<folder>[./\w]*/)?(?P<name>\w+)\.ipynb)?#(?P<anchor>[^)]+)\)"
    text = re.sub(address, link, text)
    return re.sub(r"(?<=\.md#)[^)\s]+(?=\))", lambda anchor: github_anchor(anchor[0]), text)


def with_reports(text: str, addresses: Mapping[str, str]) -> str:
    """Write each link to a paper's report in HTML. Sphinx would make a download of it."""

    def link(found: re.Match[str]) -> str:
        return f"<a href='../{addresses[found['paper']]}'>{found['words']}</a>"

    address = r"\[(?P<words>[^][]+)\]\(\.\./data/results/(?P<paper>\w+)/report\.html\)"
    return re.sub(address, link, text)
