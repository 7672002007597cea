"""A text or xlsx file as numbered rows of text, in each way that it could be read."""

from __future__ import annotations

import codecs
import csv
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from .errors import FileError
from .limits import INVISIBLE, MAX_BYTES, MAX_LINE, MAX_ROWS
from .workbook import open_workbook, sheet_rows

LINE = re.compile(r"(?!\Z)([^\r\n]*)(?:\r\n?|\n|\Z)")
XLSX = b"PK\x03\x04"  # it is a zip file
Rows = Iterator[tuple[int, list[str]]]
BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Source(NamedTuple):
    """One way to read a file: by a delimiter, or as one of its sheets."""

    rows: Callable[[], Rows]
    delimiter: str = ""
    sheet: str = ""


class Decoded(NamedTuple):
    """A file's text, and the encoding in which it was read."""

    text: str
    encoding: str


def _content(path: Path) -> bytes:
    """The file's bytes. The limits are checked as it is read, so a huge one is never held."""
    blocks: list[bytes] = []
    size = feeds = returns = 0
    try:
        with path.open("rb") as stream:
            while block := stream.read(1 << 20):
                blocks.append(block)
                size += len(block)
                feeds, returns = feeds + block.count(b"\n"), returns + block.count(b"\r")
                if max(size, path.stat().st_size) > MAX_BYTES:
                    raise FileError(f"larger than the limit of {MAX_BYTES // 10**6} MB")
                if max(feeds, returns) > MAX_ROWS + 100 and not blocks[0].startswith(XLSX):
                    raise FileError(f"more than the limit of {MAX_ROWS:,} rows")
    except OSError as error:
        raise FileError(f"cannot be read: {error.strerror}") from None
    content = b"".join(blocks)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileError("an old or encrypted Excel file; save it as xlsx or CSV")
    return content


def read_text(path: Path, encoding: str | None) -> Decoded | None:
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
    text = _decode(content, encoding).text
    declared = re.match(r'"?sep=(.)"?\s', text)
    delimiters = [declared[1]] if declared else [";", "\t", ",", "|", " "]
    return [Source(partial(_delimited, text, mark, not as_typed), mark) for mark in delimiters]


def _decode(content: bytes, encoding: str | None) -> Decoded:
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
        text, encoding = content.decode("cp1252", errors="replace"), "cp1252"
    if "\0" in text:
        raise FileError("not a text or xlsx file")
    is_plain = text.isascii() and "\x1a" not in text
    return Decoded(text if is_plain else text.translate(INVISIBLE), encoding or "utf-8")


def _lines(text: str) -> Iterator[str]:
    for number, line in enumerate(LINE.finditer(text), 1):
        if line.end() - line.start() > MAX_LINE:
            raise FileError(f"row {number}: longer than the limit of {MAX_LINE:,} characters")
        yield line[1].strip(" ") + "\n"


def _delimited(text: str, delimiter: str, strict: bool) -> Rows:
    lines = _lines(text)
    reader, row = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict), 1
    try:
        for cells in reader:
            yield row, [cell.strip() for cell in cells]
            row = reader.line_num + 1
    except csv.Error as error:
        raise FileError(
            f"row {row}: a quotation mark is misplaced or not closed ({error})"
        ) from None


def _sheets(content: bytes, wanted: str | None, as_shown: bool) -> list[Source]:
    book = open_workbook(content)
    names = [sheet.title for sheet in book.worksheets]
    if wanted is not None and wanted not in names:
        raise FileError(f"no sheet {wanted!r}; the sheets are {', '.join(map(repr, names))}")
    chosen = [name for name in names if wanted in (None, name)]
    return [Source(partial(sheet_rows, book, name, as_shown), sheet=name) for name in chosen]


def frame_rows(frame: Any) -> Rows:
    """A DataFrame's rows as text that keeps every digit."""

    def text(value: Any) -> str:
        return f"{value:.17e}" if isinstance(value, float) else str(value).strip()

    cells = frame.astype(object).where(frame.notna(), "NA")
    for row, values in enumerate(cells.itertuples(index=False), 2):
        yield row, list(map(text, values))
