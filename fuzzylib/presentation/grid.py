"""A table as text, ready for any format: its headings, its widths, and where it may be cut."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from .._text.markup import pieces
from .._text.mathml import FUNCTIONS, SHAPES, WORDS

Heading = tuple[str, ...]  # of one column, from its widest group down to its own name

MARKS = "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖ"  # they lead from a cell to a note
DASH = "—"  # stands in place of a number
WHOLE_PART = re.compile(r"[+-]?(\d[\d,]*|(?=\.\d))")
SHORT = 15  # rows; a table with no more is not broken between pages
# Widths are counted in digits.
GAP = 1.5
NARROWEST_TEXT = 20
WIDTHS = dict.fromkeys("0123456789", 1.0) | dict.fromkeys(".,:; ilj", 0.7)
WIDTHS |= dict.fromkeys("()" + MARKS, 0.9) | dict.fromkeys("MWm%&@+=±<>-", 1.85) | {"w": 1.5}


class Block(NamedTuple):
    """Rows that belong together, under any title and headings of their own."""

    rows: Sequence[Sequence[str]]
    title: str = ""
    headings: Sequence[Heading] = ()


class Span(NamedTuple):
    """A heading, and the columns under it."""

    text: str
    columns: range


@dataclass(frozen=True)
class Grid:
    """A table. In all of its texts, dollar signs may mark formulas.

    Attributes
    ----------
    numeric
        Whether each column holds numbers, which are aligned at the decimal point.
    stub
        How many columns label the rows. They start each part of a table that is cut.
    outline
        How many of those leave a label blank where it repeats the one above.
    """

    headings: Sequence[Heading]
    blocks: Sequence[Block]
    numeric: Sequence[bool]
    stub: int = 1
    outline: int = 0
    caption: str = ""
    notes: Sequence[str] = ()

    def column(self, j: int) -> list[str]:
        """The cells of one column, through all the blocks."""
        return [row[j] for block in self.blocks for row in block.rows]

    def with_columns(self, chosen: Sequence[int]) -> Grid:
        """The same table with only some of its columns."""
        blocks = [
            Block(
                [[row[j] for j in chosen] for row in block.rows],
                block.title,
                [block.headings[j] for j in chosen] if block.headings else (),
            )
            for block in self.blocks
        ]
        stub = sum(j < self.stub for j in chosen)
        return replace(
            self,
            headings=[self.headings[j] for j in chosen],
            blocks=blocks,
            numeric=[self.numeric[j] for j in chosen],
            stub=stub,
            outline=min(self.outline, stub),
        )


def heading_rows(headings: Sequence[Heading]) -> list[list[Span]]:
    """The lines of a table's head. A column with fewer levels has its name on the last line."""
    depth = max(map(len, headings), default=0)
    full = [("",) * (depth - len(heading)) + heading for heading in headings]
    lines = []
    for level in range(1, depth + 1):
        starts = [
            j
            for j, heading in enumerate(full)
            if not j or level == depth or heading[:level] != full[j - 1][:level]
        ]
        ends = [*starts[1:], len(full)]
        lines.append(
            [Span(full[a][level - 1], range(a, b)) for a, b in zip(starts, ends, strict=True)]
        )
    return lines


def own_heading_rows(block: Block) -> list[list[Span]]:
    """The lines of a block's head, in the last of which equal neighbours are joined too."""
    return heading_rows([(*heading, "") for heading in block.headings])[:-1]


def without_repeats(row: Sequence[str], above: Sequence[str] | None, outline: int) -> list[str]:
    """A row whose first labels are blank, as far as they repeat those above."""
    same = 0
    while above and same < outline and row[same] == above[same]:
        same += 1
    return [""] * same + list(row[same:])


def paddings(cells: Sequence[str]) -> dict[str, str]:
    """For each number, the unseen signs after it that align a column which is set flush right."""

    def tail(cell: str, start: int) -> Counter[str]:
        return Counter("0" if c.isdigit() else MARKS[0] if c in MARKS else c for c in cell[start:])

    tails = {cell: tail(cell, whole.end()) for cell in cells if (whole := WHOLE_PART.match(cell))}
    longest: Counter[str] = Counter()
    for own in tails.values():
        longest |= own
    return {cell: "".join(sorted((longest - own).elements())) for cell, own in tails.items()}


def _as_wide_as(formula: str) -> str:
    """Letters that take about the room of a formula."""

    def letters(command: re.Match[str]) -> str:
        name = command[1]
        if name in FUNCTIONS.split():
            return name
        if name in SHAPES.split():
            return ""
        return "MM" if "dots" in name or "arrow" in name or "quad" in name else "M"

    formula = WORDS.sub(lambda words: words[2].replace(" ", "."), formula)
    text = re.sub(r"[{}_^ ]", "", re.sub(r"\\([A-Za-z]+)", letters, formula))
    return re.sub(r"[=<>+,-]", r"\g<0>..", text)


def _shown(text: str) -> str:
    return "".join(_as_wide_as(part) if is_formula else part for part, is_formula in pieces(text))


def _width(letters: str) -> float:
    return sum(
        WIDTHS.get(c) or (1.85 if not c.isascii() else 1.6 if c.isupper() else 1.1) for c in letters
    )


@lru_cache(maxsize=4096)  # a table repeats its words
def length(text: str) -> float:
    """A cautious width, in digits."""
    return _width(_shown(text))


def _longest_word(text: str) -> float:
    return max(map(_width, _shown(text).split()), default=0)


def widths(grid: Grid, line: float) -> tuple[list[float], list[float]]:
    """The least width of each column, with its text wrapped, and its width with none wrapped."""
    least, full = [], []
    for j, is_numeric in enumerate(grid.numeric):
        cells = set(grid.column(j))
        padding = paddings(list(cells)) if is_numeric else {}
        widest = max((length(cell) + length(padding.get(cell, "")) for cell in cells), default=1)
        wrapped = max([min(widest, NARROWEST_TEXT), *map(_longest_word, cells)])
        least.append(widest if is_numeric else min(wrapped, line / 2 - 2 * GAP))
        full.append(widest)
    own_lines = (spans for block in grid.blocks for spans in own_heading_rows(block))
    for spans in *reversed(heading_rows(grid.headings)), *own_lines:
        for text, columns in spans:
            word = min(_longest_word(text), line / 2 - 2 * GAP)
            for found, needed in (least, word), (full, length(text)):
                lacking = needed - room(found, columns)
                for j in columns:
                    found[j] += max(lacking, 0) / len(columns)
    return least, [max(pair) for pair in zip(least, full, strict=True)]


def room(widths: Sequence[float], columns: Sequence[int]) -> float:
    """The width of some columns, with the gaps between them."""
    return sum(widths[j] + GAP for j in columns) - GAP


def _groups(
    grid: Grid, columns: Sequence[int], least: Sequence[float], spare: float, level: int = 0
) -> Iterator[list[int]]:
    """The columns under each widest heading. Only a group that no page could hold is divided."""
    own = grid.blocks[0].headings if grid.blocks else ()
    paths = {j: (own[j] if own else ()) + grid.headings[j] for j in columns}
    for _, members in groupby(
        columns, lambda j: paths[j][level] if level < len(paths[j]) - 1 else j
    ):
        group = list(members)
        if len(group) > 1 and room(least, group) > spare:
            yield from _groups(grid, group, least, spare, level + 1)
        else:
            yield group


def _filled(groups: Sequence[list[int]], least: Sequence[float], spare: float) -> list[list[int]]:
    parts: list[list[int]] = [[]]
    for group in groups:
        if parts[-1] and room(least, parts[-1] + group) > spare:
            parts.append([])
        parts[-1] += group
    return parts


def panels(grid: Grid, line: float) -> list[Grid]:
    """A table in as few parts as fit a line, of about equal width. Each starts with the stub."""
    least, _ = widths(grid, line)
    if room(least, range(len(least))) + GAP <= line:
        return [grid]
    stub = list(range(grid.stub))
    while room(least, stub) > line / 2:
        stub.pop()
    spare = line - room(least, stub) - 2 * GAP
    groups = list(_groups(grid, range(len(stub), len(least)), least, spare))
    fewest = len(_filled(groups, least, spare))
    while spare > 1 and len(_filled(groups, least, spare - 1)) == fewest > 1:
        spare -= 1
        if fewest == len(groups):
            break
    return [grid.with_columns(stub + part) for part in _filled(groups, least, spare)]
