r"""The profile likelihood: the best log-likelihood at each value of one quantity.

Its interval holds the values at which it lies within :math:`z^2 / 2` of the maximum.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from .._types import Array
from ..families.jet import Jet, numerical_jet, outer
from .estimate import Estimate
from .maximum import FAR, Problem
from .newton import EDGE, STALLED, Optimum, maximise

REACH = 25.0  # how far a log-parameter is followed before its side counts as unbounded
LONGEST_STEP = 1.5
LEVEL = 0.02  # the share of its height above the cut-off that a level profile still loses a step
STIFFNESS = 10  # a penalty's curvature, as a multiple of the profile's own, or of 1 if that is more

Climb = Callable[[float, Array], Optimum]  # (a quantity's value, a guess) -> the best point there


@np.errstate(all="ignore")
def profile_at(problem: Problem, j: int, log_value: float, near: Array) -> Optimum:
    """The maximum over the other parameters, from a nearby solution or from a fresh start."""
    family, warm = problem.family, near.copy()
    warm[0, j] = log_value
    value = problem.numerics.coordinates.single(j).values(np.array(log_value))
    others = [k for k in problem.free if k != j]
    starts = warm, problem.start({family.parameters[j]: value})
    ends = [maximise(problem.likelihood, start, others, problem.flat) for start in starts]
    return max(ends, key=lambda end: end.value[0])


def _has_levelled_off(heights: list[float]) -> bool:
    """Whether the last falls shrink so fast that all the rest cannot reach the cut-off."""
    if len(heights) < 4:
        return False
    first, second, third = np.abs(np.diff(heights[-4:]))
    return bool(third < LEVEL * heights[-1] and third < second / 2 and second < first / 2)


def _crossing(
    found: Estimate, climb: Climb, centre: float, slopes: Array, z: float, reach: float = REACH
) -> float:
    """Where a profile has fallen by z^2 / 2, on the side of z's sign.

    The quantity is ``centre`` at the estimate, and has these ``slopes`` in the coordinates. The
    side is open if the profile levels off above the cut-off, or can be followed no further.
    """
    from scipy.optimize import brentq

    last, cut_off = found.end, found.end.value[0] - z**2 / 2

    def height(value: float) -> float:
        nonlocal last
        last = climb(value, near + slope * (value - at))  # along the crest, as it last ran
        return max(last.value[0] - cut_off, -1e6)

    variance = slopes @ found.covariance[0] @ slopes
    at, near, slope = centre, last.point, found.covariance[0] @ slopes / variance
    step, heights = np.sign(z) * min(variance**0.5, 0.5), [z**2 / 2]
    while abs(at - centre) < reach and not _has_levelled_off(heights):
        heights.append(height(at + step))
        if heights[-1] < 0:
            root = brentq(height, at, at + step, xtol=1e-9)
            # A fall off a cliff is the edge of what can be computed, and no bound of the data's.
            is_cliff = abs(height(root)) > 0.01 or np.abs(last.point).max() > EDGE
            is_cliff |= last.outcome[0] == STALLED and abs(root - centre) > FAR
            return np.sign(z) * np.inf if is_cliff else root
        at, near, slope = at + step, last.point, np.clip((last.point - near)[0] / step, -30, 30)
        step = np.clip(1.5 * step, -LONGEST_STEP, LONGEST_STEP)
    return np.sign(z) * np.inf


def profile_end(found: Estimate, j: int, z: float) -> float:
    """One end of a parameter's interval: the lower if z is negative."""
    centre = found.end.point[0]
    climb = partial(profile_at, found.problem, j)
    end = _crossing(found, climb, centre[j], np.eye(len(centre))[j], z)
    return float(found.problem.numerics.coordinates.single(j).values(np.array(end)))


def quantile_end(found: Estimate, share: float, z: float) -> float:
    r"""One end of the interval for the time by which a share has failed.

    Most families cannot be rewritten with that time as a parameter. So a penalty pulls its
    logarithm :math:`g` toward a target. Wherever the penalised search ends, no point with the same
    :math:`g` has a higher likelihood, so that end lies exactly on the profile.
    """
    problem, coordinates = found.problem, found.problem.numerics.coordinates

    def log_time(point: Array) -> Jet:
        params = list(coordinates.values(point).T)
        jet = numerical_jet(problem.numerics.time_at, -np.log1p([-share]), params, coordinates)
        slopes = jet.gradient / jet.value
        return Jet(np.log(jet.value), slopes.T, (jet.hessian / jet.value - outer(slopes, slopes)).T)

    (centre,), (slopes,), _ = log_time(found.end.point)
    stiffness, reached = STIFFNESS / min(slopes @ found.covariance[0] @ slopes, 1), centre

    def climb(target: float, guess: Array) -> Optimum:
        nonlocal reached

        def penalised(point: Array, rows: Array) -> Jet:
            (value, gradient, hessian), g = problem.likelihood(point, rows), log_time(point)
            pull = stiffness * (g.value[0] - target)
            bend = stiffness * g.gradient.T * g.gradient + pull * g.hessian
            return Jet(
                value - pull**2 / stiffness / 2, gradient - pull * g.gradient, hessian - bend
            )

        ends = (
            maximise(penalised, s, problem.free, problem.flat) for s in (guess, found.end.point)
        )
        end = max(ends, key=lambda end: end.value[0])
        reached = log_time(end.point).value[0]
        return end._replace(value=end.value + stiffness * (reached - target) ** 2 / 2)

    to_data = np.sign(z) * (np.log(problem.points.x) - centre)  # an estimate can be far from them
    target = _crossing(found, climb, centre, slopes, z, REACH + to_data.max(initial=0))
    return float(np.exp(reached if np.isfinite(target) else target))
