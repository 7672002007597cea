"""Read a table as it was printed, with labels down the side and headings across the top."""

from __future__ import annotations

import os
from collections import Counter
from contextlib import suppress
from pathlib import Path

from ...reading.errors import FileError
from ...reading.formats import read_text, sources
from ...reading.numbers import looks_numeric
from .cells import NO_VALUE, decimal_mark, holds_numbers, pieces_of, tidied, to_printed
from .labels import plain_key
from .number import Key, Printed
from .published import Published
from .table_parser import Grid, latex_rows, markdown_rows


def _error(row: int, column: int, cause: object) -> FileError:
    return FileError(f"row {row}, column {column + 1}: {cause}")


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _grid(path: Path, encoding: str | None, sheet: str | None) -> Grid:
    """The file's rows that are not empty, by the delimiter that splits most of them alike."""
    text = read_text(path, encoding)
    if text and (rows := latex_rows(text) or markdown_rows(text)):
        return [(number, cells) for number, cells in rows if any(cells)]
    grids = {}
    for source in sources(path, encoding, sheet, as_typed=True):
        with suppress(FileError):
            rows = [(number, cells) for number, cells in source.rows() if any(cells)]
            split = sum(len(cells) > 1 for _, cells in rows)
            if source.delimiter != " " and split >= max(len(rows) / 2, 2):
                grids[source.sheet or source.delimiter] = rows
    if not text and len(grids) > 1:
        raise FileError(f"the sheets {', '.join(map(repr, grids))} all hold tables; name one")
    if not grids and not text:
        raise FileError("found no table: no sheet has two rows of two or more cells")
    if not grids:
        raise FileError("found no table with commas, semicolons or tabs, or in Markdown or LaTeX")
    rows = next(iter(grids.values()))
    if not text:  # a sheet's rows end at their last filled cell
        width = max(len(cells) for _, cells in rows)
        rows = [(number, cells + [""] * (width - len(cells))) for number, cells in rows]
    return rows


def _trimmed(rows: Grid) -> Grid:
    """Without a sheet's empty margin, and without the lines of a title above the table."""
    margin = min(next(j for j, cell in enumerate(cells) if cell) for _, cells in rows)
    rows = [(number, cells[margin:]) for number, cells in rows]
    while len(rows) > 2 and rows[0][1][0] and _filled(rows[0][1]) == 1:
        rows = rows[1:]
    return rows


def _is_heading(above: list[str], cells: list[str]) -> bool:
    """A row of words is one. So is a row of numbers under headings that span several columns."""
    if _filled(cells) < 2:
        return False
    words = [cell for cell in cells[1:] if not NO_VALUE.fullmatch(tidied(cell))]
    if words and not any(map(holds_numbers, words)):
        return True
    pairs = zip(above[1:], above[2:], cells[2:], strict=False)
    spans = any(left and right in ("", left) and below for left, right, below in pairs)
    return spans and all(looks_numeric(cell) for cell in words) and (not cells[0] or not above[0])


def _headings(header: Grid, width: int) -> list[str]:
    """Each column's name. A heading in an upper row reaches over the blanks to its right."""
    levels = [cells[:width] + [""] * (width - len(cells)) for _, cells in header]
    for upper in levels[:-1]:
        for j in range(1, width):
            upper[j] = upper[j] or (upper[j - 1] if levels[-1][j - 1] else "")
    return [" ".join(dict.fromkeys(filter(None, names))) for names in zip(*levels, strict=True)]


def _is_section(cells: list[str]) -> bool:
    """A line of its own, such as "n = 20", that labels the rows below it."""
    return _filled(cells) == 1 and not holds_numbers("".join(cells))


def _is_continuation(cells: list[str]) -> bool:
    """A row of bracketed numbers, which belong to the row above."""
    return not cells[0] and all(cell[0] in "([" and holds_numbers(cell) for cell in cells if cell)


def _row_labels(body: Grid, headings: list[str], count: int) -> dict[int, str]:
    """Each row's label, from its first columns. A blank repeats the label above it."""
    section, above, labels = "", [""] * count, {}
    for number, cells in body:
        if _is_section(cells):
            section = "".join(cells)
            continue
        above = [cell or earlier for cell, earlier in zip(cells, above, strict=False)]
        named = (
            f"{heading}={label}" if heading and looks_numeric(tidied(label)) else label
            for heading, label in zip(headings, above, strict=False)
        )
        labels[number] = " ".join(filter(None, [section, *named]))
    return labels


def _count_label_columns(body: Grid, headings: list[str]) -> int:
    """The first column, any of words after it, and as many factors as tell the rows apart."""
    body = [(number, cells) for number, cells in body if not _is_continuation(cells)]
    for count in range(1, len(headings)):
        column = [cells[count] for _, cells in body if not _is_section(cells)]
        given = [cell for cell in column if not NO_VALUE.fullmatch(tidied(cell))]
        if given and not any(map(holds_numbers, given)):
            continue
        labels = _row_labels(body, headings, count)
        if len(set(labels.values())) == len(labels):
            return count
        if len(set(given)) > len(column) / 2:  # a factor's levels repeat, and results do not
            twice = Counter(labels.values()).most_common(1)[0][0]
            rows = [number for number, label in labels.items() if label == twice]
            cause = f"row {rows[0]} has the label {twice!r} too. If more columns hold labels"
            raise _error(rows[1], count - 1, f"{cause}, say how many with labels")
    raise FileError("no column holds numbers")


def _cell(text: str, mark: str | None, continues: bool) -> dict[str, Printed]:
    pieces = pieces_of(text, mark)
    if set(pieces) == {"se"} and not continues:
        raise ValueError(f"{text!r} may be a negative number, or a standard error")
    return {name: to_printed(piece, mark) for name, piece in pieces.items()}


def _read(
    rows: Grid, table: str, labels: int | None, header_rows: int | None, decimal: str | None
) -> Published:
    if header_rows is None:
        header_rows = 1
        while header_rows < len(rows) and _is_heading(
            rows[header_rows - 1][1], rows[header_rows][1]
        ):
            header_rows += 1
    header = rows[:header_rows]
    body = [row for row in rows[header_rows:] if row[1] not in (cells for _, cells in header)]
    width = max(len(cells) for _, cells in header)
    for number, cells in body:
        if any(cells[width:]) or len(cells) < width and not _is_section(cells):
            cause = f"{len(cells)} cells under {width} headings; quote a cell that holds a comma"
            raise _error(number, min(len(cells), width), cause)
    headings = _headings(header, width)
    count = labels or _count_label_columns(body, headings)
    row_labels = _row_labels(body, headings, count)
    mark = decimal or decimal_mark(cell for _, cells in body for cell in cells[count:])
    found: dict[tuple[str, ...], tuple[Key, Printed]] = {}
    for number, cells in body:
        if _is_section(cells):
            continue
        for j in range(count, width):
            try:
                for part, printed in _cell(cells[j], mark, _is_continuation(cells)).items():
                    key = Key(table, row_labels[number], f"{headings[j]} {part}".strip())
                    if not headings[j]:
                        raise ValueError("the column has no heading")
                    if plain_key(key) in found:
                        raise ValueError(f"there is already a result under {key[1:]}")
                    found[plain_key(key)] = key, printed
            except ValueError as error:
                raise _error(number, j, error) from None
    if not found:
        raise FileError("no cell holds a number")
    return Published(found.values())


def read_wide(
    path: str | os.PathLike[str],
    table: str,
    *,
    labels: int | None = None,
    header_rows: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> dict[Key, Printed]:
    """Read one table as it was printed, from CSV, xlsx, Markdown or a LaTeX ``tabular``.

    The result is in the form that :func:`read_published` gives; join several with ``|``. A row's
    label joins its first cells, with a bare number after its heading, as in ``n=20 ML``. A cell
    such as ``0.51 (0.03)`` under ``MSE`` gives the columns ``MSE`` and ``MSE se``, and
    ``(0.2, 0.9)`` under ``CI`` gives ``CI low`` and ``CI high``.

    Parameters
    ----------
    path
        A file that holds one table.
    table
        The table's name in the paper, such as ``"Table 1"``.
    labels, header_rows
        How many columns hold labels, and how many rows hold headings, if the guess is wrong.
    decimal, encoding, sheet
        As for :func:`read_sample`.

    Returns
    -------
    dict
        Each :class:`Printed` number by its :class:`Key`.
    """
    for name, count in ("labels", labels), ("header_rows", header_rows):
        if count is not None and count < 1:
            raise ValueError(f"{name} must be 1 or more, not {count}")
    try:
        return _read(
            _trimmed(_grid(Path(path), encoding, sheet)), table, labels, header_rows, decimal
        )
    except FileError as error:
        raise FileError(f"{path}: {error}") from None
