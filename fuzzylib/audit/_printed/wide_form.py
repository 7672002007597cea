"""Read a table as it was printed, with labels down the side and headings across the top."""

from __future__ import annotations

import os
import re
import shlex
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, product
from pathlib import Path

from ...reading.errors import FileError, FileWarning, option
from . import layout
from .cells import decimal_mark, pieces_of, to_printed
from .headings import column_name, possible_name, two_names
from .labels import plain_key
from .number import Key, Printed
from .published import Published
from .roles import Roles, SameLabelsError
from .rows import Row, cell_error
from .table_file import table_in

MOST_LABELS = 8  # columns of them, in a command that is suggested
MOST_DOUBTS = 3  # about single cells, since a page's cells are much alike
PLACES_ONLY = re.compile(r"[.,]\d+\(\d+\)")  # as in 0.512(31)


@dataclass
class _Reading:
    """The results of a table, with the account of how it was read."""

    kind: str
    header_rows: list[int]
    last_row: int
    headings: list[list[str]]
    labels: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    results: dict[tuple[str, ...], tuple[Key, Printed]] = field(default_factory=dict)

    def __str__(self) -> str:
        by_row: dict[str, list[str]] = {}
        for key, printed in self.results.values():
            by_row.setdefault(key.row, []).append(f"{key.column}: {printed}")
        lines = [
            f"read as {self.kind}, with {len(self.results)} numbers in {len(by_row)} rows",
            f"  header rows: {', '.join(map(str, self.header_rows))}; last row: {self.last_row}",
            f"  label columns: {', '.join(self.labels)}",
        ]
        lines += [f"  {row} | {' | '.join(cells)}" for row, cells in list(by_row.items())[:2]]
        return "\n".join(lines)


def _listed(numbers: Iterable[int]) -> str:
    return ",".join(map(str, numbers))


@dataclass(frozen=True)
class _Request:
    """A file, with the options of :func:`read_wide`."""

    path: Path
    table: str
    labels: int | None
    header_rows: int | None
    decimal: str | None
    encoding: str | None
    sheet: str | None
    brackets: str | None
    label_columns: tuple[int, ...] | None

    def _pieces(self, row: Row, j: int, heading: Sequence[str], mark: str | None) -> dict[str, str]:
        text = row.own[j]
        pieces = pieces_of(text, mark)
        if set(pieces) == {"se"} and not layout.is_continuation(row):
            raise ValueError(f"{text!r} may be a negative number, or a standard error")
        if PLACES_ONLY.search(text) and not (self.brackets or two_names(heading, None)):
            raise ValueError(
                f"the bracket in {text!r} may hold an error in the last digits, or a rank. Write "
                "an error in full; or, for a whole number, give its name with --brackets"
            )
        return pieces

    def _label_columns(self, roles: Roles, offset: int, reading: _Reading) -> list[int]:
        """The columns of labels, as told or as guessed. Any doubt goes into the account."""
        width = len(roles.names)
        doubtful: list[int] = []
        if self.label_columns:
            columns = sorted({number - 1 for number in self.label_columns})
        elif self.labels:
            columns = list(range(min(self.labels, width)))
            doubtful = [j for j in columns if roles.columns[j].looks_like_results]
        else:
            columns, doubtful = roles.guess()
        if len(columns) >= width:
            raise FileError(f"there are only {width} columns, so none is left for results")
        if columns[-1] >= width:
            raise FileError(f"there are only {width} columns, so no column {columns[-1] + 1}")
        called = [
            repr(name) if name else f"column {j}" for j, name in enumerate(roles.names, offset + 1)
        ]
        reading.labels += [called[j] for j in columns]
        for j in doubtful:
            if j not in columns:
                doubt = "is read as results, but could hold labels"
            elif roles.columns[j].looks_like_results:
                doubt = "is read as labels, but looks like results"
            else:
                doubt = "is read as labels, but could hold results"
            change = "without" if j in columns else "with"
            reading.doubts.append(
                f"{called[j]} {doubt}. If that reading is right, give --label-columns "
                f"{_listed(k + 1 for k in columns)}; if not, give that list {change} {j + 1}"
            )
        return columns

    def _read_panel(
        self, body: list[Row], headings: list[list[str]], offset: int, reading: _Reading
    ) -> None:
        """Add the results of some columns that have labels of their own."""
        names = [" ".join(heading) for heading in headings]
        if offset or len(names) < len(reading.headings):  # the panel's heading is no label's name
            names[0] = headings[0][-1]
        columns = self._label_columns(Roles(body, headings, names), offset, reading)
        labels = layout.row_labels(body, names, columns)
        rows = [row for row in body if row.number in labels]
        others = [j for j in range(len(names)) if j not in columns]
        mark = self.decimal or decimal_mark(row.own[j] for row in rows for j in others)
        numbers: dict[tuple[int, int], dict[str, Printed]] = {}
        for row, j in product(rows, others):
            try:
                pieces = self._pieces(row, j, headings[j], mark)
                numbers[row.number, j] = {k: to_printed(text, mark) for k, text in pieces.items()}
                if pieces and not names[j]:
                    raise ValueError("the column has no heading")
            except ValueError as error:
                raise cell_error(row.number, offset + j, error) from None
        kinds = {(j, part) for (_, j), parts in numbers.items() for part in parts}
        column_names = self._column_names(headings, kinds)
        for j in sorted(j for j, part in kinds if part == "se" and not self.brackets):
            if not two_names(headings[j], None) and (name := possible_name(headings[j])):
                reading.doubts.append(
                    f"under {names[j]!r}, each second number is read as a standard error. If it "
                    f"is {name!r}, give --brackets {shlex.quote(name)}; if not, --brackets se"
                )
        for (number, j), parts in numbers.items():
            for part, printed in parts.items():
                key = Key(self.table, labels[number], column_names[j, part])
                if plain_key(key) in reading.results:
                    raise cell_error(
                        number, offset + j, f"there is already a result under {key[1:]}"
                    )
                reading.results[plain_key(key)] = key, printed

    def _column_names(
        self, headings: Sequence[list[str]], parts: set[tuple[int, str]]
    ) -> dict[tuple[int, str], str]:
        """A name for each kind of number in each column."""
        with_brackets = {j for j, part in parts if part}
        names = {
            (j, part): column_name(headings[j], part, self.brackets)
            if j in with_brackets
            else " ".join(headings[j])
            for j, part in parts
        }
        # Under "Bias (SE)" and "MSE (SE)", each SE needs its column's name too.
        uses = Counter(names.values())
        return {
            (j, part): f"{names.get((j, ''), '')} {name}".strip()
            if part and uses[name] > 1
            else name
            for (j, part), name in names.items()
        }

    def _attempt(self) -> _Reading:
        rows, kind = table_in(self.path, self.encoding, self.sheet)
        rows = layout.trimmed(rows)
        header = rows[: self.header_rows or layout.count_header_rows(rows)]
        repeats = [row.cells for row in header]
        body = [row for row in rows[len(header) :] if row.cells not in repeats]
        width = max(len(row.cells) for row in header)
        for row in body:
            if any(row.own[width:]) or len(row.cells) < width and not layout.is_section(row):
                count = f"{len(row.cells)} cells under {width} headings"
                cause = f"{count}; quote a cell that holds a comma"
                raise cell_error(row.number, min(len(row.cells), width), cause)
        headings = layout.headings_of(header, width)
        reading = _Reading(kind, [row.number for row in header], rows[-1].number, headings)
        reading.doubts += [row.doubt for row in rows if row.doubt][:MOST_DOUBTS]
        # Tables that stand side by side each start with the same column of labels.
        starts = [
            j for j, names in enumerate(headings) if not j or names[-1:] == headings[0][-1:] != []
        ]
        for first, stop in pairwise([*starts, width]):
            panel = [row if layout.is_section(row) else row.part(first, stop) for row in body]
            self._read_panel(
                [row for row in panel if row.filled], headings[first:stop], first, reading
            )
        if not reading.results:
            raise FileError("no cell holds a number")
        return reading

    def _command(self) -> str:
        words = ["fuzzylib", "transcribe", str(self.path)]
        for name, value in vars(self).items():
            if name != "path" and value is not None:
                words += [option(name), _listed(value) if isinstance(value, tuple) else str(value)]
        return shlex.join(words)

    def _remedies(self, error: FileError) -> Iterator[str]:
        """Commands that read the table, and take no column of results for labels."""
        trials = []
        if not (self.labels or self.label_columns) and isinstance(error, SameLabelsError):
            trials = [replace(self, labels=count) for count in range(2, MOST_LABELS + 1)]
        elif self.decimal is None and "thousands mark" in str(error):
            trials = [replace(self, decimal=mark) for mark in ".,"]
        for trial in trials:
            try:
                reading = trial._attempt()
            except FileError:
                continue
            if trial.decimal != self.decimal:
                yield f"If the decimal mark is {trial.decimal!r}: `{trial._command()}`"
            elif not reading.doubts:
                yield f"If {', '.join(reading.labels)} all hold labels: `{trial._command()}`"
                return

    def read(self) -> _Reading:
        """Read the table, or raise an error that says where, why, and what to try."""
        try:
            return self._attempt()
        except FileError as error:
            remedies = list(self._remedies(error))
            if isinstance(error, SameLabelsError) and not remedies:
                remedies = ["Add the label that tells them apart, or list it in --label-columns"]
            raise FileError(". ".join([f"{self.path}: {error}", *remedies])) from None


def read_wide(
    path: str | os.PathLike[str],
    table: str,
    *,
    labels: int | None = None,
    label_columns: Sequence[int] | None = None,
    header_rows: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    brackets: str | None = None,
    on_summary: Callable[[str], object] | None = None,
) -> dict[Key, Printed]:
    """Read one table as it was printed, from text, CSV, xlsx, HTML, Markdown or LaTeX.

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
    label_columns
        In place of ``labels``, the columns that hold labels, wherever they stand. They count from
        1, at the table's first column; each of several tables side by side has the same ones.
    decimal, encoding, sheet
        As for :func:`read_sample`.
    brackets
        What a lone number in brackets is, if it is no standard error and no heading says. A
        heading that ends with this name in brackets is split there.
    on_summary
        Called with an account of how the table was read. Try ``print``.

    Returns
    -------
    dict
        Each :class:`Printed` number by its :class:`Key`.
    """
    for name, count in ("labels", labels), ("header_rows", header_rows):
        if count is not None and count < 1:
            raise ValueError(f"{name} must be 1 or more, not {count}")
    chosen = None if label_columns is None else tuple(label_columns)
    if chosen is not None and labels is not None:
        raise ValueError("give labels or label_columns, and not both")
    if chosen is not None and min(chosen, default=0) < 1:
        raise ValueError(f"label_columns must list columns, counted from 1, not {label_columns}")
    options = labels, header_rows, decimal, encoding, sheet, brackets, chosen
    reading = _Request(Path(path), table, *options).read()
    if on_summary:
        on_summary(f"{path}: {reading}")
    for doubt in reading.doubts:
        warnings.warn(f"{path}: {doubt}", FileWarning, stacklevel=2)
    return Published(reading.results.values())
