r"""Running integrals :math:`G_i(t) = \int_0^t w_i G_{i-1}`, one after another, on shared panels.

On each panel a function is known at twelve Gauss-Legendre nodes, and is integrated as the
polynomial through them. A long chain spans thousands of orders of magnitude, so each panel keeps
its own scale, as a logarithm.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from .._progress import pulse
from .._types import Array
from .quadrature import gauss

NODES, WEIGHTS = (column[:, 0] for column in gauss(12))
# Values at the nodes, times these matrices, give Legendre coefficients, and running integrals.
_TO_SERIES = np.linalg.inv(legendre.legvander(2 * NODES - 1, len(NODES) - 1)).T
_RUNNING = legendre.legval(np.r_[2 * NODES - 1, 1], legendre.legint(_TO_SERIES.T, lbnd=-1)) / 2
_SIGNS = np.array([1.0, -1.0])[:, None, None]


class Curve(NamedTuple):
    """The function ``exp(log_scale) * values``, on successive panels."""

    start: int  # the first of them
    log_scale: Array  # (panels,)
    values: Array  # (rows, panels, nodes)

    def mirrored(self, panels: int) -> Curve:
        """The same function, with an axis of so many panels read from right to left."""
        start = panels - self.start - len(self.log_scale)
        return Curve(start, self.log_scale[::-1], self.values[:, ::-1, ::-1])

    def on(self, other: Curve) -> Curve:
        """This function on another's panels. Beyond its own, it keeps its last panel's values."""
        index = np.arange(len(other.log_scale)) + (other.start - self.start)
        index = np.minimum(index, len(self.log_scale) - 1)
        return Curve(other.start, self.log_scale[index], self.values[:, index])


def roughness(chances: Array) -> Array:
    """For each panel, the size of the two highest terms of the polynomial through a density."""
    return np.abs((chances / WEIGHTS) @ _TO_SERIES[:, -2:]).sum(axis=-1)


def _running_integral(curve: Curve) -> Curve:
    """The integral from the left up to each node. One more panel, at the end, holds the total."""
    rows, panels, nodes = curve.values.shape
    within = curve.values @ _RUNNING  # its last column is each panel's whole integral
    size = curve.log_scale + np.log(np.abs(curve.values[0]).max(axis=1))
    log_scale = np.maximum.accumulate(np.concatenate([np.maximum(size, -1e295), [-1e295]]))
    # Logarithms have no sign, so the positive and the negative parts are summed apart.
    parts = np.log(np.maximum(_SIGNS * within[:, :, -1], 0)) + curve.log_scale
    plus, minus = np.exp(np.logaddexp.accumulate(parts, axis=-1) - log_scale[1:])
    rescale = np.exp(np.minimum(curve.log_scale - log_scale[:-1], 700))
    values = np.zeros((rows, panels + 1, nodes))
    values[:, :-1] = within[:, :, :-1] * rescale[:, None]
    values[:, 1:] += (plus - minus)[:, :, None]
    return Curve(curve.start, log_scale, values)


def sweep(weights: Sequence[Curve], scores: Sequence[Array] = ()) -> tuple[list[Curve], float]:
    """Each ``G_{i-1}`` on the panels of ``w_i``, and the logarithm of the last total.

    With ``scores``, further rows hold the same integrals, weighted by the sum of the scores so far.
    """
    rows = 1 + (len(scores[0]) if scores else 0)
    running, found = Curve(0, np.zeros(1), np.zeros((rows, 1, len(NODES)))), []
    running.values[0] = 1
    for i, weight in enumerate(weights):
        pulse()
        found.append(before := running.on(weight))
        integrand = weight.values * before.values
        if rows > 1:
            integrand[1:] += np.where(integrand[0] == 0, 0, scores[i] * integrand[0])
        log_scale = weight.log_scale + before.log_scale
        running = _running_integral(Curve(weight.start, log_scale, integrand))
    return found, float(running.log_scale[-1] + np.log(running.values[0, -1, 0]))
