"""Turnbull's nonparametric estimate, with memberships in place of indicator functions."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._progress import progress, pulse
from .._types import Array
from ..observations.sample import Sample, require_single

MAX_DISTINCT, GRID = 1000, 200
TOLERANCE, MAX_STEPS = 1e-7, 5000


@dataclass(frozen=True)
class Turnbull:
    """A discrete law from :func:`turnbull`.

    Attributes
    ----------
    times, masses
        The atoms. Where the data cannot say where in a stretch some mass lies, it sits at the
        upper end. So the mass of the last survivors sits at infinity, as in Kaplan-Meier's curve.
    gap
        An upper bound on how far the log-likelihood, per observation, is below its maximum.
    """

    times: Array
    masses: Array
    gap: float

    def survival(self, t: ArrayLike) -> Array:
        """The estimated probability of outliving ``t``.

        Parameters
        ----------
        t
            Times.

        Returns
        -------
        ndarray
            The mass beyond each time.
        """
        beyond = np.r_[np.cumsum(self.masses[::-1])[::-1], 0]
        return beyond[np.searchsorted(self.times, t, side="right")]


def _distinct(corners: Array, counts: Array) -> tuple[Array, Array]:
    rows, index = np.unique(corners, axis=0, return_inverse=True)
    return rows, np.bincount(index.ravel(), counts)


def distinct_reports(sample: Sample) -> Sample:
    """Each report once, with its count. Very many are first rounded to their quantiles."""
    corners, counts = (
        np.array(sample.corners).T[sample.counts > 0],
        sample.counts[sample.counts > 0],
    )
    if len(counts) <= 100 * MAX_DISTINCT:
        corners, counts = _distinct(corners, counts)
    if len(counts) > MAX_DISTINCT:
        inner = (corners > 0) & (corners < np.inf)
        grid = np.unique(np.quantile(corners[inner], (np.arange(GRID) + 0.5) / GRID))
        corners[inner] = grid[np.searchsorted((grid[1:] + grid[:-1]) / 2, corners[inner])]
        corners, counts = _distinct(corners, counts)
    a, b, c, d = corners.T
    return Sample(a, b, c, d, counts)


def _independent(sample: Sample) -> Sample:
    """An ordered sample's failures, each counted by its step in Kaplan and Meier's curve.

    Those steps follow from the ranks alone, however vague the times are.
    """
    if sample.scheme is None:
        return sample
    if sample.removed.min() < 0:
        raise ValueError("the Turnbull estimate does not apply to record values")
    survival = np.r_[1, np.cumprod(1 - 1 / sample.scheme.gammas), 0]
    survivors = [sample.d.max(), sample.d.max(), np.inf, np.inf]
    a, b, c, d = np.c_[np.array(sample.corners), survivors]
    return Sample(a, b, c, d, -np.diff(survival))


def has_exact_times(sample: Sample) -> bool:
    """Whether each unit either failed at a known time, or was last seen at one."""
    return bool(((sample.a == sample.d) | (sample.a == sample.b) & np.isinf(sample.c)).all())


def at_risk(sample: Sample, times: Array) -> Array:
    """How many units of such a sample were being watched just before each time."""

    def number_from(ages: Array) -> Array:
        order = np.argsort(ages)
        return np.r_[np.cumsum(sample.counts[order][::-1])[::-1], 0][
            np.searchsorted(ages[order], times)
        ]

    if sample.entry is None:
        return number_from(sample.a)
    # One that fails on entry was at risk for that instant.
    from_its_entry = (sample.entry == sample.d) | (sample.entry == 0)
    just_before = np.nextafter(sample.entry, -np.inf)
    return number_from(sample.a) - number_from(np.where(from_its_entry, just_before, sample.entry))


def _product_limit(sample: Sample) -> Turnbull:
    """Kaplan and Meier's estimate: at each failure, the survival falls by failures over at risk."""
    failed = (sample.a == sample.d) & (sample.counts > 0)
    times, index = np.unique(sample.a[failed], return_inverse=True)
    failures = np.bincount(index, sample.counts[failed], len(times))
    survival = np.r_[1, np.cumprod(np.maximum(1 - failures / at_risk(sample, times), 0)), 0]
    masses = -np.diff(survival)
    return Turnbull(np.r_[times, np.inf][masses > 0], masses[masses > 0], 0.0)


@progress("finding Turnbull's estimate")
def turnbull(sample: Sample) -> Turnbull:
    r"""Maximise :math:`\sum_i w_i \log \sum_k \mu_i(t_k)\,p_k` over all distributions, by EM.

    Memberships are piecewise linear, so atoms at the corners are enough. An interval
    excludes its lower end, so exact and right-censored data give the Kaplan-Meier curve.
    Beyond 1,000 distinct observations, corners are first rounded to 200 of their quantiles.

    Under progressive censoring, each failure is weighted by the step that its rank gives it.
    With late entry, the survival is conditional on reaching the earliest age of entry, and only
    exact and right-censored observations are allowed.

    Parameters
    ----------
    sample
        One sample, of any kind but records.

    Returns
    -------
    Turnbull
        The times :math:`t_k` that get mass, and their masses :math:`p_k`.

    References
    ----------
    Turnbull, B. W. (1976). The empirical distribution function with arbitrarily grouped, censored
    and truncated data. *Journal of the Royal Statistical Society, Series B* 38, 290-295.
    """
    from scipy import sparse

    require_single(sample, "the Turnbull estimate")
    plain = _independent(sample)
    if has_exact_times(plain):
        return _product_limit(plain)
    if sample.entry is not None:
        raise ValueError(
            "with late entry, the Turnbull estimate needs exact or right-censored data"
        )
    reports = distinct_reports(plain)
    (a, b, c, d), counts = reports.corners, reports.counts
    open_end = (a == b) & (a < d) & (a > 0)
    a[open_end] = b[open_end] = np.nextafter(a[open_end], np.inf)
    times = np.unique(np.r_[b, np.maximum(b, c), a, d])
    times = times[(times > 0) | (c == 0).any()]  # mass at 0 does as well at the next corner
    grades = Sample(a, b, np.maximum(b, c), d, counts).membership(times)
    last_of_its_kind = np.r_[(grades[:-1] != grades[1:]).any(axis=1), True]
    times, membership = times[last_of_its_kind], sparse.csr_array(grades[last_of_its_kind])
    across = membership.T.tocsr()
    masses, weights = np.full(len(times), 1 / len(times)), counts / counts.sum()
    for _ in range(MAX_STEPS):
        pulse()
        gradient = membership @ (weights / (across @ masses))
        masses = np.maximum(masses * gradient, 1e-100)
        if gradient.max() < 1 + TOLERANCE:
            break
    keep = masses > 1e-12
    return Turnbull(times[keep], masses[keep] / masses[keep].sum(), float(gradient.max() - 1))
