"""Which columns of a table hold labels, and which of them could as well hold results."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from ...reading.errors import FileError
from .cells import holds_numbers, tidied
from .headings import SYMBOL, names_a_measure
from .layout import given, is_continuation, is_section, row_labels
from .rows import Row, cell_error

# Few levels of a design have so many digits.
PRECISE = re.compile(r"[-+]?\d*[.,]\d{3,}|[-+]?\d+[.,]\d{2}(?<![05])")
MOST_FACTORS = 20  # columns of labels, beyond which no more are guessed
COUNT_OF_UNITS = re.compile(r"[nmrkNMK](?:_?\d)?")  # as papers name the sizes of a design


class SameLabelsError(FileError):
    """Two rows have the same label, so more columns may hold labels."""


class Column:
    """The cells of one column that have a value, and what they and its heading suggest."""

    def __init__(self, heading: Sequence[str], cells: Sequence[str]) -> None:
        self.heading = heading[-1] if heading else ""
        self.cells = given(cells)
        self.has_blanks = not all(cells)

    @cached_property
    def is_words(self) -> bool:
        return bool(self.cells) and not any(map(holds_numbers, self.cells))

    @property
    def is_symbol(self) -> bool:
        """Whether its heading is one letter, such as n or theta."""
        return bool(re.fullmatch(SYMBOL, self.heading))

    @cached_property
    def decimals(self) -> int:
        """The most decimal places that a cell needs, so not counting zeros at the end."""
        return max(map(len, re.findall(r"[.,](\d*[1-9])", " ".join(self.cells))), default=0)

    @property
    def is_measure(self) -> bool:
        """Whether it holds numbers under a heading such as "Bias"."""
        return self._mostly(re.compile(r"[-+<(\[]?[.,]?\d")) and names_a_measure(self.heading)

    @property
    def is_precise(self) -> bool:
        """Whether most cells start with more digits than a design would have."""
        return self._mostly(PRECISE)

    @property
    def looks_like_results(self) -> bool:
        return self.is_measure or self.is_precise

    def _mostly(self, start: re.Pattern[str]) -> bool:
        return 2 * sum(bool(start.match(tidied(cell))) for cell in self.cells) > len(self.cells)


class Roles:
    """The columns of one table, from which its labels are chosen."""

    def __init__(
        self, body: Sequence[Row], headings: Sequence[list[str]], names: Sequence[str]
    ) -> None:
        self.body, self.names = body, names
        self.rows = [row for row in body if not (is_section(row) or is_continuation(row))]
        self.columns = [
            Column(heading, [row.own[j] for row in self.rows]) for j, heading in enumerate(headings)
        ]

    def _plain_labels(self) -> list[int]:
        """Each column of words, and the first column unless it is a measure that words follow."""
        columns = self.columns
        words = [j for j, column in enumerate(columns) if column.is_words]
        numbers = [j for j, column in enumerate(columns) if j and column.cells and j not in words]
        # After the numbers, a column that only fails to read as numbers must not pass for labels.
        words = [
            j
            for j in words
            if j < min(numbers, default=0) or all(cell[0].isalpha() for cell in columns[j].cells)
        ]
        is_result = columns[0].is_measure and columns[0].decimals > 1 and words and 0 not in words
        return words if is_result else sorted({0, *words})

    def _with_factors(self, labels: list[int]) -> list[int]:
        """Add as many columns of numbers as tell the rows apart."""
        for j, column in enumerate(self.columns):
            if j in labels or column.is_words or not column.cells:
                continue
            found = row_labels(self.body, self.names, labels)
            uses = Counter(found[row.number] for row in self.rows)
            if len(uses) == len(self.rows):
                return labels
            # A factor's levels repeat, or stand within the groups that the column before makes.
            in_groups = j - 1 in labels and self.columns[j - 1].has_blanks
            is_factor = in_groups or len(set(column.cells)) <= len(self.rows) / 2
            if not is_factor or column.is_precise or len(labels) >= MOST_FACTORS:
                twice = uses.most_common(1)[0][0]
                first, second, *_ = (row.number for row in self.rows if found[row.number] == twice)
                cause = f"row {first} has the label {twice!r} too"
                raise SameLabelsError(str(cell_error(second, max(j - 1, 0), cause)))
            labels = sorted([*labels, j])
        raise FileError("no column holds numbers")

    def _is_count(self, j: int) -> bool:
        column = self.columns[j]
        return bool(COUNT_OF_UNITS.fullmatch(column.heading)) and "".join(column.cells).isdigit()

    def _further_counts(self, labels: list[int]) -> list[int]:
        """Sizes that stand between another size and the results, as m does in n, m, Bias."""
        further: list[int] = []
        last_decimals = max((j for j, c in enumerate(self.columns) if c.decimals), default=0)
        for j in range(1, last_decimals):
            follows_count = j - 1 in labels + further and self._is_count(j - 1)
            if follows_count and j not in labels and self._is_count(j):
                further.append(j)
        return further

    def _could_be_labels(self, labels: list[int]) -> Iterator[int]:
        """The columns of results whose numbers are as plain as the levels of a design."""
        results = [j for j, column in enumerate(self.columns) if column.cells and j not in labels]
        finest = max(self.columns[j].decimals for j in results)
        last_named = max((j for j in results if not self.columns[j].is_symbol), default=0)
        is_leading = True  # whether every column of results so far is doubtful too
        for j in results if len(results) > 1 else []:
            column = self.columns[j]
            is_round = column.decimals < 2 or not column.is_precise
            is_plain = is_round and column.decimals < finest
            if is_leading:
                repeats = len(set(column.cells)) <= len(column.cells) / 2
                is_parameter = is_round and column.is_symbol and j < last_named
                is_like_design = is_plain or repeats or is_parameter or self._is_count(j)
            else:
                is_like_design = is_plain and column.is_symbol
            if is_like_design and not column.is_measure:
                yield j
            else:
                is_leading = False

    def guess(self) -> tuple[list[int], list[int]]:
        """The columns of labels, and the columns of either kind that could be of the other."""
        labels = self._with_factors(self._plain_labels())
        further = self._further_counts(labels)
        labels = sorted(labels + further)
        doubtful = {j for j in labels if self.columns[j].looks_like_results}
        first, last = self.columns[0], len(self.columns) - 1
        if not first.is_words and first.decimals and {0, last} <= set(labels):
            doubtful.add(0)  # the labels may all stand last
        return labels, sorted({*doubtful, *further, *self._could_be_labels(labels)})
