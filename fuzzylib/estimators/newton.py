"""Safeguarded Newton-Raphson for a batch of problems, in the logarithms of the parameters."""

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
MAX_EVALUATIONS = 300


class Optimum(NamedTuple):
    """Where each search ended. ``hessian`` covers the free log-parameters only."""

    point: Array
    value: Array
    hessian: Array
    outcome: Array
    iterations: Array


def ascent(gradient: Array, hessian: Array) -> tuple[Array, Array]:
    """Newton's step with every curvature turned downward, and the weakest downward curvature."""
    curvature, axes = np.linalg.eigh(-hessian)
    along = (gradient[:, None, :] @ axes)[:, 0] / np.maximum(np.abs(curvature), 1e-14)
    return (axes @ along[:, :, None])[:, :, 0], curvature[:, 0]


def maximise(
    objective: Objective, start: Array, free: Sequence[int], flat: float, rows: Array | None = None
) -> Optimum:
    """Climb from ``start``, moving only the ``free`` columns.

    A step is cut to a trust radius, and shortened until it does not go downhill. At a true
    maximum the steps shrink to nothing. On a ridge that rises forever they stay long while
    the gain, and the curvature, fall below ``flat``: that search is a runaway.
    """
    m, f = len(start), len(free)
    rows = np.arange(m) if rows is None else rows
    columns = slice(None) if f == start.shape[1] else list(free)

    def evaluate(point: Array, active: Array) -> Jet:
        value, gradient, hessian = objective(point, rows[active])
        gradient, hessian = gradient[:, columns], hessian[:, columns][:, :, columns]
        valid = np.isfinite(value + hessian.sum(axis=(1, 2)))
        if not valid.all():
            value, gradient, hessian = (
                np.where(valid, value, -np.inf),
                *map(np.nan_to_num, (gradient * valid[:, None], hessian * valid[:, None, None])),
            )
        return Jet(value, gradient, hessian)

    point, active, radius = start.copy(), np.arange(m), np.full(m, 1.5)
    value, gradient, hessian = evaluate(point, active)
    best = Optimum(point.copy(), value.copy(), hessian.copy(), np.zeros(m, int), np.zeros(m, int))
    if f == 0:
        return best._replace(outcome=np.where(np.isfinite(value), CONVERGED, STALLED))

    for iteration in range(1, MAX_EVALUATIONS + 1):
        step, weakest = ascent(gradient, hessian)
        length, gain = np.abs(step).max(axis=1), (step * gradient).sum(axis=1) / 2
        converged = (weakest > flat) & ((length < STEP_TOLERANCE) | (gain < 10 * flat**2))
        level = (gain < flat / 2) & (np.abs(weakest) <= flat)
        runaway = level | (np.abs(point).max(axis=1) > 650)
        done = converged | runaway | (radius < 1e-9) | (iteration == MAX_EVALUATIONS)
        if done.any():
            point[:, columns] += step * converged[:, None]
            outcome = np.where(converged, CONVERGED, np.where(runaway, RUNAWAY, STALLED))
            outcome[value == -np.inf] = STALLED
            ended = point, value + gain * converged, hessian, outcome
            for whole, part in zip(best, ended, strict=False):
                whole[active[done]] = part[done]
            best.iterations[active[done]] = iteration
            if done.all():
                break
            active, point, value, gradient, hessian, radius, step, length = (
                v[~done] for v in (active, point, value, gradient, hessian, radius, step, length)
            )
        taken = np.minimum(length, radius)
        trial = point.copy()
        trial[:, columns] += step * (taken / np.maximum(length, 1e-300))[:, None]
        new = evaluate(trial, active)
        better = new.value >= value - 1e-11 * (100 + np.abs(value))
        radius = np.where(better, np.minimum(np.maximum(radius, 2 * taken), 6), taken / 4)
        if better.all():
            point, (value, gradient, hessian) = trial, new
        else:
            for old, part in zip((point, value, gradient, hessian), (trial, *new), strict=True):
                old[better] = part[better]
    return best
