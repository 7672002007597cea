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

    @property
    def is_numeric(self) -> bool:
        """Whether most of its filled cells are numbers, and none is negative."""
        filled = sum(not numbers.is_open(text) for text in self.cells[:GLANCE])
        return np.isfinite(self.values).sum() > filled / 2 and not (self.values < 0).any()

    @property
    def is_whole(self) -> bool:
        """Whether it could count something."""
        known = self.values[np.isfinite(self.values)]
        return self.is_numeric and not (known % 1).any()

    @property
    def is_flag(self) -> bool:
        """Whether it holds only 1 and 0, or true and false, apart from any gaps."""
        filled = {text for text in self.codes if not numbers.is_open(text)}
        return bool(filled) and filled <= codes.TRUTH.keys()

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
        if self.hints("time", "unit"):
            return False
        return self.hints("id") and not self.hints("failed_count") or self.counts_rows
