r"""The chance of a far tail, from the density alone, where a survival function has no digits left.

With :math:`g(t) = \log x f(x)` at :math:`t = \log x`, a tail is the integral of :math:`e^g`. Far
out, :math:`g` is nearly straight, which is the case that Gauss-Laguerre quadrature is made for.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from .._types import Array

NODES, WEIGHTS = (column[:, None] for column in np.polynomial.laguerre.laggauss(20))
STEP = 1e-7  # for the slope of g, which need only be rough


@np.errstate(all="ignore")
def with_far_tail(
    log_tail: Array, is_far: Array, log_density: Callable[..., Array], x: Array, params: Sequence
) -> Array:
    """``log_tail``, computed anew where ``is_far``, on the side to which the density falls."""
    if not is_far.any() or not (is_far := is_far & (x > 0) & (x < np.inf)).any():
        return log_tail
    x, *params = (np.broadcast_to(v, is_far.shape)[is_far] for v in (x, *params))

    def g(shift: Array | float) -> Array:
        return np.log(x) + shift + log_density(x * np.exp(shift), *params)

    fall = (g(-STEP) - g(STEP)) / (2 * STEP)
    terms = np.fmax(g(NODES / fall) + NODES + np.log(WEIGHTS), -np.inf)  # NaN is an overflow
    found = np.logaddexp.reduce(terms) - np.log(np.abs(fall))
    log_tail = np.array(log_tail, dtype=float)
    log_tail[is_far] = np.where(np.isfinite(found), found, log_tail[is_far])
    return log_tail
