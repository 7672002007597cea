"""Run a notebook's cells in this process, so that a test can edit them and look inside."""

import contextlib
import io

import matplotlib.pyplot as plt
import nbformat
from oracles import PAPERS, ROOT

LESSONS = ["primer", *PAPERS]
AUDIT = "## Re-running the paper"


def cells_of(name, folder=ROOT):
    return nbformat.read(folder / "notebooks" / f"{name}.ipynb", 4).cells


def has(cell, tag):
    return tag in cell.metadata.get("tags", ())


def lesson_of(cells):
    starts = [k for k, cell in enumerate(cells) if cell.source.startswith(AUDIT)]
    return cells[: min(starts, default=None)]


def edited(cells, *edits):
    for old, new in edits:
        (cell,) = [cell for cell in cells if cell.cell_type == "code" and old in cell.source]
        cell.source = cell.source.replace(old, new)
    return cells


def printed_by(code, scope):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        exec(code, scope)
    return out.getvalue()


def run_cells(cells):
    scope = {}
    for cell in cells:
        if cell.cell_type == "code":
            printed_by(cell.source, scope)
            plt.close("all")  # as a notebook does after each cell
    return scope
