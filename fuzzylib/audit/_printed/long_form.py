"""Read a paper's printed results from a file with one of them on each row."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path

from ...reading.errors import FileError
from ...reading.formats import Source, sources
from ...reading.numbers import looks_numeric
from ...reading.workbook import UnknownFormat
from .cells import decimal_mark, to_printed
from .number import Key, Printed
from .published import Published

COLUMNS = ("table", "row", "column", "published")
WHOLE_NUMBER = re.compile(r"[<>≤≥+\-−–]?\s*\d+")
COUNTING_HEADING = re.compile(r"pages?|line|n|id|year|reps?|replications|decimals|digits", re.I)
Line = tuple[int, list[str]]


def _under_headings(options: Sequence[Source]) -> tuple[Source, list[str], list[Line]]:
    """The first reading of the file in which a row holds the four headings, and the rows below."""
    fewest_missing = list(COLUMNS)
    for source in options:
        lines = ((number, cells) for number, cells in source.rows() if any(cells))
        for _, cells in lines:
            headings = cells if set(COLUMNS) <= set(cells) else [cell.lower() for cell in cells]
            missing = [name for name in COLUMNS if name not in headings]
            if not missing:
                return source, headings, list(lines)
            fewest_missing = min(fewest_missing, missing, key=len)
    raise FileError(
        f"lacks the column {', '.join(fewest_missing)}; for a table laid out as it was printed, "
        "use audit.read_wide or `fuzzylib transcribe`"
    )


def _refuse_split_numbers(headings: list[str], lines: list[Line]) -> None:
    """An unquoted ``0,51`` falls into two cells, which a spare column would hide."""
    j = headings.index("published")
    if j + 1 == len(headings) or COUNTING_HEADING.fullmatch(headings[j + 1]):
        return
    pairs = [(number, cells[j], cells[j + 1]) for number, cells in lines if len(cells) > j + 1]
    beside_numbers = [pair for pair in pairs if looks_numeric(pair[2].rstrip("%"))]
    if beside_numbers and all(WHOLE_NUMBER.fullmatch(pair[1]) for pair in beside_numbers):
        number, published, spare = beside_numbers[0]
        raise FileError(
            f"line {number}: {published},{spare} is ambiguous. If it is one number, write it "
            "with a point. If a label holds a comma, quote it. If the column "
            f"{headings[j + 1]!r} is meant to hold numbers, move it before 'published'"
        )


def _read(path: Path, decimal: str | None, encoding: str | None, sheet: str | None) -> Published:
    source, headings, lines = _under_headings(sources(path, encoding, sheet, as_typed=True))
    if source.delimiter == ",":
        _refuse_split_numbers(headings, lines)
    places = [headings.index(name) for name in COLUMNS]
    records = [(n, [(cells + [""] * len(headings))[j] for j in places]) for n, cells in lines]
    mark, published = decimal or decimal_mark(record[3] for _, record in records), {}
    for (number, cells), (_, (*labels, text)) in zip(lines, records, strict=True):
        try:
            if any(cells[len(headings) :]):
                raise ValueError("more cells than columns; quote a label that holds a comma")
            for cell in (*labels, text):
                if isinstance(cell, UnknownFormat):
                    raise ValueError(cell)
            if Key(*labels) in published:
                raise ValueError(f"{tuple(labels)} is listed twice")
            published[Key(*labels)] = to_printed(text, mark)
        except ValueError as error:
            raise FileError(f"line {number}: {error}") from None
    return Published(published)


def read_published(
    path: str | os.PathLike[str],
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> dict[Key, Printed]:
    """Read a CSV or xlsx file with the columns ``table``, ``row``, ``column`` and ``published``.

    Parameters
    ----------
    path
        The file.
    decimal, encoding, sheet
        As for :func:`read_sample`.

    Returns
    -------
    dict
        Each :class:`Printed` number by its :class:`Key`. A key finds it whatever its spacing.
    """
    os.stat(path)  # a missing file raises FileNotFoundError
    try:
        return _read(Path(path), decimal, encoding, sheet)
    except FileError as error:
        raise FileError(f"{path}, {error}") from None
