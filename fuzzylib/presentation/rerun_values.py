"""Our results for one of a paper's tables, to the digits that their errors support."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import NamedTuple

from ..audit import Key, Ledger, Printed, agreement
from ..audit._printed.labels import partners, plain
from ..audit._significance.units import (
    Result,
    may_be_on_scale,
    on_scale,
    scale_of_rates,
    stated_scale,
)
from ..audit._verdicts.reasons import Reason
from ..audit.ledger import judged_cells
from ..simulation.measures import Measure, Rate
from .grid import DASH

EXACT_DIGITS = 4
LEAST_POWER, GREATEST_POWER = -8, 4  # of a last digit that is written without an exponent

EXACT = "Exact: computed without simulation, and rounded."
NO_ERROR = "Given as a plain number, with no Monte Carlo error."
ROUGH = "A few extreme estimates weigh heavily in this value, so its error is only a rough guide."
INFINITE = "Some replications are infinite, so the measure does not exist."
NO_VALUE = "The re-run gave no finite value."


class Value(NamedTuple):
    """One result in the paper's unit. It is NaN if its note stands in its place."""

    value: float
    mcse: float | None = None
    note: str = ""
    failed: int = 0
    replications: int = 0

    @property
    def left_out(self) -> int:
        """How many replications are left out of the number that is shown."""
        return 0 if math.isnan(self.value) else self.failed

    def _rounded(self) -> tuple[Decimal, int]:
        """The value to the first digit of its error, and the error in units of that digit."""
        steady = Decimal(f"{self.value:.11g}")  # at a tie, the last bit would decide
        if not self.mcse or self.mcse < 1e-10 * abs(self.value):
            return Decimal(f"{float(steady):#.{EXACT_DIGITS}g}"), 0
        error = Decimal(f"{float(f'{self.mcse:.9g}'):.0e}")
        return steady.quantize(error), error.as_tuple().digits[0]

    def number(self) -> str:
        """The digits that are supported, with no error."""
        return "" if math.isnan(self.value) else f"{self._rounded()[0]:zf}"

    def with_error(self) -> str:
        """As in ``0.068(8)``, where the error is in units of the last digit."""
        if math.isnan(self.value):
            return DASH
        value, error = self._rounded()
        power, exponent = int(value.as_tuple().exponent), ""
        if not LEAST_POWER <= power <= GREATEST_POWER:
            shift = value.adjusted()
            value, power, exponent = value.scaleb(-shift), power - shift, f"e{shift}"
        bracket = "" if self.mcse is None else f"({error * 10 ** max(power, 0)})"
        return f"{value:zf}{bracket}{exponent}"


def _value(result: Result, is_heavy: bool) -> Value:
    if isinstance(result, Measure) and not result.is_exact:
        counts = result.failed, result.replications
        if result.infinite or not math.isfinite(result.value + result.mcse):
            return Value(math.nan, None, INFINITE if result.infinite else NO_VALUE, *counts)
        return Value(result.value, result.mcse, ROUGH if is_heavy else "", *counts)
    number = result.value if isinstance(result, Measure) else result
    return Value(number, note=EXACT) if math.isfinite(number) else Value(math.nan, note=NO_VALUE)


def _is_heavy(result: Result) -> bool:
    """Whether the terms look to have infinite variance. Any printed number would show that."""
    if not isinstance(result, Measure) or not result.mcse > 0:
        return False
    return agreement(Printed("1.0"), result, result.replications).heavy


def _unprinted(ledger: Ledger, key: Key, result: Result) -> Value:
    """A result for a design that the paper lacks, in the unit of its printed column."""
    place = plain(key.table), plain(key.column)
    column = [p for k, p in ledger.published.items() if (plain(k.table), plain(k.column)) == place]
    if column:
        usual = scale_of_rates(column, key.column)[0] if isinstance(result, Rate) else 1
        scale = stated_scale(column[0]) or usual
        result = on_scale(result, scale, may_be_on_scale(result, scale))
    return _value(result, _is_heavy(result))


def values_of(
    ledger: Ledger, table: str, undefined: Mapping[str, Callable[[Key], bool]]
) -> tuple[dict[Key, Value], list[Key]]:
    """A table's results by the notebook's own keys, and those that are printed, in order."""
    results = {
        key: result
        for key, result in ledger.rerun.items()
        if plain(key.table) == plain(table) and result is not None
    }
    own_key = partners(ledger.published, results)
    cells = {own_key[cell.key]: cell for cell in judged_cells(ledger) if cell.key in own_key}
    values = {}
    for key, result in results.items():
        if test := cells[key].test if key in cells else None:  # it is in the paper's unit
            value = _value(test.measure or test.value, test.heavy)
        else:
            value = _unprinted(ledger, key, result)
        if key in cells and cells[key].verdict.reason == Reason.PLAIN_NUMBER:
            value = value._replace(note=NO_ERROR)
        if reason := next((text for text, where in undefined.items() if where(key)), None):
            value = value._replace(value=math.nan, mcse=None, note=" ".join(reason.split()))
        values[key] = value
    return values, list(cells)
