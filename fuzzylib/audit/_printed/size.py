"""The limits on a printed table. A reader checks them before it builds what a file asks for."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ...reading import limits
from ...reading.errors import FileError
from .rows import Row


class LimitError(FileError):
    """A file asks for more than any printed table needs."""


def check_limit(count: float, limit: int, what: str, place: str = "") -> None:
    """Refuse a count that is over its limit."""
    if count > limit:
        raise LimitError(f"{place}more than the limit of {limit:,} {what}")


def check_shape(rows: int, columns: int) -> None:
    """Refuse a table with too many rows, columns or cells."""
    check_limit(rows, limits.MAX_TABLE_ROWS, "rows in a table")
    check_limit(columns, limits.MAX_TABLE_COLUMNS, "columns in a table")
    check_limit(rows * columns, limits.MAX_TABLE_CELLS, "cells in a table")


def check_cell(text: str, row: int, column: int) -> None:
    """Refuse a cell that is too long. ``column`` counts from 0."""
    place = f"row {row}, column {column + 1}: "
    check_limit(len(text), limits.MAX_CELL_TEXT, "characters in a cell", place)


def within_limits(rows: Iterable[Row]) -> list[Row]:
    """The rows, each checked before the next is made."""
    kept: list[Row] = []
    width = 0
    for row in rows:
        if not any(row.cells[limits.MAX_TABLE_COLUMNS :]):  # a spreadsheet may add empty cells
            row = replace(row, cells=row.cells[: limits.MAX_TABLE_COLUMNS])
        kept.append(row)
        width = max(width, len(row.cells))
        check_shape(len(kept), width)
        for j, cell in enumerate(row.cells):
            check_cell(cell, row.number, j)
    return kept
