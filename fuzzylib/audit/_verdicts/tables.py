"""The verdict on a whole table, which allows for its many cells."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from .._significance.agreement import CellTest
from .._significance.pooled import passes_if_shared, passes_together, pooled_test, worst_cell_passes
from .judge import without_a_test
from .reasons import Reason
from .records import Cell

WEAK_SHARE = 0.25  # of a table's cells may pass without power, and the table still pass
WEAK_PASSES = {Reason.NO_POWER, Reason.INFINITE_TERMS, Reason.NEVER_CONFIRMED}


class TableReason(Enum):
    """Why a table has its verdict."""

    IMPOSSIBLE_CELL = auto()
    FAR_CELL = auto()
    LEANS = auto()
    LEANS_UNLESS_SHARED = auto()
    UNTESTED_CELLS = auto()
    PASSES = auto()


class TableVerdict(NamedTuple):
    """``undetermined`` counts such cells. ``lean`` is positive if printed values are too large."""

    kind: str
    reason: TableReason
    undetermined: int = 0
    lean: float = 0.0


def tests_as_stated(cells: Sequence[Cell]) -> list[CellTest]:
    """The main reading's tests of the cells that have one."""
    return [cell.test for cell in cells if cell.test and not without_a_test(cell.evidence)]


def _tests_with_slips(cells: Sequence[Cell]) -> list[CellTest]:
    tested = (cell for cell in cells if not without_a_test(cell.evidence))
    return [test for cell in tested if (test := cell.slip_test or cell.test)]


def judge_table(cells: Sequence[Cell]) -> TableVerdict:
    """A table passes only if its cells pass together, and all of them were tested."""
    if any(cell.verdict.kind == "impossible" for cell in cells):
        return TableVerdict("impossible", TableReason.IMPOSSIBLE_CELL)
    as_stated, with_slips = tests_as_stated(cells), _tests_with_slips(cells)
    if passes_together(as_stated):
        return _on_a_pass("reproduced", cells)
    if passes_together(with_slips):
        return _on_a_pass("explained", cells)
    if passes_if_shared(as_stated) or passes_if_shared(with_slips):
        lean = pooled_test(with_slips).z
        return TableVerdict("undetermined", TableReason.LEANS_UNLESS_SHARED, lean=lean)
    if worst_cell_passes(as_stated):
        return TableVerdict("differs", TableReason.LEANS, lean=pooled_test(as_stated).z)
    return TableVerdict("differs", TableReason.FAR_CELL)


def _on_a_pass(kind: str, cells: Sequence[Cell]) -> TableVerdict:
    reasons = [cell.verdict.reason for cell in cells if cell.verdict.kind == "undetermined"]
    if set(reasons) <= WEAK_PASSES and len(reasons) <= WEAK_SHARE * len(cells):
        return TableVerdict(kind, TableReason.PASSES, len(reasons))
    return TableVerdict("undetermined", TableReason.UNTESTED_CELLS, len(reasons))
