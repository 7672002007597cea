"""Read a table from a web page, with its cells in the places where a browser puts them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from cssselect2 import ElementWrapper

from ...reading.errors import FileError
from .html_styles import Styles
from .html_text import PICTURE, WHITE, Box, Look
from .html_tree import parsed
from .latex_text import shown_in_cell
from .rows import EVERY_COLUMN, Row, Spanned, cell_error, the_only
from .size import check_shape

WIDEST_SPAN = 1000  # HTML's own limit
ROW_GROUPS = "thead", "tbody", "tfoot"


class _Cell(NamedTuple):
    """A cell's place, counted from 0, with all that it covers."""

    rows: range
    columns: range
    box: Box


def _tables(box: Box) -> Iterator[Box]:
    """The tables that are displayed and have rows."""
    if box.name == "table" and any(any(g.children("tr")) for g in box.children(*ROW_GROUPS)):
        yield box
    for child in box.children():
        if child.element.etree_element.find(".//{*}tr") is not None:
            yield from _tables(child)


def _row_groups(table: Box) -> list[Box]:
    """The first head goes to the top and the first foot to the bottom, wherever they stand."""
    groups = list(table.children(*ROW_GROUPS))
    head = [group for group in groups if group.name == "thead"][:1]
    foot = [group for group in groups if group.name == "tfoot"][:1]
    return head + [group for group in groups if group not in head + foot] + foot


def _span(cell: Box, name: str) -> int:
    """The number with which an attribute starts, or 1. Ten digits are more than any limit."""
    given = re.match(r"\s*\+?0*([0-9]{1,10})", cell.element.etree_element.get(name, ""))
    return int(given[1]) if given else 1


def _placed(lines: list[Box], top: int) -> Iterator[_Cell]:
    """The cells of one group of rows. No span reaches beyond the group."""
    bottom = top + len(lines)
    above: list[_Cell] = []
    for i, line in enumerate(lines, top):
        above = sorted((c for c in above if i in c.rows), key=lambda cell: cell.columns.start)
        own: list[_Cell] = []
        j = 0
        for box in line.children("td", "th"):
            for cell in above:
                j = cell.columns.stop if j in cell.columns else j
            columns = range(j, j + min(_span(box, "colspan") or 1, WIDEST_SPAN))
            check_shape(i + 1, len(above) + len(own) + 1)
            if any(cell.columns.start in columns for cell in above):
                raise cell_error(i + 1, j, "two cells overlap; mend their colspan or rowspan")
            stop = min(i + (_span(box, "rowspan") or len(lines)), bottom)
            own.append(_Cell(range(i, stop), columns, box))
            j = columns.stop
        yield from own
        above += own


def _layout(table: Box) -> tuple[list[Row], list[_Cell]]:
    """The rows with no text yet, from top to bottom, and the cells that go in them."""
    for column in table.element.query_all("col, colgroup"):
        if table.styles.of(column)[None].get("visibility") == "collapse":
            raise FileError("a style collapses a column; delete its cells, or the style")
    rows: list[Row] = []
    cells: list[_Cell] = []
    for place, group in enumerate(_row_groups(table)):
        lines = list(group.children("tr"))
        check_shape(len(rows) + len(lines), 1)
        cells += _placed(lines, len(rows))
        is_ruled = True  # a new group counts as a rule, and so does an <hr> in the row above
        for line in lines:
            is_heading = (group.name == "thead" and place == 0) or not any(line.children("td"))
            rows.append(Row(len(rows) + 1, [], EVERY_COLUMN if is_ruled else (), is_heading))
            is_ruled = line.element.etree_element.find(".//{*}hr") is not None
    return rows, cells


def _rows(table: Box) -> list[Row]:
    lines, cells = _layout(table)
    # A column in which no cell starts has no width, as beside a note with colspan=100.
    starts = sorted({cell.columns.start for cell in cells})
    check_shape(len(lines), len(starts))
    texts, doubts = [[""] * len(starts) for _ in lines], [""] * len(lines)
    for rows, columns, box in cells:
        covered = [j for j, start in enumerate(starts) if start in columns]
        top, left = rows.start, covered[0]
        try:
            shown = box.text()
        except ValueError as error:
            raise cell_error(top + 1, left, error) from None
        if doubt := box.doubt(shown):
            doubts[top] = doubts[top] or str(cell_error(top + 1, left, doubt))
        # Pages often set their formulas from LaTeX.
        text = shown_in_cell(re.sub(rf"[ \t\n{PICTURE}]+", " ", shown), top + 1, left)
        for i in rows:
            texts[i][left : covered[-1] + 1] = [Spanned(text)] * len(covered)
        texts[top][left] = text
    return [replace(line, cells=texts[i], doubt=doubts[i]) for i, line in enumerate(lines)]


@contextmanager
def _shallow_styles() -> Iterator[None]:
    """The CSS libraries recurse, so Python's own limit is the one on the nesting of styles."""
    try:
        yield
    except RecursionError:
        raise FileError("the page's styles are nested beyond the limit; delete them") from None


def _root_box(root: ElementWrapper, styles: Styles) -> Box:
    return Box(root, styles, Look(background=None if styles.is_incomplete else WHITE))


def _shown_rows(root: ElementWrapper, styles: Styles) -> list[Row] | None:
    table = the_only(list(_tables(_root_box(root, styles))))
    return _rows(table) if table else None


def html_rows(text: str) -> list[Row] | None:
    """The rows of the one ``<table>`` that is shown, numbered within it."""
    if not re.search(r"<table\b", text, re.IGNORECASE):
        return None
    root = parsed(text)
    with _shallow_styles():
        rows = _shown_rows(root, styles := Styles(root))
        if styles.has_uncertain and rows != _shown_rows(root, Styles(root, with_uncertain=True)):
            raise FileError(
                "the table's text depends on a style rule that is nested, or has a condition such "
                "as @supports; delete the rule, or the text that it hides"
            )
    if not any(row.filled for row in rows or []) and root.query("td"):
        raise FileError("the page's table is empty or hidden; delete any style that hides it")
    return rows


def fragment_text(html: str) -> str:
    """The text that a piece of HTML shows, as in a cell of a Markdown table."""
    root = parsed(html)
    with _shallow_styles():
        return _root_box(root, Styles(root)).text()
