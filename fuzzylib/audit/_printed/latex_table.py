"""Read a LaTeX ``tabular``, or a Markdown table, whose cells may hold LaTeX too."""

from __future__ import annotations

import re
from collections.abc import Container
from decimal import Decimal
from html import unescape
from itertools import pairwise

from ...reading.errors import FileError
from ...reading.limits import MAX_ROW_TEXT, MAX_TABLE_CELLS, MAX_TABLE_COLUMNS
from .html_table import fragment_text
from .latex_text import GROUP, OPTION, shown_in_cell
from .rows import EVERY_COLUMN, LINE_BREAK, Row, Spanned, cell_error, the_only
from .size import check_cell, check_limit, check_shape, within_limits

ENDS = re.compile(r"\\(begin|end)\{(?:tabular[*x]?|longtable|array)\}")
TABULAR = re.compile(
    rf"\\begin\{{(?:tabular|longtable|array|(?:tabular[*x])\}}\s*\{{[^}}]*)\}}\s*(?:\[\w\])?\s*{GROUP}"
    r"(?P<body>.*?)\\end\{(?:tabular[*x]?|longtable|array)\}",
    re.DOTALL,
)
ROW_END = r"(?:\\\\|\\tabularnewline)\*?(?:\[-?[\d.]+[a-z]+\])?"
WHOLE_RULE = re.compile(
    rf"\\(?:hline|hdashline|(?:top|mid|bottom)rule|addlinespace)\b{OPTION}?"
    rf"|\\(?:specialrule{GROUP}{GROUP}|Xhline|noalign){GROUP}"
)
PART_RULE = re.compile(rf"\\(?:cline|cmidrule|cdashline)(?:\([^)]*\)|{OPTION})*\{{(\d+)-(\d+)\}}")
NO_CELL = re.compile(rf"\\end(?:first)?head\b|\\end(?:last)?foot\b|\\caption{OPTION}?{GROUP}")
ACROSS = re.compile(rf"\\multicolumn\s*\{{?(\d+)\}}?\s*{GROUP}")
DOWN = re.compile(rf"\\multirow\s*{OPTION}?\{{(-?\d+)\}}{OPTION}?\s*(?:{GROUP}|[*=]){OPTION}?")
SHADING = re.compile(r"\\(?:(?:cell|column|page)color|rowcolors|colorbox)")
UNCERTAINTY = re.compile(r"([+-]?\d*\.(\d+))\((\d+)\)")  # siunitx's 0.512(31) is 0.512 ± 0.031
MARKDOWN_RULE = re.compile(r"\s*+\|?(\s*+:?-++:?\s*+\|)++(\s*+:?-++:?\s*+)?")


def _split(text: str, separator: str) -> list[str]:
    """Split a text, but not inside braces."""
    parts, start, depth = [], 0, 0
    for token in re.finditer(rf"(?P<separator>{separator})|\\.|[{{}}]", text, re.DOTALL):
        depth += (token[0] == "{") - (token[0] == "}")
        if token["separator"] and depth <= 0:
            parts.append(text[start : token.start()])
            start = token.end()
    return [*parts, text[start:]]


def _ruled(line: str) -> Container[int]:
    if WHOLE_RULE.search(line):
        return EVERY_COLUMN
    ruled: set[int] = set()
    for first, last in PART_RULE.findall(line):
        check_limit(max(float(first), float(last)), MAX_TABLE_COLUMNS, "columns under a rule")
        ruled.update(range(int(first) - 1, int(last)))
    return ruled


def _with_its_error(number: re.Match[str]) -> str:
    return f"{number[1]} ± {Decimal(number[3]).scaleb(-len(number[2])):f}"


def _tabular_rows(columns: str, body: str, is_shaded: bool) -> list[Row]:
    rows: list[Row] = []
    tall = []  # each cell that spans rows: its row, its column, and its signed height
    widest = 0
    for place, line in enumerate(_split(body, ROW_END)):
        check_limit(len(line), MAX_ROW_TEXT, "characters in a row", f"row {place + 1}: ")
        cells: list[str] = []
        for cell in _split(NO_CELL.sub("", PART_RULE.sub("", WHOLE_RULE.sub("", line))), "&"):
            check_cell(cell, place + 1, len(cells))
            across, down = ACROSS.search(cell), DOWN.search(cell)
            width = int(across[1]) if across else 1
            widest = max(widest, len(cells) + width)
            check_shape(place + 1, widest)
            has_ground = is_shaded or r"\rowcolor" in line or bool(SHADING.search(cell))
            source = DOWN.sub("", ACROSS.sub("", cell))
            text = shown_in_cell(source, place + 1, len(cells), has_ground)
            if "S" in columns or r"\num" in cell:
                text = UNCERTAINTY.sub(_with_its_error, text)
            if down:
                tall += [(place, len(cells) + k, int(down[1])) for k in range(width)]
            cells += [text, *[Spanned(text)] * (width - 1)]
        rows.append(Row(place + 1, cells, _ruled(line)))
    covered = sum(abs(height) for _, _, height in tall)
    check_limit(covered, MAX_TABLE_CELLS, r"cells under \multirow")
    for place, j, height in tall:  # a negative height reaches upward
        first, stop = (place, place + height) if height > 0 else (place + height + 1, place)
        for row in rows[max(first, 0) : stop]:
            if row.cells[j : j + 1] == [""]:
                row.cells[j] = Spanned(rows[place].cells[j])
    return rows


def latex_rows(text: str) -> list[Row] | None:
    """The rows of the one ``tabular``, numbered within it."""
    text = re.sub(r"(?<!\\)%.*", "", text)
    ends = list(ENDS.finditer(text))
    if any(one[1] == other[1] == "begin" for one, other in pairwise(ends)):
        raise FileError("one tabular begins inside another; replace the inner one by its text")
    whole = [(one.start(), other.end()) for one, other in pairwise(ends) if one[1] == "begin"]
    span = the_only(whole)
    table = TABULAR.match(text, *span) if span else None
    if table is None:
        return None
    is_shaded = bool(SHADING.search(text, 0, table.start("body")))
    return _tabular_rows(table[1], table["body"], is_shaded)


def _markdown_row(number: int, line: str) -> Row:
    cells = []
    for j, cell in enumerate(
        re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|"))
    ):
        check_cell(cell, number, j)
        check_shape(1, j + 1)
        cell = re.sub(r"(\*\*|__|\*|`)(\S.*?)\1", r"\2", cell).replace("<sup>", "^")
        cell = re.sub(r"(?<=\d)<sub>", "_", re.sub(r"<br ?/?>", LINE_BREAK, cell))
        cell = re.sub(r"</?(sup|sub|b|i|em|strong)>", "", cell)
        try:
            cell = fragment_text(cell) if re.search(r"</\w+>|<!--", cell) else unescape(cell)
        except ValueError as error:
            raise cell_error(number, j, error) from None
        cells.append(shown_in_cell(cell, number, j))
    return Row(number, cells)


def markdown_rows(text: str) -> list[Row] | None:
    """The rows of the one Markdown table, numbered by their lines."""
    lines, tables, end = text.splitlines(), [], 0
    for place, line in enumerate(lines):
        if place > end and MARKDOWN_RULE.fullmatch(line) and "|" in lines[place - 1]:
            end = next((k for k in range(place, len(lines)) if "|" not in lines[k]), len(lines))
            tables.append([k for k in range(place - 1, end) if k != place])
    table = the_only(tables)
    return within_limits(_markdown_row(k + 1, lines[k]) for k in table) if table else None
