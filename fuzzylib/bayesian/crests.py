"""Follow a posterior's crests far out, to see whether it, or an expectation, dies away.

A crest is the highest point at each value of one parameter. This is a numerical check and no
proof: what decays too slowly to see at the last probe counts as not decaying.
"""

from __future__ import annotations

from itertools import product

import numpy as np

from .._types import Array
from ..estimators.newton import Optimum, maximise
from .lattice import DEPTH, Tilt
from .priors import Penalised

PROBES = (1, 2, 4, 8, 12, 16, 20, 24)  # distances from the centre, on the log scale
ABYSS = 10 * DEPTH  # no second peak is looked for beyond a valley so deep
STILL_FALLING = 1e-2  # the least fall between the last two probes
NEARLY_OVERFLOWS = 600  # a logarithm; floating point ends at 709


class Crests:
    """The two crests of each free parameter. Each is followed only as far as it is needed."""

    def __init__(self, density: Penalised, centre: Array) -> None:
        self.density, self.centre = density, centre
        ways = product(density.problem.free, (1, -1))
        self._points = {way: [centre] for way in ways}
        self._heights: dict[tuple[int, int], list[float]] = {way: [] for way in self._points}

    def _followed(self, j: int, sign: int, floor: float = -np.inf) -> tuple[Array, Array]:
        """The centre and the probes' points, and the probes' heights, down to ``floor``."""
        problem, points, heights = (
            self.density.problem,
            self._points[j, sign],
            self._heights[j, sign],
        )
        others = [k for k in problem.free if k != j]
        while len(heights) < len(PROBES) and not (heights and heights[-1] < floor):
            trend = points[-1] - points[max(len(points) - 2, 0)]
            direction = trend / trend[j] if trend[j] else np.eye(len(trend))[j]
            gap = self.centre[j] + sign * PROBES[len(heights)] - points[-1][j]
            guess = points[-1] + direction * gap
            end = maximise(self.density, guess[None], others, problem.flat)
            points.append(end.point[0])
            heights.append(end.value[0])
        return np.array(points), np.array(heights)

    def high_points(self, tilt: Tilt, peak: Optimum) -> Array:
        """The peak and the probes, where the tilted posterior is not negligible."""
        crests = [self._followed(*way, peak.value[0] - ABYSS) for way in self._points]
        points = np.concatenate([peak.point, *(points[1:] for points, _ in crests)])
        heights = np.concatenate([peak.value, *(heights for _, heights in crests)]) + tilt(points)
        heights[1:][~np.isfinite(heights[1:])] = -np.inf  # `escape` has judged any overflow
        return points[(heights > np.max(heights) - DEPTH) | (np.arange(len(points)) == 0)]

    def escape(self, tilt: Tilt) -> str:
        """The direction, if any, in which the tilted posterior fails to decay."""
        for j, sign in self._points:
            points, values = self._followed(j, sign)
            tilts = _past_overflow(tilt, points, np.abs(points[:, j] - self.centre[j]))
            heights = (values + tilts[1:])[np.isfinite(values)]
            rises = len(heights) > 4 and heights[-1] > heights[-2] - STILL_FALLING
            if rises or np.isposinf(heights).any():
                name = self.density.problem.family.parameters[j]
                return f"{name} goes to {'infinity' if sign > 0 else '0'}"
        return ""


def _past_overflow(tilt: Tilt, points: Array, distances: Array) -> Array:
    """The tilt along a crest. Where the quantity only overflows, its growth is carried on.

    A power of a parameter adds the same to the tilt with each step, and an exponential adds a
    fixed multiple of its last addition. The three steps before the overflow show which.
    """
    tilts = np.array(tilt(points), dtype=float)
    if not (first := int(np.argmax(np.isposinf(tilts)))):
        return tilts
    way = np.linspace(distances[max(first - 2, 0)], distances[first], 400)
    along = tilt(np.column_stack([np.interp(way, distances, column) for column in points.T]))
    last = int(np.argmax(~np.isfinite(along))) - 1
    if last < 2 or along[last] < NEARLY_OVERFLOWS:  # it is truly infinite there
        return tilts
    earlier, latest = np.diff(along[last - 2 : last + 1])
    growth, steps = max(latest / earlier, 1 + 1e-9), (distances - way[last]) / (way[1] - way[0])
    tilts[first:] = (along[last] + latest * growth * (growth**steps - 1) / (growth - 1))[first:]
    return tilts
