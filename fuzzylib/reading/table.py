"""The columns that a sample needs, as numbers, with the row that each came from."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from .._progress import pulse
from .._types import Array
from . import codes, numbers
from .codes import FAILED, FAILED_BEFORE, SURVIVED
from .column import Column
from .errors import DoubtError, FileError, Remedy
from .grid import Grid, Note

# What 1 and 0 mean in each kind of flag.
FLAGS = {
    "event": (FAILED, SURVIVED),
    "censored": (SURVIVED, FAILED),
    "left_censored": (FAILED_BEFORE, FAILED),
    "detected": (FAILED, FAILED_BEFORE),
}
MARKS = {
    "event": "a failure",
    "censored": "a survivor",
    "left_censored": "a value below that given",
}
ENDS = {"low", "high", "a", "b", "c", "d"}  # may be open


@dataclass
class Table:
    """Numbers by role, with NaN for an empty cell."""

    values: dict[str, Array]
    headings: dict[str, str]
    rows: list[int]

    def error(self, index: int, role: str, cause: str, *remedies: Remedy) -> FileError:
        """An error at one cell."""
        place = f"row {self.rows[index]}, column {self.headings[role]!r}"
        return DoubtError(f"{place}: {cause}", *remedies)

    def refuse(self, bad: Array, role: str, cause: str) -> None:
        """Raise at the first bad cell, if there is one."""
        if bad.any():
            raise self.error(int(np.argmax(bad)), role, cause)


def _decimal_mark(table: Table, texts: dict[str, list[str]], delimiter: str, alone: bool) -> str:
    """The mark that the numbers show; failing that, the one that goes with the delimiter."""
    role, cells = next(iter(texts.items()))
    either = [Remedy(f"the decimal mark is {mark!r}", {"decimal": mark}) for mark in ".,"]
    if alone and all(re.fullmatch(r"\d+,[01]", text) for text in cells):
        cause = f"ambiguous: {cells[0]!r} may be one number or two columns; use --decimal ,"
        raise table.error(0, role, cause, either[1])
    if mark := numbers.evident_mark(chain(*texts.values())):
        return mark
    usual = "," if delimiter == ";" and not alone else "."
    for role, cells in texts.items():
        for index, text in enumerate(cells):
            if usual not in text and numbers.GROUPED.fullmatch(text):
                cause = f"ambiguous: {text!r} may hold a decimal or a thousands mark; use --decimal"
                raise table.error(index, role, cause, *either)
    return usual


def _with_marks_read(table: Table, role: str, column: Column, is_named: bool) -> list[str]:
    """A flag's cells. Where a column only marks some rows, all its other cells say the opposite."""
    marks, cells = column.marks, column.cells
    if role == "left_censored" and column.codes in ({"u", "d"}, {"u", "="}):  # detected, or not
        return ["1" if codes.code(text) == "u" else "0" for text in cells]
    if not (blanks := list(filter(numbers.is_open, dict.fromkeys(cells)))):
        return cells
    if (
        role == "left_censored"
        and (spoken := codes.states(marks))
        and FAILED not in spoken.values()
    ):
        return ["0" if text in blanks else text for text in cells]
    agrees = set(codes.meanings(marks, *FLAGS[role]).values()) <= {FLAGS[role][0]}
    if len(marks) == 1 and agrees and (is_named or role == "left_censored"):
        return ["0" if text in blanks else "1" for text in cells]
    cause = "it does not say whether this unit failed. Empty cells can only go with a single mark"
    remedies = [Remedy(f"the mark means {what}", {r: column.name}) for r, what in MARKS.items()]
    raise table.error(cells.index(blanks[0]), role, cause, *remedies * (not is_named))


def _states(table: Table, role: str, cells: list[str], failure: Sequence[str]) -> Array:
    """Each row's state, from the codes in a flag's column."""
    code_of = {text: codes.code(text) for text in dict.fromkeys(cells)}
    present = sorted(set(code_of.values()))
    listed = ", ".join(present[:8])
    if failure and role in ("event", "censored"):
        wanted = set(map(codes.code, failure))
        if absent := sorted(wanted - set(present)):
            raise table.error(0, role, f"no row has the code {absent[0]!r}; the codes are {listed}")
        meaning = {code: FAILED if code in wanted else SURVIVED for code in present}
    elif role == "event" and present == ["f"]:  # false, or failed?
        meaning = {}
    else:
        meaning = codes.meanings(present, *FLAGS[role])
    if unknown := [text for text, code in code_of.items() if code not in meaning]:
        text = unknown[0]
        cause = f"{text[:40]!r} is neither 1 nor 0 (nor true or false). The codes are {listed}"
        if role not in ("event", "censored"):
            raise table.error(cells.index(text), role, cause)
        remedies = [Remedy(f"{code} is a failure", {"failure": code}) for code in present[:3]]
        cause += "; say which are failures, with --failure VALUE[,VALUE]"
        raise table.error(cells.index(text), role, cause, *remedies)
    if role == "left_censored":  # "censored" in such a column is on the left
        meaning |= {code: FAILED_BEFORE for code in meaning if code.startswith("cens")}
    return np.array([meaning[code_of[text]] for text in cells])


def to_table(
    grid: Grid,
    chosen: Mapping[str, Column],
    named: Collection[str],
    failure: Sequence[str],
    decimal: str | None,
    note: Note,
) -> Table:
    """Convert the cells of the chosen columns."""
    table = Table({}, {role: column.heading for role, column in chosen.items()}, grid.rows)
    for role, column in chosen.items():
        if false_blank := next(grid.false_blanks(column), None):
            index, cause = false_blank
            raise table.error(index, role, cause)
    texts = {role: c.cells for role, c in chosen.items() if role not in FLAGS and role != "by"}
    if "value" in texts and numbers.BOUND_MARKS.search("\n".join(texts["value"])):
        is_blank = np.array(list(map(numbers.is_open, texts["value"])))
        table.refuse(is_blank, "value", "the cell is empty, or no number")
        lows, highs = zip(*map(numbers.bounds, texts.pop("value")), strict=True)
        texts |= {"low": list(lows), "high": list(highs)}
        table.headings |= dict.fromkeys(("low", "high"), table.headings["value"])
    mark = decimal or _decimal_mark(table, texts, grid.delimiter, len(grid.columns) == 1)
    if mark == ",":
        note("read commas as decimal marks")
    for role, cells in texts.items():
        values: list[float] = []
        try:
            for text in cells:
                pulse()
                is_open = role in ENDS and numbers.is_open(text, lower=role in ("low", "a", "b"))
                values.append(np.nan if is_open else numbers.to_number(text, mark))
        except ValueError as error:
            raise table.error(len(values), role, str(error)) from None
        table.values[role] = np.array(values)
    for role in FLAGS.keys() & chosen.keys():
        cells = _with_marks_read(table, role, chosen[role], role in named and not failure)
        table.values[role] = _states(table, role, cells, failure)
    return table
