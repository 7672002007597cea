"""The percentile bootstrap: refit many resamples, and take the middle share of their estimates."""

from __future__ import annotations

import numpy as np

from .._progress import progress
from .._types import Array
from ..likelihood.sampling import draw_ordered
from ..observations.recording import recorded_like
from ..observations.sample import Sample
from .estimate import Estimate, estimate
from .maximum import Problem
from .newton import RUNAWAY, STALLED, Optimum, maximise

AT_ONCE = 200_000  # observations in one batch of resamples
RAN_OFF = 4.0  # a distance from the estimate, on the log scale
PROBE, NO_FALL = 3.0, 1e-3  # a side is open if so far out the log-likelihood has lost no more


def _resample(found: Estimate, size: int, rng: np.random.Generator) -> Sample:
    sample, family = found.problem.sample, found.problem.family
    if sample.scheme is not None:  # ordered values are dependent, so run the whole test again
        params = dict(zip(family.parameters, found.params[0], strict=True))
        x = draw_ordered(sample.scheme, family, size, rng, **params).a
        return recorded_like(sample, x, rng)
    if (sample.counts != np.round(sample.counts)).any():
        raise ValueError("the bootstrap resamples units, so it needs whole-number counts")
    total = sample.counts.sum()
    return sample.with_counts(rng.multinomial(int(total), sample.counts / total, size))


def _extreme(problem: Problem, end: Optimum, centre: Array, side: int) -> Array:
    """Each resample's estimate. Where there is none, the furthest that its data allow on a side."""
    drift, ran_off = end.point - centre, end.outcome == RUNAWAY
    points = np.where(ran_off[:, None] & (np.abs(drift) > RAN_OFF), np.inf * drift, end.point)
    points[end.outcome == STALLED] = side * np.inf  # it could belong at either end
    rows = np.flatnonzero(ran_off)
    if not len(rows):
        return points
    for j in problem.free:
        probe = end.point[rows]
        probe[:, j] = side * (np.maximum(side * probe[:, j], side * centre[j]) + PROBE)
        others = [k for k in problem.free if k != j]
        there = maximise(problem.likelihood, probe, others, problem.flat, rows)
        points[rows[there.value > end.value[rows] - NO_FALL], j] = side * np.inf
    return points


def percentiles(
    found: Estimate, level: float, resamples: int, rng: np.random.Generator
) -> tuple[Array, Array, int]:
    """The lower and the upper end for each parameter, and how many resamples had no estimate."""
    if resamples * (1 - level) < 2:
        raise ValueError(f"{resamples} resamples are too few for a {100 * level:g}% interval")
    original, lows, highs, failed = found.problem, [], [], 0
    block = max(1, AT_ONCE // len(original.sample))
    with progress("bootstrap resamples", resamples) as work:
        for size in np.diff([*range(0, resamples, block), resamples]):
            problem = Problem.of(_resample(found, size, rng), original.family, original.fixed)
            again = estimate(problem, found.method, problem.start())
            lows.append(_extreme(problem, again.end, found.end.point[0], -1))
            highs.append(_extreme(problem, again.end, found.end.point[0], 1))
            failed += int(again.failed.sum())
            work.advance(size)
    low = np.quantile(np.concatenate(lows), (1 - level) / 2, axis=0, method="lower")
    high = np.quantile(np.concatenate(highs), (1 + level) / 2, axis=0, method="higher")
    values = original.numerics.coordinates.values
    return values(low), values(high), failed
