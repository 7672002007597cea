"""A function's value together with its first two derivatives in the log-parameters."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from .._types import Array
from .coordinates import Coordinates


class Jet(NamedTuple):
    """``value`` has any shape; ``gradient`` and ``hessian`` put one and two axes before it."""

    value: Array
    gradient: Array
    hessian: Array

    @classmethod
    def of_two(cls, value: Array, d1: Array, d2: Array, d11: Array, d12: Array, d22: Array) -> Jet:
        """The jet of a function of two parameters, from its partial derivatives."""
        return cls(value, np.array([d1, d2]), np.array([[d11, d12], [d12, d22]]))

    @classmethod
    def bare(cls, value: Array) -> Jet:
        """A value with no derivatives, so that the same code can skip them."""
        return cls(value, np.empty((0, *value.shape)), np.empty((0, 0, *value.shape)))

    def take(self, index: Any) -> Jet:
        """Select along the last axis."""
        return Jet(*(part[..., index] for part in self))


def outer(u: Array, v: Array) -> Array:
    """The outer product over the leading (parameter) axis."""
    return u[:, None] * v[None]


def numerical_jet(
    function: Callable[..., Array], x: Array, params: Sequence[Array], coordinates: Coordinates
) -> Jet:
    """Central differences in the coordinates, for a family that states no derivatives."""
    h, p = 1e-4, len(params)

    def moved(j: int, step: float) -> Array:
        if not (own := coordinates.single(j)).real:
            return params[j] * np.exp(step)
        return own.values(own.of(params[j]) + step)

    def shifted(direction: Array) -> Array:
        return function(x, *(moved(j, h * sign) for j, sign in enumerate(direction)))

    axes = np.eye(p)
    value = function(x, *params)
    up, down = np.array([shifted(e) for e in axes]), np.array([shifted(-e) for e in axes])
    hessian = np.empty((p, p, *value.shape))
    hessian[range(p), range(p)] = (up - 2 * value + down) / h**2
    for i, j in combinations(range(p), 2):
        diagonal = (shifted(axes[i] + axes[j]) - 2 * value + shifted(-axes[i] - axes[j])) / h**2
        hessian[i, j] = hessian[j, i] = (diagonal - hessian[i, i] - hessian[j, j]) / 2
    gradient = (up - down) / (2 * h)
    # Where the function underflows, the point has no weight, and must not spread NaN.
    usable = np.isfinite(hessian).all(axis=(0, 1))
    return Jet(value, np.where(usable, gradient, 0), np.where(usable, hessian, 0))
