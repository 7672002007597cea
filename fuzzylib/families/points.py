"""A crude form of a sample, from which a family finds its starting values."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._types import Array


class Points(NamedTuple):
    """A crude stand-in for a batch of samples, good enough to find starting values."""

    x: Array
    events: Array  # the power of the density at x
    censored: Array  # the power of the survival function at x

    def mean(self, values: Array) -> Array:
        """A mean over each replication's observations."""
        weights = self.events + np.maximum(self.censored, 0)
        return (weights * values).sum(-1, keepdims=True) / weights.sum(-1, keepdims=True)

    def power(self, cumulative_hazard: Array) -> Array:
        """The ``k`` that maximises the likelihood of ``S(x) = exp(-k * cumulative_hazard)``."""
        exposure = ((self.events + self.censored) * cumulative_hazard).sum(-1, keepdims=True)
        return np.maximum(self.events.sum(-1, keepdims=True), 1e-3) / exposure
