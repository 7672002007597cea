"""Find a file's header, and gather the cells under it."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from .._progress import pulse
from . import headings, numbers
from .column import Column
from .errors import DoubtError, FileError, Remedy
from .formats import Source, frame_rows, sources
from .limits import MAX_CELLS, MAX_ROWS
from .workbook import Hidden, hidden_cells

HEADER_SEARCH = 100  # rows in which the header may stand
SUMMARY = re.compile(r"(grand |sub)?(totals?|sum|mean|average):?", re.IGNORECASE)
Note = Callable[[str], object]


class Merit(NamedTuple):
    """What speaks for a row as the header, with the weightiest first."""

    is_usable: bool  # its headings alone give a whole layout
    heads_numbers: bool
    known_headings: int
    width: int


class Header(NamedTuple):
    """A row that could be the header. The one with the greatest ``merit`` is taken."""

    merit: Merit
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
        found = headings.candidates(cells, named)
        words, numeric = (
            not any(map(numbers.looks_numeric, cells)),
            any(numbers.looks_numeric(max(numbers.bounds(cell))) for cell in below),
        )
        usable = words and bool(headings.layouts(found, named))
        if source.delimiter == " " and len(found) < max(len(cells), 2):
            continue  # spaces separate columns only if every word is a known heading
        heads = words and numeric and row > 0
        merit = Merit(usable, heads, len(found), len(cells) if heads else 0)
        options.append(Header(merit, row, cells, source))
    return max(options, key=lambda header: header.merit, default=None)


def _choose(
    path: Path, named: Mapping[str, str], encoding: str | None, sheet: str | None
) -> Header:
    headers = [h for source in sources(path, encoding, sheet) if (h := _header(source, named))]
    if not headers:
        raise FileError(
            "the file is empty, or its first row is over a million characters long "
            "or has an unclosed quotation mark"
        )
    best = max(headers, key=lambda header: header.merit)
    rivals = [
        h
        for h in headers
        if h.merit.is_usable or h.merit.heads_numbers and not best.merit.is_usable
    ]
    if len(sheets := [h.source.sheet for h in rivals if h.source.sheet]) > 1:
        listed = ", ".join(map(repr, sheets))
        raise DoubtError(
            f"ambiguous: the sheets {listed} all hold data; choose with --sheet",
            *(Remedy(f"you want {name!r}", {"sheet": name}) for name in sheets),
        )
    return best


@dataclass
class Grid:
    """The columns, with the file's number for each row of data."""

    columns: list[Column]
    header_row: int
    delimiter: str = ""
    workbook: tuple[Path, str] | None = None
    rows: list[int] = field(default_factory=list)
    above: list[tuple[int, list[str]]] = field(default_factory=list)  # the rows over the header
    short: dict[int, int] = field(default_factory=dict)  # the first row of each length too short

    def check(self, used: list[Column]) -> None:
        """Refuse what can only be judged once it is known which columns are used."""
        places, last = [c.place for c in used], max(used, key=lambda column: column.place)
        for row, cells in self.above:
            if all(j < len(cells) and numbers.looks_numeric(cells[j]) for j in places):
                cause = f"numbers stand above the header, which is row {self.header_row}"
                raise FileError(f"row {row}: {cause}")
        if short := [row for length, row in self.short.items() if length <= last.place]:
            raise FileError(f"row {short[0]}, column {last}: the row ends early")
        for column in (column for column in self.columns if column not in used):
            if text := next(filter(SUMMARY.fullmatch, dict.fromkeys(column.cells)), None):
                row = self.rows[column.cells.index(text)]
                raise FileError(
                    f"row {row}, column {column}: {text!r} marks a summary row; remove it"
                )

    @cached_property
    def _hidden(self) -> list[Hidden]:
        return hidden_cells(*self.workbook) if self.workbook else []

    def false_blanks(self, column: Column) -> Iterator[tuple[int, str]]:
        """The cells of a column that read as empty and are not, each with the reason."""
        if self.workbook and "" in column.cells:
            for hidden in (h for h in self._hidden if column.place in h.places):
                first, stop = (bisect_left(self.rows, row) for row in hidden.rows)
                yield from ((i, hidden.cause) for i in range(first, stop) if not column.cells[i])


def _is_comment(cells: list[str]) -> bool:
    starts_so = cells[0].startswith("#") and cells[0][1:2] in "# "
    return starts_so and not any(map(numbers.looks_numeric, cells[1:]))


def _fill(grid: Grid, header: Header, note: Note) -> None:
    width, skipped, rows = len(header.cells), [], grid.rows
    limit = min(MAX_ROWS, MAX_CELLS // width)
    for row, cells in header.source.rows():
        pulse()
        if row == header.row or not any(cells):
            continue
        if row < header.row or _is_comment(cells) or cells == header.cells:
            if row < header.row:
                grid.above.append((row, cells))
            skipped.append(row)
            continue
        if any(cells[width:]):
            raise FileError(
                f"row {row}: {len(cells)} cells under {width} headings; "
                "name every column, and quote a number that holds the delimiter"
            )
        if len(cells) < width:
            if not grid.workbook:
                grid.short.setdefault(len(cells), row)
            cells = cells + [""] * width
        if len(rows) == limit:
            raise FileError(f"more than the limit of {limit:,} rows, for {width} columns")
        rows.append(row)
        for column, text in zip(grid.columns, cells, strict=False):
            column.cells.append(text)
    if not rows:
        raise FileError("no rows of data")
    # Unfamiliar headings under a full row of others may be only the units of those.
    if grid.above and not header.merit.is_usable:
        row, cells = grid.above[-1]
        if sum(map(bool, cells)) >= max(sum(map(bool, header.cells)), 2):
            raise FileError(f"rows {row} and {header.row} both look like headings; keep only one")
    if skipped:
        shown = ", ".join(map(str, skipped[:10])) + (", ..." if len(skipped) > 10 else "")
        note(f"skipped as title, comment or repeated header: row {shown}")
    if blank := rows[-1] - rows[0] + 1 - len(rows) - sum(rows[0] < r < rows[-1] for r in skipped):
        note(f"passed over {blank} blank or continued lines among the data")


def read_grid(
    source: Any, named: Mapping[str, str], encoding: str | None, sheet: str | None, note: Note
) -> Grid:
    """The cells of a file. A DataFrame's rows are numbered as they would be in its CSV file."""
    if isinstance(source, Path):
        header = _choose(source, named, encoding, sheet)
    else:
        names = [name if isinstance(name, str) else f"column {name}" for name in source.columns]
        header = Header(Merit(True, True, 0, 0), 1, names, Source(lambda: frame_rows(source)))
    columns = [Column(heading, j, []) for j, heading in enumerate(header.cells)]
    workbook = (source, header.source.sheet) if header.source.sheet else None
    _fill(grid := Grid(columns, header.row, header.source.delimiter, workbook), header, note)
    return grid
