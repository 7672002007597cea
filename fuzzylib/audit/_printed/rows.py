"""A printed table as rows of text, with its rules and spans. Every format is read into this."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from ...reading.errors import FileError

EVERY_COLUMN = range(10**6)
LINE_BREAK = "\u2028"  # within a cell, until its text is put on one line
Table = TypeVar("Table")


class Spanned(str):
    """The text of a cell that spans several, in each place but the first that it covers."""


@dataclass(frozen=True)
class Row:
    """``ruled`` has the columns over which a rule runs, just above this row."""

    number: int
    cells: list[str]
    ruled: Container[int] = ()
    is_heading: bool = False  # True only where the format itself says so
    doubt: str = ""  # why a cell may not be as it was printed

    @cached_property
    def own(self) -> list[str]:
        """The cells, with a blank for each that only continues a span."""
        return ["" if isinstance(cell, Spanned) else cell for cell in self.cells]

    def part(self, first: int, stop: int) -> Row:
        """Some of the columns, numbered from 0 again."""
        ruled = {j - first for j in range(first, stop) if j in self.ruled}
        return replace(self, cells=self.cells[first:stop], ruled=ruled)

    @property
    def filled(self) -> int:
        """How many cells have text of their own."""
        return sum(map(bool, self.own))


def the_only(tables: Sequence[Table]) -> Table | None:
    """The table in a file, if there is one."""
    if len(tables) > 1:
        raise FileError(f"it holds {len(tables)} tables; put each in a file of its own")
    return tables[0] if tables else None


def without_empty_rows(rows: Sequence[Row]) -> list[Row]:
    """The rows that have text. A rule above an empty row passes to the next."""
    kept: list[Row] = []
    rule: Container[int] = ()
    for row in rows:
        rule = row.ruled or rule
        if row.filled:
            kept.append(replace(row, ruled=rule))
            rule = ()
    return kept


def cell_error(row: int, column: int, cause: object) -> FileError:
    """An error at one cell. ``column`` counts from 0."""
    return FileError(f"row {row}, column {column + 1}: {cause}")
