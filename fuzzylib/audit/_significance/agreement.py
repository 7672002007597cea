"""Could an honest study of the paper's size have printed this number? And would we know if not?"""

from __future__ import annotations

from enum import Enum, auto
from functools import cached_property
from numbers import Real
from typing import NamedTuple

import numpy as np

from ...simulation.measures import Measure, Rate
from .._printed.number import Printed
from .._verdicts.reasons import Reason
from .scatter import MeanScatter, Scatter, scatter_of
from .units import may_be_on_scale, on_scale, scale_of_rates, stated_scale

CELL_LEVEL = 0.003  # about three standard errors
GROSS = 6  # combined standard errors: a miss that the test must catch, for a pass to count
FEWEST = 10  # successful replications, below which there is no test
ENOUGH = 1 / 5  # the share of the paper's replications that a re-run needs, for a pass to count
ALLOWANCE = 1e-3  # relative, for a result from an iteration or a quadrature


class Remark(Enum):
    """How a number was read, where that may matter."""

    RATE_CONVERTED = auto()
    READ_AS_PROPORTION = auto()
    MADE_A_PERCENTAGE = auto()


class Agreement(NamedTuple):
    """The result of :func:`agreement`.

    Attributes
    ----------
    p
        The two-sided p-value. For a deterministic result it is 1 or 0. It is NaN if there is no
        fair test: the re-run has no finite value, or passes only by being small, or by a printed
        number's lack of digits, or would pass only if a factor of ours were not the paper's scale.
    se
        The combined standard error: the paper's, ours, and the rounding's.
    heavy
        Whether the terms look to have infinite variance. No standard error then exists, and
        ``se`` is only a rough guide.
    """

    p: float
    se: float
    heavy: bool = False

    @property
    def agrees(self) -> bool:
        """Whether the cell passes."""
        return self.p >= CELL_LEVEL


def checked_replications(count: object) -> int:
    """The size of a paper's study, after refusing what cannot be one."""
    whole = isinstance(count, Real) and not isinstance(count, bool) and float(count).is_integer()
    if not (whole and isinstance(count, Real) and float(count) >= 1):
        raise ValueError(f"the paper's replications must be a whole number above 0, not {count!r}")
    return int(float(count))


def allowance(value: float, unit: float) -> float:
    """How far a sound iteration or quadrature may leave a result.

    It is 0.1% of the value. But a large value, such as an AIC, is not known the less for being
    large, so it never passes the largest of 0.002, half the last digit, and 0.001% of the value.
    """
    return min(ALLOWANCE * abs(value), max(0.002, unit / 2, 1e-5 * abs(value)))


class CellTest:
    """One printed result against one re-run.

    Parameters
    ----------
    fine_unit
        The last digit that the number ought to have, if it seems to have lost some.
    """

    def __init__(
        self,
        printed: Printed,
        result: Measure | float,
        replications: int | None,
        fine_unit: float | None = None,
    ) -> None:
        self.printed, self.replications = printed, replications
        self.measure = result if isinstance(result, Measure) else None
        self.value = result.value if isinstance(result, Measure) else float(result)
        self.scatter: Scatter | None = None
        self.remark: Remark | None = None
        self.missing = None if np.isfinite(self.value) else Reason.NO_VALUE
        if measure := self.measure:
            if replications is None:
                raise ValueError("a simulated result needs the paper's number of replications")
            successes = measure.replications - measure.failed
            if successes < FEWEST:
                self.missing = Reason.FEW_SUCCESSES
            self.theirs = max(replications * successes / max(measure.replications, 1), 1)
            self.scatter = None if self.missing else scatter_of(measure, self.theirs)
        self.heavy = bool(self.scatter and self.scatter.heavy)
        self.mc_error = self.scatter.se if self.scatter else np.nan if self.missing else 0.0
        self.se = float(np.hypot(self.mc_error, printed.unit / 12**0.5))
        self.p = self._p(printed.low, printed.high)
        # A lone digit is what a spreadsheet leaves of a number whose decimals it has dropped.
        lone_digit = printed.unit == 1 and printed.digits <= 1
        self._fine_unit = fine_unit or (0.1 if lone_digit else printed.unit)

    def _p(self, low: float, high: float) -> float:
        if self.missing:
            return np.nan
        if self.scatter:
            return float(min(1, 2 * self.scatter.at_least(low), 2 * self.scatter.at_most(high)))
        room = allowance(self.value, high - low)
        return float(low - room <= self.value <= high + room)

    def would_pass(self, value: float, unit: float) -> bool:
        """Whether another number would pass, if printed to this last digit."""
        return self._p(value - unit / 2, value + unit / 2) >= CELL_LEVEL

    def withdraw(self, reason: Reason) -> None:
        """Give up the test, which turns out to have been the wrong one."""
        self.missing, self.p = reason, np.nan

    @property
    def rejects(self) -> bool:
        """Whether the printed number is ruled out."""
        return self.p < CELL_LEVEL

    @property
    def mostly_failed(self) -> bool:
        """Whether most of our replications have no estimate."""
        return bool(self.measure and self.measure.failed > self.measure.replications / 2)

    @property
    def replications_needed(self) -> int:
        """The least size of a re-run that can confirm the paper's study."""
        return int(np.ceil(ENOUGH * (self.replications or 0)))

    @cached_property
    def unfair(self) -> Reason | None:
        """Why a pass would say more about our run, or the typing, than about the paper."""
        printed, measure = self.printed, self.measure
        is_coarse = self._fine_unit < printed.unit and not printed.is_bound
        if is_coarse and not self.would_pass(printed.value, self._fine_unit):
            return Reason.LOST_DIGITS
        if measure and not measure.is_exact and measure.replications < self.replications_needed:
            return Reason.SMALL_RERUN
        return None

    @cached_property
    def powerless(self) -> Reason | None:
        """Why this cell could not be confirmed, whatever was printed."""
        if self.measure and self.measure.infinite:
            return Reason.INFINITE_TERMS
        if not (self.measure and isinstance(self.scatter, MeanScatter)):
            return None
        sizes = np.abs(self.measure.terms())
        dominated = not self.measure.is_exact and sizes.max() > 0.5 * sizes.sum()
        misses = self.value + GROSS * self.se * np.array([-1, 1])
        blunt = any(self.would_pass(miss, self.printed.unit) for miss in misses)
        return Reason.NO_POWER if dominated or blunt else None

    @property
    def passes_fairly(self) -> bool:
        """Whether the number passes, and not through the smallness of our run or its own digits."""
        return self.p >= CELL_LEVEL and not self.unfair

    @cached_property
    def band(self) -> tuple[float, float]:
        """The lowest and highest printed values that would pass."""
        if self.missing:
            return np.nan, np.nan
        half = self.printed.unit / 2
        if not self.scatter:
            reach = half + allowance(self.value, self.printed.unit)
            return self.value - reach, self.value + reach
        assert self.measure
        least, most = (
            np.sqrt(np.maximum(self.measure.limits, 0))
            if self.measure.root
            else self.measure.limits
        )
        low, high = self.value - self._reach(-1) - half, self.value + self._reach(1) + half
        return max(low, least), min(high, most + half)

    def _reach(self, side: int) -> float:
        """How far to one side an unrounded value can lie and pass, by doubling and bisection."""
        assert self.scatter
        chance = self.scatter.at_least if side > 0 else self.scatter.at_most
        inside, outside = 0.0, 4 * self.mc_error
        while outside and 2 * chance(self.value + side * outside) >= CELL_LEVEL:
            inside, outside = outside, 4 * outside
            if outside > 1e12 * self.mc_error:
                return np.inf
        for step in range(80):
            middle = (inside + outside) / 2
            passes = 2 * chance(self.value + side * middle) >= CELL_LEVEL
            inside, outside = (middle, outside) if passes else (inside, middle)
            end = self.value + side * outside
            # A huge error can put the end of the range close to 0, where it needs finer steps.
            if step >= 11 and outside - inside <= max(self.printed.unit, abs(end) / 1000):
                break
        # More than three digits would move with the processor.
        if abs(end) < outside / 10:
            return abs(self.value - float(f"{end:.3g}"))
        return float(f"{outside:.3g}")

    @property
    def detectable(self) -> float:
        """The smallest error that would have been caught, whichever its direction."""
        return max(self.value - self.band[0], self.band[1] - self.value)


def scaled_test(
    printed: Printed,
    result: Measure | float,
    replications: int | None,
    scale: float,
    is_multiplied: bool,
    fine_unit: float | None = None,
) -> CellTest:
    """The test of a result on the paper's scale.

    A factor of ours that equals the scale may be that scale, or a part of the measure, as in
    ``n * mse``. So there is no test if the number fails as we take that factor, and only so.
    """
    test = CellTest(printed, on_scale(result, scale, is_multiplied), replications, fine_unit)
    if test.rejects and may_be_on_scale(result, scale):
        other_way = CellTest(printed, on_scale(result, scale, not is_multiplied), replications)
        if not other_way.rejects:
            test.withdraw(Reason.UNCLEAR_SCALE)
    return test


def agreement(
    printed: Printed, rerun: Measure | float, replications: int | None = None
) -> Agreement:
    """Test one printed result. A :class:`Ledger` also asks whether the test had any power.

    Parameters
    ----------
    printed
        The number in the paper.
    rerun
        A simulated measure, or a plain number for a deterministic result. The latter agrees
        when it lies within the rounding interval, widened by a small numerical allowance.
    replications
        The size of the paper's study. A deterministic result needs none.

    Returns
    -------
    Agreement
        The p-value and the combined standard error. Its ``agrees`` says whether the cell passes.

    Examples
    --------
    >>> [audit.agreement(audit.Printed("2.346"), rerun).agrees for rerun in (2.3455, 2.4)]
    [True, False]
    """
    if replications is not None:
        replications = checked_replications(replications)
    unstated = scale_of_rates([printed], "")[0] if isinstance(rerun, Rate) else 1
    scale = stated_scale(printed) or unstated
    size = printed.facts.replications or replications
    test = scaled_test(printed, rerun, size, scale, may_be_on_scale(rerun, scale))
    unearned = test.p >= CELL_LEVEL and test.unfair
    return Agreement(np.nan if unearned else test.p, test.se, test.heavy)
