"""Where a result stands in a paper's table."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Literal, NamedTuple


class Place(NamedTuple):
    r"""Where a result stands, for :meth:`Run.rerun_table`. Dollar signs mark formulas.

    Attributes
    ----------
    row
        The row's label, or a tuple with one label for each column of the stub.
    column
        The column's heading, or a tuple of headings from the widest group down. Columns need not
        have the same number of levels.
    block
        Rows with the same block stand together, between rules. A text is shown as the block's
        title, and any other value only tells blocks apart. If the blocks have different headings,
        those that differ stand over each block.
    end
        ``"low"`` or ``"high"``, for the two ends of an interval, which share one cell.

    Examples
    --------
    >>> from fuzzylib.compendium import Place
    >>> Place(row=(25, r"$\alpha$"), column=("ML", "95% CI"), end="low").column
    ('ML', '95% CI')
    """

    row: Hashable
    column: Hashable
    block: Hashable = ""
    end: Literal["", "low", "high"] = ""
