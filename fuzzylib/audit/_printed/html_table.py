"""Read a table from a web page."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from .latex_text import shown_in_cell
from .rows import EVERY_COLUMN, Row, Spanned, the_only

WIDEST_SPAN = 1000  # HTML's own limit
UNSEEN = {"script", "style", "caption", "annotation", "annotation-xml"}
MARKS = {"sup": "^", "sub": "_", "br": " ", "p": " ", "div": " "}  # what each tag starts with


@dataclass
class _Cell:
    across: int
    down: int
    is_heading: bool
    text: str = ""


@dataclass
class _Line:
    is_ruled: bool
    in_head: bool
    cells: list[_Cell] = field(default_factory=list)


class _Tables(HTMLParser):
    """Gathers each table's cells. As in a browser, a cell or a row needs no closing tag."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[_Line]] = []
        self._cell: _Cell | None = None
        self._part, self._is_new_part = "", False
        self._hidden_by: list[str] = []  # the tag that hides, and any like it that are open inside

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        def span(name: str) -> int:
            given = (dict(attrs).get(name) or "").strip()
            return min(int(given), WIDEST_SPAN) or WIDEST_SPAN if given.isdigit() else 1

        style = (dict(attrs).get("style") or "").replace(" ", "")
        hides = tag in UNSEEN or (tag == "span" and "display:none" in style)
        if tag in self._hidden_by or (hides and not self._hidden_by):
            self._hidden_by.append(tag)
        elif tag == "table":
            self.tables.append([])
            self._part = ""
        elif tag in ("thead", "tbody", "tfoot", "hr"):
            self._part, self._is_new_part = self._part if tag == "hr" else tag, True
        elif tag == "tr" and self.tables:
            self.tables[-1].append(_Line(self._is_new_part, self._part == "thead"))
            self._cell, self._is_new_part, self._hidden_by = None, False, []
        elif tag in ("td", "th") and self.tables and self.tables[-1]:
            self._cell = _Cell(span("colspan"), span("rowspan"), tag == "th")
            self.tables[-1][-1].cells.append(self._cell)
        else:
            self.handle_data(MARKS.get(tag, ""))

    def handle_endtag(self, tag: str) -> None:
        if tag in self._hidden_by:
            self._hidden_by.pop()
        elif tag in ("td", "th", "tr", "table"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell and not self._hidden_by:
            self._cell.text += data


def _rows(lines: list[_Line]) -> list[Row]:
    places: list[dict[int, str]] = [{} for _ in lines]
    for i, line in enumerate(lines):
        j = 0
        for cell in line.cells:
            while j in places[i]:  # a cell from a row above reaches down to here
                j += 1
            text = shown_in_cell(cell.text, i + 1, j)  # pages often set their formulas from LaTeX
            for covered in places[i : i + cell.down]:
                covered |= dict.fromkeys(range(j, j + cell.across), Spanned(text))
            places[i][j] = text
    width = 1 + max((j for row in places for j in row), default=-1)
    return [
        Row(
            number=i + 1,
            cells=[places[i].get(j, "") for j in range(width)],
            ruled=EVERY_COLUMN if line.is_ruled else (),
            is_heading=line.in_head or all(cell.is_heading for cell in line.cells),
        )
        for i, line in enumerate(lines)
    ]


def html_rows(text: str) -> list[Row] | None:
    """The rows of the one ``<table>``, numbered within it."""
    if not re.search(r"<table\b", text, re.IGNORECASE):
        return None
    parser = _Tables()
    parser.feed(text)
    parser.close()
    table = the_only([lines for lines in parser.tables if lines])
    return _rows(table) if table else None
