"""What the data say without a family, in a form that can fairly be set beside a fit."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._types import Array
from ..estimators.result import Fit
from ..likelihood.quadrature import gauss
from ..observations.sample import Sample
from .turnbull import at_risk, distinct_reports, has_exact_times, turnbull


class Watched(NamedTuple):
    """The units that were watched from the age ``start``, and why any others were left out."""

    sample: Sample
    start: float
    note: str = ""


def well_watched(sample: Sample) -> Watched:
    """The stretch of ages around the fullest risk set, over which Kaplan-Meier's curve holds.

    Under late entry, that curve cannot cross an age at which no unit is at risk. An early failure
    among very few units also shifts all the rest of it.
    """
    if sample.entry is None or not has_exact_times(sample):
        return Watched(sample, 0.0 if sample.entry is None else sample.ages[0])
    seen = sample.counts > 0
    entries, failures = np.unique(sample.entry[seen]), sample.a[seen & (sample.a == sample.d)]
    watched = at_risk(sample, np.nextafter(entries, np.inf))
    fullest = entries[watched.argmax()]

    # 1. Find the entries by which every earlier unit had left, and the failures among a few.
    stay = np.where(sample.a == sample.d, sample.a, np.nextafter(sample.a, np.inf))
    order = np.argsort(sample.entry)
    latest = np.maximum.accumulate((stay * seen)[order])
    gaps = entries[1:][latest[np.searchsorted(sample.entry[order], entries[1:]) - 1] <= entries[1:]]
    lone = failures[(failures <= fullest) & (at_risk(sample, failures) < np.sqrt(watched.max()))]

    # 2. Keep what lies between the last of those before the fullest age, and the next gap.
    start = entries[entries >= np.r_[0, lone, gaps[gaps <= fullest]].max()][0]
    stop = gaps[gaps > fullest].min(initial=np.inf)
    notes = []
    if start > entries[0]:
        notes.append(
            f"Too few units were at risk before age {start:.4g}, so the plot starts there."
        )
    if stop < np.inf:
        notes.append(f"None was at risk just before age {stop:.4g}, so Turnbull's estimate stops.")
    keep = ((sample.a > start) | (sample.entry >= start)) & (sample.entry < stop)
    a, b, c, d, counts = (column[keep] for column in (*sample.corners, sample.counts))
    later = Sample(a, b, c, d, counts, entry=np.maximum(sample.entry[keep], start))
    return Watched(later, float(start), "\n".join(notes))


def plotting_positions(result: Fit, sample: Sample) -> tuple[Array, Array]:
    """Times, and the observed shares that had failed by them.

    A failure that is known on its own gets the middle of its step. One in an interval is only
    known to have happened by the interval's end, which gets the whole step. Where fuzzy reports
    blend into each other, the whole step estimates the mean of the cdf over their overlap, so it
    stands where the fitted cdf has that mean.
    """
    steps = turnbull(sample)
    shown = (steps.times > 0) & np.isfinite(steps.times) & (steps.masses > 1e-3 / sample.n)
    times, masses = steps.times[shown], steps.masses[shown]
    failed = 1 - steps.survival(times)
    if has_exact_times(sample):
        return times, failed - masses / 2
    reports, t = distinct_reports(sample), times[:, None]
    a, b, c, d = reports.corners
    is_vague = (c == t) @ (reports.counts * np.where(a < d, 1, -1)) >= 0  # most that peak there are
    ends_interval = is_vague & ((a < d) & (c == d) & (d == t)).any(axis=1)
    reach = np.where(c <= t, d, t).max(axis=1)
    blends = is_vague & (reach > times) & ((b > t) & (a < reach[:, None])).any(axis=1)

    nodes, weights = gauss(12)
    overlap = np.minimum(reach, np.r_[times[1:], np.inf]) - times
    mean = (weights * result.family.cdf(times + nodes * overlap, **result.params)).sum(axis=0)
    times = np.where(blends, result.family.quantile(mean.clip(0, 1), **result.params), times)
    failed -= np.where(ends_interval | blends, 0, masses / 2)
    known = failed < 1 - 1e-3 / sample.n  # all of them lies off any probability paper
    if sample.removed[-1]:  # a test that stopped within an interval never saw the end of it
        known &= ~ends_interval | (times < sample.d[-1])
    return times[known], failed[known]
