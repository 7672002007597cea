"""The columns of a file that a sample needs, as numbers, with the row that each came from."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .._types import Array
from . import columns, numbers
from .errors import FileError
from .formats import MAX_ROWS, Source, false_blanks, sources

HEADER_SEARCH = 100  # rows in which the header may stand
SUMMARY = re.compile(r"(grand |sub)?(totals?|sum|mean|average):?", re.IGNORECASE)
Note = Callable[[str], object]


@dataclass
class Table:
    """Numbers by role, with NaN for an empty cell."""

    values: dict[str, Array]
    headings: dict[str, str]
    rows: list[int]

    def error(self, index: int, role: str, cause: str) -> FileError:
        """An error at one cell."""
        return FileError(f"row {self.rows[index]}, column {self.headings[role]!r}: {cause}")

    def refuse(self, bad: Array, role: str, cause: str) -> None:
        """Raise at the first bad cell, if there is one."""
        if bad.any():
            raise self.error(int(np.argmax(bad)), role, cause)


class Header(NamedTuple):
    """A row that could be the header. The one with the greatest ``merit`` is taken."""

    merit: tuple[bool, bool, int, int]
    row: int
    cells: list[str]
    source: Source


def _header(source: Source, named: Mapping[str, str]) -> Header | None:
    top: list[tuple[int, list[str]]] = []
    with suppress(FileError):  # the wrong delimiter trips over quotes; the right one reports later
        top.extend(
            islice(((row, cells) for row, cells in source.rows() if any(cells)), HEADER_SEARCH)
        )
    if not top:
        return None
    first = [cell for cell in top[0][1] if cell]
    by_number = any(name.isdigit() for name in named.values())
    if all(map(numbers.looks_numeric, first)) and (by_number or len(top[0][1]) == 1):
        made_up = [f"column {j + 1}" for j in range(len(top[0][1]))] if by_number else ["value"]
        top.insert(0, (0, made_up))
    options = []
    for (row, cells), (_, below) in zip(top, [*top[1:], (0, [])], strict=True):
        found = columns.candidates(cells, named)
        words, numeric = (
            not any(map(numbers.looks_numeric, cells)),
            any(map(numbers.looks_numeric, below)),
        )
        usable = words and bool(columns.layouts(found, named))
        if source.delimiter == " " and len(found) < max(len(cells), 2):
            continue  # spaces separate columns only if every word is a known heading
        heads = words and numeric and row > 0
        options.append(Header((usable, heads, len(found), len(cells) * heads), row, cells, source))
    return max(options, key=lambda header: header.merit, default=None)


def _choose(
    path: Path, named: Mapping[str, str], encoding: str | None, sheet: str | None
) -> Header:
    headers = [h for source in sources(path, encoding, sheet) if (h := _header(source, named))]
    if not headers:
        raise FileError("the file is empty, or its first row has an unclosed quotation mark")
    if len(sheets := [h.source.sheet for h in headers if h.source.sheet and h.merit[0]]) > 1:
        listed = ", ".join(map(repr, sheets))
        raise FileError(f"ambiguous: the sheets {listed} all hold data; choose with --sheet")
    return max(headers, key=lambda header: header.merit)


def _cells(header: Header, roles: dict[str, int], note: Note) -> tuple[list[int], list[list[str]]]:
    """The data rows' numbers, and the cells of each used column."""
    rows: list[int] = []
    used, width = list(roles.values()), len(header.cells)
    cells_by_column: list[list[str]] = [[] for _ in used]
    others, skipped = [j for j in range(width) if j not in used], []
    for row, cells in header.source.rows():
        if row == header.row or not any(cells):
            continue
        if row < header.row:
            if all(j < len(cells) and numbers.looks_numeric(cells[j]) for j in used):
                raise FileError(
                    f"row {row}: numbers stand above the header, which is row {header.row}"
                )
            skipped.append(row)
            continue
        if (
            cells[0].startswith("#")
            and not any(map(numbers.looks_numeric, cells[1:]))
            and cells[0][1:2] in "# "
            or cells == header.cells
        ):
            skipped.append(row)
            continue
        if any(cells[width:]):
            raise FileError(
                f"row {row}: {len(cells)} cells under {width} headings; "
                "name every column, and quote a number that holds the delimiter"
            )
        if len(cells) < width:
            if len(cells) <= max(used) and not header.source.sheet:
                raise FileError(
                    f"row {row}, column {header.cells[max(used)]!r}: the row ends early"
                )
            cells = cells + [""] * width
        for j in others:
            if SUMMARY.fullmatch(cells[j]):
                raise FileError(
                    f"row {row}, column {header.cells[j]!r}: {cells[j]!r} marks a summary row; "
                    "remove it"
                )
        rows.append(row)
        for column, j in zip(cells_by_column, used, strict=True):
            column.append(cells[j])
    if not 0 < len(rows) <= MAX_ROWS:
        raise FileError(f"more than the limit of {MAX_ROWS:,} rows" if rows else "no rows of data")
    if skipped:
        shown = ", ".join(map(str, skipped[:10])) + ", ..." * (len(skipped) > 10)
        note(f"skipped as title, comment or repeated header: row {shown}")
    if blank := rows[-1] - rows[0] + 1 - len(rows) - sum(rows[0] < r < rows[-1] for r in skipped):
        note(f"passed over {blank} blank or continued lines among the data")
    if ignored := [repr(header.cells[j]) for j in others if header.cells[j]]:
        note(f"ignored column {', '.join(ignored)}")
    return rows, cells_by_column


def _decimal_mark(table: Table, texts: dict[str, list[str]], delimiter: str, alone: bool) -> str:
    """The mark that the numbers show; failing that, the one that goes with the delimiter."""
    role, cells = next(iter(texts.items()))
    if alone and all(re.fullmatch(r"\d+,[01]", text) for text in cells):
        cause = f"ambiguous: {cells[0]!r} may be one number or two columns; use --decimal ,"
        raise table.error(0, role, cause)
    if mark := numbers.evident_mark(chain(*texts.values())):
        return mark
    usual = "," if delimiter == ";" and not alone else "."
    for role, cells in texts.items():
        for index, text in enumerate(cells):
            if usual not in text and numbers.GROUPED.fullmatch(text):
                cause = f"ambiguous: {text!r} may hold a decimal or a thousands mark; use --decimal"
                raise table.error(index, role, cause)
    return usual


def read_table(
    path: Path,
    named: Mapping[str, str],
    decimal: str | None,
    encoding: str | None,
    sheet: str | None,
    note: Note,
) -> Table:
    """Find the header, and convert the cells under the columns that are used."""
    header = _choose(path, named, encoding, sheet)
    roles = columns.assign(header.cells, named, header.row or 1)
    rows, cells = _cells(header, roles, note)
    table = Table({}, {role: header.cells[j] for role, j in roles.items()}, rows)
    texts = dict(zip(roles, cells, strict=True))
    if header.source.sheet and any("" in column for column in cells):
        place, role_at = {row: i for i, row in enumerate(rows)}, {j: r for r, j in roles.items()}
        for row, j, cause in false_blanks(path, header.source.sheet):
            if row in place and j in role_at and not texts[role_at[j]][place[row]]:
                raise table.error(place[row], role_at[j], cause)
    alone = len(header.cells) == 1
    mark = decimal or _decimal_mark(table, texts, header.source.delimiter, alone)
    if mark == ",":
        note("read commas as decimal marks")
    for role, column in texts.items():
        flag, values = role in ("event", "censored"), []
        try:
            for text in column:
                values.append(
                    numbers.to_flag(text, role == "event")
                    if flag
                    else numbers.to_number(text, mark)
                )
        except ValueError as error:
            raise table.error(len(values), role, str(error)) from None
        table.values[role] = np.array(values)
    return table
