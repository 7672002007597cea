"""A printed number is text: its last digit says which values it could stand for."""

from __future__ import annotations

import math
import re
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

# Typesetters use any of these for a minus sign: hyphens, dashes, and the true minus.
DASHES = dict.fromkeys([0x2010, 0x2011, 0x2012, 0x2013, 0x2014, 0x2212, 0xFF0D], "-")
PARTS = re.compile(
    r"(?P<bound><=|>=|[<>≤≥])?\s*(?P<sign>[+-]?)\s*(?P<digits>[^%]*?)\s*(?P<percent>%?)"
)


class Key(NamedTuple):
    """Where a result stands in its paper. A plain tuple of the three works as well."""

    table: str
    row: str
    column: str


class Facts(NamedTuple):
    """What was declared of a printed number. See :func:`declare`."""

    scale: float | None = None
    replications: int | None = None
    exact: bool | None = None
    shared_seed: bool | None = None
    left_out: str | None = None


class Printed:
    """A number as printed, such as ``Printed("0.290")``, ``"95%"`` or ``"<0.001"``.

    Attributes
    ----------
    text, value
        The number as text and as a float. For a bound, the value is the bound.
    unit
        One step of the last digit.
    low, high
        The range of values that round to it, or that lie within the bound.
    digits
        How many significant digits were printed.
    is_percent, is_bound
        Whether it has a per cent sign, and whether it starts with a sign such as ``<``.
    facts
        What :func:`declare` has attached to it.

    Examples
    --------
    >>> number = audit.Printed("0.290")
    >>> round(number.low, 6), round(number.high, 6)
    (0.2895, 0.2905)
    """

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f"give a printed number as text, to keep its last digit: '{text}'")
        parts = PARTS.fullmatch(text.strip().translate(DASHES))
        try:
            if parts is None or "_" in text:  # Python would read 0.25_2 as 0.252
                raise ValueError
            number = Decimal(parts["sign"] + parts["digits"])
            self.unit = 10.0 ** int(number.as_tuple().exponent)
        except (InvalidOperation, ValueError, OverflowError):
            raise ValueError(f"{text!r} is not a printed number") from None
        self.text, self.value, self.facts = text.strip(), float(number), Facts()
        self.low, self.high = self.value - self.unit / 2, self.value + self.unit / 2
        self.is_percent, self.is_bound = bool(parts["percent"]), bool(parts["bound"])
        self.digits = len(number.as_tuple().digits) if number else 0
        if self.is_bound:
            below = parts["bound"][0] in "<≤"
            self.low, self.high = (-math.inf, self.value) if below else (self.value, math.inf)

    def like(self, value: float) -> Printed:
        """Another value, rounded to the same digit.

        Parameters
        ----------
        value
            The value to round.

        Returns
        -------
        Printed
            The value as the paper would have printed it.
        """
        digits = str(Decimal(round(value / self.unit)) * Decimal(f"{self.unit:.0e}"))
        other = Printed(digits + "%" if self.is_percent else digits)
        other.facts = self.facts
        return other

    def __repr__(self) -> str:
        return self.text
