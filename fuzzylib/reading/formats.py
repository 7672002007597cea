"""A text or xlsx file as numbered rows of text, in each way that it could be read."""

from __future__ import annotations

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from decimal import ROUND_HALF_UP, Decimal, localcontext
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from .errors import FileError

MAX_ROWS = 2_000_000
MAX_BYTES = 500_000_000
XLSX = b"PK\x03\x04"  # it is a zip file
Rows = Iterator[tuple[int, list[str]]]
BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))


class Source(NamedTuple):
    """One way to read a file: by a delimiter, or as one of its sheets."""

    rows: Callable[[], Rows]
    delimiter: str = ""
    sheet: str = ""


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            content = b"" if path.stat().st_size > MAX_BYTES else stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise FileError(f"cannot be read: {error.strerror}") from None
    if max(path.stat().st_size, len(content)) > MAX_BYTES:
        raise FileError(f"larger than the limit of {MAX_BYTES // 10**6} MB")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileError("an old or encrypted Excel file; save it as xlsx or CSV")
    return content


def read_text(path: Path, encoding: str | None) -> str | None:
    """A file's text, or None if it is a workbook."""
    content = _content(path)
    return None if content.startswith(XLSX) else _decode(content, encoding)


def sources(
    path: Path, encoding: str | None, sheet: str | None, as_typed: bool = False
) -> list[Source]:
    """The ways to read a file, judged by its content and not by its name.

    With ``as_typed``, a workbook's numbers have the digits that it shows, and text may follow a
    closing quotation mark.
    """
    content = _content(path)
    if content.startswith(XLSX):
        return _sheets(content, sheet, as_typed)
    if sheet is not None:
        raise FileError("a sheet was named, but this is not an xlsx file")
    text = _decode(content, encoding)
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS + 100:
        raise FileError(f"more than the limit of {MAX_ROWS:,} rows")
    declared = re.match(r'"?sep=(.)"?\s', text)
    delimiters = [declared[1]] if declared else [";", "\t", ",", "|", " "]
    return [Source(partial(_delimited, text, mark, not as_typed), mark) for mark in delimiters]


def _decode(content: bytes, encoding: str | None) -> str:
    head = content[:200]
    encoding = encoding or next((name for mark, name in BOMS if content.startswith(mark)), None)
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise FileError(f"unknown encoding {encoding!r}") from None
    except UnicodeError:
        if encoding:
            raise FileError(f"not valid {encoding} text") from None
        # Digits and the known headings are the same in every legacy code page.
        text = content.decode("cp1252", errors="replace")
    if "\0" in text:
        raise FileError("not a text or xlsx file")
    return text if text.isascii() and "\x1a" not in text else text.translate(INVISIBLE)


def _delimited(text: str, delimiter: str, strict: bool) -> Rows:
    stream = io.StringIO(text, newline=None)
    lines = (line.strip(" \n") + "\n" for line in stream)
    reader, row = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict), 1
    try:
        for cells in reader:
            yield row, [cell.strip() for cell in cells]
            row = reader.line_num + 1
    except csv.Error as error:
        raise FileError(
            f"row {row}: a quotation mark is misplaced or not closed ({error})"
        ) from None


def _workbook(content: bytes, **options: bool) -> Any:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > 2 * MAX_BYTES:
                raise FileError(f"unpacks to more than the limit of {2 * MAX_BYTES // 10**6} MB")
        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(io.BytesIO(content), **options)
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
    form = re.sub(r'".*?"|\[.*?\]', "", cell.number_format.split(";")[0])
    digits = re.search(r"0(?:\.(0+))?(?![.0#])(E)?", form)
    if digits is None:
        return f"{cell.value:.15g}"
    style = "%" if "%" in form else "e" if digits[2] else "f"
    with localcontext(rounding=ROUND_HALF_UP):  # as a spreadsheet rounds
        return format(Decimal(f"{cell.value:.15g}"), f".{len(digits[1] or '')}{style}")


def _sheets(content: bytes, wanted: str | None, as_shown: bool) -> list[Source]:
    book = _workbook(content, read_only=True, data_only=True)
    names = [sheet.title for sheet in book.worksheets]
    if wanted is not None and wanted not in names:
        raise FileError(f"no sheet {wanted!r}; the sheets are {', '.join(map(repr, names))}")

    text = _shown if as_shown else _text

    def rows(name: str) -> Rows:
        book[name].reset_dimensions()  # the size that a file states can be wrong
        try:
            for row, cells in enumerate(book[name].iter_rows(), 1):
                yield row, [text(cell) for cell in cells]
        except (SyntaxError, ValueError, zipfile.BadZipFile) as error:
            raise FileError(f"sheet {name!r} is damaged ({error})") from None

    return [Source(partial(rows, name), sheet=name) for name in names if wanted in (None, name)]


def false_blanks(path: Path, sheet: str) -> Iterator[tuple[int, int, str]]:
    """Cells of a sheet that may read as empty and are not: row, column from 0, and why."""
    content = path.read_bytes()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
        if not any(re.search(rb"<(\w+:)?(f[ >/]|mergeCell )", part) for part in parts):
            return
    cells = _workbook(content)[sheet]
    for merged in cells.merged_cells.ranges:
        yield from (
            (row, column - 1, "the cell is merged; unmerge it") for row, column in merged.cells
        )
    stored = _workbook(content, data_only=True)[sheet]
    for cell in (cell for row in cells.iter_rows() for cell in row if cell.data_type == "f"):
        if stored[cell.coordinate].data_type == "n":
            yield (
                cell.row,
                cell.column - 1,
                "a formula with no stored value; open and save the file",
            )
