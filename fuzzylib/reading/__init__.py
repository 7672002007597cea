"""Read a sample from a CSV, TSV or xlsx file, or a DataFrame, as people keep them.

``grid`` finds the header and the cells, ``roles`` decides which column is what, ``table`` turns
cells into numbers, ``build`` makes the sample, ``account`` says what was done, and ``doubts``
says what else the file could have meant.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..observations.sample import Sample
from .errors import FileError, FileWarning
from .grid import Note
from .request import Reading, Request

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["FileError", "FileWarning", "read_groups", "read_sample"]


def _told(reading: Reading, on_note: Note | None, on_summary: Note | None) -> Reading:
    if on_summary:
        on_summary(reading.summary)
    if on_note:
        for note in reading.notes:
            on_note(note)
    for doubt in reading.doubts:
        warnings.warn(doubt, FileWarning, stacklevel=3)
    return reading


def read_sample(
    path: str | os.PathLike[str] | pd.DataFrame,
    *,
    columns: Mapping[str, str] | None = None,
    spread: float | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    on_note: Note | None = None,
    failure: Any = None,
    ignore: str | Sequence[str] | None = None,
    on_summary: Note | None = None,
    inspections: bool | None = None,
    losses: str | None = None,
) -> Sample:
    r"""Read a sample from a CSV, TSV or xlsx file, or a DataFrame.

    It raises :class:`FileError` if in any doubt about the columns that it needs. It gives a
    :class:`FileWarning` if a column that it leaves out could matter, or one that it reads has
    another likely meaning.

    Parameters
    ----------
    path
        A file, or a DataFrame.
    columns
        The heading, or the number from 1, of the column for a role: ``value``, ``low``,
        ``mode``, ``high``, ``a``, ``b``, ``c``, ``d``, ``left_spread``, ``right_spread``,
        ``count``, ``event``, ``censored``, ``left_censored``, ``entry``, ``removed``,
        ``failed_count``, ``lost_count``, ``at_risk``, ``remaining``, or ``by`` for groups that
        are pooled. Other roles are found by headings and contents.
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
    failure
        The code, or a list of the codes, that mean a failure. All others mean a survivor.
    ignore
        Columns to leave out, without a warning.
    on_summary
        Called once, with which column was what, and how many failures and survivors that makes.
    inspections
        Whether each time is that of an inspection, so that its failures happened since the one
        before. By default the times are exact, with a warning if they look like inspections.
    losses
        Whether a life table's losses were last seen at the ``"start"`` of their interval or at its
        ``"end"``. The default is the start, or with ``inspections`` the end.

    Returns
    -------
    Sample
        One observation for each row, and more for the survivors of a life table.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("lamps.csv").write_text("hours,status\n120,F\n300,S\n")
    >>> fz.read_sample("lamps.csv")
    <Sample: 1 exact, 1 right-censored>
    """
    settings = spread, decimal, encoding, sheet, failure, ignore, inspections, losses
    request = Request.of(path, columns, *settings)
    return _told(request.read(), on_note, on_summary).sample


def read_groups(
    path: str | os.PathLike[str] | pd.DataFrame, by: str, **options: Any
) -> dict[str, Sample]:
    """One sample for each value of the column ``by``. The options are :func:`read_sample`'s.

    Parameters
    ----------
    path
        A file, or a DataFrame.
    by
        The heading, or the number from 1, of the column that names each row's group.
    **options
        As for :func:`read_sample`.

    Returns
    -------
    dict
        A sample for each group, in the order in which the groups first appear.

    Examples
    --------
    >>> import pandas as pd
    >>> fz.read_groups(pd.DataFrame({"hours": [5, 7, 4], "maker": ["A", "B", "A"]}), "maker")
    {'A': <Sample: 2 exact>, 'B': <Sample: 1 exact>}
    """
    listeners = options.pop("on_note", None), options.pop("on_summary", None)
    return _told(Request.of(path, by=by, **options).read(), *listeners).groups
