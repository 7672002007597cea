"""Read a sample from a CSV, TSV or xlsx file, as people save them."""

from __future__ import annotations

import os
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path

import numpy as np

from .._types import Array
from ..observations.sample import Sample
from .columns import EXTRAS, SYNONYMS
from .errors import FileError
from .table import Note, Table, read_table

__all__ = ["FileError", "read_sample"]


def _corners(table: Table, note: Note) -> list[Array]:
    """The four corners of each row, with empty ends opened."""
    roles = [role for role in table.values if role not in EXTRAS]
    given = [table.values[role] for role in roles]
    empty = np.isnan(given)
    table.refuse(np.logical_and.reduce(empty), roles[0], "the cell is empty")
    for role, values in zip(roles, given, strict=True):
        table.refuse(values < 0, role, "a lifetime cannot be negative")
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


def _to_sample(table: Table, spread: float | None, note: Note) -> Sample:
    a, b, c, d = _corners(table, note)
    for role in table.values.keys() & {"count", "removed"}:
        values = table.values[role]
        table.refuse(~((values >= 0) & (values < np.inf)), role, "it must be a number, 0 or more")
    for role in table.values.keys() & {"event", "censored"}:
        failed, open_ended = table.values[role] == 1, np.isinf(d)
        table.refuse(failed & open_ended, role, "marked as a failure, but it has no upper end")
        cause = "ambiguous: marked as censored, but it has an upper end; empty that cell"
        table.refuse(~failed & ~open_ended & (a < d) & (a == b) & (c == d), role, cause)
        c, d = (np.where(failed, corner, np.inf) for corner in (c, d))
    if spread:
        if not (exact := a == d).any():
            raise FileError("a spread was given, but the file has no exact values")
        widened = Sample.around(a, spread)
        a, d = np.where(exact, widened.a, a), np.where(exact, widened.d, d)
    counts = table.values.get("count", np.ones_like(a))
    if not counts.any():
        raise table.error(0, "count", "every count is 0")
    removed = table.values.get("removed", np.zeros_like(a))
    if not removed.any():
        return Sample.trapezoidal(a, b, c, d, counts)
    table.refuse(removed % 1 > 0, "removed", "it must be a whole number")
    table.refuse(
        counts != 1, "removed", "with withdrawals, each row is one failure: count must be 1"
    )
    table.refuse(np.isinf(d), "removed", "with withdrawals, each row is a failure, never censored")
    order = np.argsort(Sample.trapezoidal(a, b, c, d).centres(), kind="stable")
    return Sample.progressive(
        Sample.trapezoidal(a[order], b[order], c[order], d[order]), removed[order]
    )


def read_sample(
    path: str | os.PathLike[str],
    *,
    columns: Mapping[str, str] | None = None,
    spread: float | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    on_note: Note | None = None,
) -> Sample:
    r"""Read a sample from a CSV, TSV or xlsx file. Raises :class:`FileError` if in any doubt.

    Parameters
    ----------
    columns
        The heading, or the number from 1, of the column for a role: ``value``, ``low``,
        ``mode``, ``high``, ``a``, ``b``, ``c``, ``d``, ``count``, ``event``, ``censored`` or
        ``removed``. Other roles are found by their usual headings.
    spread
        Turn each exact value into a triangle with this relative half-width.
    decimal
        The decimal mark, where the file leaves it open.
    encoding
        The text encoding, if the detected one is wrong.
    sheet
        The sheet of a workbook that has data on several.
    on_note
        Called with a line for each choice made, such as an ignored column. Try ``print``.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("lamps.csv").write_text("low,high\n1,2\n2,4\n")
    >>> fz.read_sample("lamps.csv").membership(3).tolist()
    [0.0, 1.0]
    """
    named = {role: str(name) for role, name in (columns or {}).items()}
    if unknown := named.keys() - SYNONYMS.keys():
        raise ValueError(f"unknown role {unknown.pop()!r}; use {', '.join(SYNONYMS)}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"the decimal mark is '.' or ',', not {decimal!r}")
    note = on_note or (lambda text: None)
    try:
        return _to_sample(
            read_table(Path(path), named, decimal, encoding, sheet, note), spread, note
        )
    except FileError as error:
        raise FileError(f"{path}: {error}") from None
