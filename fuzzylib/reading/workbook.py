"""The cells of an xlsx file, read as a stream, so that its empty expanses cost nothing."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import iterparse

from .errors import FileError
from .limits import INVISIBLE, MAX_BYTES, MAX_CELLS, MAX_ROWS
from .number_format import shown_as


class UnknownFormat(str):
    """Stands for a number whose format is not understood, and says so.

    It is an error only if the cell is used, since a workbook may hold much besides its table.
    """


def open_workbook(content: bytes) -> Any:
    """A workbook whose sheets are parsed only as they are read."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > 2 * MAX_BYTES:
                raise FileError(f"unpacks to more than the limit of {2 * MAX_BYTES // 10**6} MB")
        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except FileError:
        raise
    except Exception as error:  # openpyxl raises many kinds for a damaged file
        raise FileError(f"not a readable xlsx file ({error})") from None


def _text(cell: Any) -> str:
    if isinstance(cell.value, float):
        return f"{cell.value:.17e}"  # a form that cannot be taken for grouped digits
    return "" if cell.value is None else str(cell.value).translate(INVISIBLE).strip()


def _shown(cell: Any) -> str:
    """A number as its cell's format shows it, with any trailing zeros."""
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return _text(cell)
    try:
        return shown_as(cell.value, cell.number_format)
    except ValueError as error:
        return UnknownFormat(
            f"the number format {cell.number_format!r} is not understood, because {error}; give "
            f"{cell.coordinate} a plain format such as 0.000, or type it as text"
        )


def sheet_rows(book: Any, name: str, as_shown: bool) -> Iterator[tuple[int, list[str]]]:
    """The rows that hold anything, each as far as its last filled cell."""
    text, seen = _shown if as_shown else _text, 0
    book[name].reset_dimensions()  # the size that a file states can be wrong
    try:
        for row, cells in enumerate(book[name].iter_rows(), 1):
            seen += len(cells)
            if row > MAX_ROWS + 100 or seen > MAX_CELLS:
                raise FileError(f"more than the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")
            if cells and (filled := [j for j, cell in enumerate(cells) if cell.value is not None]):
                yield row, [text(cell) for cell in cells[: filled[-1] + 1]]
    except FileError:
        raise
    except (SyntaxError, ValueError, zipfile.BadZipFile) as error:
        raise FileError(f"sheet {name!r} is damaged ({error})") from None


class Hidden(NamedTuple):
    """A block of cells that may read as empty, and is not."""

    rows: tuple[int, int]  # the first, and one past the last
    places: range  # of the columns, from 0
    cause: str


def hidden_cells(path: Path, sheet: str) -> list[Hidden]:
    """The merged blocks of a sheet, and its formulas with no stored value."""
    from openpyxl.utils import range_boundaries

    found = []
    with open_workbook(path.read_bytes())[sheet]._get_source() as stream:
        for _, element in iterparse(stream):
            tag, place, cause = (
                element.tag.rpartition("}")[2],
                None,
                "the cell is merged; unmerge it",
            )
            if tag == "mergeCell":
                place = element.get("ref")
            elif tag == "c" and element.find("{*}f") is not None:
                if not element.findtext("{*}v") and element.get("t", "n") == "n":
                    place = element.get("r")
                    cause = "a formula with no stored value; open and save the file"
            elif tag == "row":
                element.clear()
            if place:
                left, top, right, bottom = range_boundaries(place)
                rows = top or 1, (bottom or MAX_ROWS) + 1
                found.append(Hidden(rows, range((left or 1) - 1, right or MAX_CELLS), cause))
    return found
