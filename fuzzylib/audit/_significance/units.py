"""How a column is read: its scale and its digits. Our re-run has no say in either."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from math import isclose

import numpy as np

from ...simulation.measures import Exact, Measure, Rate, with_sign_reversed
from .._printed.number import Printed

Result = Measure | float
PER_CENT = re.compile(r"(?<![\d\s])\s*%|^%|per ?cent", re.IGNORECASE)  # "CP (%)", and not "95% CP"


def stated_scale(printed: Printed) -> float | None:
    """The scale that was declared for a number, or that its per cent sign shows."""
    return printed.facts.scale or (100.0 if printed.is_percent else None)


def scale_of_rates(column: Sequence[Printed], heading: str) -> tuple[float, bool]:
    """What a hit counts in a column of printed rates, and whether some cell suggests otherwise.

    A proportion cannot pass 1. So they are percentages if half of them do, or if a sign says so.
    """
    if PER_CENT.search(heading) or any(number.is_percent for number in column):
        return 100.0, False
    above_one = sum(number.value > 1 for number in column)
    return 100.0 if 2 * above_one >= len(column) else 1.0, 0 < above_one < len(column)


def factor_of(result: Result) -> float:
    """The number by which the auditor has multiplied a result. That of a rate is only its unit."""
    return result.factor if isinstance(result, Measure) and not isinstance(result, Rate) else 1.0


def may_be_on_scale(result: Result, scale: float) -> bool:
    """Whether the auditor has multiplied a result by the very factor of the paper's scale."""
    return abs(scale) != 1 and isclose(factor_of(result), abs(scale))


def _reversed(result: Result) -> Result:
    if not isinstance(result, Measure):
        return Exact(-result) if isinstance(result, Exact) else -result
    if isinstance(result, Rate) or result.root or result.limits[0] >= 0:
        raise ValueError(
            "a negative scale is declared for a measure that cannot be negative, such as an MSE; "
            "declare it for only the columns whose sign is reversed"
        )
    return with_sign_reversed(result)


def on_scale(result: Result, scale: float, is_multiplied: bool = False) -> Result:
    """A result as the paper would print it. The auditor may have multiplied it already."""
    if scale < 0:
        return _reversed(on_scale(result, -scale, is_multiplied))
    if isinstance(result, Rate):
        return result * (scale / result.hit)
    if is_multiplied or scale == 1:
        return result
    return Exact(scale * result) if isinstance(result, Exact) else scale * result


def fine_units(column: Sequence[Printed]) -> list[float | None]:
    """For each number that has lost digits which its neighbours kept, their last digit.

    Some tables keep a fixed count of decimals, and some of significant digits. A number has lost
    digits if it falls short by both rules, as 0.5 does among 0.482 and 0.517.
    """
    counts = Counter(number.unit for number in column)
    usual_unit = min(counts, key=lambda unit: (-counts[unit], unit))
    usual_digits = np.median([n.digits for n in column if n.unit == usual_unit])
    return [
        usual_unit if number.unit > usual_unit and number.digits < usual_digits else None
        for number in column
    ]
