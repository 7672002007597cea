"""A family with its parameters attached, one set for each observation."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._types import Array
from ..families.jet import Jet, outer
from ..families.numerics import Numerics, log1mexp

UNDERFLOW = 1e-250  # a cumulative hazard below this has lost its digits, or soon will


@dataclass
class Law:
    """The measure ``f(x) S(x)^removed dx``, which is the distribution itself if none leave.

    It is the law of the least of ``removed + 1`` lifetimes, divided by ``removed + 1``.
    """

    numerics: Numerics
    params: Array  # (parameters, observations), or (parameters, 1) if all share them
    removed: Array | None = None
    derivatives: bool = True
    thorough: bool = False  # whether quadrature should skip its cheapest rules

    def take(self, index: Array) -> Law:
        """The law of some of the observations."""
        params = self.params if self.params.shape[1] == 1 else self.params.take(index, axis=1)
        removed = None if self.removed is None else self.removed[index]
        return Law(self.numerics, params, removed, self.derivatives, self.thorough)

    @property
    def units(self) -> Array | float:
        """How many units share each failure time."""
        return 1.0 if self.removed is None else 1 + self.removed

    def log_density(self, x: Array) -> Jet:
        """``log f(x) + removed * log S(x)``."""
        if self.derivatives:
            jet = self.numerics.density_jet(np.maximum(x, 1e-300), *self.params)
        else:
            jet = Jet.bare(self.numerics.log_density(x, *self.params))
        if self.removed is None:
            return jet
        return Jet(*(f + self.removed * s for f, s in zip(jet, self.log_survival(x), strict=True)))

    def log_survival(self, x: Array) -> Jet:
        """``log S(x)`` of one unit, which may be asked for at 0 and at infinity."""
        if self.derivatives:
            jet = self.numerics.survival_jet(x, *self.params)
        else:
            jet = Jet.bare(self.numerics.log_survival(x, *self.params))
        if x.min() == 0 or x.max() == np.inf:
            ends = (x == 0) | (x == np.inf)
            value = np.where(ends, np.where(x == 0, 0, -np.inf), jet.value)
            jet = Jet(value, np.where(ends, 0, jet.gradient), np.where(ends, 0, jet.hessian))
        return jet

    def log_mass(self, low: Array, high: Array) -> Jet:
        r"""The log of the mass between two points: ``S(low) - S(high)`` if none leave.

        With :math:`g = \log S(low) - \log S(high)`, that is :math:`\log S(low) + \log(1 - e^{-g})`,
        which keeps its digits in both tails.
        """
        start, end = self.log_survival(low), self.log_survival(high)
        if self.removed is not None:
            start, end = (Jet(*(self.units * part for part in jet)) for jet in (start, end))
        gap = start.value - end.value
        value = start.value + np.log(-np.expm1(-gap) / self.units)
        if not gap.min() > UNDERFLOW:  # S rounds to 1 or to 0 at both ends, so use the cdf
            lower, upper = (self.numerics.log_cdf(x, *self.params) for x in (low, high))
            value = np.where(end.value > -UNDERFLOW, upper + log1mexp(upper - lower), value)
            value = np.where(np.isneginf(start.value) | np.isneginf(upper), -np.inf, value)
        if not self.derivatives:
            return Jet.bare(value)
        odds = 1 / np.expm1(gap)  # the slope of log(1 - exp(-g)) in g
        gap_slope = start.gradient - end.gradient
        pull = odds * gap_slope
        hessian = start.hessian + odds * (start.hessian - end.hessian)
        return Jet(value, start.gradient + pull, hessian - outer(pull, pull + gap_slope))
