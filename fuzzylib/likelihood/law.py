"""A family with its parameters attached, one set for each observation."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._types import Array
from ..families.base import Family, log1mexp
from ..families.jet import Jet, outer


@dataclass
class Law:
    """The measure ``f(x) S(x)^removed dx``, which is the distribution itself if none leave.

    It is the law of the least of ``removed + 1`` lifetimes, divided by ``removed + 1``.
    """

    family: Family
    params: Array  # (parameters, observations), or (parameters, 1) if all share them
    removed: Array | None = None
    derivatives: bool = True

    def take(self, index: Array) -> Law:
        """The law of some of the observations."""
        params = self.params if self.params.shape[1] == 1 else self.params.take(index, axis=1)
        removed = None if self.removed is None else self.removed[index]
        return Law(self.family, params, removed, self.derivatives)

    @property
    def units(self) -> Array | float:
        """How many units share each failure time."""
        return 1.0 if self.removed is None else 1 + self.removed

    def log_density(self, x: Array) -> Jet:
        """``log f(x) + removed * log S(x)``."""
        if self.derivatives:
            jet = self.family._density_jet(np.maximum(x, 1e-300), *self.params)
        else:
            jet = Jet.bare(self.family.log_density(x, *self.params))
        if self.removed is None:
            return jet
        return Jet(*(f + self.removed * s for f, s in zip(jet, self._log_survival(x), strict=True)))

    def _log_survival(self, x: Array) -> Jet:
        if self.derivatives:
            jet = self.family._survival_jet(x, *self.params)
        else:
            jet = Jet.bare(self.family.log_survival(x, *self.params))
        if x.min() == 0 or x.max() == np.inf:
            ends = (x == 0) | (x == np.inf)
            value = np.where(ends, np.where(x == 0, 0, -np.inf), jet.value)
            jet = Jet(value, np.where(ends, 0, jet.gradient), np.where(ends, 0, jet.hessian))
        return jet

    def log_mass(self, low: Array, high: Array) -> Jet:
        """The log of the mass between two points: ``S(low) - S(high)`` if none leave."""
        start, end = self._log_survival(low), self._log_survival(high)
        if self.removed is not None:
            start, end = (Jet(*(self.units * part for part in jet)) for jet in (start, end))
        gap = start.value - end.value
        value = start.value + np.log(-np.expm1(-gap) / self.units)
        if not gap.min() > 1e-250:  # S rounds to 1 or to 0 at both ends
            lower, upper = (self.family._log_cdf(x, *self.params) for x in (low, high))
            value = np.where(end.value > -1e-250, upper + log1mexp(upper - lower), value)
            value = np.where(np.isneginf(start.value) | np.isneginf(upper), -np.inf, value)
        if not self.derivatives:
            return Jet.bare(value)
        odds = 1 / np.expm1(gap)
        slope = start.gradient - end.gradient
        pull = odds * slope
        hessian = start.hessian + odds * (start.hessian - end.hessian) - outer(pull, pull + slope)
        return Jet(value, start.gradient + pull, hessian)
