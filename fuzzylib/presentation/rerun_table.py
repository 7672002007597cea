"""One of a paper's tables in the paper's own layout, with our values."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from .._text.markup import as_plain
from ..audit import Key
from ..audit._printed.labels import spelled
from .grid import MARKS, Block, Grid, Heading
from .place import Place
from .rerun_values import EXACT, Value
from .tables import NUMBER

Labels = tuple[str, ...]
Cell = dict[str, Value]  # by the end of an interval, or by "" for a single number

FAILED = "Replications that gave no estimate are left out."


class _Part(NamedTuple):
    """One block of the table."""

    title: str
    rows: list[Labels]
    columns: list[Heading]
    cells: dict[tuple[Labels, Heading], Cell]


def _labels(given: Hashable) -> Labels:
    parts = given if isinstance(given, tuple | list) else [given]
    return tuple(f"{part:g}" if isinstance(part, float) else str(part) for part in parts)


def _grouped(paths: Iterable[Labels]) -> list[Labels]:
    """Paths in the order of their first appearance, but with each group kept together."""
    unique, first = list(dict.fromkeys(paths)), dict[Labels, int]()
    for path in unique:
        for depth in range(len(path)):
            first.setdefault(path[: depth + 1], len(first))
    return sorted(unique, key=lambda path: [first[path[: k + 1]] for k in range(len(path))])


def _so_many(counts: Iterable[int]) -> str:
    """Some counts as one number, or as a range. Those of 0 are left out."""
    found = sorted(set(counts) - {0})
    return " to ".join(f"{count:,}" for count in dict.fromkeys(found[:1] + found[-1:]))


class RerunTable:
    """Our values, each in the place that a layout gives it."""

    def __init__(
        self,
        values: Mapping[Key, Value],
        printed: Sequence[Key],
        layout: Callable[[Key], Place | None],
        stub: Sequence[str],
    ) -> None:
        self._stub = [stub] if isinstance(stub, str) else list(stub)
        places = {key: place for key in values if (place := layout(key))}
        is_as_printed = places.keys() <= set(printed)
        blocks: dict[Hashable, dict[tuple[Labels, Heading], Cell]] = {}
        for key in [key for key in printed if key in places] if is_as_printed else places:
            place = Place(*places[key])
            row, column = _labels(place.row), tuple(filter(None, _labels(place.column))) or ("",)
            cell = blocks.setdefault(place.block, {}).setdefault((row, column), {})
            self._check(key, place, row, cell)
            cell[place.end] = values[key]
        self._values = [values[key] for key in places]
        self._parts = []
        for block, cells in blocks.items():
            rows = list(dict.fromkeys(row for row, _ in cells))
            title, columns = block if isinstance(block, str) else "", _grouped(c for _, c in cells)
            self._parts.append(
                _Part(title, rows if is_as_printed else _grouped(rows), columns, cells)
            )
        self._shared = self._align_columns()

    def __bool__(self) -> bool:
        return bool(self._parts)

    def _check(self, key: Key, place: Place, row: Labels, cell: Cell) -> None:
        if len(row) != len(self._stub):
            raise ValueError(
                f"the layout gives {spelled(key)} the row {row}, but the stub is {self._stub}; "
                "give one label for each of its headings"
            )
        if place.end not in ("", "low", "high"):
            raise ValueError(f"the end of an interval is 'low' or 'high', and not {place.end!r}")
        if cell and (place.end in cell or "" in (place.end, *cell)):
            raise ValueError(
                f"the layout puts {spelled(key)} in a cell that is taken; if two results are the "
                "ends of an interval, give them end='low' and end='high'"
            )

    def _align_columns(self) -> list[bool] | None:
        """Give all blocks as many columns. If their headings differ, say which levels do not."""
        columns = [part.columns for part in self._parts]
        depths = {len(heading) for own in columns for heading in own}
        are_alike = len({len(own) for own in columns}) == len(depths) == 1
        if are_alike and len({frozenset(own) for own in columns}) > 1:
            return [len({tuple(c[k] for c in own) for own in columns}) == 1 for k in range(*depths)]
        every = _grouped(heading for own in columns for heading in own)
        self._parts = [part._replace(columns=every) for part in self._parts]
        return None

    def _levels(self, heading: Heading, shared: bool) -> Heading:
        """The levels of a heading that all the blocks share, or those that they do not."""
        flags = self._shared or [True] * len(heading)
        return tuple(text for text, flag in zip(heading, flags, strict=True) if flag == shared)

    def _row_name(self, part: _Part, row: Labels) -> str:
        labels = (
            f"{heading} = {label}" if heading and NUMBER.fullmatch(label) else label
            for heading, label in zip(self._stub, row, strict=True)
        )
        own = dict.fromkeys(text for c in part.columns for text in self._levels(c, shared=False))
        return ", ".join(filter(None, [part.title, *own, *labels]))

    def _failures(self) -> str:
        """How many replications failed in each row. The CSV file has each cell's count."""
        counts = []
        for part in self._parts:
            for row in part.rows:
                cells = (part.cells.get((row, column), {}) for column in part.columns)
                if so_many := _so_many(v.left_out for cell in cells for v in cell.values()):
                    counts.append(f"{so_many} at {self._row_name(part, row)}")
        return f"{FAILED} They number {'; '.join(counts)}."

    def _note(self, note: str) -> str:
        """A note as a sentence. If it stands in place of numbers, their failures are counted."""
        failed = _so_many(v.failed - v.left_out for v in self._values if v.note == note)
        count = f" In such a cell, {failed} replications gave no finite result." if failed else ""
        return note.removesuffix(".") + "." + count

    def _on_errors(self) -> list[str]:
        so_many = _so_many(value.replications for value in self._values)
        if all(value.mcse is None for value in self._values):
            return [f"There were {so_many} replications."] if so_many else []
        return [
            f"From {so_many} replications. In brackets is the Monte Carlo standard error, in units "
            "of the last digit: 0.123(4) is 0.123 with an error of 0.004."
        ]

    def grid(self, caption: str) -> Grid:
        """The table as it is shown, with a mark on each cell that has a note."""
        is_all_exact = all(value.note == EXACT for value in self._values)
        notes = {v.note: self._note(v.note) for v in self._values if v.note and not is_all_exact}
        if any(value.left_out for value in self._values):
            notes[FAILED] = self._failures()
        if len(notes) > len(MARKS):
            raise ValueError(f"a table can have {len(MARKS)} notes, and this has {len(notes)}")
        marks = dict(zip(notes, MARKS, strict=False))

        def text(cell: Cell) -> str:
            ends = [cell.get(end, Value(math.nan)).with_error() for end in ("low", "high")]
            shown = cell[""].with_error() if "" in cell else f"({', '.join(ends)})" * bool(cell)
            own = {
                note
                for value in cell.values()
                for note in (value.note, FAILED * bool(value.left_out))
            }
            return shown + "".join(mark for note, mark in marks.items() if note in own)

        blocks, size = [], len(self._stub)
        for title, rows, columns, cells in self._parts:
            lines = [[*row, *(text(cells.get((row, c), {})) for c in columns)] for row in rows]
            own = [()] * size + [self._levels(column, shared=False) for column in columns]
            blocks.append(Block(lines, title, own if self._shared else ()))
        shared = [self._levels(column, shared=True) or ("",) for column in self._parts[0].columns]
        exact = ["Every value is exact: computed without simulation, and rounded."] * is_all_exact
        return Grid(
            headings=[*((heading,) for heading in self._stub), *shared],
            blocks=blocks,
            numeric=[False] * size + [True] * len(shared),
            stub=size,
            outline=size - 1,
            caption=" ".join(caption.split()),
            notes=[
                *self._on_errors(),
                *exact,
                *(f"{marks[k]} {note}" for k, note in notes.items()),
            ],
        )

    def frame(self) -> pd.DataFrame:
        """The table for a program: every label is written out, and each number has a column."""
        lines: dict[tuple[int, Labels], dict[str, str]] = {}
        for number, part in enumerate(self._parts, 1):
            for row in part.rows:
                for column in part.columns:
                    block = " ".join(
                        filter(None, [part.title, *self._levels(column, shared=False)])
                    )
                    line = lines.setdefault((number, (block, *row)), {})
                    for end, value in part.cells.get((row, column), {}).items():
                        name = " ".join([*map(as_plain, self._levels(column, shared=True)), end])
                        line |= _fields(name.strip() or "value", value)
        labels = [[str(k), *map(as_plain, row)] for k, row in lines]
        names = [as_plain(text) or f"label {j}" for j, text in enumerate(self._stub, 1)]
        stub = pd.DataFrame(labels, columns=["block", "block heading", *names])
        is_needed = [len(self._parts) > 1, any(row[1] for row in labels), *[True] * len(names)]
        numbers = pd.DataFrame(list(lines.values())).fillna("")
        is_idle = numbers.columns.str.endswith((" failed", " note")) & numbers.isin(["", "0"]).all()
        return pd.concat([stub.loc[:, is_needed], numbers.loc[:, ~is_idle]], axis=1)


def _fields(name: str, value: Value) -> dict[str, str]:
    error = "0" if value.note == EXACT else "" if value.mcse is None else f"{value.mcse:.2g}"
    return {
        name: value.number(),
        f"{name} mcse": error,
        f"{name} failed": str(value.failed),
        f"{name} note": as_plain(value.note),
    }
