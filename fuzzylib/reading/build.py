"""From a table of numbers to a sample."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from .._types import Array
from ..observations.checks import SampleError
from ..observations.sample import Sample
from .codes import FAILED, FAILED_BEFORE, SURVIVED
from .errors import FileError
from .grid import Note
from .headings import LAYOUTS
from .life_table import since_last_inspection, survivors
from .table import FLAGS, Table

COUNTS = ("count", "removed", "failed_count", "lost_count", "at_risk", "remaining")
AMOUNTS = (*COUNTS, "entry", "left_spread", "right_spread")


def _corners(table: Table, note: Note) -> list[Array]:
    """The four corners of each row, with empty ends opened."""
    roles = next(layout for layout in LAYOUTS if set(layout) <= set(table.values))
    given = [table.values[role] for role in roles]
    empty = np.isnan(given)
    table.refuse(np.logical_and.reduce(empty), roles[0], "the cell is empty")
    for role, values in zip(roles, given, strict=True):
        table.refuse(values < 0, role, "a lifetime cannot be negative")
    if "left_spread" in roles:
        centre, left, right = given
        table.refuse(~np.isfinite(centre), "mode", "it must be a number")
        table.refuse(left > centre, "left_spread", "it is wider than the centre is above 0")
        return [centre - left, centre, centre, centre + right]
    if len(roles) == 3:
        table.refuse(empty[1], "mode", "the cell is empty")
        if ((given[0] == 0) & (given[1] > 0)).any():
            note("a low of 0 under a mode is a triangle from 0; leave it empty for 'at most about'")
    if len(roles) == 4:
        table.refuse(empty[1] & (given[0] > 0), "b", "the cell is empty")
        table.refuse(empty[2] & (given[3] < np.inf), "c", "the cell is empty")
    lower = (len(roles) + 1) // 2
    ends = [np.where(np.isnan(v), 0 if j < lower else np.inf, v) for j, v in enumerate(given)]
    for role, values in zip(roles[:lower], ends, strict=False):
        table.refuse(np.isinf(values), role, "only an upper end may be infinite")
    for (before, low), (role, high) in pairwise(zip(roles, ends, strict=True)):
        table.refuse(low > high, role, f"out of order: it is below {table.headings[before]!r}")
    a, b, c, d = (
        ends[j] for j in {1: (0,) * 4, 2: (0, 0, 1, 1), 3: (0, 1, 1, 2), 4: range(4)}[len(roles)]
    )
    return [a, np.where(empty[0], 0, b), np.where(np.isinf(d), d, c), d]


def _censored(table: Table, a: Array, b: Array, c: Array, d: Array) -> list[Array]:
    """The corners, opened on the side that each row's flags say."""
    for role in (role for role in FLAGS if role in table.values):
        state, open_ended = table.values[role], np.isinf(d)
        if role in ("event", "censored"):
            cause = "marked as a failure, but it has no upper end"
            table.refuse((state == FAILED) & open_ended, role, cause)
        cause = "ambiguous: marked as censored, but it has an upper end; empty that cell"
        is_interval = ~open_ended & (a < d) & (a == b) & (c == d)
        table.refuse((state == SURVIVED) & is_interval, role, cause)
        cause = "marked as below a value, but it has no upper end, or is also a survivor"
        table.refuse((state == FAILED_BEFORE) & open_ended, role, cause)
        c, d = (np.where(state == SURVIVED, np.inf, corner) for corner in (c, d))
        a, b = (np.where(state == FAILED_BEFORE, 0, corner) for corner in (a, b))
    return [a, b, c, d]


def to_rows(
    table: Table, spread: float | None, schedules: Array | None, losses: str, note: Note
) -> tuple[Array, Array]:
    """Each observation's corners, count, withdrawals and entry; and the table's row for each.

    If the times are those of inspections, ``schedules`` says which rows were inspected together.
    """
    for role in (role for role in AMOUNTS if role in table.values):
        values = table.values[role]
        table.refuse(~((values >= 0) & (values < np.inf)), role, "it must be a number, 0 or more")
    corners = np.array(_censored(table, *_corners(table, note)))
    a, b, c, d = corners if schedules is None else since_last_inspection(corners, schedules)
    counted = next((role for role in ("count", "failed_count") if role in table.values), "")
    counts = table.values.get(counted, np.ones_like(a))
    removed, entry = (table.values.get(role, np.zeros_like(a)) for role in ("removed", "entry"))
    if removed.any():
        table.refuse(removed % 1 > 0, "removed", "it must be a whole number")
        cause = "with withdrawals, each row is one failure"
        table.refuse(counts != 1, "removed", f"{cause}: count must be 1")
        table.refuse(np.isinf(d), "removed", f"{cause}, never censored")
    rows = np.array([a, b, c, d, counts, removed, entry])
    parts = [rows, *survivors(table, rows, losses)]
    rows, source = np.hstack(parts), np.tile(np.arange(len(a)), len(parts))
    if not rows[4].any():
        raise table.error(0, counted, "every count is 0")
    if spread:
        if not (exact := rows[0] == rows[3]).any():
            raise FileError("a spread was given, but the file has no exact values")
        rows[:4, exact] = Sample.around(rows[0, exact], spread).corners
    return rows, source


def to_sample(table: Table, rows: Array, source: Array) -> Sample:
    """The sample of some of the rows."""
    if rows[5].any():  # withdrawals follow their failures into time order
        order = np.lexsort((rows[3] - rows[0], rows[:4].sum(axis=0)))
        rows, source = rows[:, order], source[order]
    a, b, c, d, counts, removed, entry = rows
    try:
        sample = Sample.trapezoidal(a, b, c, d, entry=entry).with_counts(counts)
        return Sample.progressive(sample, removed) if removed.any() else sample
    except SampleError as error:
        role = "entry" if entry.any() else "removed"
        raise table.error(source[error.index[-1]], role, error.cause) from None
