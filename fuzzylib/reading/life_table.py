"""Life tables: when each row's failures happened, and when its survivors were last seen."""

from __future__ import annotations

import numpy as np

from .._types import Array
from .errors import FileError
from .roles import TOTALS
from .table import Table

LOSSES = ("start", "end")


def since_last_inspection(corners: Array, groups: Array) -> Array:
    """Each exact time as the interval from the time before it in its group, or from 0."""
    a, b, c, d = corners
    if not (exact := a == d).any():
        raise FileError("inspections need a single time on each row, and the file has none")
    before = a.copy()
    for group in np.unique(groups):
        times, own = np.unique(np.r_[0, a[groups == group]]), exact & (groups == group)
        before[own] = times[np.maximum(np.searchsorted(times, a[own]) - 1, 0)]
    return np.array([before, np.where(exact, before, b), c, d])


def _unaccounted(table: Table, role: str, times: Array, leaving: Array) -> tuple[Array, Array]:
    """The units at risk that no count explains: those lost on the way, and those left at the end.

    A time that goes back starts another table, such as the next group's.
    """
    at_risk = table.values[role] + leaving * (role == "remaining")
    left = at_risk - leaving
    table.refuse(left < 0, role, "it is less than the row's failures and losses")
    is_last = np.r_[np.diff(times) < 0, True]
    cause = "list the rows of each table together, and in order of time"
    table.refuse(is_last & np.r_[True, is_last[:-1]] & (len(times) > 1), role, cause)
    lost = np.where(is_last, 0, left - np.roll(at_risk, -1))
    cause = "it shows more units than the row before left; list those that join late with --entry"
    table.refuse(np.roll(lost < 0, 1), role, cause)
    return lost, left * is_last


def survivors(table: Table, rows: Array, losses: str) -> list[Array]:
    """Rows for the units that were lost, and for those still at risk when the table ends."""
    a, b, c, d, failed, removed, _ = rows

    def last_seen(moment: str, counts: Array) -> Array:
        alive = rows.copy()
        if moment == "end":
            alive[:2] = np.where(np.isinf(d), (a, b), (c, d))
        alive[2:4], alive[4] = np.inf, counts
        return alive

    lost = table.values.get("lost_count")
    if not (total := next((role for role in TOTALS if role in table.values), None)):
        return [] if lost is None else [last_seen(losses, lost)]
    if removed.any():
        raise table.error(0, total, "it cannot go with withdrawals at each failure")
    lost = np.zeros_like(failed) if lost is None else lost
    silently_lost, left = _unaccounted(table, total, a, failed + lost)
    return [last_seen(losses, lost + silently_lost), last_seen("end", left)]
