"""A printed number is text: its last digit says which values it could stand for."""

from __future__ import annotations

import csv
import os
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

COLUMNS = ("table", "row", "column", "published")


class Key(NamedTuple):
    """Where a result stands in its paper. A plain tuple of the three works as well."""

    table: str
    row: str
    column: str


class Printed:
    """A number as printed, such as ``Printed("0.290")``.

    Attributes
    ----------
    text, value
        The number as text and as a float.
    unit
        One step of the last digit.
    low, high
        The range of values that round to it.
    """

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f"give a printed number as text, to keep its last digit: '{text}'")
        try:
            number = Decimal(text.strip().replace("\N{MINUS SIGN}", "-"))
            self.unit = 10.0 ** int(number.as_tuple().exponent)
        except (InvalidOperation, ValueError):
            raise ValueError(f"{text!r} is not a printed number") from None
        self.text, self.value = text.strip(), float(number)
        self.low, self.high = self.value - self.unit / 2, self.value + self.unit / 2

    def like(self, value: float) -> Printed:
        """Another value, rounded to the same digit."""
        return Printed(str(Decimal(round(value / self.unit)) * Decimal(f"{self.unit:.0e}")))

    def __repr__(self) -> str:
        return self.text


def read_published(path: str | os.PathLike[str]) -> dict[Key, Printed]:
    """Read a CSV file with the columns ``table``, ``row``, ``column`` and ``published``."""
    published: dict[Key, Printed] = {}
    with open(path, encoding="utf-8-sig", newline="") as stream:
        reader = csv.DictReader(stream, restval="")
        if missing := [name for name in COLUMNS if name not in (reader.fieldnames or ())]:
            raise ValueError(f"{path} lacks the column {', '.join(missing)}")
        for record in reader:
            key = Key(*(record[name].strip() for name in COLUMNS[:3]))
            try:
                if None in record:
                    raise ValueError("more cells than columns; quote a label that holds a comma")
                if key in published:
                    raise ValueError(f"{tuple(key)} is listed twice")
                published[key] = Printed(record["published"])
            except ValueError as error:
                raise ValueError(f"{path}, line {reader.line_num}: {error}") from None
    return published
