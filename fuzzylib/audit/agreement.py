"""Could an honest study of the paper's size have printed this number?

A simulated measure is a mean of one term a replication. Our replications show the law of
those terms, and so how the paper's mean would scatter around ours.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from .._types import Array
from ..simulation.measures import Measure
from .printed import Printed
from .tails import Tail

CELL_LEVEL = 0.003  # about three standard errors
BLOCK_LEVEL = 0.01  # shared among a table's cells, by Bonferroni
GROSS = 6  # combined standard errors: a miss that the test is meant to catch
ALLOWANCE = 1e-3  # relative, for a result from an iteration or a quadrature


class Agreement(NamedTuple):
    """The result of :func:`agreement`.

    Attributes
    ----------
    p
        The two-sided p-value; NaN if the re-run gave no value. For a deterministic result
        it is 1 or 0.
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


def block_passes(p_values: Sequence[float]) -> bool:
    """Whether a set of cells passes as a whole, allowing for their number."""
    return bool(np.min(p_values) * len(p_values) >= BLOCK_LEVEL)


def _body(terms: Array, target: float, theirs: float, ours: float) -> float:
    """P(their mean >= target) by a gamma law with the studentised difference's skewness."""
    centred = terms - terms.mean()
    variance, spread = np.mean(centred**2), 1 / theirs + 1 / ours
    if variance <= (1e-12 * terms.mean()) ** 2:
        return float(target <= terms.mean())
    skew = np.mean(centred**2 * centred) / variance**1.5
    drift = skew / (ours * spread**0.5)
    z = (target - terms.mean()) / np.sqrt(variance * spread) - max(drift, 0) / 2
    skew = skew * (theirs**-2 - ours**-2) / spread**1.5 + 3 * drift
    if skew < 1e-3:  # skewness may lengthen a tail, and never shortens one
        return float(special.ndtr(-z))
    shape = 4 / skew**2
    return float(special.gammaincc(shape, max(shape + z * shape**0.5, 0)))


def _upper_tail(
    ordered: Array, target: float, theirs: float, ours: float, failures: bool
) -> tuple[float, bool]:
    """P(their mean >= target), by a drift of all terms or one huge term; and if the tail is heavy.

    Raising our lowest terms to a floor can only raise this chance. So each floor gives a
    valid bound, and a wild term on the far side cannot blunt the test.
    """
    tail, chances = Tail(ordered, failures), []
    for share in (0, 0.01, 0.1, 0.5):
        terms = np.maximum(ordered, ordered[int(share * len(ordered))])
        mean = terms.mean()
        jump = theirs * tail.beyond(mean + theirs * (target - mean))
        chances.append(_body(terms, target, theirs, ours) + jump)
    return min(chances), tail.shape > 0.5


def _proportion_tails(terms: Array, low: float, high: float, theirs: int) -> list[float]:
    """For terms that are 0 or 1 (or 100): the beta-binomial prediction of their count."""
    from scipy.stats import betabinom

    hits = np.count_nonzero(terms)
    shapes = hits + 0.5, len(terms) - hits + 0.5
    fewest, most = np.ceil(low * theirs - 1e-9), np.floor(high * theirs + 1e-9)
    chances = betabinom.pmf(np.arange(theirs + 1), theirs, *shapes)
    count = np.arange(theirs + 1)
    return [chances[count >= min(fewest, most)].sum(), chances[count <= max(fewest, most)].sum()]


def agreement(printed: Printed, rerun: Measure | float, replications: int) -> Agreement:
    """Test one printed result.

    Parameters
    ----------
    rerun
        A simulated measure, or a plain number for a deterministic result. The latter agrees
        when it lies within the rounding interval, widened by 0.1% of its value.
    replications
        The size of the paper's study.
    """
    rounding = printed.unit / 12**0.5
    if not isinstance(rerun, Measure):
        near = abs(printed.value - rerun) <= printed.unit / 2 + ALLOWANCE * abs(rerun)
        return Agreement(np.nan if np.isnan(rerun) else float(near), rounding)
    terms = np.sort(rerun.terms())
    if len(terms) < 10:
        return Agreement(np.nan, np.nan)
    theirs = max(replications * len(terms) / rerun.replications, 1)
    ours = np.inf if rerun.is_exact else len(terms)
    low, high = printed.low, printed.high
    se = terms.std() * np.sqrt(1 / theirs + 1 / ours)
    if rerun.root:
        low, high = low * abs(low), high * abs(high)
        se = se / (2 * rerun.value) if se else 0.0
    heavy = False
    if terms[-1] in (1, 100) and np.isin(terms, (0, terms[-1])).all():
        above, below = _proportion_tails(terms, low / terms[-1], high / terms[-1], round(theirs))
    else:
        above, heavy_above = _upper_tail(terms, low, theirs, ours, rerun.failed > 0)
        below, heavy_below = _upper_tail(-terms[::-1], -high, theirs, ours, rerun.failed > 0)
        heavy = heavy_above or heavy_below
    return Agreement(float(min(1, 2 * above, 2 * below)), float(np.hypot(se, rounding)), heavy)
