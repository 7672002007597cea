r"""The profile likelihood: the best log-likelihood at each value of one parameter.

Its interval holds the values at which it lies within :math:`z^2 / 2` of the maximum.
"""

from __future__ import annotations

import numpy as np

from .._types import Array
from .estimate import Estimate
from .maximum import FAR, Problem
from .newton import STALLED, Optimum, maximise

REACH = 25.0  # how far a log-parameter is followed before its side counts as unbounded
LONGEST_STEP = 1.5
LEVEL = 0.02  # the share of its height above the cut-off that a level profile still loses a step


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


def profile_end(found: Estimate, j: int, z: float) -> float:
    """Where the profile has fallen by z^2 / 2, on the side of z's sign.

    The side is open if the profile levels off above that, or can be followed no further.
    """
    from scipy.optimize import brentq

    own, last = found.problem.numerics.coordinates.single(j), found.end
    centre, cut_off = last.point[0, j], last.value[0] - z**2 / 2

    def height(log_value: float) -> float:
        nonlocal last
        guess = near + slope * (log_value - near[0, j])  # along the crest, as it last ran
        last = profile_at(found.problem, j, log_value, guess)
        return max(last.value[0] - cut_off, -1e6)

    near, slope = last.point, found.covariance[0, j] / found.covariance[0, j, j]
    step, heights = np.sign(z) * min(found.covariance[0, j, j] ** 0.5, 0.5), [z**2 / 2]
    while abs(near[0, j] - centre) < REACH and not _has_levelled_off(heights):
        heights.append(height(near[0, j] + step))
        if heights[-1] < 0:
            root = brentq(height, near[0, j], near[0, j] + step, xtol=1e-9)
            # A fall off a cliff is the edge of what can be computed, and no bound of the data's.
            is_cliff = abs(height(root)) > 0.01
            is_cliff |= last.outcome[0] == STALLED and abs(root - centre) > FAR
            return float(own.values(np.sign(z) * np.inf if is_cliff else root))
        near, slope = last.point, np.clip((last.point - near)[0] / step, -30, 30)
        step = np.clip(1.5 * step, -LONGEST_STEP, LONGEST_STEP)
    return float(own.values(np.sign(z) * np.inf))
