"""One thing that an audit found, as its report states it."""

from __future__ import annotations

from typing import NamedTuple


class Finding(NamedTuple):
    """One finding, for :meth:`Run.report`. Dollar signs in its texts mark formulas.

    Attributes
    ----------
    headline
        The finding, in one sentence.
    argument
        Why it is so, in a few sentences that an author can check without your code.
    number
        The ``(table, row, column)`` of one printed result, which the report sets beside yours. If
        no one cell shows the finding, give a sentence with a worked number instead.

    Examples
    --------
    >>> place = "Table 1", "n=20", "scale MSE"
    >>> audit.Finding("One MSE is twice ours.", "Its neighbours agree.", place).number
    ('Table 1', 'n=20', 'scale MSE')
    """

    headline: str
    argument: str
    number: tuple[str, str, str] | str
