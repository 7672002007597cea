"""How an honest study of the paper's size would scatter around our re-run.

Each class gives two chances: that the paper's result reaches a value, and that it stays
at or below one. Both allow for the Monte Carlo error of our own run too.
"""

from __future__ import annotations

from math import sqrt
from typing import Protocol

import numpy as np
from scipy import special

from ..._types import Array
from ...simulation.measures import Measure, Median, Rate
from .tails import Tail

FLOORS = (0, 0.01, 0.1, 0.5)  # shares of our lowest terms that are raised, in turn


class Scatter(Protocol):
    """The law of the paper's result. ``se`` leaves out rounding; ``heavy`` says it is rough."""

    se: float
    heavy: bool

    def at_least(self, value: float) -> float: ...

    def at_most(self, value: float) -> float: ...


def studentised_drift(skew: float, theirs: float, ours: float) -> float:
    """The mean of (their mean - ours) / se, when the se comes from our own skewed terms.

    A run that misses the long tail has both too low a mean and too small an error.
    """
    return skew / (2 * ours * sqrt(1 / theirs + 1 / ours))


class _Bulk:
    """Their mean as a gamma law, with the variance and skewness of the studentised difference."""

    def __init__(self, terms: Array, theirs: float, ours: float) -> None:
        self.mean = float(terms.sum()) / len(terms)
        centred, spread = terms - self.mean, 1 / theirs + 1 / ours
        variance = centred @ centred / len(terms)
        self.se = self.drift = self.skew = 0.0
        if variance > (1e-12 * self.mean) ** 2:
            skew = float(centred**2 @ centred / len(terms) / variance**1.5)
            self.se, self.drift = sqrt(variance * spread), studentised_drift(skew, theirs, ours)
            self.skew = skew * (theirs**-2 - ours**-2) / spread**1.5 + 6 * self.drift

    def at_least(self, value: float) -> float:
        if not self.se:
            return float(value <= self.mean)
        z = (value - self.mean) / self.se - max(self.drift, 0)
        if self.skew < 1e-3:  # skewness may lengthen a tail, and never shortens one
            return float(special.ndtr(-z))
        shape = 4 / self.skew**2
        return float(special.gammaincc(shape, max(shape + z * shape**0.5, 0)))


class _UpperSide:
    """Their mean can be high by a drift of all its terms, or by one huge term.

    Raising our lowest terms to a floor can only raise that chance. So each floor gives a
    valid bound, and a wild term on the far side cannot blunt the test.
    """

    def __init__(
        self, ordered: Array, theirs: float, ours: float, failures: bool, limit: float
    ) -> None:
        self.tail, self.theirs, self.limit = Tail(ordered, failures), theirs, limit
        floored = (np.maximum(ordered, ordered[int(share * len(ordered))]) for share in FLOORS)
        self.bulks = [_Bulk(terms, theirs, ours) for terms in floored]

    def _by_huge_terms(self, mean: float, value: float) -> float:
        """The chance that one term carries their mean to a value; or, under a limit, several."""
        excess = self.theirs * (value - mean)
        by_one = self.theirs * self.tail.beyond(mean + excess)
        count = np.ceil(excess / (self.limit - mean)) if self.limit > mean else 1
        if count <= 1:
            return by_one
        expected = self.theirs * self.tail.beyond(mean + excess / count)
        return min(by_one, float(special.gammainc(count, expected)))  # the latter is Poisson's tail

    def at_least(self, value: float) -> float:
        if value == -np.inf or value > self.limit:
            return float(value == -np.inf)
        return min(
            bulk.at_least(value) + self._by_huge_terms(bulk.mean, value) for bulk in self.bulks
        )


class MeanScatter:
    """For the mean of one term a replication, or the root of such a mean."""

    def __init__(self, measure: Measure, theirs: float) -> None:
        terms, self._root = np.sort(measure.terms()), measure.root
        ours = np.inf if measure.is_exact else len(terms)
        least, most = measure.limits
        self._above = _UpperSide(terms, theirs, ours, measure.failed > 0, most)
        self._below = _UpperSide(-terms[::-1], theirs, ours, measure.failed > 0, -least)
        self.heavy = bool(max(self._above.tail.shape, self._below.tail.shape) > 0.5)
        self.se = float(terms.std() * np.sqrt(1 / theirs + 1 / ours))
        if measure.root and self.se:
            self.se /= 2 * measure.value

    def _mean(self, value: float) -> float:
        return value * abs(value) if self._root else value

    def at_least(self, value: float) -> float:
        return self._above.at_least(self._mean(value))

    def at_most(self, value: float) -> float:
        return self._below.at_least(-self._mean(value))


def _count_at_least(count: float, theirs: int, hits: int, ours: int) -> float:
    """The beta-binomial chance of so many hits in their study, given ours, by Jeffreys' prior."""
    k = np.arange(np.clip(count, 0, theirs + 1), theirs + 1)
    a, b = hits + 0.5, ours - hits + 0.5
    log_ways = -np.log1p(theirs) - special.betaln(k + 1, theirs - k + 1)
    return float(
        np.exp(log_ways + special.betaln(k + a, theirs - k + b) - special.betaln(a, b)).sum()
    )


class RateScatter:
    """For a count of hits, such as a coverage."""

    heavy = False

    def __init__(self, measure: Rate, theirs: float) -> None:
        terms, hit = measure.terms(), measure.hit
        self._hits, self._ours, self._theirs = (
            int(np.count_nonzero(terms)),
            len(terms),
            round(theirs),
        )
        self._per_hit = hit / self._theirs
        share = (self._hits + 0.5) / (self._ours + 1)
        self.se = float(hit * np.sqrt(share * (1 - share) * (1 / theirs + 1 / self._ours)))

    def at_least(self, value: float) -> float:
        count = np.floor(value / self._per_hit + 0.5)  # the nearest that their study could have
        return _count_at_least(count, self._theirs, self._hits, self._ours)

    def at_most(self, value: float) -> float:
        misses = self._theirs - np.ceil(value / self._per_hit - 0.5)
        return _count_at_least(misses, self._theirs, self._ours - self._hits, self._ours)


class MedianScatter:
    """Their median reaches a value when half their terms do, which is again a count of hits."""

    heavy = False

    def __init__(self, measure: Measure, theirs: float) -> None:
        self._terms, self._theirs = measure.terms(), round(theirs)
        self.se = measure.mcse * float(np.sqrt(1 + len(self._terms) / theirs))

    def _half_of_them(self, hits: Array) -> float:
        half = np.ceil(self._theirs / 2)
        return _count_at_least(half, self._theirs, int(hits.sum()), len(hits))

    def at_least(self, value: float) -> float:
        return self._half_of_them(self._terms >= value)

    def at_most(self, value: float) -> float:
        return self._half_of_them(self._terms <= value)


def scatter_of(measure: Measure, theirs: float) -> Scatter:
    """The law that suits a measure. ``theirs`` counts the paper's successful replications."""
    if isinstance(measure, Median):
        return MedianScatter(measure, theirs)
    if isinstance(measure, Rate):
        return RateScatter(measure, theirs)
    return MeanScatter(measure, theirs)
