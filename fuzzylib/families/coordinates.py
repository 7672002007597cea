"""The coordinates in which parameters are searched, where every point is a valid one.

A positive parameter is searched as its logarithm. A real one is searched as its inverse
hyperbolic sine, which is the value itself near 0, and grows like a logarithm far from it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._types import Array


class Coordinates(NamedTuple):
    """Maps between values and coordinates. The last axis runs over the parameters."""

    real: Array | bool  # for each parameter, whether it may be negative; False if none may

    def of(self, values: Array) -> Array:
        """The coordinates of some values."""
        if self.real is False:
            return np.log(values)
        return np.where(self.real, np.arcsinh(values), np.log(np.where(self.real, 1, values)))

    def values(self, point: Array) -> Array:
        """The values at a point."""
        if self.real is False:
            return np.exp(point)
        return np.where(self.real, np.sinh(point), np.exp(point))

    def slopes(self, values: Array) -> Array:
        """How fast each value moves with its coordinate. The second derivative is the value."""
        return values if self.real is False else np.where(self.real, np.hypot(1, values), values)

    def single(self, j: int) -> Coordinates:
        """The map of one parameter, for arrays of any shape."""
        return Coordinates(bool(self.real[j]) if isinstance(self.real, np.ndarray) else False)
