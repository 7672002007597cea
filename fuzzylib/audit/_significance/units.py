"""What a column shows about its own cells: whether rates are percentages, and how many digits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from copy import copy

import numpy as np

from ...simulation.measures import Measure, Median
from .._printed.number import Printed

Result = Measure | float
UNIT_UNKNOWN = "our run has no hits, and nothing shows whether this rate is a percentage"


def _has_no_hits(result: Result) -> bool:
    if not isinstance(result, Measure) or isinstance(result, Median):
        return False
    return result.value == 0 and result.mcse == 0 and not (result.root or result.is_exact)


def in_unit(measure: Measure, hit: float) -> Measure:
    """A rate in which a hit counts 1, or 100."""
    rate = measure * (hit / measure.hit) if measure.hit else copy(measure)
    rate.hit = hit
    return rate


def _printed_unit(printed: Sequence[Printed], rates: Sequence[Measure]) -> float | None:
    """What a hit counts in the paper. One choice serves a whole column."""
    if any(number.is_percent or number.value > 1 for number in printed):
        return 100.0
    theirs = np.mean([number.value for number in printed])
    ours = np.mean([rate.value / (rate.hit or 1) for rate in rates])
    if theirs > 0 and ours > 0:  # the two readings are 100 apart, so take the nearer
        return 100.0 if theirs > 10 * ours else 1.0
    return next((rate.hit for rate in rates if rate.hit), None)


def as_printed(printed: Sequence[Printed], results: Sequence[Result]) -> tuple[list[Result], bool]:
    """A column's re-runs, with rates in the paper's unit; and whether that unit is a guess.

    With no hits and no other clue, the guess is a percentage, which favours the paper.
    """
    rates = {
        i: result
        for i, result in enumerate(results)
        if isinstance(result, Measure) and (result.hit in (1, 100) or _has_no_hits(result))
    }
    if not rates:
        return list(results), False
    unit = _printed_unit([printed[i] for i in rates], list(rates.values()))
    converted = {i: in_unit(rate, unit or 100.0) for i, rate in rates.items()}
    return [converted.get(i, result) for i, result in enumerate(results)], unit is None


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
