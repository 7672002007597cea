"""Turnbull's nonparametric estimate, with memberships in place of indicator functions."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array
from ..observations.sample import Sample, require_single, unfolded

MAX_DISTINCT, GRID = 1000, 200
TOLERANCE, MAX_STEPS = 1e-7, 5000


@dataclass(frozen=True)
class Turnbull:
    """A discrete law from :func:`turnbull`.

    Attributes
    ----------
    times, masses
        The atoms. Mass beyond the last finite corner sits at infinity.
    gap
        An upper bound on how far the log-likelihood, per observation, is below its maximum.
    """

    times: Array
    masses: Array
    gap: float

    def survival(self, t: ArrayLike) -> Array:
        """The estimated probability of outliving ``t``."""
        beyond = np.r_[np.cumsum(self.masses[::-1])[::-1], 0]
        return beyond[np.searchsorted(self.times, t, side="right")]


def _distinct(corners: Array, counts: Array) -> tuple[Array, Array]:
    rows, index = np.unique(corners, axis=0, return_inverse=True)
    return rows, np.bincount(index.ravel(), counts)


def turnbull(sample: Sample) -> Turnbull:
    r"""Maximise :math:`\sum_i w_i \log \sum_k \mu_i(t_k)\,p_k` over all distributions, by EM.

    Memberships are piecewise linear, so atoms at the corners are enough. An interval
    excludes its lower end, so exact and right-censored data give the Kaplan-Meier curve.
    Beyond 1,000 distinct observations, corners are first rounded to 200 of their quantiles.
    """
    from scipy import sparse

    require_single(sample, "the Turnbull estimate")
    if sample.removed.min() < 0:
        raise ValueError("the Turnbull estimate does not apply to record values")
    plain = unfolded(sample)
    corners, counts = np.array(plain.corners).T[plain.counts > 0], plain.counts[plain.counts > 0]
    if len(counts) <= 100 * MAX_DISTINCT:
        corners, counts = _distinct(corners, counts)
    if len(counts) > MAX_DISTINCT:
        inner = (corners > 0) & (corners < np.inf)
        grid = np.unique(np.quantile(corners[inner], (np.arange(GRID) + 0.5) / GRID))
        corners[inner] = grid[np.searchsorted((grid[1:] + grid[:-1]) / 2, corners[inner])]
        corners, counts = _distinct(corners, counts)
    a, b, c, d = corners.T
    open_end = (a == b) & (a < d) & (a > 0)
    a[open_end] = b[open_end] = np.nextafter(a[open_end], np.inf)
    times = np.unique(np.r_[b, np.maximum(b, c), a, d])
    times = times[(times > 0) | (c == 0).any()]  # mass at 0 does as well at the next corner
    membership = sparse.csr_array(Sample(a, b, np.maximum(b, c), d, counts).membership(times))
    across = membership.T.tocsr()
    masses, weights = np.full(len(times), 1 / len(times)), counts / counts.sum()
    for _ in range(MAX_STEPS):
        gradient = membership @ (weights / (across @ masses))
        masses = np.maximum(masses * gradient, 1e-100)
        if gradient.max() < 1 + TOLERANCE:
            break
    keep = masses > 1e-12
    return Turnbull(times[keep], masses[keep] / masses[keep].sum(), float(gradient.max() - 1))
