"""Find the one table in a file, in whichever format it has."""

from __future__ import annotations

from pathlib import Path

from ...reading.errors import FileError
from ...reading.formats import read_text, sources
from ...reading.limits import MAX_TABLE_TEXT
from ...reading.workbook import UnknownFormat
from .html_table import html_rows
from .latex_table import latex_rows, markdown_rows
from .rows import Row, cell_error, without_empty_rows
from .size import LimitError, check_limit, within_limits
from .spaced_table import is_aligned, spaced_rows

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}


def _delimited(path: Path, encoding: str | None, sheet: str | None) -> dict[str, list[Row]]:
    """The rows under each delimiter, or in each sheet, that splits most of them."""
    found = {}
    for source in sources(path, encoding, sheet, as_typed=True):
        if source.delimiter == " ":
            continue
        try:
            rows = within_limits(Row(n, cells) for n, cells in source.rows() if any(cells))
        except LimitError:
            raise
        except FileError:  # the wrong delimiter trips over quotes
            continue
        if sum(len(row.cells) > 1 for row in rows) >= max(len(rows) / 2, 2):
            found[source.sheet or source.delimiter] = rows
    return found


def _from_workbook(path: Path, sheet: str | None) -> tuple[list[Row], str]:
    tables = _delimited(path, None, sheet)
    if len(tables) > 1:
        raise FileError(f"the sheets {', '.join(map(repr, tables))} all hold tables; name one")
    if not tables:
        raise FileError("found no table: no sheet has two rows of two or more cells")
    ((name, rows),) = tables.items()
    for row in rows:
        for j, cell in enumerate(row.cells):
            if isinstance(cell, UnknownFormat):
                raise cell_error(row.number, j, cell)
    width = max(len(row.cells) for row in rows)  # a sheet's rows end at their last filled cell
    rows = [Row(row.number, row.cells + [""] * (width - len(row.cells))) for row in rows]
    return rows, f"the sheet {name!r}"


def _from_text(text: str, path: Path, encoding: str | None) -> tuple[list[Row], str]:
    for kind, read in ("HTML", html_rows), ("LaTeX", latex_rows), ("Markdown", markdown_rows):
        if rows := read(text):
            return without_empty_rows(rows), kind
    if not is_aligned(text) and (tables := _delimited(path, encoding, None)):
        delimiter, rows = next(iter(tables.items()))
        # Commas may be decimal marks, or stand in brackets. They then leave every heading whole.
        if len(rows[0].cells) > 1 or not all(" " in row.cells[0] for row in rows):
            return rows, f"text with {DELIMITERS.get(delimiter, repr(delimiter))}"
    if rows := spaced_rows(text):
        return rows, "text with spaces"
    raise FileError(
        "found no table in HTML, LaTeX or Markdown, or with commas, semicolons, tabs or spaces"
    )


def table_in(path: Path, encoding: str | None, sheet: str | None) -> tuple[list[Row], str]:
    """The rows that are not empty, and a few words on the file's format and encoding."""
    if (decoded := read_text(path, encoding)) is None:
        return _from_workbook(path, sheet)
    if sheet is not None:
        raise FileError("a sheet was named, but this is not an xlsx file")
    check_limit(len(decoded.text), MAX_TABLE_TEXT, "characters; save the table alone")
    rows, kind = _from_text(decoded.text, path, encoding)
    if len(rows) < 2:
        raise FileError("the table needs a row of headings, and a row of results")
    return rows, f"{kind}, in {decoded.encoding}"
