"""Give each printed number in an audit's tables an address of its own."""

import re
from html import unescape

from nbformat import NotebookNode

LABELS = re.compile(r'data-table="([^"]*)" data-row="([^"]*)" data-column="([^"]*)"')


def cell_anchor(table: str, row: str, column: str) -> str:
    """The anchor of a printed number. As in the audit, the spacing of a label does not matter."""
    labels = ("".join(label.split()) for label in (table, row, column))
    return "--".join(re.sub(r"[^\w.-]", "_", label) for label in labels)


def anchor_cells(notebook: NotebookNode) -> set[str]:
    """Add the anchors to a notebook's tables, and return them."""
    anchors = set()

    def with_anchor(labels: re.Match[str]) -> str:
        anchor = cell_anchor(*map(unescape, labels.groups()))
        if anchor in anchors:
            raise ValueError(f"two cells of one audit would have the anchor {anchor}")
        anchors.add(anchor)
        return f'id="{anchor}" {labels[0]}'

    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if "text/html" in output.get("data", ()):
                output.data["text/html"] = LABELS.sub(with_anchor, output.data["text/html"])
    return anchors
