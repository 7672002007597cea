"""Which rows of a table are headings, and what each row is called."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from ...reading.numbers import looks_numeric
from .cells import NO_VALUE, holds_numbers, tidied
from .rows import Row, Spanned, cell_error


def given(cells: Sequence[str]) -> list[str]:
    """The cells that have a value."""
    return [cell for cell in cells if not NO_VALUE.fullmatch(tidied(cell))]


def _is_words(cell: str) -> bool:
    """Digits with no letter among them are a result, even if it cannot be read."""
    has_letters = re.search(r"[^\W\d_]", cell)
    return not holds_numbers(cell) and bool(has_letters or not re.search(r"\d", cell))


def trimmed(rows: list[Row]) -> list[Row]:
    """Without a sheet's empty margin, and without the lines of a title above the table."""
    margin = min(next(j for j, cell in enumerate(row.cells) if cell) for row in rows)
    rows = [row.part(margin, len(row.cells)) for row in rows]
    while len(rows) > 2 and rows[0].cells[0] and rows[0].filled == 1:
        rows = rows[1:]
    return rows


def _is_heading(above: Row, row: Row) -> bool:
    """A row of words is one. So is a row of numbers under headings that span several columns."""
    if row.filled < 2:
        return False
    words = given(row.own[1:])
    if row.is_heading or words and all(map(_is_words, words)):
        return True
    pairs = zip(above.cells[1:], above.cells[2:], row.cells[2:], strict=False)
    spans = any(left and right in ("", left) and below for left, right, below in pairs)
    return spans and all(map(looks_numeric, words)) and not (row.own[0] and above.cells[0])


def count_header_rows(rows: Sequence[Row]) -> int:
    """The first row, and each further one that reads as headings."""
    count = 1
    while count < len(rows) - 1 and _is_heading(rows[count - 1], rows[count]):
        count += 1
    return count


def headings_of(header: Sequence[Row], width: int) -> list[list[str]]:
    """Each column's headings, from the top.

    In an upper row that has no spans of its own, a heading reaches over the blanks to its right.
    """
    levels = [row.cells[:width] + [""] * (width - len(row.cells)) for row in header]
    for upper, row in zip(levels[:-1], header, strict=False):
        if not (row.is_heading or any(isinstance(cell, Spanned) for cell in upper)):
            for j in range(1, width):
                upper[j] = upper[j] or (upper[j - 1] if levels[-1][j - 1] else "")
    return [list(dict.fromkeys(filter(None, names))) for names in zip(*levels, strict=True)]


def is_section(row: Row) -> bool:
    """A line of its own, such as "n = 20", that labels the rows below it."""
    return row.filled == 1 and _is_words("".join(row.own))


def is_continuation(row: Row) -> bool:
    """A row of bracketed numbers, which belong to the row above."""
    in_brackets = (cell[0] in "([" and holds_numbers(cell) for cell in row.own if cell)
    return not row.own[0] and all(in_brackets)


def _spread(rows: Sequence[Row], j: int) -> list[str]:
    """One column's label for each row of a group that no rule divides.

    A label stands at the top of its rows, or else at the same place in each of some equal parts.
    """
    cells = [row.cells[j] for row in rows]
    places = [i for i, cell in enumerate(cells) if cell]
    if not places or places[0] == 0:
        return [next((c for c in cells[i::-1] if c), "") for i in range(len(cells))]
    size = len(cells) // len(places)
    if len(cells) % len(places) or places != list(range(places[0], len(cells), size)):
        cause = "this label is blank, and nothing shows which group its row is in; fill it in"
        raise cell_error(rows[0].number, j, cause)
    return [cells[places[i // size]] for i in range(len(cells))]


def _filled_in(rows: Sequence[Row], columns: Sequence[int], starts: set[int]) -> list[list[str]]:
    """Each row's labels. A label never passes a rule, a section, or the end of an outer group."""
    filled = []
    for j in columns:
        bounds = sorted({0, len(rows), *starts, *(i for i, r in enumerate(rows) if j in r.ruled)})
        labels = [label for i, k in pairwise(bounds) for label in _spread(rows[i:k], j)]
        if any(not row.own[j] for row in rows):  # a column with blanks makes groups
            starts = starts | {i for i in range(1, len(rows)) if labels[i] != labels[i - 1]}
        filled.append(labels)
    return [list(labels) for labels in zip(*filled, strict=True)]


def row_labels(body: Sequence[Row], names: Sequence[str], columns: Sequence[int]) -> dict[int, str]:
    """The label of each row of results, by its number. A bare number gets its column's name."""
    rows: list[Row] = []
    sections, starts, section, home = [], set(), "", {}
    for row in body:
        if is_section(row):
            section = "".join(row.own)
            starts.add(len(rows))
            continue
        if not (rows and is_continuation(row)):
            rows.append(row)
            sections.append(section)
        home[row.number] = len(rows) - 1
    texts = []
    for section, labels in zip(sections, _filled_in(rows, columns, starts), strict=True):
        parts = [section]
        for j, label in zip(columns, labels, strict=True):
            if names[j] and looks_numeric(tidied(label)):
                parts.append(f"{names[j]}={label if looks_numeric(label) else tidied(label)}")
            elif label != parts[-1]:  # a label that spans two columns is said once
                parts.append(label)
        texts.append(" ".join(filter(None, parts)))
    return {number: texts[place] for number, place in home.items()}
