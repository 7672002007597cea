"""One column of a file, and what its contents look like."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._types import Array
from . import codes, headings, numbers

GLANCE = 2000  # rows that are enough to tell what kind of column it is


@dataclass(eq=False)
class Column:
    """``place`` counts from 0."""

    heading: str
    place: int
    cells: list[str]

    def __str__(self) -> str:
        return repr(self.heading) if self.heading else f"column {self.place + 1}"

    @property
    def name(self) -> str:
        """What to call it in an option."""
        return self.heading if headings.key(self.heading) else str(self.place + 1)

    def hints(self, *kinds: str) -> bool:
        """Whether its heading hints at any of these kinds."""
        return any(headings.hints(self.heading, kind) for kind in kinds)

    @cached_property
    def codes(self) -> set[str]:
        """Its distinct values, up to 20."""
        return {codes.code(text) for text in list(dict.fromkeys(self.cells))[:20]}

    @cached_property
    def values(self) -> Array:
        """Its first values, roughly: the lower end of a range, and NaN where there is no number."""
        ends = [numbers.bounds(text) for text in self.cells[:GLANCE]]
        mark = numbers.evident_mark(text for pair in ends for text in pair) or "."
        found = np.full(len(ends), np.nan)
        for i, (low, high) in enumerate(ends):
            if numbers.looks_numeric(low or high):
                try:
                    found[i] = numbers.to_number(low or high, mark)
                except ValueError:
                    continue
        return found

    @cached_property
    def has_numbers(self) -> bool:
        """Whether most of its filled cells are numbers."""
        cells = self.cells[:GLANCE]
        filled = sum(not (numbers.is_open(t) or t.lower() in numbers.INFINITE) for t in cells)
        return bool(np.isfinite(self.values).sum() > filled / 2)

    @property
    def is_numeric(self) -> bool:
        """Whether it has numbers, and none is negative."""
        return self.has_numbers and not (self.values < 0).any()

    @property
    def is_whole(self) -> bool:
        """Whether it could count something."""
        known = self.values[np.isfinite(self.values)]
        return self.is_numeric and not (known % 1).any()

    @property
    def has_infinity(self) -> bool:
        """Whether some cell is infinite, as only an upper end can be."""
        return any(text.lower() in numbers.INFINITE for text in self.cells[:GLANCE])

    @property
    def holds_years(self) -> bool:
        """Whether its numbers are years of the calendar."""
        return self.is_whole and bool((abs(self.values - 2000) < 100).all())

    @property
    def is_flag(self) -> bool:
        """Whether it holds only 1 and 0, or true and false, apart from any gaps."""
        filled = {text for text in self.codes if not numbers.is_open(text)}
        return bool(filled) and filled <= codes.TRUTH.keys()

    @property
    def marks(self) -> set[str]:
        """The few codes in a column that is otherwise empty."""
        filled = {text for text in self.codes if not numbers.is_open(text)}
        return filled if len(filled) < min(len(self.codes), 5) else set()

    @property
    def has_states(self) -> bool:
        """Whether its cells say in words who failed."""
        return codes.states(self.codes) is not None

    @property
    def counts_rows(self) -> bool:
        """Whether it goes up by one on each row, from 0 or 1."""
        steps = np.diff(self.values)
        return len(steps) > 1 and self.values[0] in (0, 1) and bool((steps == 1).all())

    @property
    def leads_rows(self) -> bool:
        """Whether it counts the rows from the first column, where no heading can say otherwise."""
        return self.place == 0 and self.counts_rows

    @property
    def labels_rows(self) -> bool:
        """Whether it is a row number or an identifier."""
        if self.hints("time", "unit", "low", "high", "start", "exit"):
            return False
        return self.hints("id") and not self.hints("failed_count") or self.counts_rows

    @property
    def may_name_rows(self) -> bool:
        """Whether it could be what is left of the row numbers, after some rows were dropped."""
        is_first = self.place == 0 and not self.hints("time", "unit", "low", "start")
        return is_first and self.is_whole and bool((np.diff(np.r_[0, self.values]) > 0).all())

    def share_after(self, other: Column) -> float:
        """The share of rows on which its number is greater than another column's."""
        return float(np.mean(self.values > other.values))


def may_be_bounds(low: Column, high: Column) -> bool:
    """Whether a pair is in order on every row, and not merely because their sizes differ."""
    if low.share_after(high) or not high.share_after(low):
        return False
    both = np.isfinite(low.values + high.values)
    offsets = [column.values[both] - column.values[both].mean() for column in (low, high)]
    move_together = 2 * offsets[0] @ offsets[1] >= np.prod(np.linalg.norm(offsets, axis=1))
    overlap = np.nanmax(low.values) >= np.nanmin(high.values)
    return bool(high.has_infinity or move_together and overlap)


def falls_by(at_risk: Array, leaving: Array) -> bool:
    """Whether each number is the last one less those who left, or starts another table."""
    left = at_risk - leaving
    follows = at_risk[1:] == left[:-1]
    starts_anew = np.r_[False, follows[:-1]] & np.r_[follows[1:], False]
    return bool((follows | starts_anew).all() and (left >= 0).all() and leaving[:-1].any())
