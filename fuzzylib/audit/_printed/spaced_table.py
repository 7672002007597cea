"""Read a table whose columns are set apart by spaces, as in text taken from a PDF file."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...reading.errors import FileError
from ...reading.limits import MAX_CELL_TEXT
from .cells import NO_VALUE, holds_numbers, tidied
from .rows import EVERY_COLUMN, Row, Spanned
from .size import check_limit, check_shape

WORD = re.compile(r"(?:[^\s(\[]|\([^()]*\)|\[[^\[\]]*\]|[(\[])+")  # a bracket stays whole
GAP = re.compile(r"[^\s,;|]  +[^\s,;|]")
RULE = re.compile(r"[\s\-=_─━—+]*")  # a line of dashes, or an empty one
CAPTION = re.compile(r"\s*(Table|Tab\.)\s*[A-Z]?[\dIVX]", re.IGNORECASE)
JOINS = "±=×"  # signs that tie the words on both sides together
NEAR = 1.5  # characters by which a heading may miss the centre of its columns
REMEDY = "put a tab or a comma between the cells, and leave a cell empty where it is"


class Field(NamedTuple):
    """Some text, and the characters of its line from which, and up to which, it runs."""

    start: int
    end: int
    text: str

    @property
    def centre(self) -> float:
        return (self.start + self.end) / 2


def is_aligned(text: str) -> bool:
    """Whether most lines have gaps of several spaces, with no delimiter to account for them."""
    lines = [line for line in text.splitlines() if line.strip()]
    return "\t" not in text and 2 * sum(bool(GAP.search(line)) for line in lines) > len(lines)


def _is_value(text: str) -> bool:
    return holds_numbers(text) or bool(NO_VALUE.fullmatch(tidied(text)))


def _belong_together(left: str, right: str, aligned: bool) -> bool:
    """Whether two words, with one space between them, are in the same cell."""
    if left[-1] in JOINS + "<>≤≥" or right[0] in JOINS or right == "%":
        return True
    if right[0] in "([":  # an error stays with its number, and an interval is a cell of its own
        is_interval = re.search(r",\s|;|\.\d+,", right)
        return not (_is_value(left) and (is_interval or left[-1] in ")]"))
    if aligned and tidied(left) == "-":
        return holds_numbers(right)
    return aligned and not _is_value(left) and (right.isdigit() or not _is_value(right))


def _fields(line: str, aligned: bool, words_apart: bool = False) -> list[Field]:
    fields: list[Field] = []
    for word in WORD.finditer(line):
        is_next = fields and word.start() == fields[-1].end + 1
        if is_next and _belong_together(fields[-1].text, word[0], aligned and not words_apart):
            start = fields.pop().start
            fields.append(Field(start, word.end(), line[start : word.end()]))
        else:
            fields.append(Field(word.start(), word.end(), word[0]))
    return fields


def _columns(body: Sequence[list[Field]]) -> list[Field]:
    """The stretches in which some row has text. Between them, every row is blank."""
    columns: list[Field] = []
    for field in sorted(field for fields in body for field in fields):
        if columns and field.start < columns[-1].end:
            columns[-1] = columns[-1]._replace(end=max(columns[-1].end, field.end))
        else:
            columns.append(field)
    return columns


def _placed(fields: Sequence[Field], columns: Sequence[Field]) -> list[list[str]]:
    """The texts in each column. A field goes to the one that it overlaps most, or lies nearest."""
    cells: list[list[str]] = [[] for _ in columns]
    for field in fields:
        overlaps = [min(field.end, c.end) - max(field.start, c.start) for c in columns]
        cells[overlaps.index(max(overlaps))].append(field.text)
    return cells


def _by_repeats(fields: Sequence[Field], below: Sequence[str]) -> list[range] | None:
    """Each upper heading's columns, if the headings below repeat once for each of them."""
    for count in range(len(fields), 1, -1):
        for size in range((len(below) - 1) // count, 1, -1):
            first = len(below) - count * size
            if list(below[first:]) == list(below[first : first + size]) * count:
                return [range(j, j + size) for j in range(first, len(below), size)]
    return None


def _upper_headings(
    number: int, fields: list[Field], columns: Sequence[Field], below: Sequence[str]
) -> list[str]:
    """A row of headings that may each stand over several columns."""
    groups = _by_repeats(fields, below) or []
    others, spans = fields[: len(fields) - len(groups)], []
    stop = groups[0].start if groups else len(columns)
    for field in others:
        over = [
            j for j in range(stop) if columns[j].start < field.end and field.start < columns[j].end
        ]
        if len(over) == 1 and (over == [0] or not below[over[0]]):  # it heads a column of labels
            spans.append(range(over[0], over[0] + 1))
            continue
        runs = [range(i, j + 1) for i in range(stop) for j in range(i, stop)]
        middles = [(columns[run[0]].start + columns[run[-1]].end) / 2 for run in runs]
        centred = [r for r, m in zip(runs, middles, strict=True) if abs(m - field.centre) <= NEAR]
        centred = [run for run in centred if run.start or len(run) == 1]
        if len(centred) != 1:
            raise FileError(
                f"row {number}: cannot tell which columns {field.text!r} heads; {REMEDY}"
            )
        spans += centred
    cells = [""] * len(columns)
    for field, span in zip(fields, spans + groups, strict=True):
        if any(cells[j] for j in span):
            raise FileError(f"row {number}: two headings claim the same column; {REMEDY}")
        cells[span.start : span.stop] = [field.text, *[Spanned(field.text)] * (len(span) - 1)]
    return cells


def _by_position(
    header: dict[int, str], body: dict[int, list[Field]]
) -> dict[int, list[str]] | None:
    """The cells of each line, or None if the lines do not stand in columns."""
    columns = _columns([fields for fields in body.values() if len(fields) > 1])
    check_shape(len(body), len(columns))
    cells = {}
    for number, fields in body.items():
        placed = _placed(fields, columns)
        if max(map(len, placed)) > 1:
            return None
        cells[number] = ["".join(texts) for texts in placed]
    *upper, lowest = header
    words = _fields(header[lowest], True, words_apart=True)
    below = cells[lowest] = [" ".join(texts) for texts in _placed(words, columns)]
    if len(whole := _fields(header[lowest], True)) == len(columns):
        below = cells[lowest] = [field.text for field in whole]
    # Headings are often wider than their numbers, and an upper one is centred on both.
    for field in words:
        j = [bool(texts) for texts in _placed([field], columns)].index(True)
        columns[j] = Field(min(field.start, columns[j].start), max(field.end, columns[j].end), "")
    for number in reversed(upper):
        cells[number] = _upper_headings(number, _fields(header[number], True), columns, below)
        below = [f"{a} {b}".strip() for a, b in zip(cells[number], below, strict=True)]
    return cells


def _by_count(lines: dict[int, str]) -> dict[int, list[str]]:
    """Where nothing is aligned, every line must have a word for each column."""
    cells = {n: [field.text for field in _fields(line, False)] for n, line in lines.items()}
    width = len(cells[max(cells)])
    for number, texts in cells.items():
        if len(texts) != width and (len(texts) > 1 or number == min(cells)):
            raise FileError(
                f"row {number} has {len(texts)} cells, row {max(cells)} has {width}, and they do "
                f"not stand in columns; {REMEDY}"
            )
    return cells


def _has_results(line: str, fields: Sequence[Field], aligned: bool) -> bool:
    """A note may mention a number too, but it has no gaps, and seldom ends with one."""
    if aligned and GAP.search(line):
        return any(_is_value(field.text) for field in fields[1:])
    return len(fields) > 1 and _is_value(fields[-1].text)


def spaced_rows(text: str) -> list[Row] | None:
    """The rows, numbered by their lines, without a caption above them or notes below."""
    aligned, every = is_aligned(text), dict(enumerate(text.expandtabs().splitlines(), 1))
    longest = max(map(len, every.values()), default=0)
    check_limit(longest, MAX_CELL_TEXT, "characters in a line of text with spaces")
    lines = {
        n: line for n, line in every.items() if not (RULE.fullmatch(line) or CAPTION.match(line))
    }
    fields, widest = {}, 0
    for number, line in lines.items():
        fields[number] = _fields(line, aligned)
        widest = max(widest, len(fields[number]))
        check_shape(len(fields), widest)
    top = min(lines, default=0)
    with_results = [n for n in lines if n != top and _has_results(lines[n], fields[n], aligned)]
    if not with_results:
        return None
    above = [number for number in lines if number < with_results[0]]
    if len(above) > 1 and len(fields[above[-1]]) == 1:  # it heads the first group of rows
        above.pop()
    header = {number: lines[number] for number in above}
    body = {n: fields[n] for n in lines if above[-1] < n <= with_results[-1]}
    cells = _by_position(header, body) if aligned else None
    cells = cells or _by_count({n: lines[n] for n in (*header, *body)})
    # In double-spaced text, an empty line divides nothing.
    breaks = {n for n in body if n - 1 not in lines}
    ruled = breaks if len(breaks - {min(body)}) < len(body) - 1 else set()
    return [
        Row(n, cells[n], EVERY_COLUMN if n in ruled else (), n in header) for n in sorted(cells)
    ]
