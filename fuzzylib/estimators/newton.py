r"""Safeguarded Newton-Raphson for a batch of problems, in the logarithms of the parameters.

The plain step is :math:`-H^{-1} g`, for the gradient :math:`g` and the Hessian :math:`H`. It goes
to the top of the quadratic that has the same slopes and curvatures.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._types import Array
from ..families.jet import Jet

Objective = Callable[[Array, Array], Jet]  # (log-parameters, rows) -> jet, replications first

CONVERGED, RUNAWAY, STALLED = 0, 1, 2
STATUS = np.array(["converged", "no_finite_maximum", "not_converged"])
STEP_TOLERANCE = 1e-6  # the last step is taken too, so the error is about its square
NO_GAIN = 1e-9  # in the log-likelihood: noise in the slopes can keep promising this much
MAX_EVALUATIONS = 300
PATIENCE = 25  # evaluations after which a search is crawling; an ordinary one needs under 10
EDGE = 650  # a log-parameter beyond this is about to overflow
FIRST_RADIUS, SMALLEST_RADIUS = 1.5, 1e-9  # the longest step that is trusted
LARGEST_RADIUS = 6.0


class Optimum(NamedTuple):
    """Where each search ended. ``hessian`` covers the free log-parameters only."""

    point: Array
    value: Array
    hessian: Array
    outcome: Array
    iterations: Array

    def put(self, rows: Array, other: Optimum) -> None:
        """Take the ends of another search for these replications."""
        for whole, part in zip(self, other, strict=True):
            whole[rows] = part


def ascent(gradient: Array, hessian: Array) -> tuple[Array, Array]:
    """Newton's step with every curvature turned downward, and the weakest downward curvature.

    Along each principal axis the step is the slope over the size of the curvature. So where the
    surface bends upward, it still leads uphill.
    """
    curvature, axes = np.linalg.eigh(-hessian)
    along = (gradient[:, None, :] @ axes)[:, 0] / np.maximum(np.abs(curvature), 1e-14)
    return (axes @ along[:, :, None])[:, :, 0], curvature[:, 0]


def _usable(jet: Jet, columns: slice | list[int]) -> Jet:
    """The derivatives in the free parameters. A point with no finite ones is infinitely low."""
    value, gradient, hessian = jet
    gradient, hessian = gradient[:, columns], hessian[:, columns][:, :, columns]
    valid = np.isfinite(value + hessian.sum(axis=(1, 2)))
    if valid.all():
        return Jet(value, gradient, hessian)
    return Jet(
        np.where(valid, value, -np.inf),
        np.nan_to_num(gradient * valid[:, None]),
        np.nan_to_num(hessian * valid[:, None, None]),
    )


def maximise(
    objective: Objective,
    start: Array,
    free: Sequence[int],
    flat: float,
    rows: Array | None = None,
    bold: bool = False,
    most: int = MAX_EVALUATIONS,
    no_gain: float | None = None,
) -> Optimum:
    """Climb from ``start``, moving only the ``free`` columns.

    A step is cut to a trust radius, and shortened until it does not go downhill. At a true
    maximum the steps shrink to nothing. On a ridge that rises forever they stay long while
    the gain, and the curvature, fall below ``flat``: that search is a runaway. So is one that
    follows a straight slope to the edge of the numbers.

    A ``bold`` search keeps doubling its steps on such a slope. That suits one that starts where a
    peak would be. From further off, it could jump over the peak and land on a ridge.

    A search stalls after ``most`` evaluations, and has arrived once a step promises ``no_gain``.
    """
    size = len(start)
    rows = np.arange(size) if rows is None else rows
    columns = slice(None) if len(free) == start.shape[1] else list(free)
    point, active, radius = start.copy(), np.arange(size), np.full(size, FIRST_RADIUS)
    value, gradient, hessian = _usable(objective(point, rows), columns)
    best = Optimum(point.copy(), value.copy(), hessian.copy(), *np.zeros((2, size), int))
    if not free:
        return best._replace(outcome=np.where(np.isfinite(value), CONVERGED, STALLED))
    no_gain, longest = no_gain or min(10 * flat**2, NO_GAIN), np.full(size, LARGEST_RADIUS)

    for iteration in range(1, most + 1):
        # 1. Find the step, and the gain that the quadratic promises for it.
        step, weakest = ascent(gradient, hessian)
        length, gain = np.abs(step).max(axis=1), (step * gradient).sum(axis=1) / 2

        # 2. Set aside the searches that have ended.
        converged = (weakest > flat) & ((length < STEP_TOLERANCE) | (gain < no_gain))
        straight, room = np.abs(weakest) <= flat, EDGE - np.abs(point).max(axis=1)
        runaway = (straight & (gain < flat / 2)) | (room < 0)
        if bold:
            longest = np.where(straight, room + LARGEST_RADIUS, LARGEST_RADIUS)
        done = converged | runaway | (radius < SMALLEST_RADIUS) | (iteration == most)
        if ending := np.count_nonzero(done):
            point[:, columns] += step * converged[:, None]
            outcome = np.where(converged, CONVERGED, np.where(runaway, RUNAWAY, STALLED))
            outcome[value == -np.inf] = STALLED
            steps = np.full(len(active), iteration)
            end = Optimum(point, value + gain * converged, hessian, outcome, steps)
            if ending == size:
                return end
            best.put(active[done], Optimum(*(part[done] for part in end)))
            if ending == len(active):
                break
            active, point, value, gradient, hessian = (
                v[~done] for v in (active, point, value, gradient, hessian)
            )
            radius, step, length, longest = (v[~done] for v in (radius, step, length, longest))

        # 3. Try the step, as far as it is trusted.
        taken = np.minimum(length, np.minimum(radius, longest))
        trial = point.copy()
        trial[:, columns] += step * (taken / np.maximum(length, 1e-300))[:, None]
        new = _usable(objective(trial, rows[active]), columns)

        # 4. Keep it, and trust more, unless it goes downhill by more than rounding.
        better = new.value >= value - 1e-11 * (100 + np.abs(value))
        wider = np.maximum(radius, 2 * taken)
        if better.all():
            point, (value, gradient, hessian), radius = trial, new, wider
            continue
        radius = np.where(better, wider, taken / 4)
        for old, part in zip((point, value, gradient, hessian), (trial, *new), strict=True):
            old[better] = part[better]
    return best
