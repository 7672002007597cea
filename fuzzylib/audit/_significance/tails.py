"""How likely is a term far larger than any that we have seen?"""

from __future__ import annotations

import numpy as np
from scipy.special import boxcox

from ..._types import Array

STEPS = 1 - np.sqrt(30 / (np.arange(30) + 0.5))  # the grid of Zhang and Stephens


def _generalized_pareto(excess: Array) -> tuple[float, float]:
    """The shape and scale for sorted excesses, by the estimator of Zhang and Stephens (2009)."""
    slopes = 1 / excess[-1] + STEPS / (3 * excess[len(excess) // 4])
    shapes = np.log1p(-slopes[:, None] * excess).mean(axis=1)
    profile = len(excess) * (np.log(-slopes / shapes) - shapes)
    weights = np.exp(profile - profile.max())
    slope = slopes @ weights / weights.sum()
    shape = float(np.log1p(-slope * excess).mean())
    return shape, float(-shape / slope)


def _in_the_tail(size: int) -> int:
    """How many of the largest terms a generalized Pareto law is fitted to."""
    return int(min(size / 5, 3 * size**0.5))


def next_largest(ordered: Array) -> float | None:
    """A term that another run could well add above these sorted ones, or None if ties bound them.

    By the fitted tail, one term in two runs is larger. It is never less than the largest seen. Nor
    is it more than twice as far from the median, as the fit can be wild where the terms pile up.
    """
    many = _in_the_tail(len(ordered))
    start = ordered[-many - 1]
    excess = ordered[-many:] - start
    if not excess[-1] > excess[many // 4] > 0:
        return None
    shape, scale = _generalized_pareto(excess)
    largest, median = ordered[-1], ordered[len(ordered) // 2]
    fitted = start + scale * boxcox(2 * many, shape)
    return float(np.clip(fitted, largest, 2 * largest - median))


class Tail:
    """The upper tail of sorted terms. A ``shape`` above 1/2 means an infinite variance.

    A generalized Pareto law is fitted to the top ``3 sqrt(R)`` terms, and a power law to the
    top 20. The lighter of the two counts, so that bounded terms do not pass as heavy. A heavy
    tail is poorly seen in any sample, so both fits are then made two standard errors heavier.
    Where some replications failed, others can come close to running away, so any unbounded
    tail counts as heavy.

    The margin is a step, so a fitted shape just above 1/2 gives a far wider range than one just
    below. That is meant. A run that has seen little of a very heavy tail gives such a shape too,
    and without the whole margin it would reject honest studies too often.
    """

    def __init__(self, ordered: Array, failures: bool) -> None:
        self.ordered, self.median = ordered, float(ordered[len(ordered) // 2])
        self.many = _in_the_tail(len(ordered))
        self.few = min(20, self.many)
        self.below_many, self.below_few = ordered[[-self.many - 1, -self.few - 1]].tolist()
        excess = ordered[-self.many :] - self.below_many
        top = ordered[-self.few - 1 :] - self.median
        self.shape = self.scale = self.power = 0.0
        if excess[self.many // 4] > 0 and top[-1] > top[0] > 0:  # ties mean a bounded tail
            self.shape, self.scale = _generalized_pareto(excess)
            self.power = float(self.few / np.log(top[1:] / top[0]).sum())
        if self.shape > (0 if failures else 0.5):
            self.shape = max(self.shape, 0.5)
            self.shape += 2 * (1 + self.shape) / self.many**0.5
            self.power /= 1 + 2 / self.few**0.5

    def beyond(self, x: float) -> float:
        """The chance that one term reaches ``x``."""
        size = len(self.ordered)
        if not self.scale or x <= self.below_few:
            return (size - int(self.ordered.searchsorted(x))) / size
        stretch = 1 + self.shape * (x - self.below_many) / self.scale
        fitted = self.many * stretch ** (-1 / self.shape) if stretch > 0 else 0.0
        ratio = (x - self.median) / (self.below_few - self.median)
        return float(min(fitted, self.few * ratio**-self.power) / size)
