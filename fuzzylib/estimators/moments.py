r"""The method of moments for imprecise data.

With ``p`` free parameters it solves
:math:`E_\theta X^k = n^{-1} \sum_i E_\theta[X^k \mid \text{observation } i]` for
``k = 1, ..., p``. Both sides depend on the parameters.
"""

from __future__ import annotations

import numpy as np

from .._types import Array
from ..likelihood.conditional import conditional_mean
from ..observations.sample import Sample, unfolded
from .maximum import Problem, find_maximum, is_tied
from .newton import CONVERGED, RUNAWAY, STALLED, Optimum

MARGIN = 0.03  # a tail index must pass a moment's order by this, for the integral to be accurate
ON_THE_RIDGE = 1e-3  # so close below the supremum of a log-likelihood that has no peak
MAX_STEPS, REACH = 60, 12  # a search is given up after so many steps, or so far from its start


def _independent(sample: Sample) -> Sample:
    """Independent observations, and a last one of weight 0 that says nothing about X."""
    removed = sample.removed
    if removed.min() < 0 or (removed.any() and (sample.a < sample.d).any()):
        raise ValueError(
            "the method of moments does not apply to records, or to fuzzy failures under "
            "progressive censoring; use method='newton'"
        )
    if sample.entry is not None:
        raise ValueError("the method of moments does not allow for late entry; use method='newton'")
    plain = unfolded(sample).replication(slice(None))
    columns = zip((*plain.corners, plain.counts), (0, 0, np.inf, np.inf, 0), strict=True)
    a, b, c, d, counts = (np.c_[column, np.full(len(column), end)] for column, end in columns)
    return Sample(a, b, c, d, counts)


class _Equations:
    """The moment equations of a batch. A point has one line of coordinates a replication."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.sample = problem, _independent(problem.sample)
        self.orders = len(problem.free)
        self.weights = self.sample.counts / self.sample.counts.sum(axis=1, keepdims=True)

    def tail(self, point: Array) -> Array:
        """The tail index. Only the moments of a lower order exist."""
        return self.problem.family.tail_index(**self.problem.numerics.named(point))

    def excess(self, point: Array, rows: Array) -> Array:
        """Each observation's conditional moments over the law's, less 1: (rows, orders, n)."""
        family, params = self.problem.family, self.problem.numerics.named(point)
        part = self.sample.replication(rows)
        powers = [lambda x, k=k: np.minimum(x**k, 1e300) for k in range(1, self.orders + 1)]
        moments = np.stack([conditional_mean(part, family, g, **params) for g in powers], axis=1)
        return moments / moments[:, :, -1:] - 1  # the last observation's moments are the law's

    def residual(self, point: Array, rows: Array) -> Array:
        """The logarithm of the sample's moments over the law's, which is 0 at a solution."""
        return np.log1p((self.excess(point, rows) * self.weights[rows, None]).sum(axis=-1))


def _where_moments_exist(equations: _Equations, start: Array) -> Array:
    """The start, moved toward lighter tails until all the moments that are needed exist."""
    problem, orders, point = equations.problem, equations.orders, start.copy()
    for j in problem.free * 16:
        trial = point + 0.5 * np.eye(point.shape[1])[j]
        tail = equations.tail(point)
        move = (tail < orders + 0.5) & (equations.tail(trial) > tail)
        point[move] = trial[move]
    if problem.fixed and (equations.tail(point) <= orders + MARGIN).all():
        needed = "mean" if orders == 1 else f"first {orders} moments"
        raise ValueError(
            f"the method of moments needs the {needed}, which does not exist for this "
            f"{problem.family.name} law: its tail index is {equations.tail(point)[0]:.3g}, "
            f"and must be above {orders + MARGIN}"
        )
    return point


def _solve(equations: _Equations, point: Array, rows: Array, start: Array) -> Optimum:
    """Newton's method for a root, for these rows. The Jacobian takes the Hessian's place."""
    free, orders, size = equations.problem.free, equations.orders, len(point)
    outcome, steps = np.full(size, STALLED), np.zeros(size, int)
    jacobian = np.tile(np.eye(orders), (size, 1, 1))
    shifts = 1e-5 * np.eye(point.shape[1])[free]
    while len(rows) and steps.max() < MAX_STEPS:
        here = equations.residual(point[rows], rows)
        slopes = [(equations.residual(point[rows] + h, rows) - here) / 1e-5 for h in shifts]
        jacobian[rows] = np.nan_to_num(np.stack(slopes, axis=-1), posinf=0, neginf=0)
        step = np.zeros_like(point[rows])
        step[:, free] = -(np.linalg.pinv(jacobian[rows]) @ np.nan_to_num(here)[..., None])[..., 0]
        length = np.abs(step).max(axis=1)
        step /= np.maximum(length, 1)[:, None]
        for _ in range(30):  # shorten any step that would leave the moments infinite
            too_long = equations.tail(point[rows] + step) <= orders + MARGIN
            if not too_long.any():
                break
            step[too_long] /= 2
        point[rows] += step
        steps[rows] += 1
        outcome[rows[(length < 1e-6) & (np.abs(here).max(axis=1) < 1e-5)]] = CONVERGED
        has_run_off = ~(np.abs(point[rows] - start[rows]).max(axis=1) < REACH)
        rows = rows[(length >= 1e-6) & ~has_run_off]
    value = equations.problem.likelihood(point, np.arange(size), derivatives=False).value
    return Optimum(point, value, jacobian, outcome, steps)


def _sandwich(equations: _Equations, end: Optimum) -> Array:
    """The covariance of the solutions, from each observation's influence on them."""
    sample, rows = equations.sample, np.arange(len(end.point))
    influence = np.linalg.pinv(end.hessian) @ np.nan_to_num(equations.excess(end.point, rows))
    share = equations.weights / sample.counts.sum(axis=1, keepdims=True)
    covariance = (influence * share[:, None]) @ influence.swapaxes(1, 2)
    # Identical observations have no scatter, so the formula can give no error.
    seen, varies = sample.counts > 0, np.zeros(len(rows), bool)
    for corner in sample.corners:
        varies |= np.where(seen, corner, -1).max(axis=1) > np.where(seen, corner, np.inf).min(
            axis=1
        )
    covariance[~varies] = np.nan
    return covariance


def method_of_moments(problem: Problem, start: Array) -> tuple[Optimum, Array, Array]:
    """The solutions, the sandwich covariance of their logarithms, and a message for each."""
    equations = _Equations(problem)
    likeliest, reasons = find_maximum(problem, start)
    point = np.where((likeliest.outcome == CONVERGED)[:, None], likeliest.point, start)
    no_mean = equations.tail(point) <= 1
    point = _where_moments_exist(equations, point)
    solvable = ~no_mean & (equations.tail(point) > equations.orders + MARGIN)
    end = _solve(equations, point, np.flatnonzero(solvable), start)

    messages = np.full(len(start), "", dtype=object)
    messages[end.outcome != CONVERGED] = "the moment equations have no finite solution"
    messages[no_mean] = (
        "the mean does not exist under the law that fits these data best, so there is no "
        "moment to match; use method='newton'"
    )
    # Where the data only bound the law, every law within the bound solves the equations.
    has_no_peak = likeliest.outcome == RUNAWAY
    unfixed = has_no_peak & ~no_mean & (end.value > likeliest.value - ON_THE_RIDGE)
    for row in np.flatnonzero(has_no_peak).tolist():
        unfixed[row] |= is_tied(problem, row)
    end.outcome[unfixed], messages[unfixed] = RUNAWAY, reasons[unfixed]
    return end, _sandwich(equations, end), messages
